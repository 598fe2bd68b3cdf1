package org.loanscore.report;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.scoring.LoanState;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;

/**
 * What every group takes from one loan, read once.
 *
 * @param cutAmount the amount as {@link Sketch} takes it; null if it is missing, as is the rate
 */
record Facts(
    LoanRow row,
    LoanState state,
    BigDecimal amount,
    BigDecimal balance,
    @Nullable Long cutAmount,
    @Nullable Long cutRate) {

  static Facts of(LoanRow row, SourceColumn amountColumn) {
    BigDecimal amount = row.number(amountColumn);
    BigDecimal rate = row.number(SourceColumn.INT_RATE);
    LoanState state = LoanState.of(Dimension.STATUS.groupOf(row));
    return new Facts(
        row,
        state,
        amount == null ? BigDecimal.ZERO : amount.setScale(2, RoundingMode.HALF_UP),
        balance(state, amount, row.number(SourceColumn.TOTAL_REC_PRNCP)),
        amount == null ? null : Sketch.cut(amount),
        rate == null ? null : Sketch.cut(rate));
  }

  /** What is still owed; 0 if the loan has ended, or an amount is missing. */
  static BigDecimal balance(
      LoanState state, @Nullable BigDecimal funded, @Nullable BigDecimal repaid) {
    boolean ended = state.isClosed();
    return ended || funded == null || repaid == null
        ? BigDecimal.ZERO
        : funded.subtract(repaid).max(BigDecimal.ZERO).setScale(2, RoundingMode.HALF_UP);
  }
}
