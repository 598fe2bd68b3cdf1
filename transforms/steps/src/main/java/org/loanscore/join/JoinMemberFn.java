package org.loanscore.join;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.beam.sdk.metrics.Counter;
import org.apache.beam.sdk.metrics.Metrics;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.DoFn.MultiOutputReceiver;
import org.apache.beam.sdk.transforms.join.CoGbkResult;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.TupleTag;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.join.Exclusion;
import org.loanscore.records.BadMember;
import org.loanscore.records.Customer;
import org.loanscore.records.Defaulter;
import org.loanscore.records.JoinedLoan;
import org.loanscore.records.Loan;
import org.loanscore.records.Origin;
import org.loanscore.records.Outcome;
import org.loanscore.records.Repayment;
import org.loanscore.records.UnscoredLoan;

/** Turns one member's rows into a row of the One Big Table, or says why each loan has none. */
final class JoinMemberFn extends DoFn<KV<String, CoGbkResult>, JoinedLoan> {
  // Inputs. Customers and defaulters are outputs too.
  static final TupleTag<Loan> LOANS = new TupleTag<>("Loans");
  static final TupleTag<Customer> CUSTOMERS = new TupleTag<>("Customers");
  static final TupleTag<Repayment> REPAYMENTS = new TupleTag<>("Repayments");
  static final TupleTag<Defaulter> DEFAULTERS = new TupleTag<>("Defaulters");
  static final TupleTag<Exclusion> EXCLUDED = new TupleTag<>("Excluded");

  static final TupleTag<JoinedLoan> JOINED = new TupleTag<>("Joined");
  static final TupleTag<UnscoredLoan> UNSCORED = new TupleTag<>("Unscored");
  static final TupleTag<BadMember> BAD_MEMBERS = new TupleTag<>("BadMembers");

  static final TupleTag<Customer> CUSTOMERS_SET_ASIDE = new TupleTag<>("CustomersSetAside");

  private final Counter members = Metrics.counter(JoinOneBigTable.class, "members");
  private final Counter badMembers = Metrics.counter(JoinOneBigTable.class, "bad_members");

  /**
   * One of the member's loans.
   *
   * @param cleaned null if cleaning or a rule refused it
   * @param excluded why it has no score, where that comes before any reason that the join finds
   */
  private record Entry(String loanId, @Nullable Loan cleaned, @Nullable Outcome excluded) {
    UnscoredLoan unscored(String memberId, Outcome reason) {
      return new UnscoredLoan(loanId, memberId, excluded == null ? reason : excluded);
    }
  }

  @ProcessElement
  public void process(@Element KV<String, CoGbkResult> member, MultiOutputReceiver out) {
    members.inc();
    String id = member.getKey();
    CoGbkResult rows = member.getValue();
    List<Entry> loans = loans(rows);
    if (loans.size() > 1) {
      setAside(new BadMember(id, loans.size()), loans, rows, out);
      return;
    }
    List<Customer> customers = distinct(rows.getAll(CUSTOMERS));
    List<Defaulter> histories = distinct(rows.getAll(DEFAULTERS));
    int borrowers =
        Math.max(histories.size(), customers.isEmpty() ? markedRows(rows) : customers.size());
    if (borrowers > 1) {
      setAside(new BadMember(id, borrowers), loans, rows, out);
      return;
    }

    customers.forEach(out.get(CUSTOMERS)::output);
    histories.forEach(out.get(DEFAULTERS)::output);
    for (Entry loan : loans) {
      List<Repayment> repayments = distinct(rows.getAll(REPAYMENTS));
      repayments.removeIf(repayment -> !repayment.loanId().equals(loan.loanId()));
      if (loan.excluded() != null || repayments.size() > 1) {
        out.get(UNSCORED).output(loan.unscored(id, Outcome.CONFLICTING_LOAN_ID));
      } else if (customers.isEmpty()) {
        out.get(UNSCORED).output(loan.unscored(id, Outcome.INVALID_CUSTOMER));
      } else if (loan.cleaned() == null) {
        out.get(UNSCORED).output(loan.unscored(id, Outcome.INVALID_LOAN));
      } else {
        Repayment paid = repayments.isEmpty() ? null : repayments.get(0);
        Defaulter history =
            histories.isEmpty() ? new Defaulter(id, 0, null, null, 0, 0, 0) : histories.get(0);
        out.get(JOINED).output(new JoinedLoan(loan.cleaned(), customers.get(0), paid, history));
      }
    }
  }

  private void setAside(
      BadMember member, List<Entry> loans, CoGbkResult rows, MultiOutputReceiver out) {
    badMembers.inc();
    out.get(BAD_MEMBERS).output(member);
    rows.getAll(CUSTOMERS).forEach(out.get(CUSTOMERS_SET_ASIDE)::output);
    for (Entry loan : loans) {
      out.get(UNSCORED).output(loan.unscored(member.memberId(), Outcome.REPEATED_MEMBER));
    }
  }

  /** The valid loans and the refused ones. Only a first is kept whole: no other can be joined. */
  private static List<Entry> loans(CoGbkResult rows) {
    Map<String, Outcome> conflicts = new HashMap<>();
    // A refused loan may be reported once for each problem, but is one row.
    Set<KV<Origin, String>> refused = new HashSet<>();
    List<Entry> loans = new ArrayList<>(1);
    for (Exclusion row : rows.getAll(EXCLUDED)) {
      if (row.reason() == Outcome.CONFLICTING_LOAN_ID) {
        conflicts.put(row.loanId(), row.reason());
      } else if (row.reason() == Outcome.INVALID_LOAN) {
        refused.add(KV.of(row.origin(), row.loanId()));
      } else if (row.reason() == Outcome.RULE_FAILED) {
        loans.add(new Entry(row.loanId(), null, row.reason()));
      }
    }
    for (Loan loan : rows.getAll(LOANS)) {
      loans.add(
          new Entry(loan.loanId(), loans.isEmpty() ? loan : null, conflicts.get(loan.loanId())));
    }
    for (KV<Origin, String> row : refused) {
      loans.add(new Entry(row.getValue(), null, conflicts.get(row.getValue())));
    }
    return loans;
  }

  /**
   * A reader that finds several rows for a member passes on none, and marks the loan with how many.
   */
  private static int markedRows(CoGbkResult rows) {
    for (Exclusion row : rows.getAll(EXCLUDED)) {
      if (row.reason() == Outcome.REPEATED_MEMBER) {
        return row.memberRows();
      }
    }
    return 0;
  }

  private static <T> List<T> distinct(Iterable<T> rows) {
    List<T> all = new ArrayList<>(1);
    rows.forEach(all::add);
    return all.size() > 1 ? new ArrayList<>(new LinkedHashSet<>(all)) : all;
  }
}
