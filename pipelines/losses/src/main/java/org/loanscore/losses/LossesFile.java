package org.loanscore.losses;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.loanscore.internal.losses.LossDimension;
import org.loanscore.internal.losses.LossFigures;
import org.loanscore.internal.losses.Scenario;
import org.loanscore.internal.read.columns.UnknownValues;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.internal.tables.Owner;
import org.loanscore.records.LossGroup;
import org.loanscore.runtime.Manifests;

/** Lays out losses.json. */
final class LossesFile {

  private static final ObjectMapper JSON =
      Manifests.JSON.copy().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);

  private LossesFile() {}

  static ObjectNode of(
      LossFigures figures,
      boolean asOfGiven,
      LossRows rows,
      Inspection inspection,
      List<String> warnings) {
    ObjectNode json = Manifests.create(Owner.LOSSES.newestFormat());
    json.put("as_of", figures.asOf().toString()).put("as_of_given", asOfGiven);
    json.set("all", group(figures.all()));
    ObjectNode by = json.putObject("by");
    for (LossGroup group : figures.groups()) {
      if (!group.by().equals(LossDimension.ALL.toString())) {
        by.withArrayProperty(group.by()).add(group(group));
      }
    }
    ObjectNode curves = json.putObject("curves").put("thin_below", LossFigures.FEW_LOANS);
    curves.set("vintage", JSON.valueToTree(figures.vintages()));
    curves.set("age", JSON.valueToTree(figures.byAge()));
    ArrayNode scenarios = json.putArray("scenarios");
    figures.scenarios().forEach(each -> scenarios.add(scenario(each)));
    json.set("back_tests", JSON.valueToTree(figures.backTests()));
    ObjectNode assumptions = JSON.valueToTree(figures.basis());
    assumptions.putPOJO("in_words", Caveats.assumptions(figures, asOfGiven));
    json.set("assumptions", assumptions);
    json.putPOJO("inputs", inspection.fileNames());
    json.put("rows", rows.ledger().rows()).put("skipped_lines", rows.ledger().skippedLines());
    json.putPOJO("outcomes", rows.outcomes());
    json.putPOJO("unknown_values", UnknownValues.byName(rows.unknownValues()));
    json.putPOJO("warnings", warnings);
    return json;
  }

  private static ObjectNode group(LossGroup group) {
    ObjectNode json = JSON.valueToTree(group);
    json.set("expected_loss_12m", json.remove("expected_loss12m"));
    return json.without("by");
  }

  private static ObjectNode scenario(LossFigures.Stress stress) {
    ObjectNode json = JSON.valueToTree(stress.scenario());
    if (stress.scenario().months() == Scenario.FOR_GOOD) {
      json.putNull("months");
    }
    return json.put("expected_loss", stress.expectedLoss());
  }

  /** The figures that are compared from month to month. */
  static ObjectNode headline(LossFigures figures) {
    return group(figures.all())
        .retain(
            "balance",
            "net_loss",
            "expected_loss",
            "expected_loss_low",
            "expected_loss_high",
            "expected_loss_12m")
        .put("late_balance", figures.basis().lateBalance());
  }
}
