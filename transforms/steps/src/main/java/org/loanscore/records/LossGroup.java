package org.loanscore.records;

import java.io.Serializable;
import java.math.BigDecimal;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.Doc;
import org.loanscore.internal.codec.RecordSchemas;

/**
 * What a group of loans lost and earned. Dollars are summed first and then divided. A rate is a
 * fraction with four decimals, and null where it would divide by 0.
 */
@DefaultSchema(RecordSchemas.class)
public record LossGroup(
    @Doc("What the loans share: year, grade, term or purpose; or all, for the book.") String by,
    @Doc("The year, grade, term in months or purpose; or all.") String name,
    @Doc("How many loans it has.") long loans,
    @Doc("How many were charged off.") long chargedOff,
    @Doc("How many are open.") long open,
    @Doc("The amount lent.") BigDecimal funded,
    @Doc("Principal still owed on open loans.") BigDecimal balance,
    @Doc("Principal unpaid on charged-off loans.") BigDecimal writtenOff,
    @Doc("Written off, less recoveries, plus recovery fees.") BigDecimal netLoss,
    @Doc("Net loss over funded.") BigDecimal netLossRate,
    @Doc("Net loss over written off.") @Nullable BigDecimal lossGivenDefault,
    @Doc("The mean interest rate, weighted by funded amount.") BigDecimal interestRate,
    @Doc("Net loss in a year, over the balance.") @Nullable BigDecimal annualLossRate,
    @Doc("The yearly return on the balance so far, before any service fee.")
        @Nullable BigDecimal annualReturn,
    @Doc("The chance of charge-off up to the oldest loan's age, by Aalen-Johansen.")
        BigDecimal lifetimeDefault,
    @Doc("The oldest loan's age in months.") int oldestAge,
    @Doc("Whether it has open loans of a term that none of its loans of that term has reached.")
        boolean shortOfTerm,
    @Doc("The estimated net loss still to come from its open loans.") BigDecimal expectedLoss,
    @Doc("Whether it has under 100 loans, so that its rates are mostly noise.") boolean thin,
    @Doc("The low end of an 80% range for the expected loss.") @Nullable BigDecimal expectedLossLow,
    @Doc("The high end of that range.") @Nullable BigDecimal expectedLossHigh,
    @Doc("The part of the expected loss that is charged off in the next twelve months.")
        @Nullable BigDecimal expectedLoss12m)
    implements Serializable {

  /** A group without a range, or a part for twelve months. */
  public LossGroup(
      String by,
      String name,
      long loans,
      long chargedOff,
      long open,
      BigDecimal funded,
      BigDecimal balance,
      BigDecimal writtenOff,
      BigDecimal netLoss,
      BigDecimal netLossRate,
      @Nullable BigDecimal lossGivenDefault,
      BigDecimal interestRate,
      @Nullable BigDecimal annualLossRate,
      @Nullable BigDecimal annualReturn,
      BigDecimal lifetimeDefault,
      int oldestAge,
      boolean shortOfTerm,
      BigDecimal expectedLoss,
      boolean thin) {
    this(
        by,
        name,
        loans,
        chargedOff,
        open,
        funded,
        balance,
        writtenOff,
        netLoss,
        netLossRate,
        lossGivenDefault,
        interestRate,
        annualLossRate,
        annualReturn,
        lifetimeDefault,
        oldestAge,
        shortOfTerm,
        expectedLoss,
        thin,
        null,
        null,
        null);
  }
}
