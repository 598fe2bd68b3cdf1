package org.loanscore.internal.values;

import java.math.BigDecimal;

/** A loan of equal monthly installments, which shows what its rate must roughly be. */
public record Annuity(double amount, double months, double installment) {
  /** Fees, insurance and a first broken period move a real installment by less than this. */
  private static final double CLOSE = 0.02;

  /** A rate in percent is seldom both this small and this precise; a fraction nearly always is. */
  public static boolean looksLikeFraction(BigDecimal rate) {
    return rate.doubleValue() < 0.4 && rate.stripTrailingZeros().scale() > 2;
  }

  /** Whether the installment is that of one yearly rate in percent, and clearly not the other's. */
  public boolean fitsBetter(double percent, double otherPercent) {
    return miss(percent) < CLOSE && miss(otherPercent) > 2 * CLOSE;
  }

  private double miss(double percent) {
    double monthly = percent / 1200;
    return Math.abs(amount * monthly / (1 - Math.pow(1 + monthly, -months)) / installment - 1);
  }
}
