package org.loanscore.internal.losses;

import java.io.Serializable;
import java.math.BigDecimal;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.loanscore.records.LossGroup;

/**
 * All the figures of a book that has loans. The parts' names are those of losses.json.
 *
 * @param latestMonth of any issue or payment
 * @param usualLastPayment the median month of the current loans' last payments, if there are any
 */
public record LossFigures(
    YearMonth asOf,
    YearMonth latestMonth,
    @Nullable YearMonth usualLastPayment,
    List<LossGroup> groups,
    List<VintageCurve> vintages,
    List<AgeCurve> byAge,
    Basis basis,
    List<BackTest> backTests,
    List<Stress> scenarios)
    implements Serializable {
  /** A rate from fewer loans than this is marked as thin. */
  public static final int FEW_LOANS = 100;

  public List<LossGroup> groups(LossDimension by) {
    return groups.stream().filter(group -> group.by().equals(by.toString())).toList();
  }

  public LossGroup all() {
    return groups(LossDimension.ALL).get(0);
  }

  /**
   * The loans of one year and term.
   *
   * @param netLossRate net loss so far over all that was funded, at each age from 0 to that of the
   *     youngest loan
   */
  public record VintageCurve(
      int year, int term, long loans, BigDecimal funded, boolean thin, List<BigDecimal> netLossRate)
      implements Serializable {}

  /**
   * The loans of one term and grade, or of all its grades. Each list has an entry for every age,
   * from 0, at which some loan was on the book. Pay-offs are those before the term's end.
   */
  public record AgeCurve(
      int term,
      String grade,
      long loans,
      long open,
      List<Long> atRisk,
      List<BigDecimal> chargeOff,
      List<BigDecimal> payOff,
      List<BigDecimal> cumulativeChargeOff,
      List<BigDecimal> cumulativePayOff)
      implements Serializable {}

  /**
   * What the expected loss rests on.
   *
   * @param thin whether the charge-offs seen are too few to rely on
   * @param lateChances by status, the chance of charge-off without another payment; empty if no
   *     loan is late
   * @param lateChancesMeasured the statuses whose chance is measured, not assumed
   * @param monthsMeasured the steps from one kept month to the next that it is measured on
   * @param marksTooFew whether fewer loans are marked late than the book's history makes likely
   */
  public record Basis(
      int chargeOffLag,
      long chargeOffsSeen,
      boolean thin,
      BigDecimal lossGivenDefault,
      long lateLoans,
      BigDecimal lateExpectedLoss,
      Map<String, BigDecimal> lateChances,
      BigDecimal lateBalance,
      List<String> lateChancesMeasured,
      int monthsMeasured,
      boolean marksTooFew)
      implements Serializable {}

  /** The book's expected loss in a scenario. */
  public record Stress(Scenario scenario, BigDecimal expectedLoss) implements Serializable {}

  /**
   * What would have been expected of the loans that were open some months ago, for the months
   * since, beside what became of them.
   *
   * @param error expected loss over net loss, less 1; null if nothing was lost
   * @param thin whether the charge-offs before or since are too few to judge by
   */
  public record BackTest(
      int months,
      String from,
      long chargeOffsSeen,
      long openLoans,
      BigDecimal expectedChargeOffs,
      long chargedOff,
      BigDecimal expectedLoss,
      BigDecimal netLoss,
      @Nullable BigDecimal error,
      boolean thin)
      implements Serializable {}
}
