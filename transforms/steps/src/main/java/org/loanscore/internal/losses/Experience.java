package org.loanscore.internal.losses;

import java.io.Serializable;
import org.loanscore.records.LoanLoss;

/**
 * What one grade's loans did in each calendar month, and how many could have. A loan that is
 * charged off "stopped" in the month of its last payment.
 *
 * <p>The as-of month is not known yet, so an open loan counts up to the end of its term. Whoever
 * reads this passes over the months that have not come.
 */
final class Experience implements Serializable {
  /** Shares of a loan are kept in millionths, so that their sums are exact. */
  static final double WHOLE = 1e6;

  final Series stops = new Series();
  final Series payOffs = new Series();
  final Series couldPayOff = new Series();

  // In these, each loan is weighted by its Seasoning in that month.
  final Series couldStop = new Series();
  final Series scheduledCents = new Series();

  /** Today's balances of the open loans that are not marked late. */
  final Series unmarkedCents = new Series();

  void add(Account loan, int chargeOffLag) {
    int leaves =
        switch (loan.state()) {
          case OPEN -> loan.term();
          case PAID, SOLD -> Math.max(1, loan.lastPayment());
          case CHARGED_OFF -> Math.max(loan.lastPayment() + 1, loan.chargedOffAt(chargeOffLag));
        };
    boolean stopped = loan.state() == LoanLoss.State.CHARGED_OFF;
    int lastAge = Math.min(loan.term() - 1, stopped ? loan.lastPayment() : leaves - 1);
    addChancesToStop(loan, lastAge);
    stops.add(loan.issued() + lastAge, stopped ? 1 : 0);
    // The payment that ends the term is no early pay-off.
    for (int age = Math.min(leaves, loan.term() - 1) - 1; age >= 0; age--) {
      couldPayOff.add(loan.issued() + age, 1);
    }
    if (loan.state() == LoanLoss.State.PAID && leaves < loan.term()) {
      payOffs.add(loan.issued() + lastAge, 1);
    }
  }

  private void addChancesToStop(Account loan, int lastAge) {
    Seasoning seasoning = Seasoning.of(loan.term());
    Schedule schedule = loan.schedule();
    double scheduled = schedule.funded();
    double unmarked = loan.arrears() == Arrears.NONE ? loan.money().balance().doubleValue() : 0;
    for (int age = 0; age <= lastAge; age++) {
      int month = loan.issued() + age;
      double weight = seasoning.at(age);
      couldStop.add(month, (long) (WHOLE * weight));
      scheduledCents.add(month, (long) (100 * weight * scheduled));
      if (unmarked > 0) {
        unmarkedCents.add(month, (long) (100 * weight * unmarked));
      }
      scheduled = schedule.next(scheduled);
    }
  }

  void addAll(Experience other) {
    stops.addAll(other.stops);
    payOffs.addAll(other.payOffs);
    couldPayOff.addAll(other.couldPayOff);
    couldStop.addAll(other.couldStop);
    scheduledCents.addAll(other.scheduledCents);
    unmarkedCents.addAll(other.unmarkedCents);
  }
}
