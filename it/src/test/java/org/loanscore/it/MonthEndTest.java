package org.loanscore.it;

import static java.util.stream.Collectors.joining;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.comparesEqualTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.not;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Locator;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.Cell;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.Row;
import org.dhatim.fastexcel.reader.Sheet;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.loanscore.runtime.Manifests;

/** The reserve over five months of one lake: its bridges, its front page and its workbook. */
@Tag("slow")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class MonthEndTest {
  private static final String SCENARIO = "=1+1 <img src=x onerror=alert(1)>";
  private static final String BRIDGE = "select * from reserve_bridge";

  /** What follows from the months' rows without the rates, by DuckDB. */
  private static final String EXPECTED =
      """
      with h as (from read_parquet('%s/history/loan_history_parquet/*/*.parquet', union_by_name = true)),
      pairs as (
        select coalesce(b.as_of, (a.as_of + interval 1 month)::date) as month,
          a.expected_loss as was, b.expected_loss as now, coalesce(b.loan_status, '') as status
        from h a full join h b on a.loan_id = b.loan_id and b.as_of = a.as_of + interval 1 month)
      select month, sum(was), sum(now) filter (was is null),
        -sum(was) filter (status like '%%Paid'), -sum(was) filter (status like '%%Off'),
        -sum(was) filter (status = ''), sum(now)
      from pairs group by 1 having count(was) > 0 and count(now) > 0 order by 1""";

  @TempDir static Path work;
  private static final List<Path> TAPES = new ArrayList<>();
  private static Path lake;
  private static Path firstPage;
  private static SortedMap<String, Map<String, BigDecimal>> asLoaded;

  @BeforeAll
  static void closeFiveMonths() throws IOException {
    lake = work.resolve("lake");
    Files.writeString(
        work.resolve("scenarios.yaml"),
        "scenarios: {'%s': {charge_off: 1.5, months: 24}, same: {pay_off: 1}}".formatted(SCENARIO));
    Files.writeString(
        work.resolve("loanscore.yaml"),
        "{output: lake, scenarios: scenarios.yaml, tables: loan_score, accept: true}");
    MonthlyTapes book = new MonthlyTapes(25, 400);
    for (int month = 0; month < 5; month++) {
      TAPES.add(book.next(work));
      close(TAPES.get(month), month);
      if (month == 0) {
        firstPage = Files.copy(lake.resolve("index.html"), work.resolve("first.html"));
      }
    }
    asLoaded = checkedBridges();
  }

  private static void close(Path tape, int month) {
    String asOf = "--asOf=" + MonthlyTapes.FIRST.plusMonths(month);
    Product.run("run", "--config=" + work.resolve("loanscore.yaml"), "--input=" + tape, asOf)
        .succeeded();
  }

  private static JsonNode json(String file) throws IOException {
    return Manifests.JSON.readTree(lake.resolve(file).toFile());
  }

  /** Each month's lines, once they are found to add up and to agree with the months' rows. */
  private static SortedMap<String, Map<String, BigDecimal>> checkedBridges() {
    SortedMap<String, Map<String, BigDecimal>> bridges = new TreeMap<>();
    for (String row : Product.sql(lake, BRIDGE).lines().skip(1).toList()) {
      String[] cells = row.split(",");
      bridges
          .computeIfAbsent(cells[0], any -> new HashMap<>())
          .put(cells[1], new BigDecimal(cells[2]));
    }
    List<String> found = new ArrayList<>();
    bridges.forEach(
        (month, lines) -> {
          BigDecimal all = lines.values().stream().reduce(BigDecimal.ZERO, BigDecimal::add);
          assertThat(month, all.subtract(lines.get("closing")), is(lines.get("closing")));
          found.add(
              Stream.of(
                      "opening", "new_loans", "paid_off", "charged_off", "left_the_book", "closing")
                  .map(line -> lines.get(line).toString())
                  .collect(joining("|", month + "|", "")));
        });
    assertThat(
        found,
        is(
            Lake.query(EXPECTED.formatted(lake)).stream()
                .map(row -> row.replace("null", "0.00"))
                .toList()));
    return bridges;
  }

  @Test
  @Order(1)
  void thePageShowsTheViewsBridgeBesideLastMonthsFigures() throws IOException {
    Map<String, BigDecimal> latest = asLoaded.get("2018-05-01");
    JsonNode summary = json("summary.json");

    assertThat(asLoaded.keySet(), hasSize(4));
    for (JsonNode line : summary.at("/bridge/lines")) {
      BigDecimal amount = latest.get(line.get("line").asText());
      assertThat(line.toString(), line.get("amount").decimalValue(), comparesEqualTo(amount));
      assertThat(line.toString(), amount.signum(), is(not(0)));
    }
    assertThat(
        summary.at("/this_month/expected_loss").decimalValue(),
        comparesEqualTo(latest.get("closing")));
    assertThat(
        summary.at("/last_month/expected_loss").decimalValue(),
        comparesEqualTo(latest.get("opening")));
    assertThat(
        summary.at("/scenarios/1/expected_loss"), is(summary.at("/this_month/expected_loss")));
    try (Browser browser = Browser.open(lake.resolve("index.html"))) {
      assertThat(browser.blankCharts(), is(empty()));
      assertThat(browser.numbers("Why the reserve moved"), hasSize(9));
      assertThat(browser.numbers("Scenarios").get(1).get(0), is(SCENARIO));
      assertThat(
          browser.page().innerText("main"),
          allOf(containsString("Apr 2018"), containsString("is measured")));
      assertThat(browser.page().evaluate("document.documentElement.scrollHeight <= 900"), is(true));
      for (Locator link : browser.page().locator("nav a").all()) {
        assertThat(Files.exists(lake.resolve(link.getAttribute("href"))), is(true));
      }
      for (Path page : List.of(lake.resolve("index.html"), firstPage)) {
        assertThat(browser.load(page).errors(), is(empty()));
        assertThat(
            browser.page().innerText("main"),
            not(matchesPattern("(?s).*(NaN|undefined|null|false).*")));
      }
      assertThat(browser.page().innerText("main"), containsString("is assumed"));
    }
  }

  @Test
  @Order(2)
  void halfOfTheLateLoansAreMeasuredToRollOnEachMonth() throws IOException {
    JsonNode chances = json("losses/losses.json").at("/assumptions/late_chances");

    assertThat(chances.get("Late (16-30 days)").asDouble(), closeTo(0.25, 0.08));
    assertThat(chances.get("Late (31-120 days)").asDouble(), closeTo(0.5, 0.12));
  }

  @Test
  @Order(3)
  void theWorkbookHasNumbersDatesAndTextThatStaysText() throws IOException {
    try (ReadableWorkbook book = new ReadableWorkbook(lake.resolve("summary.xlsx").toFile())) {
      assertThat(
          book.getSheets().map(Sheet::getName).toList(),
          contains("Summary", "Bridge", "Scenarios", "Checks", "Groups", "Vintages", "Roll rates"));
      Row month = book.getFirstSheet().read().get(1);
      assertThat(month.getCell(0).asDate().toLocalDate(), is(LocalDate.of(2018, 5, 1)));
      assertThat(
          month.getCell(1).asNumber(),
          comparesEqualTo(json("losses/losses.json").at("/all/balance").decimalValue()));
      Cell name = book.findSheet("Scenarios").orElseThrow().read().get(1).getCell(0);
      assertThat(name.getType() + " " + name.asString(), is("STRING " + SCENARIO));
    }
  }

  @Test
  @Order(4)
  void replacingDroppingAndRestoringAnEarlierMonthKeepsTheBridgesBesideItTrue() throws IOException {

    MonthlyTapes other = new MonthlyTapes(26, 390);
    Path folder = Files.createDirectory(work.resolve("other"));
    other.next(folder);

    close(other.next(folder), 1);
    Map<String, Map<String, BigDecimal>> replaced = checkedBridges();
    assertThat(
        replaced.get("2018-03-01").get("ageing"),
        is(not(asLoaded.get("2018-03-01").get("ageing"))));

    Product.run("months", "--output=" + lake, "--restore=2018-02").succeeded();
    Product.run("months", "--output=" + lake, "--drop=2018-05").succeeded();
    // This keeps January without losses.
    Product.score(TAPES.get(0), lake, "--asOf=2018-01", "--tables=loan_score").succeeded();
    assertThat(checkedBridges(), is(asLoaded.subMap("2018-03", "2018-05")));
  }
}
