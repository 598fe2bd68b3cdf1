package org.loanscore.internal.losses;

import java.io.Serializable;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** The sums of one group of loans at the as-of month. */
final class GroupSums implements Serializable {
  long loans;
  long open;
  long withoutInterest;
  LoanMoney money = LoanMoney.NONE;
  Reserve reserve = Reserve.NONE;
  int youngestAge = Integer.MAX_VALUE;

  // By the age at the end, as Timeline.end gives it.
  final Series ended = new Series();
  final Series paid = new Series();
  final Series chargedOff = new Series();
  final Series netLossCents = new Series();

  private final Map<Integer, Integer> oldestAgeByTerm = new HashMap<>();
  private final Set<Integer> openTerms = new HashSet<>();

  void add(Account loan, Timeline timeline, Reserve expected) {
    loans++;
    withoutInterest += loan.mapped().lacksInterest() ? 1 : 0;
    money = money.plus(loan.money());
    int age = timeline.age(loan.issued());
    youngestAge = Math.min(youngestAge, age);
    oldestAgeByTerm.merge(loan.term(), age, Math::max);
    int end = timeline.end(loan);
    ended.add(end, 1);
    switch (loan.state()) {
      case OPEN -> {
        open++;
        openTerms.add(loan.term());
        reserve = reserve.plus(expected);
      }
      case SOLD -> {}
      case PAID -> paid.add(end, 1);
      case CHARGED_OFF -> {
        chargedOff.add(end, 1);
        netLossCents.add(end, Rounding.cents(loan.money().netLoss()));
      }
    }
  }

  void addAll(GroupSums other) {
    loans += other.loans;
    open += other.open;
    withoutInterest += other.withoutInterest;
    money = money.plus(other.money);
    reserve = reserve.plus(other.reserve);
    youngestAge = Math.min(youngestAge, other.youngestAge);
    ended.addAll(other.ended);
    paid.addAll(other.paid);
    chargedOff.addAll(other.chargedOff);
    netLossCents.addAll(other.netLossCents);
    other.oldestAgeByTerm.forEach((term, age) -> oldestAgeByTerm.merge(term, age, Math::max));
    openTerms.addAll(other.openTerms);
  }

  int oldestAge() {
    return Collections.max(oldestAgeByTerm.values());
  }

  /** Term by term, as old short loans say little of how long ones will end. */
  boolean isShortOfTerm() {
    return openTerms.stream().anyMatch(term -> oldestAgeByTerm.getOrDefault(term, 0) < term);
  }
}
