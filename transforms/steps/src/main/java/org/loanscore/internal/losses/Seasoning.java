package org.loanscore.internal.losses;

/**
 * How the chance that a loan stops paying changes with its age, as a share of the peak's. The shape
 * is fixed: a book cannot measure it at ages that its loans have not reached, and its oldest ages
 * come from its least typical loans.
 */
record Seasoning(double fallPerMonth) {
  private static final double AT_ISSUE = 0.2;
  private static final int PEAK_AGE = 10;
  private static final double AT_TERM = 0.85;

  static Seasoning of(int term) {
    return new Seasoning((1 - AT_TERM) / Math.max(1, term - PEAK_AGE));
  }

  double at(int age) {
    return age < PEAK_AGE
        ? AT_ISSUE + (1 - AT_ISSUE) / PEAK_AGE * age
        : 1 - fallPerMonth * (age - PEAK_AGE);
  }
}
