package org.loanscore.report;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.loanscore.internal.policy.Rule;
import org.loanscore.internal.scoring.LoanState;
import org.loanscore.internal.totals.Subtotal;
import org.loanscore.internal.totals.Totals;
import org.loanscore.options.Policy;
import org.loanscore.records.JoinedLoan;
import org.loanscore.records.LoanScore;

/** The figures of some loans' scores. */
final class Scores implements Serializable {
  static final String NOT_RATED = "not rated";

  private static final List<Rule> RULES = List.of(Rule.values());

  private final Sketch values = new Sketch();
  private final BigDecimal[] points = new BigDecimal[RULES.size()];

  /** By the whole text of a score's reasons, which is split only when the figures are written. */
  private final Map<String, Long> reasons = new HashMap<>();

  private final Totals finalByGrade = new Totals();
  private final Totals migration = new Totals();
  private final Totals migratedFundedCents = new Totals();
  private final Totals migratedBalanceCents = new Totals();
  private BigDecimal sum = BigDecimal.ZERO;
  private long loans;

  Scores() {
    Arrays.fill(points, BigDecimal.ZERO);
  }

  void add(String lendingClubGrade, LoanScore score) {
    loans++;
    sum = sum.add(score.loanScore());
    // Rounding 1999.996 up would move it into the next bar.
    values.add(Sketch.cut(score.loanScore().setScale(2, RoundingMode.FLOOR)), 1);
    Arrays.setAll(points, i -> points[i].add(pointsFor(RULES.get(i), score)));
    reasons.merge(score.reasons(), 1L, Long::sum);
    finalByGrade.add(lendingClubGrade, score.loanFinalGrade(), 1);
  }

  /** Counts a loan's final grades under the policy in use and the one it is compared with. */
  void addComparison(JoinedLoan loan, Optional<LoanScore> inUse, Optional<LoanScore> compared) {
    String from = inUse.map(LoanScore::loanFinalGrade).orElse(NOT_RATED);
    String to = compared.map(LoanScore::loanFinalGrade).orElse(NOT_RATED);
    BigDecimal funded = loan.loan().fundedAmount();
    BigDecimal balance =
        Facts.balance(
            LoanState.of(loan.loan().loanStatus()),
            funded,
            requireNonNull(loan.repayment()).totalPrincipalReceived());
    migration.add(from, to, 1);
    migratedFundedCents.add(from, to, funded.movePointRight(2).longValue());
    migratedBalanceCents.add(from, to, balance.movePointRight(2).longValue());
  }

  private static BigDecimal pointsFor(Rule rule, LoanScore score) {
    return switch (rule) {
      case LAST_PAYMENT -> score.lastPaymentPts();
      case TOTAL_PAYMENT -> score.totalPaymentPts();
      case DELINQ -> score.delinqPts();
      case PUBLIC_RECORDS -> score.publicRecordsPts();
      case PUBLIC_BANKRUPTCIES -> score.publicBankruptciesPts();
      case ENQ -> score.enqPts();
      case LOAN_STATUS -> score.loanStatusPts();
      case HOME -> score.homePts();
      case CREDIT_LIMIT -> score.creditLimitPts();
      case GRADE -> score.gradePts();
    };
  }

  void merge(Scores other) {
    loans += other.loans;
    sum = sum.add(other.sum);
    values.merge(other.values);
    Arrays.setAll(points, i -> points[i].add(other.points[i]));
    other.reasons.forEach((text, count) -> reasons.merge(text, count, Long::sum));
    other.finalByGrade.counts().forEach(finalByGrade::add);
    other.migration.counts().forEach(migration::add);
    other.migratedFundedCents.counts().forEach(migratedFundedCents::add);
    other.migratedBalanceCents.counts().forEach(migratedBalanceCents::add);
  }

  void writeTo(ObjectNode json, Scores whole, Policy policy) {
    json.put("loans", loans);
    if (loans > 0) {
      json.put("score_mean", Decimals.mean(sum, loans));
    }
    values.writeTo(json, "score");
    Intervals.fitting(whole.values).write(values, json.putArray("histogram"));
    writePairs(finalByGrade, json.putArray("grades"), "grade", "final_grade");
    writePairs(migration, json.putArray("migration"), "from", "to");
    for (JsonNode pair : json.path("migration")) {
      ((ObjectNode) pair)
          .put("amount", dollarsOf(pair, migratedFundedCents))
          .put("balance", dollarsOf(pair, migratedBalanceCents));
    }
    ArrayNode rules = json.putArray("rules");
    for (int i = 0; loans > 0 && i < points.length; i++) {
      String key = RULES.get(i).key();
      rules
          .addObject()
          .put("name", key)
          .put("mean_points", Decimals.mean(points[i], loans))
          .put("best_points", Decimals.plain(policy.rulebook().bestPoints(RULES.get(i))))
          .put("first_reason", loansWhose(text -> text.startsWith(key)))
          .put("any_reason", loansWhose(text -> text.startsWith(key) || text.contains(";" + key)));
    }
  }

  private static BigDecimal dollarsOf(JsonNode pair, Totals cents) {
    return Decimals.ofHundredths(
        cents.byKey(pair.path("from").asText()).getOrDefault(pair.path("to").asText(), 0L));
  }

  private long loansWhose(Predicate<String> reasonsMatch) {
    return reasons.entrySet().stream()
        .filter(entry -> reasonsMatch.test(entry.getKey()))
        .mapToLong(Map.Entry::getValue)
        .sum();
  }

  private static void writePairs(Totals pairs, ArrayNode list, String first, String second) {
    pairs.counts().stream()
        .sorted(Comparator.comparing(Subtotal::what).thenComparing(Subtotal::key))
        .forEach(
            pair ->
                list.addObject()
                    .put(first, pair.what())
                    .put(second, pair.key())
                    .put("loans", pair.count()));
  }
}
