package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.stringContainsInOrder;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.loanscore.examples.GeneratedLoans;

/** One saved model, given later loans: its decisions, and its figures beside DuckDB's. */
@Tag("slow")
class EvaluateTest {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir static Path shared;
  private static Path later;
  private static Product.Run evaluated;
  private static JsonNode figures;
  private static String loans;

  @TempDir Path folder;

  @BeforeAll
  static void trainPredictAndEvaluate() throws IOException {
    String earlier = GeneratedLoans.csv(new GeneratedLoans(8).next(5000));
    Path input = Files.writeString(shared.resolve("earlier.csv"), earlier);
    Product.run(
            "train", "--input=" + input, "--output=" + shared, "--models=naive_bayes", "--folds=2")
        .succeeded();
    List<Map<String, String>> rows = new GeneratedLoans(9).next(3000);
    rows.add(rows.get(0));
    later = Files.writeString(shared.resolve("later.csv"), GeneratedLoans.csv(rows));
    apply("predict", shared, later, shared, "--cutOff=0.15").succeeded();
    evaluated = apply("evaluate", shared, later, shared, "--asOf=2019-03").succeeded();
    figures = JSON.readTree(shared.resolve("evaluation.json").toFile());
    loans =
        """
        (select distinct id, default_probability::double as risk, sub_grade,
           loan_status != 'Fully Paid' as bad, strptime(issue_d, '%%b-%%Y') as issued,
           trim(term)[1:2]::int as months
         from %s join %s on loan_id = id where loan_status != 'Current')
        """
            .formatted(risks(shared), Lake.csv(later));
  }

  private static Product.Run apply(
      String command, Path model, Path input, Path output, String... more) {
    Stream<String> args =
        Stream.of(command, "--model=" + model, "--input=" + input, "--output=" + output);
    return Product.run(Stream.concat(args, Stream.of(more)).toArray(String[]::new));
  }

  private static String risks(Path output) {
    return new Lake(output).table("processed/default_risk_parquet");
  }

  private static double number(String sql, Object... values) {
    return Double.parseDouble(Lake.query(sql.formatted(values)).get(0));
  }

  /** Compares every defaulted loan with every paid one. */
  private static void assertRanking(JsonNode actual, String of, String by, double tolerance) {
    String pairs =
        """
        with pairs as (
          select a.id as defaulted, b.id as paid, ((a.%2$s > b.%2$s)::int + (a.%2$s >= b.%2$s)::int) / 2 as won
          from %1$s a, %1$s b where a.bad and not b.bad)
        """
            .formatted(of, by);
    String variance =
        "(select var_samp(p) / count(*) from (select avg(won) p from pairs group by %s))";
    double auc = number("%s select avg(won) from pairs", pairs);
    double margin =
        number(
            "%s select 1.959964 * sqrt(%s + %s)",
            pairs, variance.formatted("defaulted"), variance.formatted("paid"));
    double ks =
        number(
            """
            select max(gap) from (select
              count_if(bad) over riskier / count_if(bad) over ()
                - count_if(not bad) over riskier / count_if(not bad) over () as gap
              from %s window riskier as (order by %s desc))
            """,
            of, by);
    assertThat(actual.get("auc").asDouble(), closeTo(auc, tolerance));
    assertThat(actual.at("/auc_interval/0").asDouble(), closeTo(auc - margin, tolerance));
    assertThat(actual.at("/auc_interval/1").asDouble(), closeTo(auc + margin, tolerance));
    assertThat(actual.get("ks").asDouble(), closeTo(ks, 10 * tolerance));
  }

  @Test
  void theFiguresOfAllLoansAndOfAVintageAreThoseOfTheirDefinitions() {
    JsonNode vintage = figures.at("/vintages/3");
    String ofVintage =
        "(from %s where year(issued) = %s)".formatted(loans, vintage.get("vintage").asText());

    Map.of(figures, loans, vintage, ofVintage)
        .forEach(
            (actual, of) -> {
              assertRanking(actual, of, "risk", 5e-4);
              assertRanking(actual.get("lender_grade"), of, "sub_grade", 1e-9);
              assertThat(actual.get("loans").asDouble(), is(number("select count(*) from %s", of)));
              assertThat(
                  actual.get("mean_predicted").asDouble(),
                  closeTo(number("select avg(risk) from %s", of), 1e-4));
              JsonNode safest = actual.at("/calibration/0");
              assertThat(
                  safest.get("observed").asDouble(),
                  closeTo(
                      number(
                          "select avg(bad::int) from (from %s order by risk limit %s)",
                          of, safest.get("loans")),
                      1e-9));
            });
    assertThat(figures.at("/outcomes/duplicate").asInt(), is(1));
  }

  @Test
  void youngLoansAndTrainingMonthsAreCountedAndWarnedOf() throws IOException {
    String months =
        JSON.readTree(shared.resolve("model/model.json").toFile())
            .at("/baseline/months")
            .toString();

    assertThat(
        figures.get("too_young").asDouble(),
        is(number("select count_if(issued + to_months(months) > '2019-03-01') from %s", loans)));
    assertThat(
        figures.get("in_training_months").asDouble(),
        is(
            number(
                "select count_if(contains('%s', strftime(issued, '%%Y-%%m'))) from %s",
                months, loans)));
    assertThat(months, allOf(containsString("2016-03"), not(containsString("2016-04"))));
    assertThat(evaluated.err(), stringContainsInOrder("too young to judge", "was trained on"));
  }

  @Test
  void thePageDrawsTheFigures() {
    try (Browser browser = Browser.open(shared.resolve("evaluation.html"))) {
      assertThat(browser.errors(), is(empty()));
      assertThat(browser.blankCharts(), is(empty()));
      assertThat(browser.numbers("Each vintage"), hasSize(figures.get("vintages").size()));
      assertThat(browser.numbers("Each vintage").get(3), not(hasItem("–")));
      assertThat(browser.numbers("The score"), hasSize(10));
    }
  }

  @Test
  void aCutOffDeclinesOnlyWhatIsAboveItAndBothDecisionsAreCounted() throws IOException {
    JsonNode counts = JSON.readTree(shared.resolve("predictions.json").toFile()).get("decisions");
    String query =
        "select decision, default_probability > 0.15, count(*) from %s group by all order by 1";

    assertThat(
        Lake.query(query.formatted(risks(shared))),
        contains(
            "approve|false|" + counts.get("approve"), "decline|true|" + counts.get("decline")));

    String highest = Lake.query("select max(default_probability) from " + risks(shared)).get(0);
    assertThat(
        apply("predict", shared, later, folder, "--cutOff=" + highest).succeeded().out(),
        containsString("3,001 approved, 0 declined"));
  }

  @Test
  void theScoreShiftsWhenCreditScoresFallAndTheGradeStandsInForTheSubGrade() throws IOException {
    List<Map<String, String>> rows = new GeneratedLoans(9).next(500);
    rows.forEach(row -> row.put("fico_range_low", "600"));
    rows.forEach(row -> row.remove("sub_grade"));
    Path input = Files.writeString(folder.resolve("worse.csv"), GeneratedLoans.csv(rows));

    Product.Run run = apply("evaluate", shared, input, folder).succeeded();

    assertThat(run.err(), containsString("The predicted risks differ greatly"));
    assertThat(run.out(), containsString("  grade      AUC"));
    assertThat(figures.at("/score_stability/psi").asDouble(1), lessThan(0.25));
  }

  @Test
  void aModelOfTheFirstReleaseIsJudgedWithoutShifts() throws IOException {
    Release.Copy stored = Release.all().findFirst().orElseThrow().unpackInto(folder);

    Product.Run run = apply("evaluate", stored.out(), later, stored.out()).succeeded();

    JsonNode old = JSON.readTree(stored.out().resolve("evaluation.json").toFile());
    assertThat(old.get("loans"), is(figures.get("loans")));
    assertThat(old.get("auc").asDouble(), greaterThan(0.5));
    assertThat(run.err(), stringContainsInOrder("its training months", "its training loans"));
    try (Browser browser = Browser.open(stored.out().resolve("evaluation.html"))) {
      assertThat(browser.errors(), is(empty()));
    }
  }

  @Test
  void loansThatHaveNotEndedAreRefusedAndReplaceNothing() throws IOException {
    List<Map<String, String>> rows = new GeneratedLoans(9).next(50);
    rows.forEach(row -> row.put("loan_status", "Current"));
    Path input = Files.writeString(folder.resolve("open.csv"), GeneratedLoans.csv(rows));

    apply("evaluate", shared, input, shared).failedWith(2, "open.csv have ended", "50 current");

    assertThat(JSON.readTree(shared.resolve("evaluation.json").toFile()), is(figures));
  }
}
