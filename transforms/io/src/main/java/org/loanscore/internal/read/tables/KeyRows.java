package org.loanscore.internal.read.tables;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.join.CoGbkResult;
import org.apache.beam.sdk.values.TupleTag;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.internal.read.files.FileNames;
import org.loanscore.internal.read.rows.Domain;
import org.loanscore.internal.read.rows.Line;
import org.loanscore.internal.totals.Subtotal;
import org.loanscore.records.BadRecord;
import org.loanscore.records.LoanRow;
import org.loanscore.records.LoanRowAssembler;
import org.loanscore.records.Origin;
import org.loanscore.records.Outcome;
import org.loanscore.records.SourceColumn;

/** The rows that the tables have for one loan id, or for one member id. */
final class KeyRows {
  private static final List<SourceColumn> COLUMNS = List.of(SourceColumn.values());

  /** Our CSV has an apostrophe before text that a spreadsheet would run. */
  private static final Pattern GUARDED = Pattern.compile("'[-=+@\t\r]");

  private final Set<Domain> given;
  private final CoGbkResult group;
  private final DoFn.MultiOutputReceiver out;
  private final List<LoanRow> loans;

  KeyRows(Set<Domain> given, CoGbkResult group, DoFn.MultiOutputReceiver out) {
    this.given = given;
    this.group = group;
    this.out = out;
    this.loans = all(JoinTables.LOANS);
  }

  List<LoanRow> loans() {
    return loans;
  }

  /** Whether the loans are all copies of one, which nothing later would see a fault in. */
  boolean isOneLoan() {
    return loans.size() == 1 || loans.stream().map(LoanRow::fingerprint).distinct().count() == 1;
  }

  /** A table's distinct rows. It counts the rows without a loan, and the loans without a row. */
  List<LoanRow> of(Domain domain, TupleTag<LoanRow> tag) {
    List<LoanRow> rows = all(tag);
    if (loans.isEmpty()) {
      count(Inspection.ROWS_WITHOUT_LOAN, domain, rows.size());
    } else if (rows.isEmpty() && given.contains(domain)) {
      count(Inspection.LOANS_WITHOUT_ROW, domain, loans.size());
    }
    if (rows.size() > 1) {
      Set<String> seen = new HashSet<>();
      rows.removeIf(row -> !seen.add(row.fingerprint()));
    }
    return rows;
  }

  /**
   * Makes the loans unreadable if one of their other rows is, or they would count as having none.
   *
   * @return whether it did
   */
  boolean spoilIfUnreadable() {
    Optional<BadRecord> first =
        all(JoinTables.BAD).stream().min(Comparator.comparing(BadRecord::origin, Origin.ORDER));
    first.ifPresent(
        cause -> {
          String detail = "its row in %s cannot be read".formatted(cause.table());
          String where = cause.origin().file() + ":" + cause.origin().position();
          for (LoanRow loan : loans) {
            BadRecord problem = problem(loan, Outcome.UNREADABLE, where, detail);
            out.get(JoinTables.LINES)
                .output(Line.unreadable(loan.origin().file(), List.of(problem)));
          }
        });
    return first.isPresent();
  }

  /** Marks and reports each of the loans as having so many differing rows in another table. */
  void markAmbiguous(Outcome reason, int rows, String detail) {
    loans.replaceAll(
        loan ->
            reason == Outcome.REPEATED_MEMBER
                ? loan.withMemberRows(rows)
                : loan.markedInConflict());
    loans.forEach(
        loan -> out.get(JoinTables.AMBIGUOUS).output(problem(loan, reason, "" + rows, detail)));
  }

  /** The loan, with each value that it lacks and that all rows of one of these tables agree on. */
  static LoanRow merge(LoanRow loan, AgreedValues others, LoanRowAssembler assembler) {
    for (SourceColumn column : COLUMNS) {
      String value = text(loan, column);
      if (value == null) {
        value = others.of(column);
      }
      if (value != null) {
        byte[] utf8 = value.getBytes(UTF_8);
        assembler.append(utf8, 0, utf8.length);
      }
      assembler.endColumn();
    }
    LoanRow merged =
        assembler
            .take(loan.origin())
            .withExtras(loan.extras())
            .withOwnMemberId(loan.memberId())
            .withMemberRows(loan.memberRows());
    return loan.isInConflict() ? merged.markedInConflict() : merged;
  }

  static @Nullable String text(LoanRow row, SourceColumn column) {
    String text = row.text(column);
    boolean guarded =
        text != null
            && text.charAt(0) == '\''
            && GUARDED.matcher(text).lookingAt()
            && FileNames.isOwn(row.origin().file());
    return text != null && guarded ? text.substring(1) : text;
  }

  private static BadRecord problem(LoanRow loan, Outcome reason, String value, String detail) {
    return new BadRecord(
        loan.origin(),
        text(loan, SourceColumn.ID),
        loan.memberId(),
        Domain.LOANS.toString(),
        reason,
        null,
        value,
        detail);
  }

  private void count(String what, Domain domain, int count) {
    if (count > 0) {
      out.get(JoinTables.COUNTS).output(new Subtotal(what, domain.toString(), count));
    }
  }

  private <T> List<T> all(TupleTag<T> tag) {
    List<T> all = new ArrayList<>(1);
    group.getAll(tag).forEach(all::add);
    return all;
  }
}
