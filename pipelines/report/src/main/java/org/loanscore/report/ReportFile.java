package org.loanscore.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.read.columns.UnknownValues;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.internal.tables.Owner;
import org.loanscore.records.SourceColumn;
import org.loanscore.runtime.Manifests;

/** Lays out report.json: the whole portfolio at the top, and then each choice of the filters. */
final class ReportFile {

  private static final String FILTERED = "filtered";

  /** Keeps the page small if a file's dates are all over the calendar. */
  private static final int MAX_FILTER_YEARS = 20;

  private ReportFile() {}

  static ObjectNode of(Figures figures, Quality quality, ReportPlan plan) {
    Portfolio whole = figures.select(null, null);
    ObjectNode totals = Manifests.JSON.createObjectNode();
    whole.writeTo(totals, whole, plan);

    ObjectNode json = Manifests.create(Owner.REPORT.newestFormat()).put("loans", whole.loans());
    json.set("funded_amount", plan.has(SourceColumn.FUNDED_AMNT) ? totals.get("amount") : null);
    describe(json, plan, quality);
    json.setAll(totals);
    figures.writeExtras(json);
    quality.writeTo(json.putObject("quality"), plan);
    writeFiltered(json.putArray(FILTERED), figures, whole, plan);
    return json;
  }

  private static void describe(ObjectNode json, ReportPlan plan, Quality quality) {
    json.put("amount_column", plan.amountColumn().toString())
        .put("quantile_relative_error", Sketch.RELATIVE_ERROR)
        .put("policy", plan.policy().name())
        .put("compare_policy", plan.compared() == null ? null : plan.compared().name());
    ArrayNode inputs = json.putArray("inputs");
    for (Inspection.Input input : plan.inputs()) {
      ObjectNode each = inputs.addObject().put("file", input.file());
      each.set(
          "renamed_columns", Manifests.JSON.valueToTree(input.detected().get("renamed_columns")));
      ArrayNode absent = each.putArray("absent_columns");
      input.absent().forEach(column -> absent.add(column.toString()));
    }
    ArrayNode warnings = json.putArray("warnings");
    plan.warnings().forEach(warnings::add);
    quality.warnings(plan).forEach(warnings::add);
    json.set(
        "unknown_values",
        Manifests.JSON.valueToTree(UnknownValues.byName(quality.unknownValues(plan.policy()))));
  }

  /** Each choice is worked out here, so that the page only draws and cannot disagree. */
  private static void writeFiltered(
      ArrayNode list, Figures figures, Portfolio whole, ReportPlan plan) {
    for (String year : choices(figures.loansBy(Figures.Slice::year))) {
      for (String grade : choices(figures.loansBy(Figures.Slice::grade))) {
        Portfolio part = year == null && grade == null ? null : figures.select(year, grade);
        if (part != null && part.loans() > 0) {
          part.writeTo(list.addObject().put("year", year).put("grade", grade), whole, plan);
        }
      }
    }
  }

  /** Null, for all, and then the values with most loans, unless no loan has a value. */
  private static List<@Nullable String> choices(Map<String, Long> loans) {
    List<@Nullable String> choices = new ArrayList<>();
    choices.add(null);
    if (!loans.keySet().equals(Set.of(Dimension.MISSING))) {
      loans.entrySet().stream()
          .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
          .limit(MAX_FILTER_YEARS)
          .map(Map.Entry::getKey)
          .sorted(Dimension.YEAR.order())
          .forEach(choices::add);
    }
    return choices;
  }

  /** The same figures with each filtered part on one line, where indents would double the file. */
  static ObjectNode compact(ObjectNode json) {
    ObjectNode compact = json.objectNode().setAll(json);
    ArrayNode lines = compact.putArray(FILTERED);
    json.path(FILTERED).forEach(part -> lines.addRawValue(new RawValue("\n    " + part)));
    return compact;
  }
}
