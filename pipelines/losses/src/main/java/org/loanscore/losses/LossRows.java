package org.loanscore.losses;

import static java.util.stream.Collectors.joining;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.loanscore.internal.read.columns.UnknownValues;
import org.loanscore.loss.MeasureLosses;
import org.loanscore.records.LoanLoss;
import org.loanscore.records.Outcome;
import org.loanscore.records.SourceColumn;
import org.loanscore.run.Ledger;

/** The ledger as the losses put it: loans by their state, and the other rows by their reason. */
record LossRows(Ledger ledger) {
  static final List<Outcome> LEFT_OUT =
      List.of(
          Outcome.UNREADABLE,
          Outcome.DUPLICATE,
          Outcome.CONFLICTING_LOAN_ID,
          Outcome.RULE_FAILED,
          Outcome.INVALID_LOAN,
          Outcome.INVALID_REPAYMENT);

  long loans() {
    return Stream.of(LoanLoss.State.values()).mapToLong(ledger::rows).sum();
  }

  long leftOut() {
    return LEFT_OUT.stream().mapToLong(ledger::rows).sum();
  }

  Map<String, Long> outcomes() {
    Map<String, Long> outcomes =
        ledger.outcomes(
            Stream.concat(Stream.of(LoanLoss.State.values()), LEFT_OUT.stream()).toList());
    outcomes.remove(LoanLoss.State.SOLD.toString(), 0L);
    return outcomes;
  }

  /** The statuses, grades and purposes that are not Lending Club's, with their rows. */
  Map<SourceColumn, Map<String, Long>> unknownValues() {
    Map<SourceColumn, Map<String, Long>> unknown = UnknownValues.in(ledger.counts());
    unknown.keySet().removeAll(MeasureLosses.unusedColumns());
    return unknown;
  }

  /** Such as {@code 3 unreadable, 2 invalid_loan (most often, term is missing)}. */
  String causes() {
    Outcome leading =
        Collections.max(
            LEFT_OUT,
            Comparator.comparingLong(
                reason ->
                    reason == Outcome.DUPLICATE || reason == Outcome.CONFLICTING_LOAN_ID
                        ? -1
                        : ledger.rows(reason)));
    String commonestFault =
        ledger.problems(leading).entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(fault -> " (most often, " + fault.getKey() + ")")
            .orElse("");
    return LEFT_OUT.stream()
        .filter(reason -> ledger.rows(reason) > 0)
        .map(
            reason ->
                String.format(
                    Locale.ROOT,
                    "%,d %s%s",
                    ledger.rows(reason),
                    reason,
                    reason == leading ? commonestFault : ""))
        .collect(joining(", "));
  }
}
