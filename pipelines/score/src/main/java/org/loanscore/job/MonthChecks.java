package org.loanscore.job;

import static java.util.Objects.requireNonNull;

import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.ToLongFunction;
import org.loanscore.internal.losses.AsOf;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.internal.scoring.LoanState;
import org.loanscore.internal.totals.Totals;
import org.loanscore.job.CompareMonths.Change;
import org.loanscore.records.Outcome;
import org.loanscore.records.SourceColumn;
import org.loanscore.run.Intake;
import org.loanscore.run.Ledger;
import org.loanscore.run.Tally;

/** Whether a tape is whole, and of its month: by its own dates, and against the kept months. */
final class MonthChecks {
  /** Loans, by the month of their latest issue or payment. */
  private static final String LATEST = "latest_activity";

  /** Loans that are up to date and have paid before, by the month of their last payment. */
  private static final String LAST_PAID = "last_paid";

  /** A panel's open loans, by the month of their latest row. */
  private static final String OPEN_IN = "open_in";

  /** So few loans never fail a check, however small the book. */
  private static final int ALWAYS_ALLOWED = 2;

  // Shares of the open loans.
  private static final double MAX_VANISHED = 0.02;
  private static final double MAX_REOPENED = 0.005;
  private static final double MAX_LATER = 0.02;
  private static final double MIN_PAID = 0.01;

  /** Between two months that are further apart, loans have had time to close and leave. */
  private static final double VANISHED_PER_SKIPPED_MONTH = 0.05;

  /** Of the loans that the month had before. */
  private static final double MIN_LOANS = 0.8;

  /**
   * What one check found.
   *
   * @param failed whether that is past the check's limit
   */
  record Finding(String check, long loans, boolean failed, String message) {}

  private final Ledger ledger;
  private final long badRows;
  private final List<Finding> findings = new ArrayList<>();

  /** Checks the dates of a tape that gave the history so many rows. */
  MonthChecks(Ledger ledger, YearMonth month, long kept) {
    this.ledger = ledger;
    this.badRows =
        ledger.readable() - ledger.rows(Outcome.DUPLICATE) + ledger.rows(Outcome.UNREADABLE) - kept;
    String stated = month.toString();
    long paying = dated(LAST_PAID, any -> true);
    long paid = dated(LAST_PAID, last -> last.compareTo(stated) >= 0);
    if (paying > ALWAYS_ALLOWED && paid < MIN_PAID * paying) {
      SortedMap<String, Long> last = ledger.counts().byKey(LAST_PAID);
      String usual = Collections.max(last.entrySet(), Map.Entry.comparingByValue()).getKey();
      add(
          "no_payment",
          paying - paid,
          true,
          "%,d of the %,d loans that are up to date have no payment in %s; most last paid in %s (such as %s). The tape seems to be of an earlier month",
          paying - paid,
          paying,
          month,
          usual,
          Tally.examples(ledger.counts(), LAST_PAID, usual::equals));
    }
    Predicate<String> isEarlier = seen -> seen.compareTo(stated) < 0;
    long stale = dated(OPEN_IN, isEarlier);
    if (stale > 0) {
      add(
          "earlier_rows",
          stale,
          false,
          "%,d open loans have no usable row for %s (such as %s). The losses and pages go by their latest usable rows; that month of the history and the bridge lack them",
          stale,
          month,
          Tally.examples(ledger.counts(), OPEN_IN, isEarlier));
    }
    Predicate<String> isLater = latest -> latest.compareTo(stated) > 0;
    long later = dated(LATEST, isLater);
    if (later > 0) {
      add(
          "payments_after",
          later,
          isPast(later, MAX_LATER * paying),
          "%,d loans have a payment or were issued after %s, as late as %s (such as %s). Check --asOf: the tape seems to be of a later month",
          later,
          month,
          ledger.counts().byKey(LATEST).lastKey(),
          Tally.examples(ledger.counts(), LATEST, isLater));
    }
  }

  /** Counts dates by their month, as the tape's own may not be known yet. */
  static void count(Intake intake) {
    intake.tally(
        "Activity",
        intake.distinct(),
        LATEST,
        (row, count) -> {
          YearMonth latest = AsOf.latestIn(row);
          if (latest != null) {
            count.accept(latest.toString(), row.loanId());
          }
        });
    intake.tally(
        "OpenIn",
        intake.distinct(),
        OPEN_IN,
        (row, count) -> {
          YearMonth month = row.extraMonth(Extra.AS_OF);
          if (month != null
              && LoansOfMonth.isOnTheBook(row)
              && !LoanState.of(requireNonNull(row.text(SourceColumn.LOAN_STATUS))).isClosed()) {
            count.accept(month.toString(), row.loanId());
          }
        });
    intake.tally(
        "LastPayments",
        intake.distinct(),
        LAST_PAID,
        (row, count) -> {
          String paid = row.text(SourceColumn.LAST_PYMNT_D);
          String status = row.text(SourceColumn.LOAN_STATUS);
          if (paid != null && status != null && LoanState.of(status) == LoanState.UP_TO_DATE) {
            count.accept(paid, row.loanId());
          }
        });
  }

  /**
   * Checks a month against another, which has this number in the comparison's counts.
   *
   * @param isOnThisTape whether the other is of the same panel, whose losses then have its loans
   */
  void against(YearMonth month, YearMonth kept, boolean isOnThisTape, int number, Totals counts) {
    ToLongFunction<Change> count =
        change -> counts.byKey(CompareMonths.CHANGES).getOrDefault(change.key(number), 0L);
    Function<Change, String> examples =
        change -> Tally.examples(counts, CompareMonths.CHANGES, change.key(number)::equals);
    String other = kept.equals(month) ? "the " + month + " that is kept" : kept.toString();
    long open = count.applyAsLong(Change.OPEN);
    long vanished = count.applyAsLong(Change.VANISHED);
    if (vanished > 0) {
      long skipped = Math.max(0, kept.until(month, ChronoUnit.MONTHS) - 1);
      // A bad row is on the tape, and is the quality gate's business.
      add(
          "vanished",
          vanished,
          isPast(vanished - badRows, (MAX_VANISHED + VANISHED_PER_SKIPPED_MONTH * skipped) * open),
          "%,d of the %,d loans that were open in %s are not among this tape's usable rows (such as %s)",
          vanished,
          open,
          other,
          examples.apply(Change.VANISHED));
    }
    long reopened = count.applyAsLong(Change.REOPENED);
    if (reopened > 0) {
      add(
          "reopened",
          reopened,
          isPast(reopened, MAX_REOPENED * open),
          "%,d loans that were closed in %s are open on this tape (such as %s)",
          reopened,
          other,
          examples.apply(Change.REOPENED));
    }
    long dropped = count.applyAsLong(Change.LOSS_DROPPED);
    if (dropped > 0 && !isOnThisTape) {
      add(
          "charge_offs_left",
          dropped,
          false,
          "%,d loans that were charged off in %s are not among this tape's usable rows (such as %s). The losses go by the tape alone, so its net loss and its reserve are too low. Export it with its closed loans",
          dropped,
          other,
          examples.apply(Change.LOSS_DROPPED));
    }
    long unmoved = count.applyAsLong(Change.UNMOVED);
    boolean hasDates = dated(LAST_PAID, any -> true) > 0;
    if (!kept.equals(month)
        && !hasDates
        && unmoved > ALWAYS_ALLOWED
        && unmoved == count.applyAsLong(Change.CONTINUING)) {
      add(
          "no_payment",
          unmoved,
          true,
          "None of the %,d open loans has another balance or status than in %s (such as %s). The tape seems to be that month's",
          unmoved,
          other,
          examples.apply(Change.UNMOVED));
    }
  }

  /** Checks a month of so many loans against the one that it replaces. */
  void replacing(YearMonth month, long loans, long before, boolean monthIsGuessed) {
    if (loans < MIN_LOANS * before && before - loans > ALWAYS_ALLOWED) {
      add(
          "fewer_loans",
          before - loans,
          true,
          "The tape has %,d loans in %s, which is kept with %,d. To mend some rows, give the whole tape, and those rows as --corrections",
          loans,
          month,
          before);
    }
    if (monthIsGuessed) {
      add(
          "undated",
          loans,
          true,
          "The tape has no payment dates, so only its latest issue says that it is of %s, which is kept already. Give its month as --asOf",
          month);
    }
  }

  List<Finding> findings() {
    return findings;
  }

  private static boolean isPast(long count, double limit) {
    return count > ALWAYS_ALLOWED && count > limit;
  }

  private long dated(String what, Predicate<String> months) {
    return ledger.counts().byKey(what).entrySet().stream()
        .filter(each -> months.test(each.getKey()))
        .mapToLong(Map.Entry::getValue)
        .sum();
  }

  private void add(String check, long count, boolean failed, String format, Object... values) {
    findings.add(
        new Finding(check, count, failed, String.format(Locale.ROOT, format, values) + "."));
  }
}
