package org.loanscore.model;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.is;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.util.SerializableUtils;
import org.apache.commons.math3.stat.StatUtils;
import org.apache.commons.math3.util.MathArrays;
import org.junit.jupiter.api.Test;
import org.loanscore.internal.model.Bins;
import org.loanscore.internal.model.Calibration;
import org.loanscore.internal.model.Feature;
import org.loanscore.internal.model.Input;
import org.loanscore.internal.model.Model;
import org.loanscore.internal.model.Predictor;
import org.loanscore.runtime.Manifests;
import org.loanscore.testing.TestLoan;

/** What is merged from the executors' summaries is what the loans themselves give. */
class SummariesTest {
  private static final List<Example> LOANS = MadeUpLoans.examples(MadeUpLoans.rows(1500, 5));
  private static final Map<String, Model> MODELS =
      Map.of("dti", modelOf(Feature.DTI), "ratio", modelOf(Feature.LOAN_TO_INCOME));

  private static Model modelOf(Feature feature) {
    return new Model(
        List.of(new Input.Scaled(feature, 0, 0, 99, false)),
        new Predictor.Linear(-2, List.of(feature == Feature.DTI ? 0.05 : 900), List.of(0.0)),
        new Calibration(0.1, 0));
  }

  private static <S extends Summary<S>> S inThreeParts(S empty) {
    List<S> parts = Stream.generate(() -> SerializableUtils.clone(empty)).limit(3).toList();
    IntStream.range(0, LOANS.size()).forEach(i -> parts.get(i % 3).add(LOANS.get(i)));
    parts.forEach(empty::merge);
    return empty;
  }

  @Test
  void boundedCountsPutEveryLoanInItsOwnBin() {
    ValueCounts exact = MadeUpLoans.counts(LOANS);
    ValueCounts bounded = inThreeParts(exact.emptyAndBounded());
    for (Feature feature : Feature.values()) {
      for (Bins bins : List.of(Binning.even(feature, bounded), Binning.seen(feature, bounded))) {
        List<LoanCount> oneByOne =
            new ArrayList<>(Collections.nCopies(bins.count(), LoanCount.NONE));
        for (Example loan : LOANS) {
          int bin = bins.of(loan.application());
          oneByOne.set(bin, oneByOne.get(bin).plus(LoanCount.of(loan.defaulted())));
        }
        assertThat(bins.toString(), bounded.tally(bins), is(oneByOne));
      }
    }
  }

  @Test
  void boundedCountsStopGrowingThoughEveryValueIsNew() {
    ValueCounts counts = MadeUpLoans.counts(LOANS).emptyAndBounded();
    int levels = counts.levels(Feature.PURPOSE).size();
    for (int i = 0; i < 5000; i++) {
      TestLoan loan = TestLoan.withId("1").with("annual_inc", "" + (50_000 + i));
      counts.add(Example.of(loan.with("purpose", "new " + i).row()));
    }
    assertThat(counts.numbers(Feature.ANNUAL_INC).rising().size(), is(50));
    assertThat(counts.levels(Feature.PURPOSE).size(), is(levels));
  }

  @Test
  void theAucAndThePairedGainAreThoseOfComparingEveryPair() {
    TestScores scores = inThreeParts(new TestScores(MODELS, List.of()));
    Placements.Estimate gain =
        inThreeParts(new AucGains(MODELS, scores, Map.of("dti", "ratio"))).of("dti");

    double[] dti = placements(MODELS.get("dti"));
    double[] gains = MathArrays.ebeSubtract(dti, placements(MODELS.get("ratio")));
    assertThat(
        new Ranking(scores.risks("dti")).auc(), closeTo(StatUtils.mean(of(dti, true)), 1e-4));
    assertThat(gain.value(), closeTo(StatUtils.mean(of(gains, true)), 1e-4));
    double variance =
        Stream.of(of(gains, true), of(gains, false))
            .mapToDouble(side -> StatUtils.variance(side) / side.length)
            .sum();
    assertThat(gain.high() - gain.value(), closeTo(1.96 * Math.sqrt(variance), 1e-4));
  }

  /** For each loan, the share of those of the other outcome that it is above. */
  private static double[] placements(Model model) {
    double[] exact =
        LOANS.stream().mapToDouble(loan -> model.logOdds(loan.application())).toArray();
    double[][] others = {of(exact, true), of(exact, false)};
    return IntStream.range(0, exact.length)
        .mapToDouble(
            i ->
                Arrays.stream(others[LOANS.get(i).defaulted() ? 1 : 0])
                    .map(other -> (1 + Math.signum(exact[i] - other)) / 2)
                    .average()
                    .orElseThrow())
        .toArray();
  }

  private static double[] of(double[] values, boolean defaulted) {
    return IntStream.range(0, values.length)
        .filter(i -> LOANS.get(i).defaulted() == defaulted)
        .mapToDouble(i -> values[i])
        .toArray();
  }

  @Test
  void aCutOffApprovesTheSafestLoansAndAnEvenShareOfThoseThatTie() {
    TestLoan loan = TestLoan.withId("1").with("recoveries", "1000");
    TestLoan paid = loan.with("loan_status", "Fully Paid");
    TestScores scores = new TestScores(MODELS, List.of("dti"));
    Stream.of(
            paid.with("dti", "1"),
            paid.with("dti", "2"),
            paid.with("dti", "30"),
            loan.with("dti", "30").with("loan_status", "Charged Off"),
            loan.with("dti", "40").with("loan_status", "Charged Off"))
        .forEach(each -> scores.add(Example.of(each.row())));
    ArrayNode rows = Manifests.JSON.createArrayNode();

    CutOffs.addTo(rows, scores.risks("dti"), scores.money("dti"));

    assertThat(rows.at("/3/default_rate").asDouble(), is(0.0));
    // Three loans of five: two paid, and half each of one paid and one that lost 4,000 of 10,000.
    JsonNode sixty = rows.get(5);
    assertThat(sixty.get("approval_rate").asDouble(), is(0.6));
    assertThat(sixty.get("default_rate").asDouble(), closeTo(0.5 / 3, 1e-12));
    assertThat(sixty.get("net_loss").asDouble(), is(2000.0));
    assertThat(sixty.get("net_loss_rate").asDouble(), closeTo(2000.0 / 30_000, 1e-12));
    assertThat(sixty.get("profit").asDouble(), is(3 * 1000 - 2000.0));
    double monthly = (3 * 1000 - 2000) / (3 * 120_000 + 0.5 * 5 * 5000);
    assertThat(sixty.get("annual_return").asDouble(), closeTo(Math.pow(1 + monthly, 12) - 1, 1e-9));
    assertThat(rows.at("/9/default_rate").asDouble(), closeTo(0.4, 1e-12));
  }
}
