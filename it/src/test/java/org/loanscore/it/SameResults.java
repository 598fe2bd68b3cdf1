package org.loanscore.it;

import static java.util.stream.Collectors.joining;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Checks that new results hold all that an earlier release's did. They may have more columns and
 * fields.
 *
 * @param inputFolder where the new run's input lay, the one thing that may differ in a value
 * @param madeIn where the release's input lay
 */
record SameResults(Path inputFolder, String madeIn) {
  private static final int DIFFERENCES_SHOWN = 5;
  private static final Set<String> COLUMNS_WITH_PATHS = Set.of("file", "value");

  void assertTable(Path before, Path now, String folder) {
    assertTable(folder, new Lake(before).table(folder), new Lake(now).table(folder));
  }

  /** Compares two tables, given as DuckDB's SQL: columns with their types and order, then cells. */
  void assertTable(String name, String before, String now) {
    List<String> columns = columns(before);
    assertThat(
        name + ": columns", columns(now).stream().filter(columns::contains).toList(), is(columns));
    assertThat(
        name + ": the release's rows", Lake.query("from " + before + " limit 1"), not(empty()));

    String oldRows = cells(columns, before);
    String newRows = cells(columns, now);
    assertThat(
        name + ": rows that differ",
        Stream.concat(rowsOnlyIn("was", oldRows, newRows), rowsOnlyIn("is", newRows, oldRows))
            .toList(),
        is(empty()));
  }

  /** Checks that the sql command finds so many rows in each of these tables. */
  static void assertSqlCounts(Path lake, Map<String, Long> rows) {
    String query =
        rows.keySet().stream()
            .map("select '%1$s', count(*) from %1$s"::formatted)
            .collect(joining(" union all "));
    assertThat(
        Product.sql(lake, query).lines().skip(1).toList(),
        containsInAnyOrder(
            rows.entrySet().stream().map(e -> e.getKey() + "," + e.getValue()).toArray()));
  }

  /** Each as {@code name|type}. */
  private static List<String> columns(String table) {
    return Lake.query("select column_name, column_type from (describe from %s)".formatted(table));
  }

  private String cells(List<String> columns, String table) {
    String folder = inputFolder.toString().replace("'", "''");
    return columns.stream()
        .map(column -> column.substring(0, column.indexOf('|')))
        .map(
            name ->
                COLUMNS_WITH_PATHS.contains(name)
                    ? "replace(%s, '%s', '%s')".formatted(name, folder, madeIn)
                    : '"' + name + '"')
        .collect(joining(", ", "select ", " from " + table));
  }

  private static Stream<String> rowsOnlyIn(String label, String these, String those) {
    return Lake.query(
        "select '%s', * from (%s except all %s) order by all limit %d"
            .formatted(label, these, those, DIFFERENCES_SHOWN))
        .stream();
  }

  /** Compares two JSON files, but for the version and the values at the given pointers or keys. */
  void assertJson(Path before, Path now, double tolerance, String... ignored) throws IOException {
    ObjectMapper json = new ObjectMapper();
    String moved = Files.readString(now).replace(inputFolder.toString(), madeIn);
    List<String> differences =
        new JsonComparison(Set.of(ignored), tolerance)
            .differences("", json.readTree(before.toFile()), json.readTree(moved))
            .limit(DIFFERENCES_SHOWN)
            .toList();
    assertThat(before.getFileName().toString(), differences, is(empty()));
  }

  private record JsonComparison(Set<String> ignored, double tolerance) {
    Stream<String> differences(String at, JsonNode before, JsonNode now) {
      if (ignored.contains(at)
          || ignored.contains(at.substring(at.lastIndexOf('/') + 1))
          || at.endsWith("/loanscore_version")) {
        return Stream.empty();
      }
      if (before.isObject() && now.isObject()) {
        return before.properties().stream()
            .flatMap(e -> differences(at + "/" + e.getKey(), e.getValue(), now.path(e.getKey())));
      }
      if (before.isArray() && now.isArray()) {
        return before.size() == now.size()
            ? IntStream.range(0, before.size())
                .boxed()
                .flatMap(i -> differences(at + "/" + i, before.get(i), now.get(i)))
            : Stream.of("%s had %d items and has %d".formatted(at, before.size(), now.size()));
      }
      boolean same =
          before.isNumber() && now.isNumber()
              ? Math.abs(before.asDouble() - now.asDouble()) <= tolerance
              : before.equals(now);
      return same ? Stream.empty() : Stream.of("%s was %s and is %s".formatted(at, before, now));
    }
  }
}
