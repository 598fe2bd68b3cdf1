package org.loanscore.catalog;

import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.deltalog.PublishedTable;
import org.loanscore.internal.tables.Column;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.Table;

/**
 * A table as SQL knows it.
 *
 * @param folder under the output folder, such as {@code cleaned/loans_parquet}
 * @param columns none if they are to be read from its files
 * @param published null if it is simply the files of its folder
 */
record SqlTable(
    String name,
    String description,
    String folder,
    FileFormat format,
    List<Column> columns,
    @Nullable PublishedTable published) {

  /** Without lineSep, Spark turns a quoted CRLF into LF. */
  private static final String CSV_OPTIONS =
      ", header 'true', multiLine 'true', escape '\"', lineSep '\\r\\n', mode 'FAILFAST'";

  private static final Pattern GLOB = Pattern.compile("[{}\\[\\]*?\\\\]");

  static SqlTable of(Table<?> table, FileFormat format) {
    return new SqlTable(
        nameOf(table), table.description(), table.folder(format), format, table.columns(), null);
  }

  static SqlTable of(PublishedTable published) {
    Table<?> table = published.table();
    boolean plain = !published.isDelta() && table.partitionColumn().isEmpty();
    return new SqlTable(
        nameOf(table),
        table.description(),
        published.folder(),
        FileFormat.PARQUET,
        table.columns(),
        plain ? null : published);
  }

  /** The same table, ending in these columns if it takes extras. */
  SqlTable with(Table<?> table, List<Column> extras) {
    return new SqlTable(name, description, folder, format, table.columns(extras), published);
  }

  boolean has(String column) {
    return columns.stream().anyMatch(each -> each.name().equals(column));
  }

  /** The raw zone shares names with the cleaned one, and "records" alone would say little. */
  static String nameOf(Table<?> table) {
    return Set.of("raw", "bad").contains(table.zone())
        ? table.zone() + "_" + table.name()
        : table.name();
  }

  boolean isRaw() {
    return folder.startsWith("raw/");
  }

  boolean isDelta() {
    return published != null && published.isDelta();
  }

  /** Empty if it has none. */
  String partitionColumn() {
    return published == null ? "" : published.table().partitionColumn();
  }

  Definition asExternalTable(String root) {
    String location = root + "/" + folder;
    if (isDelta()) {
      return Definition.deltaTable(name, location);
    }
    return Definition.table(
        name,
        "%s)%s\nCOMMENT %s"
            .formatted(
                upToOptions(root),
                partitionColumn().isEmpty()
                    ? ""
                    : "\nPARTITIONED BY (%s)".formatted(Quote.name(partitionColumn())),
                Quote.text(description)),
        location);
  }

  /** What follows the name in CREATE TEMPORARY VIEW. */
  String asTemporaryView(String root) {
    return "%s, path %s)".formatted(upToOptions(root), Quote.text(root + "/" + folder));
  }

  private String upToOptions(String root) {
    StringJoiner declared = new StringJoiner(",\n  ", "(\n  ", ")\n").setEmptyValue("");
    for (Column column : columns) {
      declared.add(
          "%s %s COMMENT %s"
              .formatted(
                  Quote.name(column.name()),
                  column.type().sql(),
                  Quote.text(column.description())));
    }
    // Files that others keep in the folder are no part of the table.
    return "%sUSING %s\nOPTIONS (pathGlobFilter '*.loanscore.%s'%s%s"
        .formatted(
            declared,
            format,
            format.extension(),
            format == FileFormat.CSV ? CSV_OPTIONS : "",
            GLOB.matcher(root).find() ? ", `__globPaths__` 'false'" : "");
  }
}
