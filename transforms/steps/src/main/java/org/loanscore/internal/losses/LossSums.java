package org.loanscore.internal.losses;

import static java.math.BigDecimal.ZERO;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import org.loanscore.internal.groups.NameLargestGroups;

/** The sums of the loans that have been judged. They are exact, and so the same in any order. */
public final class LossSums implements Serializable {
  /** The loans of one issue year and term. */
  record Vintage(int year, int term) implements Serializable {}

  /** The loans of one term and grade. */
  record Segment(int term, String grade) implements Serializable {}

  /** The loans with one value of an extra column. */
  record Own(String column, String value) implements Serializable {}

  /** What was expected of some open loans over some months, and what became of them. */
  record Trial(
      long loans,
      BigDecimal expectedChargeOffs,
      BigDecimal expectedLoss,
      long chargedOff,
      BigDecimal netLoss)
      implements Serializable {
    static final Trial NONE = new Trial(0, ZERO, ZERO, 0, ZERO);

    Trial plus(Trial other) {
      return new Trial(
          loans + other.loans,
          expectedChargeOffs.add(other.expectedChargeOffs),
          expectedLoss.add(other.expectedLoss),
          chargedOff + other.chargedOff,
          netLoss.add(other.netLoss));
    }
  }

  // Every loan is in one group of each. Only groups that are shown are kept, never their crossings.
  final Map<Vintage, GroupSums> vintages = new HashMap<>();
  final Map<Segment, GroupSums> segments = new HashMap<>();
  final Map<String, GroupSums> purposes = new HashMap<>();
  final Map<Own, GroupSums> byExtras = new HashMap<>();

  final Map<Integer, Trial> trialsByMonths = new HashMap<>();
  final Map<String, BigDecimal> lossByScenario = new HashMap<>();
  BigDecimal lateExpectedLoss = ZERO;

  void add(Account loan, Timeline timeline, Reserve expected, List<String> extras) {
    for (String column : extras) {
      group(byExtras, new Own(column, NameLargestGroups.groupOf(loan.mapped().extras(), column)))
          .add(loan, timeline, expected);
    }
    Vintage vintage = new Vintage(Timeline.year(loan.issued()), loan.term());
    group(vintages, vintage).add(loan, timeline, expected);
    group(segments, new Segment(loan.term(), loan.grade())).add(loan, timeline, expected);
    group(purposes, loan.purpose()).add(loan, timeline, expected);
    if (loan.arrears() != Arrears.NONE) {
      lateExpectedLoss = lateExpectedLoss.add(expected.loss());
    }
  }

  public void addAll(LossSums other) {
    other.vintages.forEach((key, sums) -> group(vintages, key).addAll(sums));
    other.segments.forEach((key, sums) -> group(segments, key).addAll(sums));
    other.purposes.forEach((key, sums) -> group(purposes, key).addAll(sums));
    other.byExtras.forEach((key, sums) -> group(byExtras, key).addAll(sums));
    other.trialsByMonths.forEach(
        (months, trial) -> trialsByMonths.merge(months, trial, Trial::plus));
    other.lossByScenario.forEach((name, loss) -> lossByScenario.merge(name, loss, BigDecimal::add));
    lateExpectedLoss = lateExpectedLoss.add(other.lateExpectedLoss);
  }

  /** The sums of these groups that have the same name, in the names' order. */
  static <K, N> SortedMap<N, GroupSums> merged(
      Map<K, GroupSums> groups, Function<K, N> name, Comparator<N> order) {
    SortedMap<N, GroupSums> merged = new TreeMap<>(order);
    groups.forEach((key, sums) -> group(merged, name.apply(key)).addAll(sums));
    return merged;
  }

  private static <K> GroupSums group(Map<K, GroupSums> groups, K key) {
    return groups.computeIfAbsent(key, any -> new GroupSums());
  }
}
