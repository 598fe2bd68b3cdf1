package org.loanscore.internal.losses;

import java.util.Arrays;

/** At each age from 0: how many of a group's loans began the month on the book, and their fate. */
final class LifeTable {
  private final GroupSums loans;
  final long[] atRisk;

  LifeTable(GroupSums loans) {
    this.loans = loans;
    atRisk = new long[loans.ended.last() + 1];
    long left = loans.loans;
    for (int age = 0; age < atRisk.length; age++) {
      atRisk[age] = left;
      left -= loans.ended.at(age);
    }
  }

  /** The chance, at each age, that a loan which began the month on the book is among these. */
  double[] monthly(Series exits) {
    double[] chances = new double[atRisk.length];
    Arrays.setAll(chances, age -> (double) exits.at(age) / atRisk[age]);
    return chances;
  }

  /**
   * The chance that a new loan has left this way by each age: the Aalen-Johansen estimate. Unlike
   * Kaplan-Meier's, it knows that a loan which was paid off can no longer be charged off.
   */
  double[] cumulative(Series exits) {
    double[] chances = monthly(exits);
    double stillOpen = 1;
    double sum = 0;
    for (int age = 0; age < chances.length; age++) {
      sum += stillOpen * chances[age];
      stillOpen *= 1 - (double) (loans.chargedOff.at(age) + loans.paid.at(age)) / atRisk[age];
      chances[age] = sum;
    }
    return chances;
  }
}
