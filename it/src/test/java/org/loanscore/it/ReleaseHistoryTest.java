package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.beam.sdk.Pipeline;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.loanscore.lake.LakeTable;
import org.loanscore.lake.ReadTable;
import org.loanscore.lake.WriteTable;

/**
 * A release's lakes of several months, with losses, open whole and take a further month. Both
 * formats were made from the same downloads, so DuckDB's view of the Parquet one stands for either.
 */
@Tag("slow")
@ParameterizedClass
@MethodSource("lakes")
class ReleaseHistoryTest {
  private static final String INGESTED = "2024-05-01T00:00:00Z";

  /** Release 2 lost the first two of these loans, and the balances of the others. */
  private static final String CORRECTED =
      "as_of = '2019-06-01' and loan_id in ('1000081', '1000082', '1000091', '1000092')";

  @Parameter(0)
  Release release;

  @Parameter(1)
  String format;

  @TempDir Path work;
  private Release.Copy stored;
  private Path lake;
  private Path inParquet;

  static Stream<Arguments> lakes() {
    return Release.holding("monthly")
        .flatMap(each -> Stream.of(Arguments.of(each, "parquet"), Arguments.of(each, "delta")));
  }

  @BeforeEach
  void unpack() throws IOException {
    stored = release.unpack("monthly", work.resolve("stored"));
    inParquet = stored.resolve("parquet");
    lake = release.unpack("monthly", work.resolve("opened")).resolve(format);
  }

  @Test
  void explainGivesTheSameScoreLossAndMonths() throws IOException {
    assertThat(
        Product.run("explain", "--output=" + lake, "1000006").succeeded().out(),
        is(Files.readString(stored.resolve(format + "-explain-1000006.txt"))));
  }

  @Test
  void sqlReadsTheMonthsTheLossesAndEveryTable() throws IOException {
    assertHistoryIsThatOf(inParquet);
    assertSql("roll_rates", Lake.csv(stored.resolve("roll_rates.csv")));
    assertLossesAreAsStored();
    Map<String, Long> rows = new Lake(inParquet).rowsBySqlName();
    rows.put("reserve_bridge", 0L);
    SameResults.assertSqlCounts(lake, rows);
  }

  @Test
  void theBridgeIsRegisteredOnlyOverATableThatHasItsColumns() {
    String statements = Product.run("register", "--output=" + lake, "--print").succeeded().out();

    assertThat(statements, containsString("roll_rates"));
    assertThat(statements.contains("reserve_bridge"), is(format.equals("parquet")));
  }

  @Test
  void readTableGivesEveryCell() {
    List<LakeTable<?>> tables = List.of(LakeTable.OBT, LakeTable.SCORES);
    Pipeline pipeline = Pipeline.create();
    tables.forEach(table -> copy(pipeline, table, work.resolve("copy")));

    pipeline.run().waitUntilFinish();

    tables.forEach(
        table -> stored.same().assertTable(inParquet, work.resolve("copy"), table + "_parquet"));
  }

  private <T extends Record> void copy(Pipeline pipeline, LakeTable<T> table, Path to) {
    pipeline
        .apply("Read " + table, ReadTable.from(lake.toString(), table))
        .apply(
            "Write " + table,
            WriteTable.to(to.toString(), table).withIngestDate(Instant.parse(INGESTED)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"parquet", "delta"})
  void aFurtherMonthInEitherFormatKeepsTheOthers(String newFormat) throws IOException {
    Product.score(
            stored.resolve("2019-06.csv"),
            lake,
            "--asOf=2019-06",
            "--ingestDate=" + INGESTED,
            "--tableFormat=" + newFormat)
        .succeeded();

    Path expected = stored.resolve("then-june");
    assertHistoryIsThatOf(expected);
    assertJson(
        expected, "history/history.json", "/format_version", "/folder", "/months/2019-06/loans");
    // Release 2 had no month checks, which warn.
    assertJson(
        expected, "run.json", "/format_version", "/folders", "/history", "/timings", "/warnings");
    assertThat(new Lake(lake).runJson().at("/history/loans").asInt(), is(251));
    assertLossesAreAsStored();
  }

  @Test
  void lossesAreReplacedWithTheSameMeasuredFigures() throws IOException {
    String input = "--input=" + stored.resolve("2019-05.csv");

    Product.run("losses", input, "--output=" + lake, "--tableFormat=" + format).succeeded();

    // The estimates have been corrected since.
    String[] ignored = {"/versions", "/assumptions", "/back_tests", "/warnings", "expected_loss"};
    assertJson(stored.resolve(format), "losses/losses.json", ignored);
    String measured = "(select * exclude (charge_off_probability, expected_loss) from %s)";
    stored
        .same()
        .assertTable(
            "loan_loss",
            asText(measured.formatted(new Lake(inParquet).table("processed/loan_loss_csv"))),
            new Lake(lake).table("processed/loan_loss_csv"));
  }

  private void assertJson(Path expected, String file, String... ignored) throws IOException {
    stored.same().assertJson(expected.resolve(file), lake.resolve(file), 0, ignored);
  }

  private void assertHistoryIsThatOf(Path expected) throws IOException {
    String months = expected + "/history/loan_history_parquet/*/*.parquet";
    String columns = "as_of, loan_id, loan_status, balance, loan_score, loan_final_grade, policy";
    assertSql(
        "(select %s from loan_history where not (%s))".formatted(columns, CORRECTED),
        asText("(select %s from '%s' where not (%s))".formatted(columns, months, CORRECTED)));
  }

  private void assertLossesAreAsStored() throws IOException {
    assertSql("loan_loss", asText(new Lake(inParquet).table("processed/loan_loss_parquet")));
  }

  private void assertSql(String table, String expected) throws IOException {
    Path printed =
        Files.writeString(work.resolve("printed.csv"), Product.sql(lake, "select * from " + table));
    stored.same().assertTable(table, expected, Lake.csv(printed));
  }

  /** Without the time of the run, which DuckDB and Spark spell differently. */
  private static String asText(String table) {
    return "(select columns(name -> name != 'ingest_date')::varchar from %s)".formatted(table);
  }
}
