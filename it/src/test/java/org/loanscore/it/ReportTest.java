package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.hasItems;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.matchesPattern;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.Page;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.loanscore.examples.GeneratedLoans;

/** The report command and its page, on generated loans. */
class ReportTest {
  private static final String MARKUP = "</script><img src=x onerror=alert(1)>";
  private static final String DIRECT = "--runner=DirectRunner";

  @TempDir Path folder;

  private Path write(String name, List<Map<String, String>> rows) throws IOException {
    Path file = folder.resolve(name);
    Files.createDirectories(file.getParent());
    return Files.writeString(file, GeneratedLoans.csv(rows));
  }

  private static void assertQuiet(Browser browser) {
    assertThat(browser.errors(), is(empty()));
    assertThat(browser.requests(), is(empty()));
    assertThat(
        browser.page().locator("main").textContent(),
        not(matchesPattern("(?s).*(NaN|undefined|null).*")));
  }

  @Test
  void bothRunnersGiveTheSameFiguresAndEveryChartDrawsAndFilters() throws IOException {
    Report report =
        Report.of(Product.SAMPLE, folder, "--comparePolicy=notebook", DIRECT).succeeded();
    JsonNode direct = report.json();
    JsonNode json =
        Report.of(Product.SAMPLE, folder, "--comparePolicy=notebook").succeeded().json();
    assertThat(json, is(direct));

    try (Browser browser = Browser.open(report.page())) {
      Page page = browser.page();
      assertThat(browser.blankCharts(), is(empty()));
      assertThat(page.locator(".chart").count(), is(44));
      assertThat(
          page.locator(".chart:has(h3):has(.unit:not(:empty)):has(tbody td)").count(), is(44));
      assertThat(chartsWithoutTooltip(page), is(empty()));
      List<List<String>> funnel = browser.numbers("From lines read to loans scored");
      assertThat(funnel.get(0), contains("Lines read", "1,003", "0"));
      assertThat(funnel.get(9), contains("Scored", json.at("/scores/loans").asText(), "0"));

      List<List<String>> before = browser.numbers("Loans by grade");
      page.selectOption("#filter-year", "2015");
      assertThat(browser.numbers("Loans by grade"), is(not(before)));
      page.selectOption("#filter-grade", "B");
      String loans =
          Lake.query(
                  "select count(distinct t) from read_csv('%s', skip = 1, all_varchar = true, ignore_errors = true) t where grade = 'B' and issue_d like '%%2015'"
                      .formatted(Product.SAMPLE))
              .get(0);
      assertThat(
          browser.numbers("Loans by grade"),
          contains(contains(is("B"), is(loans), is("100.0%"), startsWith("$"))));
      assertThat(
          browser.card("Loans by grade").locator("svg text").allTextContents(), not(hasItem("A")));

      page.setViewportSize(360, 740);
      browser.load(report.page());
      assertThat(page.evaluate("document.documentElement.scrollWidth"), is(360));
      assertQuiet(browser);
    }
  }

  private static List<String> chartsWithoutTooltip(Page page) {
    Object titles =
        page.evaluate(
            """
            [...document.querySelectorAll('.chart')].filter(card => {
              const chart = echarts.getInstanceByDom(card.querySelector('.plot'));
              chart.dispatchAction({type: 'showTip', seriesIndex: 0, dataIndex: 0});
              return !card.querySelector('.tip b');
            }).map(card => card.querySelector('h3').textContent)
            """);
    return ((List<?>) titles).stream().map(String::valueOf).toList();
  }

  @Test
  void markupInATitleACategoryAColumnOrAFileNameStaysText() throws IOException {
    List<Map<String, String>> rows = new GeneratedLoans(1).next(30);
    rows.forEach(row -> row.put(MARKUP, ""));
    List.of("purpose", "loan_status", "grade", "addr_state", "home_ownership")
        .forEach(column -> rows.get(0).put(column, MARKUP));
    rows.get(1).put("loan_amnt", MARKUP);
    rows.get(2).put("title", MARKUP);
    rows.get(2).keySet().retainAll(List.of("id", "title"));
    // The slash makes a folder, so the path holds the markup whole.
    Path file = write(MARKUP + ".csv", rows);
    Path policy = Files.writeString(folder.resolve("policy.yaml"), "name: '" + MARKUP + "'");

    Report report = Report.of(file, folder, "--policy=" + policy).succeeded();

    assertThat(report.json().at("/inputs/0/file").asText(), containsString(MARKUP));
    try (Browser browser = Browser.open(report.page())) {
      assertThat(chartsWithoutTooltip(browser.page()), not(hasItem("Loans by status")));
      assertThat(
          browser.page().textContent("#subtitle"),
          matchesPattern("As of \\w+ \\d+ · " + Pattern.quote(file.getFileName().toString())));
      assertThat(browser.page().textContent("#scores .intro"), containsString(MARKUP));
      assertThat(browser.numbers("Loans by status"), hasItem(hasItem(MARKUP)));
      assertThat(browser.numbers("Columns more than half missing"), hasItem(hasItem(MARKUP)));
      assertThat(
          browser.numbers("Examples of bad records"),
          hasItems(hasItem(MARKUP), hasItem("1000003," + MARKUP)));
      assertThat(browser.page().locator("img").count(), is(0));
      assertQuiet(browser);
    }
  }

  @Test
  void aFileWithFewColumnsGivesWhatItCanAndSaysWhatIsMissing() throws IOException {
    List<Map<String, String>> rows = new GeneratedLoans(2).next(20);
    rows.addAll(List.copyOf(rows));
    rows.forEach(row -> row.keySet().retainAll(List.of("loan_amnt", "term", "grade", "int_rate")));

    Report report = Report.of(write("few.csv", rows), folder, DIRECT).succeeded();

    assertThat(report.run().err(), containsString("No loan is scored"));
    assertThat(
        "rows that look alike and have no id are kept", report.json().get("loans").asInt(), is(40));
    assertThat(report.json().get("funded_amount").isNull(), is(true));
    try (Browser browser = Browser.open(report.page())) {
      Page page = browser.page();
      assertThat(page.textContent(".tiles"), containsString("Amount requested"));
      assertThat(browser.numbers("Loans by interest rate"), is(not(empty())));
      assertThat(page.textContent("#default .notes"), containsString("no loan_status"));
      assertThat(page.textContent("#portfolio .notes"), containsString("Total amount by state"));
      assertThat(page.textContent("#scores .notes"), containsString("total_pymnt"));
      assertThat(page.locator("#filter-year").count(), is(0));
      page.selectOption("#filter-grade", "B");
      assertThat(browser.numbers("Loans by grade"), hasSize(1));
      assertQuiet(browser);
    }
  }

  @Test
  void aChoiceThatMatchesNoLoanSaysSo() throws IOException {
    List<Map<String, String>> rows = new GeneratedLoans(3).next(2);
    rows.get(0).putAll(Map.of("grade", "A", "issue_d", "Jan-2012"));
    rows.get(1).putAll(Map.of("grade", "B", "issue_d", "Jan-2013"));
    Report report =
        Report.of(write("two.csv", rows), folder, DIRECT, "--comparePolicy=notebook").succeeded();

    try (Browser browser = Browser.open(report.page())) {
      browser.page().selectOption("#filter-year", "2012");
      browser.page().selectOption("#filter-grade", "B");

      assertThat(browser.page().textContent("#overview"), containsString("No loan matches"));
      assertThat(browser.numbers("Loans by grade"), is(empty()));
      assertQuiet(browser);
    }
  }

  @Test
  void whatCannotBeUsedIsRefusedBeforeAnythingIsReplaced() throws IOException {
    Path applications =
        Files.writeString(
            folder.resolve("rejected.csv"),
            "loan_amnt,zip_code,emp_length,dti\n500,100xx,1 year,9\n");
    Report.of(applications, folder).run().failedWith(2, "rejected.csv", "rejected applications");
    Report.of(Product.SAMPLE, folder, "--comparePolicy=absent.yaml")
        .run()
        .failedWith(2, "absent.yaml");

    Path theirs = Files.createDirectory(folder.resolve("report")).resolve("index.html");
    Files.writeString(theirs, "mine");
    Report.of(Product.SAMPLE, folder).run().failedWith(2, "index.html", "not written by loanscore");
    assertThat(Files.readString(theirs), is("mine"));
  }
}
