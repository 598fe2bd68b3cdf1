package org.loanscore.clean;

import java.math.BigDecimal;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.loanscore.records.BadRecord;
import org.loanscore.records.Checked;
import org.loanscore.records.Outcome;
import org.loanscore.records.RawRepayment;
import org.loanscore.records.Repayment;
import org.loanscore.records.SourceColumn;

/**
 * Cleans repayments. A record needs its five amounts, none below -1 dollar; others are reported as
 * {@link Outcome#INVALID_REPAYMENT}. A total of 0 beside a principal that is not becomes principal
 * + interest + late fee. A total above that sum stays, as it includes recoveries, and so do loans
 * that never paid.
 *
 * <p>Works row by row, on bounded and unbounded input.
 *
 * <pre>{@code
 * Checked<Repayment> repayments = domains.repayments().apply(CleanRepayments.create());
 * }</pre>
 */
public final class CleanRepayments
    extends PTransform<PCollection<RawRepayment>, Checked<Repayment>> {

  private CleanRepayments() {}

  public static CleanRepayments create() {
    return new CleanRepayments();
  }

  /** Cleans one record without a pipeline, or reports each of its problems. */
  public static Optional<Repayment> clean(RawRepayment raw, Consumer<BadRecord> problems) {
    RowCheck check =
        new RowCheck(
            "loans_repayments",
            Outcome.INVALID_REPAYMENT,
            raw.origin(),
            raw.loanId(),
            raw.memberId(),
            problems);
    BigDecimal principal = check.receipt(SourceColumn.TOTAL_REC_PRNCP, raw.totalRecPrncp());
    BigDecimal interest = check.receipt(SourceColumn.TOTAL_REC_INT, raw.totalRecInt());
    BigDecimal lateFee = check.receipt(SourceColumn.TOTAL_REC_LATE_FEE, raw.totalRecLateFee());
    BigDecimal total = check.receipt(SourceColumn.TOTAL_PYMNT, raw.totalPymnt());
    boolean totalIsLost = total.signum() == 0 && principal.signum() != 0;
    return check.orNothing(
        new Repayment(
            raw.loanId(),
            raw.memberId(),
            principal,
            interest,
            lateFee,
            totalIsLost ? principal.add(interest).add(lateFee) : total,
            check.receipt(SourceColumn.LAST_PYMNT_AMNT, raw.lastPymntAmnt()),
            raw.lastPymntD(),
            raw.nextPymntD()));
  }

  @Override
  public Checked<Repayment> expand(PCollection<RawRepayment> repayments) {
    return new CleanFn<>(CleanRepayments.class, CleanRepayments::clean)
        .applyTo(repayments, Repayment.class);
  }
}
