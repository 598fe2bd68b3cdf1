package org.loanscore.internal.losses;

import java.io.Serializable;

/**
 * A user's assumption: factors for the monthly chances and for the loss given default.
 *
 * @param months how long they hold, from the as-of month
 */
public record Scenario(
    String name, double chargeOff, double payOff, double lossGivenDefault, int months)
    implements Serializable {
  public static final int FOR_GOOD = Integer.MAX_VALUE;

  static final Scenario AS_MEASURED = new Scenario("", 1, 1, 1, FOR_GOOD);
}
