package org.loanscore.internal.losses;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.loanscore.internal.groups.NameLargestGroups;
import org.loanscore.records.LossGroup;

/** The figures of the whole book, and of each year, grade, term and purpose. */
final class LossGroups {
  /** For numbers and grades: 6 comes before 36, and G before other. */
  private static final Comparator<String> SHORT_FIRST =
      Comparator.comparingInt(String::length).thenComparing(Comparator.naturalOrder());

  private LossGroups() {}

  /** The evidence is what the forecast's chances rest on. */
  static List<LossGroup> of(LossSums judged, double evidence) {
    List<LossGroup> groups = new ArrayList<>();
    for (LossDimension by : LossDimension.values()) {
      sums(judged, by)
          .forEach((name, sums) -> groups.add(group(by.toString(), name, sums, evidence)));
    }
    judged.byExtras.entrySet().stream()
        .sorted(
            Map.Entry.comparingByKey(
                Comparator.comparing(LossSums.Own::column)
                    .thenComparing(LossSums.Own::value, NameLargestGroups.ORDER)))
        .forEach(
            each ->
                groups.add(
                    group(
                        each.getKey().column(), each.getKey().value(), each.getValue(), evidence)));
    return groups;
  }

  private static Map<String, GroupSums> sums(LossSums judged, LossDimension by) {
    return switch (by) {
      case ALL -> LossSums.merged(judged.purposes, any -> by.toString(), SHORT_FIRST);
      case YEAR -> LossSums.merged(judged.vintages, each -> "" + each.year(), SHORT_FIRST);
      case GRADE -> LossSums.merged(judged.segments, LossSums.Segment::grade, SHORT_FIRST);
      case TERM -> LossSums.merged(judged.segments, each -> "" + each.term(), SHORT_FIRST);
      case PURPOSE -> new TreeMap<>(judged.purposes);
    };
  }

  private static LossGroup group(String by, String name, GroupSums sums, double evidence) {
    LoanMoney money = sums.money;
    double[] chargedOff = new LifeTable(sums).cumulative(sums.chargedOff);
    BigDecimal expected = Rounding.money(sums.reserve.loss());
    double factor = sums.reserve.rangeFactor(evidence);
    double high = Math.min(expected.doubleValue() * factor, money.balance().doubleValue());
    // Interest shows both the gain and how much was owed for how long.
    boolean knowsInterest = sums.withoutInterest == 0;
    return new LossGroup(
        by,
        name,
        sums.loans,
        sums.chargedOff.sum(),
        sums.open,
        Rounding.money(money.funded()),
        Rounding.money(money.balance()),
        Rounding.money(money.writtenOff()),
        Rounding.money(money.netLoss()),
        Rounding.rate(requireNonNull(money.netLossRate())),
        Rounding.rateOrNull(money.lossGivenDefault()),
        Rounding.rate(requireNonNull(money.interestRate())),
        knowsInterest ? Rounding.rateOrNull(money.annualLossRate()) : null,
        knowsInterest ? Rounding.rateOrNull(money.annualReturn()) : null,
        Rounding.rate(chargedOff[chargedOff.length - 1]),
        sums.oldestAge(),
        sums.isShortOfTerm(),
        expected,
        sums.loans < LossFigures.FEW_LOANS,
        Rounding.money(expected.doubleValue() / factor),
        Rounding.money(high).max(expected),
        Rounding.money(sums.reserve.soon()));
  }
}
