package org.loanscore.front;

import static org.loanscore.front.SheetTable.Style.COUNT;
import static org.loanscore.front.SheetTable.Style.DOLLARS;
import static org.loanscore.front.SheetTable.Style.MONTH;
import static org.loanscore.front.SheetTable.Style.PLAIN;
import static org.loanscore.front.SheetTable.Style.RATE;
import static org.loanscore.front.SheetTable.Style.SENTENCE;
import static org.loanscore.front.SheetTable.Style.TEXT;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DoubleNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.dhatim.fastexcel.Workbook;
import org.loanscore.runtime.Manifests;

/** summary.xlsx: the front page's tables, the groups, the vintages and the roll rates. */
final class SummaryWorkbook {
  /** A vintage has a column for each age. Only a wrong date makes one older than this. */
  private static final int MAX_AGE = 600;

  private SummaryWorkbook() {}

  /** The page is what {@link Summary#json} laid out. */
  static byte[] of(Summary summary, JsonNode page) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (Workbook book = new Workbook(bytes, "loanscore", null)) {
      months(book, page);
      bridge(book, page.path("bridge"));
      scenarios(book, page.path("scenarios"));
      checks(book, page.path("checks"));
      groups(book, summary.losses());
      vintages(book, Summary.list(summary.losses().at("/curves/vintage")));
      rollRates(book, Summary.list(summary.report().at("/history/roll_rates")));
    }
    return bytes.toByteArray();
  }

  private static void months(Workbook book, JsonNode page) {
    SheetTable table =
        new SheetTable()
            .with("Month", MONTH, "month")
            .with("Open balance", DOLLARS, "balance")
            .with("Late share", RATE, "late_share")
            .with("Net loss so far", DOLLARS, "net_loss");
    withReserve(table)
        .write(
            book.newWorksheet("Summary"),
            Stream.of("this_month", "last_month")
                .map(page::path)
                .filter(JsonNode::isObject)
                .toList());
  }

  private static SheetTable withReserve(SheetTable table) {
    return table
        .with("Reserve", DOLLARS, "expected_loss")
        .with("80% range from", DOLLARS, "expected_loss_low")
        .with("80% range to", DOLLARS, "expected_loss_high")
        .with("Next 12 months", DOLLARS, "expected_loss_12m");
  }

  private static void bridge(Workbook book, JsonNode bridge) {
    new SheetTable()
        .with("Line", TEXT, "line")
        .with("Amount", DOLLARS, "amount")
        .with(
            "Real net loss", DOLLARS, line -> bridge.path(line.path("line").asText() + "_net_loss"))
        .write(book.newWorksheet("Bridge"), Summary.list(bridge.path("lines")));
  }

  private static void scenarios(Workbook book, JsonNode scenarios) {
    new SheetTable()
        .with("Scenario", TEXT, "name")
        .with("Reserve", DOLLARS, "expected_loss")
        .with("Charge-off factor", PLAIN, "charge_off")
        .with("Pay-off factor", PLAIN, "pay_off")
        .with("Loss given default factor", PLAIN, "loss_given_default")
        .with("Months", COUNT, "months")
        .write(book.newWorksheet("Scenarios"), Summary.list(scenarios));
  }

  private static void checks(Workbook book, JsonNode checks) {
    ArrayNode rows = Manifests.JSON.createArrayNode();
    for (String kind : List.of("outcome", "rule")) {
      for (Map.Entry<String, JsonNode> each : checks.path(kind + "s").properties()) {
        rows.addObject().put("kind", kind).put("found", each.getKey()).set("rows", each.getValue());
      }
    }
    checks
        .path("warnings")
        .forEach(text -> rows.addObject().put("kind", "warning").set("found", text));
    new SheetTable()
        .with("Kind", PLAIN, "kind")
        .with("Rows", COUNT, "rows")
        .with("Found", SENTENCE, "found")
        .write(book.newWorksheet("Checks"), Summary.list(rows));
  }

  private static void groups(Workbook book, JsonNode losses) {
    ArrayNode rows = Manifests.JSON.createArrayNode();
    if (losses.path("all") instanceof ObjectNode all) {
      rows.addObject().put("by", "all").setAll(all);
    }
    for (Map.Entry<String, JsonNode> by : losses.path("by").properties()) {
      by.getValue()
          .forEach(group -> rows.addObject().put("by", by.getKey()).setAll((ObjectNode) group));
    }
    SheetTable table =
        new SheetTable()
            .with("By", PLAIN, "by")
            .with("Group", TEXT, "name")
            .with("Loans", COUNT, "loans")
            .with("Open", COUNT, "open")
            .with("Charged off", COUNT, "charged_off")
            .with("Funded", DOLLARS, "funded")
            .with("Open balance", DOLLARS, "balance")
            .with("Written off", DOLLARS, "written_off")
            .with("Net loss", DOLLARS, "net_loss")
            .with("Net loss rate", RATE, "net_loss_rate")
            .with("Loss given default", RATE, "loss_given_default")
            .with("Interest rate", RATE, "interest_rate")
            .with("Annual return", RATE, "annual_return")
            .with("Lifetime default", RATE, "lifetime_default");
    withReserve(table).write(book.newWorksheet("Groups"), Summary.list(rows));
  }

  private static void vintages(Workbook book, List<JsonNode> vintages) {
    SheetTable table =
        new SheetTable()
            .with("Year", PLAIN, "year")
            .with("Term", PLAIN, "term")
            .with("Loans", COUNT, "loans")
            .with("Funded", DOLLARS, "funded");
    int ages =
        vintages.stream().mapToInt(each -> each.path("net_loss_rate").size()).max().orElse(0);
    IntStream.range(0, Math.min(ages, MAX_AGE + 1))
        .forEach(
            age ->
                table.with(
                    "Lost by month " + age, RATE, each -> each.path("net_loss_rate").path(age)));
    table.write(book.newWorksheet("Vintages"), vintages);
  }

  private static void rollRates(Workbook book, List<JsonNode> rolls) {
    new SheetTable()
        .with("Month", MONTH, "as_of")
        .with("From", TEXT, "from_status")
        .with("To", TEXT, "to_status")
        .with("Loans", COUNT, "loans")
        .with("Rate by loans", RATE, shareOf("loans", rolls))
        .with("Opening balance", DOLLARS, "opening_balance")
        .with("Rate by balance", RATE, shareOf("opening_balance", rolls))
        .write(book.newWorksheet("Roll rates"), rolls);
  }

  /** A roll's share of all that began the month in its status. */
  private static Function<JsonNode, JsonNode> shareOf(String field, List<JsonNode> rolls) {
    Function<JsonNode, List<JsonNode>> start =
        roll -> List.of(roll.path("as_of"), roll.path("from_status"));
    Map<List<JsonNode>, Double> totals = new HashMap<>();
    rolls.forEach(
        roll -> totals.merge(start.apply(roll), roll.path(field).asDouble(), Double::sum));
    return roll -> {
      double total = totals.getOrDefault(start.apply(roll), 0.0);
      return total > 0
          ? DoubleNode.valueOf(roll.path(field).asDouble() / total)
          : MissingNode.getInstance();
    };
  }
}
