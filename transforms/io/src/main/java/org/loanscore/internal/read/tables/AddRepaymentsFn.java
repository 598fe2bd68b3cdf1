package org.loanscore.internal.read.tables;

import java.util.List;
import java.util.Set;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.DoFn.MultiOutputReceiver;
import org.apache.beam.sdk.transforms.join.CoGbkResult;
import org.apache.beam.sdk.values.KV;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.read.detect.TableSet;
import org.loanscore.internal.read.rows.Domain;
import org.loanscore.internal.read.rows.Line;
import org.loanscore.records.LoanRow;
import org.loanscore.records.LoanRowAssembler;
import org.loanscore.records.Outcome;

/** Gives each loan its repayments, or none if there are differing ones for its id. */
final class AddRepaymentsFn extends DoFn<KV<String, CoGbkResult>, Line> {
  private final Set<Domain> given;
  private transient @Nullable LoanRowAssembler assembler;

  AddRepaymentsFn(TableSet tables) {
    this.given = tables.given();
  }

  @ProcessElement
  public void process(@Element KV<String, CoGbkResult> loanId, MultiOutputReceiver out) {
    KeyRows rows = new KeyRows(given, loanId.getValue(), out);
    if (rows.spoilIfUnreadable()) {
      return;
    }
    List<LoanRow> repayments = rows.of(Domain.REPAYMENTS, JoinTables.REPAYMENTS);
    if (repayments.size() > 1 && rows.isOneLoan()) {
      rows.markAmbiguous(
          Outcome.CONFLICTING_LOAN_ID,
          repayments.size(),
          "its id has differing rows in loans_repayments");
    }
    if (assembler == null) {
      assembler = new LoanRowAssembler(Set.of(), Set.of());
    }
    AgreedValues others =
        new AgreedValues(repayments.size() == 1 ? List.of(repayments) : List.of());
    for (LoanRow loan : rows.loans()) {
      out.get(JoinTables.LOANS).output(KeyRows.merge(loan, others, assembler));
    }
  }
}
