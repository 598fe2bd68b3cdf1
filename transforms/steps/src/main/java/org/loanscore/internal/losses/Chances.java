package org.loanscore.internal.losses;

/**
 * A grade's monthly chances, chiefly as its latest months showed them. Each is pulled toward the
 * book's as far as the grade is thin, and the book's toward what is usual. Which loans are marked
 * late has no part in them.
 *
 * @param stop of a last payment before a charge-off, at the peak of {@link Seasoning}
 * @param evidence the stops that the chance rests on
 */
record Chances(double stop, double payOff, double evidence) {
  /** After so many months, evidence counts half. */
  private static final double HALF_LIFE = 3;

  /** Older evidence would count less than a millionth. */
  private static final int MONTHS = 60;

  /** With so many events, a rate is half its own and half the wider one. */
  private static final int CREDIBLE = 10;

  private static final Chances USUAL = new Chances(0.006, 0.012, 0);

  /** The whole book's, from what had been seen by that month. */
  static Chances ofBook(Book book, int month, int chargeOffLag) {
    Experience all = new Experience();
    book.byGrade.values().forEach(all::addAll);
    return USUAL.narrowedTo(all, month, chargeOffLag);
  }

  /** Those of some of the loans that these are of. */
  Chances narrowedTo(Experience loans, int month, int chargeOffLag) {
    // A stop shows only once it is charged off, and a pay-off with the next payment.
    int stopsSeen = month - chargeOffLag;
    double stops = recent(loans.stops, stopsSeen, stopsSeen);
    double couldStop = recent(loans.couldStop, stopsSeen, stopsSeen) / Experience.WHOLE;
    return new Chances(
        blend(stops, couldStop, stop),
        blend(
            recent(loans.payOffs, month - 1, stopsSeen),
            recent(loans.couldPayOff, month - 1, stopsSeen),
            payOff),
        stops + CREDIBLE);
  }

  private static double recent(Series series, int last, int fullWeightFrom) {
    double sum = 0;
    for (int month = fullWeightFrom - MONTHS; month <= last; month++) {
      sum += series.at(month) * Math.pow(0.5, Math.max(0, fullWeightFrom - month) / HALF_LIFE);
    }
    return sum;
  }

  private static double blend(double events, double exposure, double wider) {
    return (events + CREDIBLE) / (exposure + CREDIBLE / wider);
  }
}
