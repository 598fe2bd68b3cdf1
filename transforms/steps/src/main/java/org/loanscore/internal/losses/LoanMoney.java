package org.loanscore.internal.losses;

import static java.math.BigDecimal.ZERO;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.temporal.ChronoUnit;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.internal.scoring.LoanState;
import org.loanscore.internal.values.Payments;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;

/**
 * The dollars of one loan, or their sums over several. They are exact, so a sum does not depend on
 * its order; round only what is shown.
 *
 * @param yearOfInterest the funded amount times the interest rate
 * @param balance principal still owed on open loans
 * @param writtenOff principal unpaid on charged-off loans
 * @param netLoss what was written off, less recoveries, plus the fee for collecting them
 * @param gain interest and late fees, less the net loss
 * @param monthlyBalances the sum of the balance over every month on the book
 */
public record LoanMoney(
    BigDecimal funded,
    BigDecimal yearOfInterest,
    BigDecimal balance,
    BigDecimal writtenOff,
    BigDecimal netLoss,
    BigDecimal gain,
    BigDecimal monthlyBalances)
    implements Serializable {
  public static final LoanMoney NONE = new LoanMoney(ZERO, ZERO, ZERO, ZERO, ZERO, ZERO, ZERO);

  /** Months from the last payment to the charge-off, for which a file has no date. */
  public static final int CHARGE_OFF_LAG = 5;

  /** A row needs a value in each of these. */
  public static final List<SourceColumn> NEEDED =
      List.of(
          SourceColumn.FUNDED_AMNT,
          SourceColumn.INT_RATE,
          SourceColumn.LOAN_STATUS,
          SourceColumn.TOTAL_REC_PRNCP,
          SourceColumn.TOTAL_REC_INT);

  /** These are used where a row has them. */
  public static final List<SourceColumn> OPTIONAL =
      List.of(
          SourceColumn.TOTAL_REC_LATE_FEE,
          SourceColumn.TOTAL_PYMNT,
          SourceColumn.RECOVERIES,
          SourceColumn.COLLECTION_RECOVERY_FEE);

  private static final List<SourceColumn> RECEIPTS =
      List.of(
          SourceColumn.TOTAL_REC_PRNCP,
          SourceColumn.TOTAL_REC_INT,
          SourceColumn.TOTAL_REC_LATE_FEE,
          SourceColumn.TOTAL_PYMNT,
          SourceColumn.RECOVERIES);

  private static final BigDecimal PERCENT_MONTHS = BigDecimal.valueOf(1200);
  private static final BigDecimal HALF = new BigDecimal("0.5");
  private static final int DIVIDED_PLACES = 4;

  /** Whether the row has all that is {@link #NEEDED}, and no {@link #negativeReceipts}. */
  public static boolean isKnown(LoanRow row) {
    return NEEDED.stream().allMatch(row::has)
        && negativeReceipts(row).isEmpty()
        && !hasNegativeWriteOff(row);
  }

  /** Whether a mapping's written_off is a reversal, which says nothing of what was lost. */
  static boolean hasNegativeWriteOff(LoanRow row) {
    return row.extras().getOrDefault(Extra.WRITTEN_OFF, "").startsWith("-")
        && LoanState.of(requireNonNull(row.text(SourceColumn.LOAN_STATUS)))
            == LoanState.CHARGED_OFF;
  }

  /** The columns of money received that would turn a gain into a loss. */
  public static List<SourceColumn> negativeReceipts(LoanRow row) {
    return RECEIPTS.stream().filter(column -> Payments.isNegative(row.number(column))).toList();
  }

  /** The dollars of a row for which they are {@linkplain #isKnown known}. */
  public static LoanMoney of(LoanRow row, int chargeOffLag) {
    LoanState state = LoanState.of(requireNonNull(row.text(SourceColumn.LOAN_STATUS)));
    BigDecimal funded = amount(row, SourceColumn.FUNDED_AMNT);
    BigDecimal rate = amount(row, SourceColumn.INT_RATE);
    String writtenOff = state == LoanState.CHARGED_OFF ? row.extras().get(Extra.WRITTEN_OFF) : null;
    BigDecimal principal =
        writtenOff == null
            ? amount(row, SourceColumn.TOTAL_REC_PRNCP)
            : funded.subtract(new BigDecimal(writtenOff));
    BigDecimal interest = amount(row, SourceColumn.TOTAL_REC_INT);
    BigDecimal income = interest.add(amount(row, SourceColumn.TOTAL_REC_LATE_FEE));
    BigDecimal unpaid =
        state == LoanState.REPAID || state == LoanState.SOLD
            ? ZERO
            : funded.subtract(principal).max(ZERO);
    BigDecimal whilePaying =
        rate.signum() > 0
            ? interest.multiply(PERCENT_MONTHS).divide(rate, DIVIDED_PLACES, RoundingMode.HALF_UP)
            : interestFreeBalances(row, funded, unpaid);
    BigDecimal yearOfInterest = funded.multiply(rate).movePointLeft(2);
    if (state != LoanState.CHARGED_OFF) {
      return new LoanMoney(funded, yearOfInterest, unpaid, ZERO, ZERO, income, whilePaying);
    }
    BigDecimal netLoss =
        unpaid
            .subtract(recoveries(row, principal.add(income)))
            .add(amount(row, SourceColumn.COLLECTION_RECOVERY_FEE));
    return new LoanMoney(
        funded,
        yearOfInterest,
        ZERO,
        unpaid,
        netLoss,
        income.subtract(netLoss),
        whilePaying.add(unpaid.multiply(BigDecimal.valueOf(chargeOffLag))));
  }

  private static BigDecimal recoveries(LoanRow row, BigDecimal otherPayments) {
    if (row.has(SourceColumn.RECOVERIES)) {
      return amount(row, SourceColumn.RECOVERIES);
    }
    // Some files have lost the total, and show 0.
    BigDecimal total = amount(row, SourceColumn.TOTAL_PYMNT);
    return total.signum() == 0 || !row.has(SourceColumn.TOTAL_REC_INT)
        ? ZERO
        : total.subtract(otherPayments);
  }

  /** Interest tells how much was owed for how long. Without any, the balance falls evenly. */
  private static BigDecimal interestFreeBalances(
      LoanRow row, BigDecimal funded, BigDecimal unpaid) {
    LocalDate issued = row.month(SourceColumn.ISSUE_D);
    LocalDate paid = row.month(SourceColumn.LAST_PYMNT_D);
    long months = issued == null || paid == null ? 0 : ChronoUnit.MONTHS.between(issued, paid);
    return funded.add(unpaid).multiply(HALF).multiply(BigDecimal.valueOf(Math.max(0, months)));
  }

  private static BigDecimal amount(LoanRow row, SourceColumn column) {
    return requireNonNullElse(row.number(column), ZERO);
  }

  public LoanMoney plus(LoanMoney other) {
    return new LoanMoney(
        funded.add(other.funded),
        yearOfInterest.add(other.yearOfInterest),
        balance.add(other.balance),
        writtenOff.add(other.writtenOff),
        netLoss.add(other.netLoss),
        gain.add(other.gain),
        monthlyBalances.add(other.monthlyBalances));
  }

  /** The mean rate, weighted by funded amount. Like all rates here, null where it divides by 0. */
  public @Nullable Double interestRate() {
    return ratio(yearOfInterest, funded);
  }

  public @Nullable Double netLossRate() {
    return ratio(netLoss, funded);
  }

  public @Nullable Double lossGivenDefault() {
    return ratio(netLoss, writtenOff);
  }

  /** Net loss in a year, over the balance: the form that compares with an interest rate. */
  public @Nullable Double annualLossRate() {
    Double monthly = ratio(netLoss, monthlyBalances);
    return monthly == null ? null : Double.valueOf(12 * monthly);
  }

  /** The monthly gain over the balance, compounded for a year; before any service fee. */
  public @Nullable Double annualReturn() {
    Double monthly = ratio(gain, monthlyBalances);
    if (monthly == null) {
      return null;
    }
    double annual = Math.pow(Math.max(0, 1 + monthly), 12) - 1;
    return Double.isFinite(annual) ? Double.valueOf(annual) : null;
  }

  private static @Nullable Double ratio(BigDecimal part, BigDecimal whole) {
    if (whole.signum() <= 0) {
      return null;
    }
    return part.divide(whole, MathContext.DECIMAL64).doubleValue();
  }
}
