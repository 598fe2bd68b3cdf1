package org.loanscore.records;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Map;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.Doc;
import org.loanscore.internal.codec.PackedMap;
import org.loanscore.internal.codec.RecordSchemas;

/** A cleaned loan. */
@DefaultSchema(RecordSchemas.class)
public record Loan(
    @Doc("The source's id; without one, row- and 16 hex digits.") String loanId,
    @Doc("The borrower's member id.") String memberId,
    @Doc("Amount applied for, in dollars.") BigDecimal loanAmount,
    @Doc("Amount lent, in dollars.") BigDecimal fundedAmount,
    @Doc("Term in whole years.") int loanTermYears,
    @Doc("Yearly interest, in percent.") BigDecimal interestRate,
    @Doc("Payment due each month, in dollars.") BigDecimal monthlyInstallment,
    @Doc("First day of the month of issue.") LocalDate issueDate,
    @Doc("Such as Current, Fully Paid or Charged Off.") String loanStatus,
    @Doc("One of 13 purposes, or other.") String loanPurpose,
    @Doc("The borrower's title for the loan, as written.") @Nullable String loanTitle,
    @Doc("The columns that a mapping adds, by name.") Map<String, String> extras) {

  public Loan {
    extras = PackedMap.of(extras);
  }

  /** Without extra columns. */
  public Loan(
      String loanId,
      String memberId,
      BigDecimal loanAmount,
      BigDecimal fundedAmount,
      int loanTermYears,
      BigDecimal interestRate,
      BigDecimal monthlyInstallment,
      LocalDate issueDate,
      String loanStatus,
      String loanPurpose,
      @Nullable String loanTitle) {
    this(
        loanId,
        memberId,
        loanAmount,
        fundedAmount,
        loanTermYears,
        interestRate,
        monthlyInstallment,
        issueDate,
        loanStatus,
        loanPurpose,
        loanTitle,
        Map.of());
  }
}
