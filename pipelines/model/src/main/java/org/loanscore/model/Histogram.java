package org.loanscore.model;

import java.io.Serializable;
import java.util.Collection;
import java.util.Collections;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The loans at each value of a number. To keep it small, round the values. */
final class Histogram implements Serializable {
  private final TreeMap<Double, LoanCount> counts = new TreeMap<>();

  void add(double value, boolean defaulted) {
    add(value, LoanCount.of(defaulted));
  }

  void add(double value, LoanCount loans) {
    // The sum turns -0.0 into 0.0, from which a TreeMap would tell it apart.
    counts.merge(value + 0.0, loans, LoanCount::plus);
  }

  static Histogram of(Collection<Histogram> parts) {
    Histogram all = new Histogram();
    parts.forEach(all::merge);
    return all;
  }

  void merge(Histogram other) {
    other.counts.forEach((value, count) -> counts.merge(value, count, LoanCount::plus));
  }

  NavigableMap<Double, LoanCount> rising() {
    return Collections.unmodifiableNavigableMap(counts);
  }

  LoanCount total() {
    return sum(counts.values());
  }

  LoanCount between(double atLeast, double below) {
    return sum(counts.subMap(atLeast, below).values());
  }

  private static LoanCount sum(Collection<LoanCount> counts) {
    return counts.stream().reduce(LoanCount.NONE, LoanCount::plus);
  }

  /** The sum of the values of the loans in a range. */
  double sumBetween(double atLeast, double below) {
    return counts.subMap(atLeast, below).entrySet().stream()
        .mapToDouble(each -> each.getKey() * each.getValue().loans())
        .sum();
  }

  /** The value of the loan at this place in rising order, from 0. */
  double valueAt(long place) {
    long passed = 0;
    for (Map.Entry<Double, LoanCount> each : counts.entrySet()) {
      passed += each.getValue().loans();
      if (passed > place) {
        return each.getKey();
      }
    }
    throw new IndexOutOfBoundsException(place);
  }
}
