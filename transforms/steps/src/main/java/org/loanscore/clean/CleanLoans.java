package org.loanscore.clean;

import java.time.LocalDate;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.loanscore.records.BadRecord;
import org.loanscore.records.Checked;
import org.loanscore.records.Loan;
import org.loanscore.records.Outcome;
import org.loanscore.records.RawLoan;
import org.loanscore.records.Sorted;
import org.loanscore.records.SourceColumn;

/**
 * Cleans loans. A loan needs every value but its title, and amounts above 0; others are reported as
 * {@link Outcome#INVALID_LOAN}. Money is rounded half up to cents, the term becomes whole years,
 * and a purpose outside Lending Club's list becomes {@code other}.
 *
 * <p>Works row by row, on bounded and unbounded input.
 *
 * <pre>{@code
 * Checked<Loan> loans = domains.loans().apply(CleanLoans.create());
 * loans.badRecords().apply(mySink);
 * }</pre>
 */
public final class CleanLoans extends PTransform<PCollection<RawLoan>, Checked<Loan>> {

  private static final Set<String> PURPOSES =
      Set.of(
          "debt_consolidation",
          "credit_card",
          "home_improvement",
          "major_purchase",
          "medical",
          "small_business",
          "car",
          "vacation",
          "moving",
          "house",
          "wedding",
          "renewable_energy",
          "educational");

  private CleanLoans() {}

  public static CleanLoans create() {
    return new CleanLoans();
  }

  /** Cleans one loan without a pipeline, or reports each of its problems. */
  public static Optional<Loan> clean(RawLoan raw, Consumer<BadRecord> problems) {
    RowCheck check =
        new RowCheck(
            "loans", Outcome.INVALID_LOAN, raw.origin(), raw.loanId(), raw.memberId(), problems);
    return check.orNothing(
        new Loan(
            raw.loanId(),
            raw.memberId(),
            check.amountAboveZero(SourceColumn.LOAN_AMNT, raw.loanAmnt()),
            check.amountAboveZero(SourceColumn.FUNDED_AMNT, raw.fundedAmnt()),
            check.present(SourceColumn.TERM, RowCheck.numberIn(raw.term()), 0) / 12,
            check.amount(SourceColumn.INT_RATE, raw.intRate()),
            check.amountAboveZero(SourceColumn.INSTALLMENT, raw.installment()),
            check.present(SourceColumn.ISSUE_D, raw.issueD(), LocalDate.EPOCH),
            check.present(SourceColumn.LOAN_STATUS, raw.loanStatus(), ""),
            listed(check.present(SourceColumn.PURPOSE, raw.purpose(), "")),
            raw.title(),
            raw.extras()));
  }

  private static String listed(String purpose) {
    return PURPOSES.contains(purpose) ? purpose : "other";
  }

  @Override
  public Checked<Loan> expand(PCollection<RawLoan> loans) {
    return new CleanFn<>(CleanLoans.class, CleanLoans::clean).applyTo(loans, Loan.class);
  }

  /** The same step, with the refused loans as a further output. */
  @Internal
  public static final class KeepingRefused
      extends PTransform<PCollection<RawLoan>, Sorted<RawLoan, Loan>> {
    @Override
    public Sorted<RawLoan, Loan> expand(PCollection<RawLoan> loans) {
      return new CleanFn<>(CleanLoans.class, CleanLoans::clean).sort(loans, Loan.class);
    }
  }
}
