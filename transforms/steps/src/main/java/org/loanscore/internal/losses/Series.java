package org.loanscore.internal.losses;

import java.io.Serializable;

/** A whole number at each age, or in each calendar month. It is 0 wherever nothing was added. */
final class Series implements Serializable {
  private int first;
  private long[] values = new long[0];

  void add(int at, long value) {
    if (at < first || at > last()) {
      if (value == 0) {
        return;
      }
      reach(at);
    }
    values[at - first] += value;
  }

  private void reach(int at) {
    if (values.length == 0) {
      first = at;
    }
    int from = Math.min(first, at);
    long[] wider = new long[Math.max(last(), at) - from + 1];
    System.arraycopy(values, 0, wider, first - from, values.length);
    first = from;
    values = wider;
  }

  void addAll(Series other) {
    if (other.values.length > 0) {
      reach(other.first);
      reach(other.last());
      for (int i = 0; i < other.values.length; i++) {
        values[other.first - first + i] += other.values[i];
      }
    }
  }

  long at(int at) {
    return at < first || at > last() ? 0 : values[at - first];
  }

  /** Both ends are included. */
  long sum(int from, int to) {
    long sum = 0;
    for (int at = Math.max(from, first); at <= Math.min(to, last()); at++) {
      sum += values[at - first];
    }
    return sum;
  }

  long sum() {
    return sum(first, last());
  }

  /** The highest place added to, or -1. */
  int last() {
    return first + values.length - 1;
  }
}
