package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.loanscore.examples.GeneratedLoans;
import org.loanscore.runtime.testing.DiskFolder;

/** Six downloads, loaded out of order, one of them twice, and in each format in turn. */
@Tag("slow")
class MonthlyHistoryTest {
  private static final String DELTA = "--tableFormat=delta";
  private static final String ROLL_RATES = "select * from roll_rates order by 1, 2, 3";

  @TempDir static Path work;
  private static SparkSession spark;
  private static Path lake;
  private static Product.Run earlier;
  private static List<String> rollRates;

  @BeforeAll
  static void loadHalfAYear() throws IOException {
    spark = Sparks.withDelta(work);
    Downloads.write(work);
    lake = work.resolve("lake");
    load(lake, 3).succeeded();
    // The wrong file, so that loading February again has something to replace.
    Product.score(Downloads.file(work, 5), lake, "--asOf=2018-02").succeeded();
    load(lake, 6).succeeded();
    load(lake, 4, DELTA).succeeded();
    load(lake, 2, DELTA).succeeded();
    load(lake, 1).succeeded();
    earlier = load(lake, 5, DELTA, "--report").succeeded();
    rollRates =
        Lake.query(
            Downloads.history(work)
                + "select b.as_of, a.status, b.status, count(*), sum(a.balance) from h a join h b"
                + " on a.id = b.id and b.as_of = a.as_of + interval 1 month group by all order by all");
  }

  @AfterAll
  static void stopSpark() {
    spark.close();
  }

  private static Product.Run load(Object output, int month, String... more) {
    Stream<String> flags =
        Stream.of("--asOf=" + YearMonth.of(2018, month), "--tables=processed,bad");
    return Product.score(
        Downloads.file(work, month),
        output,
        Stream.concat(flags, Stream.of(more)).toArray(String[]::new));
  }

  private static List<String> sql(Path output, String query) {
    return Product.run("sql", "--output=" + output, "--format=csv", query)
        .succeeded()
        .out()
        .lines()
        .skip(1)
        .map(line -> line.replace(',', '|'))
        .toList();
  }

  @Test
  void sqlAndTheCatalogGiveTheRollRatesThatDuckDbComputesFromTheFiles() {
    assertThat(rollRates.size(), greaterThan(40));
    assertThat(sql(lake, ROLL_RATES), is(rollRates));
    Product.run("register", "--output=" + lake, "--schema=year").succeeded();
    assertThat(Sparks.rows(spark.table("year.roll_rates")), is(rollRates));
    assertThat(
        "score keeps no losses", Sparks.rows(spark.table("year.reserve_bridge")), is(empty()));
  }

  @Test
  void everyValidLoanWithoutAConflictIsKeptScoredOrNot() {
    assertThat(
        sql(lake, "select as_of, loan_id, balance from loan_history order by 1, 2"),
        is(Lake.query(Downloads.history(work) + "select as_of, id, balance from h order by all")));
    assertThat(
        sql(
            lake,
            "select loan_id, loan_score, loan_final_grade, policy from loan_history"
                + " where as_of = '2018-06-01' and loan_score is not null order by 1"),
        is(
            Lake.query(
                "select loan_id, loan_score, loan_final_grade, 'standard' from %s order by 1"
                    .formatted(new Lake(lake).table("processed/loan_score_parquet")))));
  }

  @Test
  void anEarlierMonthLeavesTheCurrentTablesAndSaysSo() {
    assertThat(earlier.out(), containsString("earlier than the latest month, 2018-06"));
    assertThat(new Lake(lake).runJson().get("as_of").asText(), is("2018-06"));
    assertThat(new Lake(lake).count("processed/obt_parquet"), is(126L));
    assertThat(Files.exists(lake.resolve("history/loan_history_parquet")), is(false));
  }

  @Test
  void explainShowsALoansMonthsEvenWithoutAScoreOrOnceItIsGone() {
    assertThat(months(Downloads.IN_CONFLICT_IN_MARCH, "loan_score"), is(5L));
    assertThat(months(Downloads.OF_ONE_MEMBER.get(0), "repeated_member"), is(6L));
    assertThat(months(Downloads.DROPPED_IN_MAY, "not in the current tables"), is(4L));
  }

  private static long months(String loan, String expected) {
    String out = Product.run("explain", "--output=" + lake, loan).succeeded().out();
    assertThat(out, containsString(expected));
    return out.lines().filter(line -> line.matches("2018-.* standard")).count();
  }

  @Test
  void theReportShowsTheSameMoves() throws IOException {
    Report report = new Report(lake, earlier);
    JsonNode history = report.json().get("history");
    List<String> reported = new ArrayList<>();
    for (JsonNode roll : history.get("roll_rates")) {
      reported.add(
          "%s-01|%s|%s|%s|%s"
              .formatted(
                  roll.get("as_of").asText(),
                  roll.get("from_status").asText(),
                  roll.get("to_status").asText(),
                  roll.get("loans"),
                  roll.get("opening_balance").decimalValue().setScale(2)));
    }
    assertThat(reported.stream().sorted().toList(), is(rollRates));
    assertThat(String.join("", history.findValuesAsText("vanished")), is("01010"));
    assertThat(String.join("", history.findValuesAsText("appeared")), is("55655"));

    try (Browser browser = Browser.open(report.page())) {
      assertThat(
          browser.numbers("Late share of the balance").stream().map(row -> row.get(1)).toList(),
          is(
              Lake.query(
                  Downloads.history(work)
                      + "select printf('%.1f%%', 100 * round(sum(balance) filter (status != 'Current')"
                      + " / sum(balance), 4) + 1e-9) from h group by as_of order by as_of")));
      browser.page().selectOption("#month-step", "2018-06");
      String stayed = browser.numbers("Roll rates, by loans").get(0).get(1);
      assertThat(rollRates, hasItem(startsWith("2018-06-01|Current|Current|" + stayed + "|")));
      assertThat(
          browser.blankCharts(),
          not(hasItem(matchesPattern("Roll.*|Grade mig.*|Late.*|Loans that.*"))));
      assertThat(browser.errors(), is(empty()));
    }
  }

  @Test
  void aMonthTouchesNoOtherAndARunWithoutOneTouchesNone(@TempDir Path own) throws IOException {
    load(own, 1, "--runner=DirectRunner").succeeded();
    DiskFolder january =
        new DiskFolder(own.resolve("history/loan_history_parquet/as_of=2018-01-01"));
    Map<String, String> before = january.files();
    load(own, 2, "--register", "--schema=plain").succeeded();
    assertThat(january.files(), is(before));
    assertThat(
        Sparks.rows(spark.table("plain.roll_rates")),
        is(rollRates.stream().filter(row -> row.startsWith("2018-02")).toList()));

    DiskFolder history = new DiskFolder(own.resolve("history"));
    before = history.files();
    Product.score(Downloads.file(work, 3), own, DELTA, "--tables=obt").succeeded();
    assertThat(history.files(), is(before));
  }

  @Test
  void aMoveBetweenFormatsThatFailsAtItsLastStepLosesNoMonth(@TempDir Path own) {
    String months = "select distinct as_of from loan_history order by 1";
    load(own, 1).succeeded();
    Product.withSparkSetting(
        "fault",
        "full rename history/history.json",
        () -> load("faulty:" + own, 2, DELTA).failedWith(1, "No space left"));
    assertThat(sql(own, months), contains("2018-01-01"));
    load(own, 3, DELTA).succeeded();
    assertThat(sql(own, months), contains("2018-01-01", "2018-03-01"));
  }

  @Test
  void downloadsThatCannotBeAMonthAreRefusedOrWarnedOf(@TempDir Path own) throws IOException {
    List<Map<String, String>> rows = new GeneratedLoans(4).next(30);
    Path file = own.resolve("loans.csv");
    rows.get(0).put("id", "");
    Files.writeString(file, GeneratedLoans.csv(rows));
    Product.Run warned = Product.score(file, own.resolve("kept"), "--asOf=2015-01").succeeded();
    assertThat(warned.err(), containsString("have a payment or were issued after 2015-01"));
    assertThat(warned.err(), containsString("id is empty in 1 of its 30 rows"));
    assertThat(warned.out(), containsString("Kept 29 loans"));

    Path refused = own.resolve("refused");
    rows.forEach(row -> row.put("id", ""));
    Files.writeString(file, GeneratedLoans.csv(rows));
    Product.score(file, refused, "--asOf=2019-03").failedWith(2, "loans.csv", "30 of its 30");
    rows.forEach(row -> row.remove("id"));
    Files.writeString(file, GeneratedLoans.csv(rows));
    Product.score(file, refused, "--asOf=2019-03").failedWith(2, "loans.csv", "no id column");
    assertThat(new DiskFolder(refused).files().keySet(), is(empty()));

    Product.score(Downloads.file(work, 1), refused, "--input=" + Downloads.file(work, 2))
        .failedWith(3, "conflicting_loan_id", "--asOf=YYYY-MM");
  }
}
