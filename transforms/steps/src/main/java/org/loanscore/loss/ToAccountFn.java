package org.loanscore.loss;

import static java.util.stream.Collectors.joining;

import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.DoFn.MultiOutputReceiver;
import org.apache.beam.sdk.values.TupleTag;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.losses.Account;
import org.loanscore.internal.losses.LoanMoney;
import org.loanscore.internal.values.Payments;
import org.loanscore.records.BadRecord;
import org.loanscore.records.LoanRow;
import org.loanscore.records.Outcome;
import org.loanscore.records.SourceColumn;

/** Turns each distinct row into an account or a bad record. */
final class ToAccountFn extends DoFn<LoanRow, Account> {
  static final TupleTag<Account> ACCOUNTS = new TupleTag<>("Accounts");
  static final TupleTag<BadRecord> BAD = new TupleTag<>("BadRecords");

  private static final String REMEDY =
      "withColumns(MeasureLosses.requiredColumns(), MeasureLosses.optionalColumns()), or from Python or YAML with columns: losses";

  private final @Nullable YearMonth asOf;
  private final int chargeOffLag;

  ToAccountFn(@Nullable YearMonth asOf, int chargeOffLag) {
    this.asOf = asOf;
    this.chargeOffLag = chargeOffLag;
  }

  @ProcessElement
  public void process(@Element LoanRow row, MultiOutputReceiver out) {
    row.requireRead(MeasureLosses.USED, REMEDY);
    if (row.isInConflict()) {
      String detail = "a different row has the same id, as in two downloads of the same loans";
      out.get(BAD).output(bad(row, Outcome.CONFLICTING_LOAN_ID, SourceColumn.ID, detail));
      return;
    }
    Map<SourceColumn, String> faults = Account.faults(row, asOf);
    List<SourceColumn> negative = LoanMoney.negativeReceipts(row);
    if (!faults.isEmpty()) {
      String detail =
          faults.entrySet().stream()
              .map(fault -> fault.getKey() + " " + fault.getValue())
              .collect(joining("; "));
      out.get(BAD)
          .output(bad(row, Outcome.INVALID_LOAN, faults.keySet().iterator().next(), detail));
    } else if (!negative.isEmpty()) {
      String detail = negative.get(0) + " " + Payments.NEGATIVE;
      out.get(BAD).output(bad(row, Outcome.INVALID_REPAYMENT, negative.get(0), detail));
    } else {
      out.get(ACCOUNTS).output(Account.of(row, chargeOffLag));
    }
  }

  private static BadRecord bad(LoanRow row, Outcome reason, SourceColumn column, String detail) {
    return new BadRecord(
        row.origin(),
        row.loanId(),
        null,
        reason == Outcome.CONFLICTING_LOAN_ID ? "source" : "loan_loss",
        reason,
        column.toString(),
        row.text(column),
        detail);
  }
}
