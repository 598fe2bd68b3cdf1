package org.loanscore.it;

import static java.util.stream.Collectors.joining;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.not;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loanscore.examples.GeneratedLoans;

/** The losses command and its page, on generated loans. */
class LossesTest {
  private static final String DIRECT = "--runner=DirectRunner";

  @TempDir static Path shared;
  private static Losses sample;

  @TempDir Path folder;

  @BeforeAll
  static void measureTheSample() {
    sample = Losses.of(Product.SAMPLE, shared);
  }

  private Losses measure(String name, List<Map<String, String>> rows, String... more)
      throws IOException {
    Path file = folder.resolve(name + ".csv");
    Files.writeString(file, GeneratedLoans.csv(rows));
    String[] flags = Stream.concat(Stream.of(DIRECT), Stream.of(more)).toArray(String[]::new);
    return Losses.of(file, folder.resolve(name + " out"), flags);
  }

  private static List<Map<String, String>> loans(String statuses) {
    List<Map<String, String>> rows = new GeneratedLoans(1).next(150);
    rows.removeIf(row -> !row.get("loan_status").matches(statuses));
    return rows;
  }

  @Test
  void everyRowIsALoanOrHasABadRecordWithItsText() throws IOException {
    JsonNode outcomes = sample.json().get("outcomes");

    assertThat(
        Lake.query(
            "select state, count(*) from %s group by 1 order by 1"
                .formatted(sample.lake().table(Losses.LOANS))),
        is(
            Stream.of("charged_off", "open", "paid")
                .map(state -> state + "|" + outcomes.get(state))
                .toList()));
    assertThat(sample.json().at("/all/loans").asInt(), is(993));
    assertThat(
        Lake.query(
            "select reason, count(original_text) from %s group by 1 order by 1"
                .formatted(sample.lake().table("bad/loss_records_csv"))),
        contains("conflicting_loan_id|2", "duplicate|2", "invalid_loan|2", "unreadable|1"));
    assertThat(sample.run().err(), containsString("7 of 1,000 rows are in no figure"));
    assertThat(sample.run().out(), containsString("As of 2019-03, the latest issue or payment"));
  }

  @Test
  void eachGroupIsTheSumOfItsLoansInTheTable() throws IOException {
    Map<String, String> columns =
        Map.of(
            "year",
            "year(issue_date)",
            "grade",
            "grade",
            "term",
            "term_months",
            "purpose",
            "loan_purpose");
    for (String by : columns.keySet()) {
      List<String> groups = new ArrayList<>();
      for (JsonNode group : sample.json().at("/by/" + by)) {
        groups.add(
            Stream.of("name", "loans", "balance", "written_off", "net_loss", "expected_loss")
                .map(field -> group.get(field).asText())
                .collect(joining("|")));
      }
      assertThat(
          groups,
          is(
              Lake.query(
                  """
                  select %s, count(*), sum(balance), sum(written_off), sum(net_loss),
                    coalesce(sum(expected_loss), 0) from %s group by 1 order by 1"""
                      .formatted(columns.get(by), sample.lake().table(Losses.LOANS)))));
    }
  }

  @Test
  void bothRunnersAndBothFormatsHoldTheSame() throws IOException {
    Losses direct = Losses.of(Product.SAMPLE, folder, DIRECT);

    assertThat(direct.json(), is(sample.json()));
    assertThat(direct.lake().rows("processed/loan_loss_csv"), is(sample.lake().rows(Losses.LOANS)));
  }

  @Test
  void asDeltaEachRunIsAVersionOfTheTable() throws IOException {
    measure("delta", loans("Current"), "--tableFormat=delta");
    Losses second = measure("delta", loans(".*"), "--tableFormat=delta");

    assertThat(second.json().at("/versions/processed~1loan_loss").asInt(), is(1));
    assertThat(second.json().get("folders").toString(), containsString("loan_loss_delta"));
    assertThat(
        Files.exists(second.output().resolve("processed/loan_loss_delta/_delta_log")), is(true));
    assertThat(Files.exists(second.output().resolve(Losses.LOANS)), is(false));
  }

  @Test
  void itNeedsOnlyItsOwnColumnsAndSaysWhatItDidWithout() throws IOException {
    List<Map<String, String>> rows = loans(".*");
    rows.get(0).put("loan_status", "Frozen");
    JsonNode whole = measure("whole", rows).json();
    String kept = "funded_amnt|term|int_rate|issue_d|loan_status|last_pymnt_d|total_.*";
    rows.forEach(row -> row.keySet().removeIf(column -> !column.matches(kept)));

    Losses few = measure("few", rows, "--asOf=2020-03", "--chargeOffLag=4");

    assertThat(few.json().at("/all/written_off"), is(whole.at("/all/written_off")));
    assertThat(few.json().at("/by/grade/0/name").asText(), is("other"));
    assertThat(few.json().at("/assumptions/charge_off_lag").asInt(), is(4));
    assertThat(
        few.run().err(),
        allOf(
            containsString("recoveries are total_pymnt less principal"),
            containsString("that fee counts as 0"),
            containsString("\"Frozen\" (1)"),
            containsString("current loans last paid in 2019-03")));
  }

  @Test
  void withPaymentDatesDeclaredAbsentItWarnsThatOnlyTheDollarsHold() throws IOException {
    Path mapping = Files.writeString(folder.resolve("mapping.yaml"), "absent: [last_pymnt_d]");

    Losses undated = measure("undated", loans(".*"), "--mapping=" + mapping);

    assertThat(undated.json().get("warnings").toString(), containsString("no loan's end is known"));
  }

  @Test
  void aRowWithoutAnIdHasTheOneThatScoreGivesIt() throws IOException {
    List<Map<String, String>> rows = new GeneratedLoans(2).next(20);
    rows.forEach(row -> row.remove("id"));
    Losses losses = measure("no ids", rows);

    Product.score(folder.resolve("no ids.csv"), losses.output(), DIRECT, "--tables=loan_score")
        .succeeded();

    assertThat(
        Lake.query(
            "select count(*) from %s join %s using (loan_id)"
                .formatted(
                    losses.lake().table(Losses.LOANS),
                    losses.lake().table("processed/loan_score_parquet"))),
        contains("20"));
  }

  @Test
  void thePageDrawsTheSampleAndSaysWhatAnOddBookLacks() throws IOException {
    List<Map<String, String>> interestFree = loans(".*");
    interestFree.forEach(row -> row.putAll(Map.of("int_rate", "0", "total_rec_int", "0")));
    Map<String, String> justIssued = loans("Current").get(0);
    justIssued.putAll(Map.of("last_pymnt_d", "", "total_rec_prncp", "0", "total_rec_int", "0"));
    String markup = "<img src=x onerror=alert(1)>";
    Map<Losses, String> oddBooks =
        Map.of(
            measure("no charge-off", loans("Current|Fully Paid")), "No loan has been charged off",
            measure("none open", loans("Charged Off|Fully Paid")), "No loan is open",
            measure("interest-free", interestFree), "expected to lose",
            measure(markup, List.of(justIssued)), markup);

    try (Browser browser = Browser.open(sample.page())) {
      assertThat(browser.blankCharts(), is(empty()));
      assertThat(browser.page().locator(".chart:has(tbody td)").count(), is(12));
      assertThat(
          browser.numbers("How far off it was"),
          hasItem(hasItem(dollars(sample.json().at("/back_tests/1/expected_loss")))));
      assertThat(browser.page().textContent("#vintages"), containsString("2018*"));
      assertThat(browser.page().getAttribute(".related a", "href"), is("../report/index.html"));
      browser.page().setViewportSize(360, 740);
      assertQuiet(browser.load(sample.page()));
      assertThat(browser.page().evaluate("document.documentElement.scrollWidth"), is(360));

      for (Map.Entry<Losses, String> book : oddBooks.entrySet()) {
        assertQuiet(browser.load(book.getKey().page()));
        assertThat(browser.page().innerText("body"), containsString(book.getValue()));
      }
    }
  }

  private static String dollars(JsonNode amount) {
    return String.format(Locale.ROOT, "$%,.0f", amount.decimalValue());
  }

  private static void assertQuiet(Browser browser) {
    assertThat(browser.errors(), is(empty()));
    assertThat(browser.requests(), is(empty()));
    assertThat(
        browser.page().textContent("main"),
        not(matchesPattern("(?s).*(NaN|Infinity|undefined|null|false).*")));
  }

  @ParameterizedTest
  @CsvSource({
    "--asOf=last year, Write it as 2018-12",
    "--chargeOffLag=-1, from 0 to 24",
    "--asOf=2001-01, issue_d is after the as-of month"
  })
  void whatCannotBeHonouredIsRefusedAndReplacesNothing(String flag, String reason)
      throws IOException {
    JsonNode before = sample.json();

    Losses.run(Product.SAMPLE, shared, flag, DIRECT).failedWith(2, reason);

    assertThat(sample.json(), is(before));
  }
}
