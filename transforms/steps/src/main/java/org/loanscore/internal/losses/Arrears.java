package org.loanscore.internal.losses;

import java.util.List;
import java.util.Locale;
import org.loanscore.internal.scoring.LoanState;

/**
 * How far behind an open loan is, and the chance of charge-off that is assumed for it. One download
 * cannot measure that chance, as it does not show which loans were late before.
 */
public enum Arrears {
  NONE("Current", 0),
  GRACE("In Grace Period", 25),
  ONE_MONTH("Late (16-30 days)", 50),
  SEVERAL_MONTHS("Late (31-120 days)", 75),
  DEFAULT("Default", 90);

  static final List<Arrears> LATE = List.of(GRACE, ONE_MONTH, SEVERAL_MONTHS, DEFAULT);

  private final String status;
  private final int percent;

  Arrears(String status, int percent) {
    this.status = status;
    this.percent = percent;
  }

  public static Arrears of(String status) {
    if (LoanState.of(status) != LoanState.BEHIND) {
      return NONE;
    }
    String plain = status.toLowerCase(Locale.ROOT);
    if (plain.endsWith("default")) {
      return DEFAULT;
    }
    return plain.contains("grace") ? GRACE : plain.contains("16-30") ? ONE_MONTH : SEVERAL_MONTHS;
  }

  /** The column of loan_history that has a {@link LoanReserve}'s rate for these arrears. */
  public String rateColumn() {
    return switch (this) {
      case NONE -> "next_rate_current";
      case GRACE -> "next_rate_grace";
      case ONE_MONTH -> "next_rate_late";
      case SEVERAL_MONTHS -> "next_rate_very_late";
      case DEFAULT -> "next_rate_default";
    };
  }

  public String status() {
    return status;
  }

  double assumedChance() {
    return percent / 100.0;
  }
}
