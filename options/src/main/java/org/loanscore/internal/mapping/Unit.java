package org.loanscore.internal.mapping;

import java.util.Locale;

/** What a column's numbers count. */
public enum Unit {
  YEARS,
  MONTHS,
  PERCENT,
  FRACTION,
  YEARLY,
  MONTHLY,
  CENTS,
  THOUSANDS,
  DAYS;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
