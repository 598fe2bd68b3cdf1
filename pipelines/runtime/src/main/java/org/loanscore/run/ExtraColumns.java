package org.loanscore.run;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.internal.mapping.MappingRules;
import org.loanscore.internal.tables.Column;
import org.loanscore.internal.tables.ColumnType;
import org.loanscore.internal.tables.Table;
import org.loanscore.internal.tables.Tables;
import org.loanscore.options.UnusableInputException;

/** The columns that a run's mapping adds to the lake's tables. */
public final class ExtraColumns {
  /** A manifest's object of their types, by their names. */
  private static final String KEY = "extra_columns";

  /** The figures are always broken down by these. */
  private static final Set<String> USUAL_GROUPS = Set.of("all", "year", "grade", "term", "purpose");

  private ExtraColumns() {}

  /** Refuses one whose name a table has already. */
  public static List<Column> of(MappingRules mapping) {
    List<Column> columns = new ArrayList<>();
    for (Extra extra : mapping.extras().stream().filter(Extra::isCarried).toList()) {
      for (Table<?> table : Tables.WITH_EXTRAS) {
        if (table.columns().stream().anyMatch(column -> column.name().equals(extra.name()))) {
          throw mapping.refusal(
              extra.key(),
              "is a column of %s already. Give it another name".formatted(table.name()));
        }
      }
      columns.add(
          Column.extra(
              extra.name(),
              switch (extra.type()) {
                case TEXT, ID -> ColumnType.TEXT;
                case INTEGER -> ColumnType.LONG;
                case DECIMAL -> ColumnType.NUMBER;
                case DATE -> ColumnType.DATE;
                case BOOLEAN -> ColumnType.BOOLEAN;
              }));
    }
    return columns;
  }

  /** Lists them in a manifest, if there are any. */
  public static void addTo(ObjectNode manifest, List<Column> extras) {
    extras.forEach(
        column -> manifest.withObjectProperty(KEY).put(column.name(), column.type().sql()));
  }

  /** Those that a manifest lists. */
  public static List<Column> in(JsonNode manifest) {
    List<Column> columns = new ArrayList<>();
    for (Map.Entry<String, JsonNode> each : manifest.path(KEY).properties()) {
      Stream.of(ColumnType.values())
          .filter(type -> type.sql().equals(each.getValue().asText()))
          .findFirst()
          .ifPresent(type -> columns.add(Column.extra(each.getKey(), type)));
    }
    return columns;
  }

  /** The columns of {@code --by}, each of which must be one of the mapping's. */
  public static List<String> toGroupBy(GroupOptions options, MappingRules mapping) {
    List<String> known = of(mapping).stream().map(Column::name).toList();
    Set<String> names = new LinkedHashSet<>();
    for (String stated :
        StringUtils.split(String.join(",", requireNonNullElse(options.getBy(), List.of())), ", ")) {
      String name = stated.toLowerCase(Locale.ROOT);
      if (known.contains(name) == USUAL_GROUPS.contains(name)) {
        throw new UnusableInputException(
            known.contains(name)
                ? "--by=%s: the figures have groups of that name already. Give the extra column another name."
                    .formatted(name)
                : "--by=%s is not an extra column. Add it under `extra` in a --mapping%s."
                    .formatted(
                        stated,
                        known.isEmpty() ? "" : ", or choose from " + String.join(", ", known)));
      }
      names.add(name);
    }
    names.removeAll(USUAL_GROUPS);
    return List.copyOf(names);
  }
}
