package org.loanscore.internal.losses;

import java.time.YearMonth;

/**
 * Places loans in time. Months are numbered, so that an age is a difference.
 *
 * @param chargeOffLag months from the last payment to the charge-off
 */
record Timeline(int asOf, int chargeOffLag) {
  static int number(YearMonth month) {
    return 12 * month.getYear() + month.getMonthValue() - 1;
  }

  static YearMonth month(int number) {
    return YearMonth.of(year(number), number % 12 + 1);
  }

  static int year(int number) {
    return number / 12;
  }

  int age(int issued) {
    return asOf - issued;
  }

  /** The age at which the loan left the book, or was last seen. */
  int end(Account loan) {
    int age = age(loan.issued());
    return switch (loan.state()) {
      case CHARGED_OFF -> Math.min(age, loan.chargedOffAt(chargeOffLag));
      case PAID, SOLD -> Math.min(age, loan.lastPayment());
      case OPEN -> age;
    };
  }
}
