package org.loanscore.internal.tables;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.loanscore.internal.codec.RecordField;
import org.loanscore.internal.codec.RecordType;

/**
 * A table of the lake. Its columns are the fields of a record, so that their names, types and
 * descriptions are declared once, for CSV, Parquet, the catalog and the manual.
 *
 * @param formats those that are written by default
 * @param decimals the type of its decimal columns, but for a probability or a score
 * @param columnNames the fields to keep, in order; empty for all
 * @param partition the folder of a partition, such as {@code as_of=2018-03-01}; or only the name of
 *     the partition column; or empty
 */
public record Table<T extends Record>(
    String zone,
    String name,
    String description,
    Class<T> rowType,
    Set<FileFormat> formats,
    ColumnType decimals,
    List<String> columnNames,
    boolean hasIngestDate,
    String partition)
    implements Serializable {

  /** A table of all of a record's fields, those of nested records included, each name once. */
  public static <T extends Record> Table<T> of(
      String id, Class<T> rowType, String description, FileFormat... formats) {
    String[] parts = id.split("/", 2);
    return new Table<>(
        parts[0],
        parts[1],
        description,
        rowType,
        EnumSet.copyOf(List.of(formats)),
        ColumnType.MONEY,
        List.of(),
        false,
        "");
  }

  public Table<T> withDecimals(ColumnType type) {
    return new Table<>(
        zone, name, description, rowType, formats, type, columnNames, hasIngestDate, partition);
  }

  public Table<T> withIngestDate() {
    return new Table<>(
        zone, name, description, rowType, formats, decimals, columnNames, true, partition);
  }

  public Table<T> withOnly(List<String> names) {
    return new Table<>(
        zone, name, description, rowType, formats, decimals, names, hasIngestDate, partition);
  }

  public Table<T> partitionedBy(String column) {
    return new Table<>(
        zone, name, description, rowType, formats, decimals, columnNames, hasIngestDate, column);
  }

  /** One partition, as a table to write: its folder has the value, and its files do not. */
  public Table<T> partitionOf(Object value) {
    return without(partitionColumn()).partitionedBy(partitionColumn() + "=" + value);
  }

  /** Empty if it has none. */
  public String partitionColumn() {
    return partition.replaceFirst("=.*", "");
  }

  Table<T> without(String... names) {
    List<String> kept = new ArrayList<>(fields().keySet());
    kept.removeAll(List.of(names));
    return withOnly(kept);
  }

  /** The same columns under another name. */
  Table<T> copyAs(String otherZone, String otherName, String otherDescription) {
    return new Table<>(
        otherZone,
        otherName,
        otherDescription,
        rowType,
        formats,
        decimals,
        columnNames,
        hasIngestDate,
        partition);
  }

  /** Such as {@code raw/loans}. */
  public String id() {
    return zone + "/" + name;
  }

  /** Such as {@code raw/loans_csv}. */
  public String folder(FileFormat format) {
    return id() + "_" + format.extension() + (partition.contains("=") ? "/" + partition : "");
  }

  public List<Column> columns() {
    Map<String, Column> fields = fields();
    List<Column> columns = new ArrayList<>();
    for (String each : columnNames.isEmpty() ? fields.keySet() : columnNames) {
      columns.add(requireNonNull(fields.get(each), each));
    }
    if (hasIngestDate) {
      columns.add(Column.INGEST_DATE);
    }
    return columns;
  }

  /** Its columns in a run with these extras, which only some tables take. */
  public List<Column> columns(List<Column> extras) {
    List<Column> columns = columns();
    if (Tables.WITH_EXTRAS.stream().anyMatch(table -> table.id().equals(id()))) {
      columns.addAll(extras);
    }
    return columns;
  }

  private Map<String, Column> fields() {
    Map<String, Column> fields = new LinkedHashMap<>();
    List<RecordField> leaves = RecordType.of(rowType).leaves();
    for (int leaf = 0; leaf < leaves.size(); leaf++) {
      RecordField field = leaves.get(leaf);
      if (field.kind() != RecordField.Kind.MAP) {
        fields.putIfAbsent(
            field.name(), new Column(field.name(), typeOf(field), field.description(), leaf));
      }
    }
    return fields;
  }

  public ColumnType typeOf(RecordField field) {
    return switch (field.kind()) {
      case TEXT, ENUM, RECORD, MAP -> ColumnType.TEXT;
      case INT -> ColumnType.INT;
      case LONG -> ColumnType.LONG;
      case BOOLEAN -> ColumnType.BOOLEAN;
      case DECIMAL -> decimalsOf(field.name());
      case DATE ->
          decimals == ColumnType.NUMBER_AS_READ ? ColumnType.MONTH_AS_READ : ColumnType.DATE;
    };
  }

  private ColumnType decimalsOf(String column) {
    if (column.endsWith("_probability") || column.startsWith("next_rate_")) {
      return ColumnType.PROBABILITY;
    }
    return column.equals("loan_score") ? ColumnType.POINTS : decimals;
  }
}
