package org.loanscore.internal.join;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import org.apache.commons.lang3.math.NumberUtils;
import org.loanscore.records.BadRecord;
import org.loanscore.records.LoanRow;
import org.loanscore.records.Origin;
import org.loanscore.records.Outcome;
import org.loanscore.records.RawLoan;

/**
 * A row that must stay out of the One Big Table, which the cleaned domains alone would not show.
 *
 * @param reason a conflicting id, a rule's rejection, a repeated member or an invalid loan
 * @param memberRows for a repeated member, how many differing rows the source has for it
 */
public record Exclusion(
    Origin origin, String loanId, String memberId, Outcome reason, int memberRows) {

  /** What a row's marks say; for most rows, nothing. */
  public static List<Exclusion> ofMarks(LoanRow row) {
    if (!row.isInConflict() && !row.isRejected() && row.memberRows() == 0) {
      return List.of();
    }
    List<Exclusion> marks = new ArrayList<>();
    if (row.isInConflict()) {
      marks.add(of(row, Outcome.CONFLICTING_LOAN_ID));
    }
    if (row.failedRule()) {
      marks.add(of(row, Outcome.RULE_FAILED));
    }
    if (row.memberRows() > 0) {
      marks.add(of(row, Outcome.REPEATED_MEMBER));
    }
    return marks;
  }

  private static Exclusion of(LoanRow row, Outcome reason) {
    return new Exclusion(row.origin(), row.loanId(), row.memberId(), reason, row.memberRows());
  }

  /** For a loan that cleaning refused. */
  public static Exclusion ofInvalid(RawLoan loan) {
    return new Exclusion(loan.origin(), loan.loanId(), loan.memberId(), Outcome.INVALID_LOAN, 0);
  }

  /** For a pipeline that hands the join its bad records, of which most say nothing to it. */
  public static List<Exclusion> ofReported(BadRecord bad) {
    return switch (bad.reason()) {
      case CONFLICTING_LOAN_ID, REPEATED_MEMBER, INVALID_LOAN ->
          List.of(
              new Exclusion(
                  bad.origin(),
                  requireNonNull(bad.loanId()),
                  requireNonNull(bad.memberId()),
                  bad.reason(),
                  bad.reason() == Outcome.REPEATED_MEMBER ? NumberUtils.toInt(bad.value()) : 0));
      default -> List.of();
    };
  }
}
