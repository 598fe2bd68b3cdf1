package org.loanscore.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.util.List;

/** Some loans, and how many of them defaulted. */
record LoanCount(long loans, long defaults) implements Serializable {
  static final LoanCount NONE = new LoanCount(0, 0);
  private static final LoanCount DEFAULTED = new LoanCount(1, 1);
  private static final LoanCount PAID = new LoanCount(1, 0);

  static LoanCount of(boolean defaulted) {
    return defaulted ? DEFAULTED : PAID;
  }

  static LoanCount of(List<Example> loans) {
    return new LoanCount(loans.size(), loans.stream().filter(Example::defaulted).count());
  }

  LoanCount plus(LoanCount other) {
    return new LoanCount(loans + other.loans, defaults + other.defaults);
  }

  long paid() {
    return loans - defaults;
  }

  /** The loans of whichever outcome has fewer. */
  long rarer() {
    return Math.min(defaults, paid());
  }

  void addTo(ObjectNode json) {
    json.put("loans", loans).put("defaults", defaults).put("default_rate", defaultRate());
  }

  double defaultRate() {
    return (double) defaults / loans;
  }
}
