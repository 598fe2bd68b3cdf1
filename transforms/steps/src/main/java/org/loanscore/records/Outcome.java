package org.loanscore.records;

import java.util.Locale;

/**
 * How a row ends. Each row has exactly one outcome: the first here that applies, but for the last
 * three, which stand at the end so that no ordinal changes.
 */
public enum Outcome {
  /** Wrong number of fields, broken quoting, a value that cannot be read, or past a size limit. */
  UNREADABLE,
  /** A further copy of a row, equal in every value read. */
  DUPLICATE,
  /** Different rows share its loan id. */
  CONFLICTING_LOAN_ID,
  /** Its member is on more than one distinct row. */
  REPEATED_MEMBER,
  INVALID_CUSTOMER,
  INVALID_LOAN,
  INVALID_REPAYMENT,
  /** The scoring policy leaves it out. */
  NOT_RATED,
  SCORED,
  /** A rule rejected it. This applies right after a conflicting id. */
  RULE_FAILED,
  /** A mapping's {@code leave_out} takes it. This applies before any other. */
  LEFT_OUT,
  /** In a panel, its loan has a later month, so only the history keeps it. */
  EARLIER_MONTH;

  private final String label = name().toLowerCase(Locale.ROOT);

  /** The name in tables and in run.json, such as {@code invalid_loan}. */
  @Override
  public String toString() {
    return label;
  }
}
