package org.loanscore.internal.losses;

/** How a level monthly payment repays a loan. */
record Schedule(double funded, double monthlyRate, double payment) {
  static Schedule of(double funded, double monthlyRate, int term) {
    double annuity =
        monthlyRate == 0 ? term : -Math.expm1(-term * Math.log1p(monthlyRate)) / monthlyRate;
    return new Schedule(funded, monthlyRate, funded / annuity);
  }

  /** The balance after so many payments. */
  double balanceAfter(int payments) {
    double balance = funded;
    for (int i = 0; i < payments; i++) {
      balance = next(balance);
    }
    return balance;
  }

  /** The balance a payment later. */
  double next(double balance) {
    return Math.max(0, Math.min(balance, balance * (1 + monthlyRate) - payment));
  }
}
