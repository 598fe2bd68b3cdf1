package org.loanscore.internal.read.detect;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.Unit;
import org.loanscore.internal.values.Annuity;

/**
 * What a sample shows about the unit of a file's rates. The unit is the column's, not a value's.
 */
final class RateEvidence {
  /** As a fraction, a rate from here on would be past the limit of 400%. */
  private static final double SURELY_PERCENT = 4;

  /** So few rows may be chance. */
  private static final int STRAY = 1;

  /** Among so many fractions, one rate in percent is a stray value, and is left unreadable. */
  private static final int MOSTLY = 100;

  private final List<BigDecimal> rates = new ArrayList<>();
  private int fitPercent;
  private int fitFraction;

  /** Takes a rate that has no percent sign, and its loan where the row shows that. */
  void add(BigDecimal rate, @Nullable Annuity loan) {
    double value = rate.doubleValue();
    if (value > 0) {
      rates.add(rate.stripTrailingZeros());
      fitPercent += loan != null && loan.fitsBetter(value, 100 * value) ? 1 : 0;
      fitFraction += loan != null && loan.fitsBetter(100 * value, value) ? 1 : 0;
    }
  }

  /** Null if there is no rate, or if the file {@link #mixesUnits}. */
  @Nullable Unit unit() {
    if (rates.isEmpty() || mixesUnits()) {
      return null;
    }
    if (installmentsTell()) {
      return fitFraction > fitPercent ? Unit.FRACTION : Unit.PERCENT;
    }
    long small = count(rate -> rate.doubleValue() < 1);
    return 2 * small >= rates.size() && 20 * count(rate -> rate.doubleValue() >= 2) <= rates.size()
        ? Unit.FRACTION
        : Unit.PERCENT;
  }

  boolean mixesUnits() {
    if (installmentsTell()) {
      return Math.min(fitPercent, fitFraction) > STRAY;
    }
    long fractions = count(Annuity::looksLikeFraction);
    return fractions > 0
        && count(rate -> rate.doubleValue() >= SURELY_PERCENT) > fractions / MOSTLY;
  }

  /** Whether only the size of the rates speaks for fractions, and some are then 50% or more. */
  boolean isDoubtful() {
    return unit() == Unit.FRACTION
        && !installmentsTell()
        && count(rate -> rate.doubleValue() >= 0.5) > STRAY;
  }

  private boolean installmentsTell() {
    return 2 * (fitPercent + fitFraction) > rates.size();
  }

  private long count(Predicate<BigDecimal> test) {
    return rates.stream().filter(test).count();
  }
}
