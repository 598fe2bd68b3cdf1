package org.loanscore.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import org.loanscore.internal.read.columns.UnknownValues;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.internal.rules.RowRule;
import org.loanscore.internal.totals.Totals;
import org.loanscore.options.Policy;
import org.loanscore.records.Outcome;
import org.loanscore.records.SourceColumn;
import org.loanscore.run.Ledger;
import org.loanscore.run.RuleCounts;

/** What became of the lines read, what was wrong with the bad ones, and which cells are missing. */
record Quality(Ledger ledger, Problems problems) {
  Map<SourceColumn, Map<String, Long>> unknownValues(Policy policy) {
    return UnknownValues.in(ledger.counts(), policy);
  }

  /** What only the reader's counts show. */
  List<String> warnings(ReportPlan plan) {
    List<String> warnings = new ArrayList<>(Inspection.warningsAfter(ledger.counts()));
    Map<SourceColumn, Map<String, Long>> unknown = unknownValues(plan.policy());
    // Only a score suffers from a lender's own grades.
    unknown
        .keySet()
        .removeIf(
            column ->
                !plan.canScore()
                    && plan.files().mapping().ownCategories().contains(column.toString()));
    warnings.addAll(UnknownValues.warnings(unknown));
    return warnings;
  }

  void writeTo(ObjectNode json, ReportPlan plan) {
    json.put("rows", ledger.rows()).put("skipped_lines", ledger.skippedLines());
    ledger
        .outcomes(
            plan.canScore()
                ? List.of(Outcome.values())
                : List.of(Outcome.UNREADABLE, Outcome.DUPLICATE, Outcome.RULE_FAILED))
        .forEach(json.putObject("outcomes")::put);
    RuleCounts counts = new RuleCounts(plan.files(), ledger);
    ArrayNode rules = json.putArray("rules");
    for (RowRule rule : counts.listed()) {
      rules
          .addObject()
          .put("name", rule.name())
          .put("action", rule.rejects() ? "reject" : "warn")
          .put("demand", rule.demand())
          .put("rows", counts.rows(rule.name()));
    }
    problems.writeTo(json.putArray("bad_records"));
    writeColumns(json.putArray("columns"));
  }

  /** A column that a file lacks is missing in all of that file's rows. */
  private void writeColumns(ArrayNode list) {
    long readable = ledger.readable();
    Totals counts = ledger.counts();
    Map<String, Long> missing = counts.byKey(Inspection.COLUMN_MISSING);
    counts
        .byKey(Inspection.COLUMN_ROWS)
        .forEach((name, rows) -> missing.merge(name, readable - rows, Long::sum));
    missing.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .forEach(
            column ->
                list.addObject()
                    .put("name", column.getKey())
                    .put("missing", column.getValue())
                    .put(
                        "missing_share",
                        Decimals.rounded((double) column.getValue() / Math.max(1, readable))));
  }
}
