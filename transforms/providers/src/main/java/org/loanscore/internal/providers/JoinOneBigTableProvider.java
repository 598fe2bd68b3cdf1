package org.loanscore.internal.providers;

import java.util.List;
import org.loanscore.join.JoinOneBigTable;
import org.loanscore.records.BadRecord;
import org.loanscore.records.Customer;
import org.loanscore.records.Defaulter;
import org.loanscore.records.Loan;
import org.loanscore.records.Repayment;

/** {@link JoinOneBigTable}, for other languages. */
public final class JoinOneBigTableProvider extends StepProvider {
  private static final String LOANS = "loans";
  private static final String CUSTOMERS = "customers";
  private static final String REPAYMENTS = "repayments";
  private static final String DEFAULTERS = "defaulters";
  private static final String BAD_RECORDS = "bad_records";
  private static final String JOINED = "joined";
  private static final String UNSCORED = "unscored";
  private static final String BAD_MEMBERS = "bad_members";

  public JoinOneBigTableProvider() {
    super(
        "Joins the cleaned domains by member. Give it the earlier steps' bad_records too, or it knows of no conflicting id and no refused loan.",
        List.of(LOANS, CUSTOMERS, REPAYMENTS, DEFAULTERS, BAD_RECORDS),
        List.of(JOINED, UNSCORED, BAD_MEMBERS));
  }

  @Override
  void expand(Call call) {
    JoinOneBigTable step =
        JoinOneBigTable.with(
            call.input(CUSTOMERS, Customer.class),
            call.input(REPAYMENTS, Repayment.class),
            call.input(DEFAULTERS, Defaulter.class));
    if (call.has(BAD_RECORDS)) {
      step = step.withBadRecords(List.of(call.input(BAD_RECORDS, BadRecord.class)));
    }
    JoinOneBigTable.Result join = call.input(LOANS, Loan.class).apply(step);
    call.output(JOINED, join.joined());
    call.output(UNSCORED, join.unscored());
    call.output(BAD_MEMBERS, join.badMembers());
  }
}
