package org.loanscore.internal.read.tables;

import java.util.BitSet;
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
import org.loanscore.records.SourceColumn;

/**
 * Gives each loan its customer and credit history. Nothing says which of a member's rows goes with
 * which of several loans, so those take only the values that the rows agree on.
 */
final class AddMemberFn extends DoFn<KV<String, CoGbkResult>, Line> {
  private final TableSet tables;
  private final Set<Domain> given;
  private final List<SourceColumn> profiled;
  private final List<String> header;
  private transient @Nullable LoanRowAssembler assembler;

  AddMemberFn(TableSet tables) {
    this.tables = tables;
    this.given = tables.given();
    this.profiled =
        tables.found().present().stream()
            .filter(column -> tables.wanted().profiled() && !tables.unread().contains(column))
            .toList();
    this.header = profiled.stream().map(Object::toString).toList();
  }

  @ProcessElement
  public void process(@Element KV<String, CoGbkResult> member, MultiOutputReceiver out) {
    KeyRows rows = new KeyRows(given, member.getValue(), out);
    if (rows.spoilIfUnreadable()) {
      return;
    }
    List<LoanRow> customers = rows.of(Domain.CUSTOMERS, JoinTables.CUSTOMERS);
    List<LoanRow> histories = rows.of(Domain.DEFAULTERS, JoinTables.DEFAULTERS);
    List<List<LoanRow>> others = List.of(customers, histories);
    int borrowers = Math.max(customers.size(), histories.size());
    if (borrowers > 1 && rows.isOneLoan()) {
      rows.markAmbiguous(
          Outcome.REPEATED_MEMBER,
          borrowers,
          "its member has differing rows in customers or loans_defaulters");
      // Without a customer it gets no score, even in a pipeline that ignores the mark.
      others = List.of();
    }
    if (assembler == null) {
      assembler = new LoanRowAssembler(tables.unread(), tables.absent());
    }
    AgreedValues agreed = new AgreedValues(others);
    for (LoanRow loan : rows.loans()) {
      out.get(JoinTables.LINES).output(line(KeyRows.merge(loan, agreed, assembler)));
    }
  }

  private Line line(LoanRow row) {
    BitSet missing = new BitSet(profiled.size());
    for (int i = 0; i < profiled.size(); i++) {
      missing.set(i, !row.has(profiled.get(i)));
    }
    return new Line(row.origin().file(), row, List.of(), false, missing, header);
  }
}
