package org.loanscore.run;

import java.time.YearMonth;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.internal.totals.Totals;
import org.loanscore.records.Outcome;
import org.loanscore.runtime.RunFailedException;

/** What became of every row of an {@link Intake}. Each count was taken at its own step. */
public record Ledger(Totals counts) {
  /** Readable rows, by how they ended. */
  public static final String OUTCOMES = "outcomes";

  /** The distinct rows of a panel's earlier months, by month. */
  public static final String EARLIER_ROWS = "earlier_rows";

  /** Bad records, by {@link #keyOf}. */
  static final String PROBLEMS = "problems";

  /** Bundles, by the latest month of an issue or a payment in each. */
  static final String LATEST_MONTHS = "latest_months";

  /** The key of an element that ends no row. */
  public static final String NO_OUTCOME = "";

  static String keyOf(Outcome reason, String detail) {
    return reason + ": " + detail;
  }

  public long rows() {
    return counts.total(Inspection.ROWS);
  }

  public long skippedLines() {
    return counts.total(Inspection.SKIPPED_LINES);
  }

  public long count(String what, String key) {
    return counts.total(what, key);
  }

  /** The rows in a file, whether they are loans or are joined to them. */
  public long rowsIn(String file) {
    return count(Inspection.ROWS, file) + count(Inspection.JOINED_ROWS, file);
  }

  /** The rows that ended so: with an {@link Outcome}, or in a product's own way. */
  public long rows(Object outcome) {
    if (outcome == Outcome.UNREADABLE || outcome == Outcome.LEFT_OUT) {
      return counts.total(
          outcome == Outcome.UNREADABLE ? Inspection.UNREADABLE_ROWS : Inspection.LEFT_OUT_ROWS);
    }
    return count(OUTCOMES, outcome.toString());
  }

  /** The rows that the reader passed on. */
  public long readable() {
    return rows() - rows(Outcome.UNREADABLE) - rows(Outcome.LEFT_OUT);
  }

  /** Those that are neither copies nor of a panel's earlier months. */
  public long distinct() {
    return readable() - rows(Outcome.DUPLICATE) - counts.total(EARLIER_ROWS);
  }

  /** The rows that a limit on bad ones is a share of. */
  public long judged() {
    return rows() - rows(Outcome.LEFT_OUT) - rows(Outcome.EARLIER_MONTH);
  }

  /** The rows of these outcomes, and of those that rules and mappings add, for a manifest. */
  public Map<String, Long> outcomes(List<?> listed) {
    Map<String, Long> outcomes = new LinkedHashMap<>();
    listed.forEach(outcome -> outcomes.put(outcome.toString(), rows(outcome)));
    for (Outcome outcome : List.of(Outcome.RULE_FAILED, Outcome.LEFT_OUT, Outcome.EARLIER_MONTH)) {
      outcomes.put(outcome.toString(), rows(outcome));
      outcomes.remove(outcome.toString(), 0L);
    }
    return outcomes;
  }

  /** Bad records with this reason, by their detail. */
  public Map<String, Long> problems(Outcome reason) {
    String prefix = keyOf(reason, "");
    Map<String, Long> problems = new TreeMap<>();
    counts
        .byKey(PROBLEMS)
        .forEach(
            (key, count) -> {
              if (key.startsWith(prefix)) {
                problems.put(key.substring(prefix.length()), count);
              }
            });
    return problems;
  }

  /** Empty if no row has a date, or no product asked for it. */
  public Optional<YearMonth> latestMonth() {
    return counts.byKey(LATEST_MONTHS).keySet().stream()
        .map(YearMonth::parse)
        .max(YearMonth::compareTo);
  }

  /** Fails unless every row that the reader counted has exactly one outcome. */
  public void reconcile() {
    long ended = counts.total(OUTCOMES) - count(OUTCOMES, NO_OUTCOME) + rows() - readable();
    RunFailedException.expectRows("outcomes", ended, rows());
  }
}
