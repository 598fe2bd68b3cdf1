package org.loanscore.internal.losses;

import java.util.Locale;

/** A way to group loans. */
public enum LossDimension {
  ALL,
  YEAR,
  GRADE,
  TERM,
  PURPOSE;

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
