package org.loanscore.internal.losses;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/** What was measured at each age, with no smoothing. */
final class Curves {
  private Curves() {}

  static List<LossFigures.VintageCurve> vintages(LossSums judged) {
    return judged.vintages.entrySet().stream()
        .map(each -> vintage(each.getKey(), each.getValue()))
        .sorted(
            Comparator.comparingInt(LossFigures.VintageCurve::year)
                .thenComparingInt(LossFigures.VintageCurve::term))
        .toList();
  }

  /** Past its youngest loan's age, only part of a vintage could have lost anything. */
  private static LossFigures.VintageCurve vintage(LossSums.Vintage vintage, GroupSums sums) {
    BigDecimal funded = sums.money.funded();
    List<BigDecimal> rates = new ArrayList<>();
    long soFar = 0;
    for (int age = 0; age <= sums.youngestAge; age++) {
      soFar += sums.netLossCents.at(age);
      rates.add(Rounding.rate(soFar / (100 * funded.doubleValue())));
    }
    return new LossFigures.VintageCurve(
        vintage.year(),
        vintage.term(),
        sums.loans,
        Rounding.money(funded),
        sums.loans < LossFigures.FEW_LOANS,
        rates);
  }

  static List<LossFigures.AgeCurve> byAge(LossSums judged) {
    List<LossFigures.AgeCurve> curves = new ArrayList<>();
    LossSums.merged(judged.segments, LossSums.Segment::term, Comparator.<Integer>naturalOrder())
        .forEach(
            (term, all) -> {
              curves.add(byAge(term, LossDimension.ALL.toString(), all));
              judged.segments.entrySet().stream()
                  .filter(each -> each.getKey().term() == term)
                  .map(each -> byAge(term, each.getKey().grade(), each.getValue()))
                  .sorted(Comparator.comparing(LossFigures.AgeCurve::grade))
                  .forEach(curves::add);
            });
    return curves;
  }

  private static LossFigures.AgeCurve byAge(int term, String grade, GroupSums sums) {
    LifeTable table = new LifeTable(sums);
    Series paidEarly = new Series();
    IntStream.range(0, term).forEach(age -> paidEarly.add(age, sums.paid.at(age)));
    return new LossFigures.AgeCurve(
        term,
        grade,
        sums.loans,
        sums.open,
        Arrays.stream(table.atRisk).boxed().toList(),
        rates(table.monthly(sums.chargedOff)),
        rates(table.monthly(paidEarly)),
        rates(table.cumulative(sums.chargedOff)),
        rates(table.cumulative(paidEarly)));
  }

  private static List<BigDecimal> rates(double[] fractions) {
    return Arrays.stream(fractions).mapToObj(Rounding::rate).toList();
  }
}
