package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The figures that the manual gives for real loans, and that model on inputs with faults. */
class RealModelTest {
  private static final String RISKS = "processed/default_risk_parquet";
  private static final String LOGISTIC = "--models=logistic_regression";

  @TempDir static Path trained;
  @TempDir Path folder;

  @BeforeAll
  static void trainOnTheYears2007To2011() {
    Product.run(
            "train", "--input=" + years(), "--output=" + trained, "--testFrom=2011-01", LOGISTIC)
        .succeeded();
  }

  private static String years() {
    return Product.realData("") + "/loans-20*.csv.gz";
  }

  private static JsonNode figures(Path output) throws IOException {
    return new ObjectMapper().readTree(output.resolve("models.json").toFile());
  }

  private Product.Run predict(String... files) {
    Stream<String> inputs = Stream.of(files).map(file -> "--input=" + Product.realData(file));
    Stream<String> more = Stream.of("--model=" + trained, "--output=" + folder);
    return Product.run(
        Stream.of(Stream.of("predict"), inputs, more).flatMap(args -> args).toArray(String[]::new));
  }

  private double number(String sql) {
    return Double.parseDouble(
        Lake.query(sql.replace("RISKS", new Lake(folder).table(RISKS))).get(0));
  }

  @Test
  void aModelOfEarlierYearsHoldsOnTheLoansOf2011() throws IOException {
    JsonNode figures = figures(trained);
    assertThat(figures.at("/split/training/loans").asInt(), is(20_814));
    assertThat(figures.at("/split/test/default_rate").asDouble(), closeTo(0.152, 0.0005));
    assertThat(figures.at("/sub_grade/auc").asDouble(), closeTo(0.669, 0.0005));
    assertThat(figures.at("/models/0/auc").asDouble(), greaterThan(0.701));
    assertThat(figures.at("/models/0/mean_predicted").asDouble(), closeTo(0.152, 0.015));
    assertThat(figures.at("/vintages/0/vintage").asText(), is("2011"));
    assertThat(figures.at("/with_sub_grade/auc_gain").asDouble(), greaterThan(0.0));
  }

  @Test
  void theCutOffBySubGradeHasTheLossThatDuckDbFinds() throws IOException {
    JsonNode half = figures(trained).at("/cut_offs/sub_grade/4");
    double netLoss =
        number(
            """
            with grades as (
              select sub_grade, count(*) n, sum(if(loan_status like '%%Charged Off',
                greatest(0, funded_amnt::double - total_rec_prncp::double)
                  - recoveries::double + collection_recovery_fee::double, 0)) loss
              from %s group by 1),
            shares as (
              select loss, (sum(n) over () / 2 - sum(n) over (order by sub_grade) + n) / n as part
              from grades)
            select sum(loss * greatest(0, least(1, part))) from shares
            """
                .formatted(Lake.csv(Product.realData("loans-2011.csv.gz"))));
    assertThat(half.get("approval_rate").asDouble(), is(0.5));
    assertThat(half.get("net_loss").asDouble(), closeTo(netLoss, 0.01));
  }

  @Test
  void noReasonNamesAStrength() {
    predict("loans-2010.csv.gz").succeeded();
    // A number that is a weakness has a verdict.
    String reasons =
        """
        select count(*) from (select unnest(split(reasons_in_words, '; ')) as reason from RISKS)
        where reason != '' and %s regexp_matches(reason,
          ' is (high|low|long|short|not known)|^The purpose|status .(rent|other|none)')
        """;

    assertThat(number(reasons.formatted("not")), is(0.0));
    assertThat(number(reasons.formatted("")), greaterThan(30_000.0));
  }

  @Test
  void anAbsentColumnLeavesTheMeanRiskAsItIsAndIsNoReason() {
    Product.Run run =
        predict("faults/absent_bankruptcies.csv", "faults/plain/absent_bankruptcies.csv")
            .succeeded();
    String mean = "select avg(default_probability) from RISKS where file %s like '%%/plain/%%'";
    assertThat(number(mean.formatted("not")), closeTo(number(mean.formatted("")), 0.005));
    assertThat(
        number(
            "select count(*) from RISKS where file not like '%/plain/%'"
                + " and reasons || reasons_in_words like '%bankruptcies%'"),
        is(0.0));
    assertThat(run.err(), containsString("weight): pub_rec_bankruptcies."));
  }

  @Test
  void everyRowOfOtherSpellingsAndLayoutsIsPredicted() {
    Product.Run run =
        predict(
                "faults/predict_unused_date.csv",
                "faults/credit_line_year.csv",
                "faults/predict_no_ids.csv",
                "faults/openintro_names.csv",
                "faults/bank_report_names.csv",
                "faults/dti_fraction.csv",
                "faults/plain/dti_fraction.csv")
            .succeeded();
    assertThat(run.out(), containsString("152 rows: 152 predicted"));
    assertThat(number("select count(distinct (file, position)) from RISKS"), is(152.0));
    assertThat(
        number(
            "select count(distinct (position, default_probability)) from RISKS where file like '%dti_fraction%'"),
        is(24.0));
  }

  @Test
  @Tag("slow")
  void onLoansOf2014ThatEndedEarlyTheSubGradeRanksBetter() {
    String file = "other-layouts/ended-early-2014.csv.gz";
    predict(file).succeeded();
    String auc =
        """
        with ranked as (
          select loan_status != 'Fully Paid' as bad,
            rank() over (order by %1$s) + (count(*) over (partition by %1$s) - 1) / 2 as place
          from RISKS join %2$s on loan_id = id)
        select (avg(place) filter (bad) - (count_if(bad) + 1) / 2) / count_if(not bad) from ranked
        """;
    String loans = Lake.csv(Product.realData(file));
    assertThat(number(auc.formatted("default_probability", loans)), closeTo(0.665, 0.001));
    assertThat(number(auc.formatted("sub_grade", loans)), closeTo(0.678, 0.001));
  }

  @Test
  @Tag("slow")
  void trainedOnADownloadOf2013ItPredictsWhatTheTestLoansReallyCameTo() throws Exception {
    String loans =
        ("(select *, strptime(issue_d, '%%b-%%Y') as issued, loan_status like '%%Charged Off' as bad,"
                + " coalesce(strptime(last_pymnt_d, '%%b-%%Y'), issued) as paid from %s)")
            .formatted(Lake.csv(years()));
    // A loan is charged off five months after its last payment, and is late until then.
    Path download = folder.resolve("2013-12.csv");
    Lake.execute(
        """
        copy (select * exclude (issued, bad, paid) replace (
          case when paid + to_months(5 * bad::int) <= '2013-12-01' then loan_status
            when paid < '2013-12-01' then 'Late (31-120 days)' else 'Current' end as loan_status,
          strftime(least(paid, '2013-12-01'), '%%b-%%Y') as last_pymnt_d) from %s) to '%s'
        """
            .formatted(loans, download));

    Product.run("train", "--input=" + download, "--output=" + folder, LOGISTIC).succeeded();

    JsonNode figures = figures(folder);
    double truth =
        number(
            ("select avg(bad::int) from %s where issued >= '%s-01'"
                    + " and issued + to_months(trim(term)[1:2]::int) <= '2013-12-01'")
                .formatted(loans, figures.at("/split/test_from").asText()));
    assertThat(figures.at("/split/test/default_rate").asDouble(), closeTo(truth, 0.005));
    assertThat(figures.at("/models/0/mean_predicted").asDouble(), closeTo(truth, 0.03));
  }
}
