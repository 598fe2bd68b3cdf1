package org.loanscore.front;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.loanscore.internal.tables.Owner;
import org.loanscore.runtime.Manifests;

/**
 * Lays out summary.json from the manifests of one run. That of a product which was left out is a
 * missing node.
 */
record Summary(JsonNode score, JsonNode losses, JsonNode report) {
  private static final List<String> OF_LOSSES =
      List.of(
          "balance",
          "net_loss",
          "expected_loss",
          "expected_loss_low",
          "expected_loss_high",
          "expected_loss_12m");

  /** Empty if the tape has no dates, and no month was given. */
  private String month() {
    return (losses.isMissingNode() ? report : losses).path("as_of").asText("");
  }

  /** The report's figures of the latest kept month before this one. */
  private JsonNode keptBefore() {
    JsonNode latest = MissingNode.getInstance();
    for (JsonNode kept : report.at("/history/months")) {
      latest = kept.path("month").asText().compareTo(month()) < 0 ? kept : latest;
    }
    return latest;
  }

  Optional<YearMonth> lastMonth() {
    return Optional.ofNullable(keptBefore().path("month").textValue()).map(YearMonth::parse);
  }

  /** Given the totals that the last month was kept with, which it may not have been. */
  ObjectNode json(JsonNode lastTotals) {
    ObjectNode json = Manifests.create(Owner.FRONT.newestFormat());
    json.putPOJO("inputs", report.path("inputs").findValuesAsText("file"));
    json.set(
        "this_month",
        losses.isMissingNode()
            ? headline(month(), report, report)
            : headline(month(), losses.path("all"), losses.path("assumptions")));
    JsonNode last = lastTotals.isMissingNode() ? keptBefore() : lastTotals;
    json.set(
        "last_month", lastMonth().map(each -> headline(each.toString(), last, last)).orElse(null));
    JsonNode months = report.at("/history/months");
    boolean isKept = months.path(months.size() - 1).path("month").asText().equals(month());
    json.set("bridge", isKept ? report.path("history").get("latest_bridge") : null);
    json.withArrayProperty("scenarios").addAll(list(losses.path("scenarios")));
    json.set("late_chances", losses.path("assumptions").get("late_chances"));
    json.set("late_chances_measured", losses.path("assumptions").get("late_chances_measured"));
    json.set("checks", checks());
    ObjectNode files = json.putObject("files");
    if (!losses.isMissingNode()) {
      files.put("losses", Owner.LOSSES.page());
    }
    files.put("report", Owner.REPORT.page()).put("workbook", FrontProduct.WORKBOOK);
    return json;
  }

  private static ObjectNode headline(String month, JsonNode totals, JsonNode arrears) {
    ObjectNode json =
        Manifests.JSON.createObjectNode().put("month", month.isEmpty() ? null : month);
    OF_LOSSES.forEach(field -> json.set(field, totals.get(field)));
    BigDecimal balance = totals.path("balance").decimalValue();
    BigDecimal late = arrears.path("late_balance").decimalValue();
    return json.put(
        "late_share", balance.signum() > 0 ? late.divide(balance, 4, RoundingMode.HALF_UP) : null);
  }

  private ObjectNode checks() {
    ObjectNode json = Manifests.JSON.createObjectNode();
    json.set("rows", report.path("quality").get("rows"));
    json.set("outcomes", report.path("quality").get("outcomes"));
    json.set("rules", report.get("rules"));
    Set<String> warnings = new LinkedHashSet<>();
    if (losses.isMissingNode()) {
      warnings.add(
          "The tape lacks columns that the losses need, so there is no reserve. `loanscore inspect`"
              + " names them.");
    }
    for (JsonNode manifest : List.of(score, losses, report)) {
      manifest.path("warnings").forEach(warning -> warnings.add(warning.asText()));
    }
    warnings.forEach(json.putArray("warnings")::add);
    return json;
  }

  /** The items of a list, which may be missing. */
  static List<JsonNode> list(JsonNode items) {
    List<JsonNode> list = new ArrayList<>();
    items.forEach(list::add);
    return list;
  }
}
