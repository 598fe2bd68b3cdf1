package org.loanscore.records;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Locale;
import java.util.Map;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.Doc;
import org.loanscore.internal.codec.PackedMap;
import org.loanscore.internal.codec.RecordSchemas;

/** What a loan has lost, and if it is open what it is expected to lose. */
@DefaultSchema(RecordSchemas.class)
public record LoanLoss(
    @Doc("The loan's id.") String loanId,
    @Doc("charged_off, paid, open or sold. Late and Default loans are open.") State state,
    @Doc("Months from issue to the as-of month.") int age,
    @Doc("Principal still owed, if it is open; else 0.") BigDecimal balance,
    @Doc("Principal unpaid, if it was charged off; else 0.") BigDecimal writtenOff,
    @Doc("Written off, less recoveries, plus the recovery fee. It can be negative.")
        BigDecimal netLoss,
    @Doc("If it is open, the estimated chance that it ends charged off, from 0 to 1.")
        @Nullable BigDecimal chargeOffProbability,
    @Doc("If it is open, the estimated net loss still to come.") @Nullable BigDecimal expectedLoss,
    @Doc("The as-of month.") LocalDate asOf,
    @Doc("The month of issue.") LocalDate issueDate,
    @Doc("The term in months.") int termMonths,
    @Doc("A to G, a grade that a mapping names, or other.") String grade,
    @Doc("One of Lending Club's purposes, one that a mapping names, or other.") String loanPurpose,
    @Doc("The amount lent.") BigDecimal fundedAmount,
    @Doc("The status, as the file has it.") String loanStatus,
    @Doc("The columns that a mapping adds, by name.") Map<String, String> extras) {

  public LoanLoss {
    extras = PackedMap.of(extras);
  }

  /** Without extra columns. */
  public LoanLoss(
      String loanId,
      State state,
      int age,
      BigDecimal balance,
      BigDecimal writtenOff,
      BigDecimal netLoss,
      @Nullable BigDecimal chargeOffProbability,
      @Nullable BigDecimal expectedLoss,
      LocalDate asOf,
      LocalDate issueDate,
      int termMonths,
      String grade,
      String loanPurpose,
      BigDecimal fundedAmount,
      String loanStatus) {
    this(
        loanId,
        state,
        age,
        balance,
        writtenOff,
        netLoss,
        chargeOffProbability,
        expectedLoss,
        asOf,
        issueDate,
        termMonths,
        grade,
        loanPurpose,
        fundedAmount,
        loanStatus,
        Map.of());
  }

  /** Whether a loan has left the book, and how. */
  public enum State {
    CHARGED_OFF,
    PAID,
    OPEN,
    SOLD;

    private final String label = name().toLowerCase(Locale.ROOT);

    /** The name in tables, such as {@code charged_off}. */
    @Override
    public String toString() {
      return label;
    }
  }
}
