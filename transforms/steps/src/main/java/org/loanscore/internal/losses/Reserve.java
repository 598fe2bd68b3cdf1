package org.loanscore.internal.losses;

import static java.math.BigDecimal.ZERO;

import java.io.Serializable;
import java.math.BigDecimal;

/**
 * The expected loss of some open loans, and what its range is made from. Each loan's parts are
 * rounded, so their sums are exact.
 *
 * @param variance of the loans' own luck, if the chances are right
 */
record Reserve(
    BigDecimal loss, BigDecimal soon, BigDecimal later, BigDecimal unseen, BigDecimal variance)
    implements Serializable {
  static final Reserve NONE = new Reserve(ZERO, ZERO, ZERO, ZERO, ZERO);

  /** The relative error of stops that are still to come, as times change. */
  private static final double DRIFT = 0.15;

  /** A further one at ages that the book has not shown yet. */
  private static final double UNSEEN = 0.20;

  /** The normal quantile of a two-sided 80% range. */
  private static final double Z = 1.2816;

  static Reserve of(Outlook each, double balance) {
    BigDecimal deviation =
        Rounding.money(balance * Math.sqrt(Math.max(0, each.square() - each.loss() * each.loss())));
    return new Reserve(
        Rounding.money(balance * each.loss()),
        Rounding.money(balance * each.soon()),
        Rounding.money(balance * each.later()),
        Rounding.money(balance * each.unseen()),
        deviation.multiply(deviation));
  }

  Reserve plus(Reserve other) {
    return new Reserve(
        loss.add(other.loss),
        soon.add(other.soon),
        later.add(other.later),
        unseen.add(other.unseen),
        variance.add(other.variance));
  }

  /** The 80% range runs from the loss divided by this to the loss times this. */
  double rangeFactor(double evidence) {
    double total = loss.doubleValue();
    double deviation =
        Math.sqrt(
            variance.doubleValue()
                + total * total / evidence
                + Math.pow(DRIFT * later.doubleValue(), 2)
                + Math.pow(UNSEEN * unseen.doubleValue(), 2));
    return total > 0 ? Math.exp(Z * deviation / total) : 1;
  }
}
