package org.loanscore.job;

import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.records.SourceColumn;
import org.loanscore.run.Intake;
import org.loanscore.run.Ledger;

/** Whether an input's loans have the ids by which a history follows them. */
final class LoanIds {
  /** Rows without an id of their own, by file. */
  private static final String WITHOUT_ID = "without_id";

  /** The key of the rows that have one. */
  private static final String FINE = "";

  private LoanIds() {}

  /** An id that was made from a row's values would change with its payments. */
  static Optional<String> faultBefore(Inspection inspection) {
    return inspection.inputs().stream()
        .flatMap(
            input ->
                Stream.of(SourceColumn.ID, SourceColumn.LOAN_STATUS)
                    .filter(input.absent()::contains)
                    .map(
                        column ->
                            withoutIds(input.file(), "it has no %s column".formatted(column))))
        .findFirst();
  }

  static void count(Intake intake) {
    intake.count(
        "Ids", intake.rows(), WITHOUT_ID, row -> row.hasOwnId() ? FINE : row.origin().file());
  }

  /** A file in which most rows have no id. */
  static Optional<String> faultAfter(Ledger ledger) {
    return withoutId(ledger).entrySet().stream()
        .filter(file -> 2 * file.getValue() > readable(ledger, file.getKey()))
        .findFirst()
        .map(file -> withoutIds(file.getKey(), emptyIds(ledger, file.getKey())));
  }

  private static long readable(Ledger ledger, String file) {
    return ledger.count(Inspection.ROWS, file)
        - ledger.count(Inspection.UNREADABLE_ROWS, file)
        - ledger.count(Inspection.LEFT_OUT_ROWS, file);
  }

  private static String emptyIds(Ledger ledger, String file) {
    return String.format(
        Locale.ROOT,
        "id is empty in %,d of its %,d rows",
        ledger.count(WITHOUT_ID, file),
        readable(ledger, file));
  }

  static List<String> warnings(Ledger ledger) {
    return withoutId(ledger).keySet().stream()
        .map(
            file ->
                "%s: %s, which loan_history leaves out.".formatted(file, emptyIds(ledger, file)))
        .toList();
  }

  private static SortedMap<String, Long> withoutId(Ledger ledger) {
    SortedMap<String, Long> found = ledger.counts().byKey(WITHOUT_ID);
    found.remove(FINE);
    return found;
  }

  private static String withoutIds(String file, String fault) {
    return "%s cannot be kept as history: %s, so its loans cannot be followed from month to month."
        .formatted(file, fault);
  }
}
