package org.loanscore.report;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.loanscore.page.Page;
import org.loanscore.runtime.Manifests;

/** Turns the figures of report.json into index.html. */
final class ReportPage {
  private static final List<String> SCRIPTS =
      List.of(
          "us-states.js",
          "charts.js",
          "view.js",
          "overview.js",
          "portfolio.js",
          "defaults.js",
          "extras.js",
          "scores.js",
          "months.js",
          "quality.js");

  private ReportPage() {}

  static String html(JsonNode figures) {
    String script =
        SCRIPTS.stream().map(name -> Page.resource(ReportPage.class, name)).collect(joining("\n"));
    return Page.html("Loan portfolio report", packed(figures), script);
  }

  /**
   * Names each field of a list of objects once, as names are most of the bytes. view.js undoes it.
   */
  private static JsonNode packed(JsonNode node) {
    ObjectNode packed = Manifests.JSON.createObjectNode();
    if (node.isObject()) {
      node.fields().forEachRemaining(field -> packed.set(field.getKey(), packed(field.getValue())));
      return packed;
    }
    if (!node.path(0).isObject()) {
      return node;
    }
    Set<String> names = new LinkedHashSet<>();
    node.forEach(item -> item.fieldNames().forEachRemaining(names::add));
    names.forEach(packed.putArray("$names")::add);
    ArrayNode rows = packed.putArray("$rows");
    for (JsonNode item : node) {
      ArrayNode row = rows.addArray();
      names.forEach(name -> row.add(item.has(name) ? packed(item.get(name)) : null));
    }
    return packed;
  }
}
