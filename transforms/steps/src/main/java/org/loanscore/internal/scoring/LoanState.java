package org.loanscore.internal.scoring;

import java.util.Locale;

/** What a loan's status says of default, and of whether the loan has ended. */
public enum LoanState {
  REPAID,
  CHARGED_OFF,
  UP_TO_DATE,
  /** In grace, late, or in default but not yet charged off: it may still be paid. */
  BEHIND,
  /** No status, or none of Lending Club's. Such a loan is in no default rate. */
  UNKNOWN,
  /** It left the book without a loss, and how it ended is not known. */
  SOLD;

  public static final String OUTSIDE_POLICY = "Does not meet the credit policy. Status:";

  /** Whether the loan has left the book. */
  public boolean isClosed() {
    return this == REPAID || this == CHARGED_OFF || this == SOLD;
  }

  public static LoanState of(String status) {
    boolean outside = status.regionMatches(true, 0, OUTSIDE_POLICY, 0, OUTSIDE_POLICY.length());
    String plain = outside ? status.substring(OUTSIDE_POLICY.length()).strip() : status;
    return switch (plain.toLowerCase(Locale.ROOT)) {
      case "fully paid" -> REPAID;
      case "charged off" -> CHARGED_OFF;
      case "current", "issued" -> UP_TO_DATE;
      case "in grace period", "late", "late (16-30 days)", "late (31-120 days)", "default" ->
          BEHIND;
      case "sold" -> SOLD;
      default -> UNKNOWN;
    };
  }
}
