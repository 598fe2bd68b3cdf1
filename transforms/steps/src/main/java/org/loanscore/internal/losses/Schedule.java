package org.loanscore.internal.losses;

/** How a level monthly payment repays a loan. */
record Schedule(double funded, double monthlyRate, double payment) {
  /** Below this, adding 1 to a rate would lose too many of its digits. */
  private static final double NO_INTEREST = 1e-9;

  static Schedule of(double funded, double monthlyRate, int term) {
    double annuity =
        monthlyRate < NO_INTEREST ? term : (1 - Math.pow(1 + monthlyRate, -term)) / monthlyRate;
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
