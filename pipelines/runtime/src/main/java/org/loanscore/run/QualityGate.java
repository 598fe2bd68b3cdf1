package org.loanscore.run;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.Outcome;

/** Stops a run whose input is too bad to replace earlier results with. */
public final class QualityGate {
  /** So few bad rows never fail a run, however small the file. */
  private static final int ALWAYS_ALLOWED = 20;

  private static final List<Outcome> BAD =
      List.of(
          Outcome.UNREADABLE,
          Outcome.CONFLICTING_LOAN_ID,
          Outcome.RULE_FAILED,
          Outcome.REPEATED_MEMBER,
          Outcome.INVALID_CUSTOMER,
          Outcome.INVALID_LOAN,
          Outcome.INVALID_REPAYMENT);

  private final BigDecimal maxBadPercent;

  public QualityGate(double maxBadPercent) {
    if (!(maxBadPercent >= 0 && maxBadPercent <= 100)) {
      throw new UnusableInputException(
          "--maxBadPercent must be from 0 to 100, not " + maxBadPercent + ".");
    }
    this.maxBadPercent = BigDecimal.valueOf(maxBadPercent).stripTrailingZeros();
  }

  /** Why the run fails, with the leading cause, or empty if it passes. */
  Optional<String> objection(Ledger ledger) {
    long bad = BAD.stream().mapToLong(ledger::rows).sum();
    BigDecimal allowed =
        maxBadPercent.multiply(BigDecimal.valueOf(ledger.judged())).movePointLeft(2);
    if (bad > ALWAYS_ALLOWED && BigDecimal.valueOf(bad).compareTo(allowed) > 0) {
      return Optional.of(
          String.format(
              Locale.ROOT,
              "%,d of %,d rows (%.1f%%) are bad, and --maxBadPercent allows %s%%. %s",
              bad,
              ledger.judged(),
              100.0 * bad / ledger.judged(),
              maxBadPercent.toPlainString(),
              leadingCause(ledger, BAD)));
    }
    return Optional.empty();
  }

  /** Why a run that is to score fails, if it scored nothing. */
  public static Optional<String> ifNothingScored(Ledger ledger) {
    if (ledger.rows(Outcome.SCORED) == 0) {
      return Optional.of(
          ledger.judged() == 0
              ? (ledger.rows() == 0
                  ? "the input has no rows."
                  : "the mapping's leave_out takes every row.")
              : "no row was scored. "
                  + leadingCause(
                      ledger, Stream.concat(BAD.stream(), Stream.of(Outcome.NOT_RATED)).toList()));
    }
    return Optional.empty();
  }

  private static String leadingCause(Ledger ledger, List<Outcome> among) {
    Outcome leading = Collections.max(among, Comparator.comparingLong(ledger::rows));
    String detail =
        switch (leading) {
          case REPEATED_MEMBER ->
              "the same borrower's values are on several loans; to score each, name borrower_id in a --mapping";
          case NOT_RATED -> "the policy leaves them out; see --policy";
          default ->
              Collections.max(ledger.problems(leading).entrySet(), Map.Entry.comparingByValue())
                  .getKey();
        };
    return String.format(
        Locale.ROOT,
        "The leading cause is %s (%,d rows): %s.%s",
        leading,
        ledger.rows(leading),
        detail,
        leading == Outcome.CONFLICTING_LOAN_ID
            ? " To keep several months, score each download by itself, with --asOf=YYYY-MM."
            : "");
  }
}
