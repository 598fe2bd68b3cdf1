package org.loanscore.internal.losses;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.Doc;

/**
 * What a month keeps of a loan's losses. The rates let the next month's change be explained from
 * the two months' rows alone, in whatever order they are loaded.
 */
public record LoanReserve(
    @Doc("If it was open, the net loss still to come, as `run` estimated it.")
        @Nullable BigDecimal expectedLoss,
    @Doc("If it was charged off, its net loss so far.") @Nullable BigDecimal netLoss,
    @Doc("Expected loss per dollar of balance a month later, at this month's chances, if current.")
        @Nullable BigDecimal nextRateCurrent,
    @Doc("The same, if then In Grace Period.") @Nullable BigDecimal nextRateGrace,
    @Doc("The same, if then Late (16-30 days).") @Nullable BigDecimal nextRateLate,
    @Doc("The same, if then Late (31-120 days).") @Nullable BigDecimal nextRateVeryLate,
    @Doc("The same, if then Default.") @Nullable BigDecimal nextRateDefault) {

  public @Nullable BigDecimal nextRate(Arrears arrears) {
    return switch (arrears) {
      case NONE -> nextRateCurrent;
      case GRACE -> nextRateGrace;
      case ONE_MONTH -> nextRateLate;
      case SEVERAL_MONTHS -> nextRateVeryLate;
      case DEFAULT -> nextRateDefault;
    };
  }
}
