package org.loanscore.model;

import static java.util.Objects.requireNonNullElse;

import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.scoring.LoanState;

/** What a loan's status says about its outcome. */
enum Status {
  DEFAULTED,
  PAID,
  /** Still running, so it has no outcome yet. */
  CURRENT,
  /** Missing, not one of Lending Club's, or sold before it ended. */
  UNKNOWN_STATUS;

  private final String label = name().toLowerCase(Locale.ROOT);

  static Status of(@Nullable String loanStatus) {
    return switch (LoanState.of(requireNonNullElse(loanStatus, ""))) {
      case CHARGED_OFF, BEHIND -> DEFAULTED;
      case REPAID -> PAID;
      case UP_TO_DATE -> CURRENT;
      case UNKNOWN, SOLD -> UNKNOWN_STATUS;
    };
  }

  boolean hasEnded() {
    return this == DEFAULTED || this == PAID;
  }

  @Override
  public String toString() {
    return label;
  }
}
