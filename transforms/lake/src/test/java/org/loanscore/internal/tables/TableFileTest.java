package org.loanscore.internal.tables;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.totals.Subtotal;

/** DuckDB, which shares no code with the writers, must read back exactly what was written. */
class TableFileTest {
  private static final Instant INGESTED = Instant.parse("2024-05-01T12:00:00Z");

  record Sample(
      long number,
      @Nullable String text,
      @Nullable String rare,
      @Nullable String never,
      @Nullable BigDecimal money,
      @Nullable Integer count,
      @Nullable LocalDate day,
      boolean flag) {}

  private static final Table<Sample> TABLE =
      Table.of("zone/sample", Sample.class, "", FileFormat.CSV);

  @TempDir Path folder;

  @ParameterizedTest
  @EnumSource(FileFormat.class)
  void everyValueSurvivesPagesAndDictionariesThatOverflow(FileFormat format) throws Exception {
    Random random = new Random(5);
    List<Sample> rows = IntStream.range(0, 40_000).mapToObj(i -> sample(i, random)).toList();

    String file = write(format, rows);

    List<Sample> read = new ArrayList<>();
    query(
        "select * from " + file,
        row ->
            read.add(
                new Sample(
                    row.getLong(1),
                    row.getString(2),
                    row.getString(3),
                    row.getString(4),
                    row.getString(5) == null ? null : new BigDecimal(row.getString(5)),
                    row.getString(6) == null ? null : Integer.valueOf(row.getString(6)),
                    row.getString(7) == null ? null : LocalDate.parse(row.getString(7)),
                    Boolean.parseBoolean(row.getString(8)))));
    assertThat(read, is(rows));
  }

  @Test
  void pagesOfHashesThatWouldNotShrinkAreStillValidSnappy() throws Exception {
    List<String> hashes =
        IntStream.range(0, 20_000).mapToObj(i -> DigestUtils.sha256Hex("" + i)).toList();
    String file = write(FileFormat.PARQUET, hashes.stream().map(hash -> text(1, hash)).toList());

    List<String> read = new ArrayList<>();
    query("select text from " + file, row -> read.add(row.getString(1)));

    assertThat(read, is(hashes));
  }

  @Test
  void parquetStatisticsBoundTheValues() throws Exception {
    String file = write(FileFormat.PARQUET, List.of(text(7, "m"), text(-3, "é"), text(5, "b")));

    List<String> bounds = new ArrayList<>();
    query(
        "select stats_min_value, stats_max_value, stats_null_count from "
            + file.replace("read_parquet", "parquet_metadata")
            + " limit 3",
        row -> bounds.add(row.getString(1) + " " + row.getString(2) + " " + row.getString(3)));
    assertThat(bounds, contains("-3 7 0", "b é 0", "null null 3"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"=1+1", "+1", "-1", "@SUM(A1)", "\t=1", "\r=1", "=\"a\",b"})
  void aFormulaIsNeutralisedInCsvAndKeptInParquet(String formula) throws Exception {
    List<String> cells = new ArrayList<>();
    for (FileFormat format : FileFormat.values()) {
      query(
          "select number, text from " + write(format, List.of(text(-4, formula))),
          row -> cells.add(row.getString(1) + " " + row.getString(2)));
    }

    assertThat(cells, contains("-4 '" + formula, "-4 " + formula));
  }

  private static Sample text(long number, String text) {
    return new Sample(number, text, null, null, null, null, null, false);
  }

  private static Sample sample(int index, Random random) {
    return new Sample(
        random.nextLong() / 2,
        random.nextInt(9) == 0
            ? null
            : "é \"" + random.nextInt(index + 1) + "\",\n😀" + "x".repeat(random.nextInt(200)),
        index > 20_000 && random.nextInt(500) == 0 ? "seen" : null,
        null,
        random.nextBoolean() ? null : BigDecimal.valueOf(random.nextInt(40_000) - 900, 2),
        random.nextInt(3) == 0 ? null : random.nextInt(300) - 5,
        random.nextInt(3) == 0
            ? null
            : LocalDate.of(1950 + random.nextInt(80), 1 + random.nextInt(12), 1),
        random.nextBoolean());
  }

  /** Writes the rows, and returns SQL that reads them. */
  private String write(FileFormat format, List<Sample> rows) throws IOException {
    TableFile file =
        new TableFile(Storage.resolve(folder.toString(), true), TABLE, format, INGESTED);
    for (Sample row : rows) {
      file.write(row);
    }
    Subtotal receipt = file.finish();
    assertThat(receipt.count(), is((long) rows.size()));
    return (format == FileFormat.CSV
            ? "read_csv('%s', all_varchar = true, header = true, delim = ',', quote = '\"', escape = '\"')"
            : "read_parquet('%s')")
        .formatted(folder.resolve(receipt.key()));
  }

  private interface RowAction {
    void accept(ResultSet row) throws SQLException;
  }

  private static void query(String sql, RowAction action) throws SQLException {
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        ResultSet rows = connection.createStatement().executeQuery(sql)) {
      while (rows.next()) {
        action.accept(rows);
      }
    }
  }
}
