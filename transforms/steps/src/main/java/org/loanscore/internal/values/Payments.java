package org.loanscore.internal.values;

import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** Money received. Refunds leave some cents below 0; more than that is a ledger's sign. */
public final class Payments {
  /** Completes "the column …". */
  public static final String NEGATIVE =
      "is below -1 dollar, and money received must be a positive number";

  private static final BigDecimal LEAST = BigDecimal.ONE.negate();

  private Payments() {}

  public static boolean isNegative(@Nullable BigDecimal received) {
    return received != null && received.compareTo(LEAST) < 0;
  }
}
