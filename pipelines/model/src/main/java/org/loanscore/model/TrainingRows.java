package org.loanscore.model;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.totals.Totals;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.Outcome;
import org.loanscore.run.Ledger;

/** An account of every row that Beam read. The loans themselves are in {@link #blocks}. */
record TrainingRows(Ledger ledger) {
  /** Past this share of open loans, those of a year that have ended are no fair sample of it. */
  private static final double MAX_OPEN_SHARE = 0.1;

  private static final List<Status> ENDED = List.of(Status.DEFAULTED, Status.PAID);

  /** Counts one row, in the way that is read back here. */
  static void count(
      Totals counts, String status, String cohort, String latestMonth, boolean hasPaymentDate) {
    counts.add(Ledger.OUTCOMES, status, 1);
    counts.add(status, cohort, 1);
    counts.add(ShuffleLoans.LATEST_MONTHS, latestMonth, 1);
    counts.add(ShuffleLoans.PAYMENT_DATES, "", hasPaymentDate ? 1 : 0);
  }

  private Totals counts() {
    return ledger.counts();
  }

  /** The files that hold the ended loans, in their order. */
  List<String> blocks() {
    return List.copyOf(counts().byKey(ShuffleLoans.BLOCKS).keySet());
  }

  /** How each row ended. */
  Map<String, Long> outcomes() {
    return ledger.outcomes(
        Stream.concat(
                Stream.of(Status.values()),
                Stream.of(
                    Outcome.UNREADABLE,
                    Outcome.CONFLICTING_LOAN_ID,
                    Outcome.DUPLICATE,
                    Outcome.RULE_FAILED))
            .toList());
  }

  private long total(Status status) {
    return counts().total(status.toString());
  }

  /** Such as {@code 12 defaulted, 80 paid, 3 current}. */
  String summary() {
    return outcomes().entrySet().stream()
        .filter(outcome -> outcome.getValue() > 0)
        .map(outcome -> String.format(Locale.ROOT, "%,d %s", outcome.getValue(), outcome.getKey()))
        .collect(joining(", "));
  }

  /** Refuses loans that no split could make enough. */
  void checkEnough(Object source) {
    String read = ledger.rows() == 0 ? "no rows" : summary();
    if (ended(cohort -> true) < Split.MIN_TRAINING_LOANS) {
      throw new UnusableInputException(
          ("Too few loans in %s have an outcome to learn from (%s). Training needs %d besides"
                  + " those to test on, and does well from some thousands.")
              .formatted(source, read, Split.MIN_TRAINING_LOANS));
    }
    if (total(Status.DEFAULTED) == 0 || total(Status.PAID) == 0) {
      throw new UnusableInputException(
          ("All ended loans in %s have the same outcome (%s). A model needs both defaulted and"
                  + " paid loans; export them without a filter on loan_status.")
              .formatted(source, read));
    }
  }

  /**
   * The latest month that the input shows. Null where that says nothing of when it was taken: with
   * no open loan and no payment date, that may have been years after the last issue.
   */
  @Nullable YearMonth asOf() {
    boolean shows = counts().total(ShuffleLoans.PAYMENT_DATES) > 0 || total(Status.CURRENT) > 0;
    String latest = shows ? counts().byKey(ShuffleLoans.LATEST_MONTHS).lastKey() : "";
    return latest.isEmpty() ? null : YearMonth.parse(latest);
  }

  /** The defaulted and paid loans of some cohorts. */
  long ended(Predicate<IssueGroup> wanted) {
    return endedByTerm(wanted).values().stream().mapToLong(Long::longValue).sum();
  }

  Map<Integer, Long> endedByTerm(Predicate<IssueGroup> wanted) {
    return count(ENDED, wanted, IssueGroup::term);
  }

  Map<YearMonth, Long> endedByMonth(Predicate<IssueGroup> wanted) {
    return count(
        ENDED,
        wanted.and(cohort -> cohort.issued() != null),
        cohort -> requireNonNull(cohort.issued()));
  }

  private <K extends Comparable<K>> Map<K, Long> count(
      List<Status> statuses, Predicate<IssueGroup> wanted, Function<IssueGroup, K> by) {
    Map<K, Long> loans = new TreeMap<>();
    for (Status status : statuses) {
      counts()
          .byKey(status.toString())
          .forEach(
              (key, count) -> {
                IssueGroup cohort = IssueGroup.parse(key);
                if (wanted.test(cohort)) {
                  loans.merge(by.apply(cohort), count, Long::sum);
                }
              });
    }
    return loans;
  }

  /** Names the years in which many loans of these cohorts are still open. */
  Optional<String> warnOfOpenVintages(Predicate<IssueGroup> used) {
    Map<String, Long> ended = count(ENDED, used, IssueGroup::vintage);
    List<String> young = new ArrayList<>();
    count(List.of(Status.CURRENT), used, IssueGroup::vintage)
        .forEach(
            (vintage, open) -> {
              double share = (double) open / (open + ended.getOrDefault(vintage, 0L));
              if (share > MAX_OPEN_SHARE && ended.containsKey(vintage)) {
                young.add(vintage + " (" + Math.round(100 * share) + "%)");
              }
            });
    return young.isEmpty()
        ? Optional.empty()
        : Optional.of(
            ("These vintages are too young to judge, by their share of loans still current: %s."
                    + " Those that have ended defaulted or paid early, so rates and probabilities"
                    + " drawn from them are biased. Prefer older loans.")
                .formatted(FlagValues.listed(young)));
  }

  Optional<String> warnOfBadRows(String folder) {
    long bad =
        Stream.of(Outcome.values())
            .mapToLong(each -> outcomes().getOrDefault(each.toString(), 0L))
            .sum();
    return bad == 0
        ? Optional.empty()
        : Optional.of(
            "Rows left out as unreadable, copies, conflicting or rejected: %d. See %s."
                .formatted(bad, folder));
  }
}
