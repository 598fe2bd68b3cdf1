package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.hasItems;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.loanscore.azure.testing.Tools;
import org.loanscore.examples.GeneratedLoans;
import org.loanscore.runtime.Manifests;

/** A lender's own layout, borrowers, columns and panels, through `run`. */
@Tag("slow")
class OwnTapeTest {
  private static final String MAPPING =
      """
      columns:
        id: Account
        borrower_id: Client
        grade: Tier
        total_rec_prncp: {from: funded_amnt, minus: [Owing]}
      absent: [emp_title]
      extra:
        desk: Desk
      """;
  private static final String ROLLS = "select * from roll_rates order by all";

  @TempDir Path work;

  private static Product.Run run(Object input, Path lake, String... more) {
    Stream<String> args = Stream.of("run", "--input=" + input, "--output=" + lake, "--accept");
    return Product.run(Stream.concat(args, Stream.of(more)).toArray(String[]::new)).succeeded();
  }

  private static JsonNode losses(Path lake) throws IOException {
    return Manifests.JSON.readTree(lake.resolve("losses/losses.json").toFile());
  }

  private static String inOwnLayout(Path tape) {
    return """
        select * exclude (id, total_rec_prncp, grade), id as Account, 'c' || id::int %% 9 as Client,
          'Tier ' || grade as Tier, '=d' || least(id::int %% 50, 30) as Desk, id::int / 8 as Share,
          funded_amnt::decimal - total_rec_prncp::decimal as Owing, '%s' as Cutoff from %s\
        """
        .formatted(tape.getFileName().toString().replace(".csv", ""), Lake.csv(tape));
  }

  private Path save(String query) throws Exception {
    Path file = work.resolve("own.csv");
    Lake.execute("copy (%s) to '%s'".formatted(query, file));
    return file;
  }

  private String mapping(String yaml) throws IOException {
    return "--mapping=" + Files.writeString(work.resolve("own.yaml"), yaml);
  }

  @Test
  void anotherLayoutGivesTheSameFiguresMonthByMonthOrAsAPanel() throws Exception {
    MonthlyTapes book = new MonthlyTapes(3, 150);
    Path first = book.next(work);
    Path second = book.next(work);
    Path plain = work.resolve("plain");
    run(first, plain, "--tables=bad");
    run(second, plain, "--tables=bad");
    String rolls = Product.sql(plain, ROLLS);

    Path own = work.resolve("own");
    run(
        save(inOwnLayout(first)),
        own,
        mapping(MAPPING),
        "--tableFormat=delta",
        "--tables=processed");
    run(
        save(inOwnLayout(second)),
        own,
        mapping(MAPPING + "  share: {type: decimal}"),
        "--by=desk",
        "--tables=processed");

    JsonNode losses = losses(own);
    long loans = losses.at("/all/loans").asLong();
    assertThat(losses.get("all"), is(losses(plain).get("all")));
    assertThat(
        losses.at("/by/grade").findValuesAsText("name"),
        contains("Tier A", "Tier B", "Tier C", "Tier D"));
    List<String> desks = losses.at("/by/desk").findValuesAsText("name");
    assertThat(desks, hasSize(21));
    assertThat(desks, hasItems("=d30", "(others)"));
    assertThat(
        losses.at("/by/desk").findValues("loans").stream().mapToLong(JsonNode::asLong).sum(),
        is(loans));
    assertThat(new Lake(own).outcomes(), is(Map.of("scored", loans)));
    assertThat(Product.sql(own, ROLLS), is(rolls));
    assertThat(
        Product.sql(own, "select count(*), sum(loans), max(worst_status) is null from borrowers"),
        containsString("9," + loans + ",false"));
    assertThat(
        Product.sql(own, "select share, desk from obt where loan_id = '5001'"),
        containsString("625.125000"));
    assertThat(
        Product.run("explain", "--output=" + own, "c5").succeeded().out(),
        containsString("Loan 5009"));
    assertThat(throughDeltaRs(own), contains("2018-01-01|true|false", "2018-02-01|true|true"));

    Path panel = work.resolve("panel");
    run(
        save(inOwnLayout(second) + " union all " + inOwnLayout(first)),
        panel,
        mapping(MAPPING.replace("columns:", "columns:\n  as_of: Cutoff")),
        "--tables=processed");
    assertThat(Product.sql(panel, ROLLS), is(rolls));
    assertThat(
        Product.sql(
            panel, "select count(distinct as_of), count(*) = count(desk) from loan_history"),
        containsString("2,true"));
    Product.run(
            "run",
            "--input=" + work.resolve("own.csv"),
            "--output=" + panel,
            mapping(MAPPING.replace("desk: Desk", "desk: {type: integer}")))
        .failedWith(2, "extra.desk is STRING in the months that are kept");
  }

  private List<String> throughDeltaRs(Path lake) throws Exception {
    Product.finish(
            new ProcessBuilder(
                Tools.conda("deltalake", "pyarrow").resolve("bin/python").toString(),
                Product.HOME.resolve("it/src/test/resources/delta-to-parquet.py").toString(),
                lake.toString(),
                work.toString(),
                "1",
                "history/loan_history"))
        .succeeded();
    return Lake.query(
        "select as_of, count(desk) > 0, count(share) > 0 from %s group by 1 order by 1"
            .formatted(new Lake(work.resolve("1")).table("history/loan_history_parquet")));
  }

  @Test
  void aPanelsBookIsEachLoansLatestRow() throws IOException {
    Path panel = Product.HOME.resolve("it/src/test/resources/faults/monthly_panel.csv");
    JsonNode report =
        Report.of(panel, work, mapping("columns: {as_of: report_month}")).succeeded().json();
    assertThat(report.get("loans") + " " + report.get("amount"), is("8 137400"));
  }

  @Test
  void fannieMaesPanelGivesAllItsMonths() throws IOException {
    run(
        Product.realData("other-layouts/mortgages-panel.csv"),
        work,
        "--mapping=" + Product.HOME.resolve("examples/mappings/fannie-mae.yaml"));
    JsonNode all = losses(work).get("all");
    assertThat(
        all.get("loans") + " " + all.get("funded").asLong() + " " + all.get("annual_return"),
        is("8 1697000 null"));
    assertThat(
        Lake.query(
            "select count(*) from '%s/history/loan_history_parquet/*/*.parquet'".formatted(work)),
        contains("757"));
  }

  /** DuckDB's reader of workbooks is a download, so it is given the sheet's cells as text. */
  @Test
  void theSecsPanelGivesDuckDbsRollRates() throws Exception {
    Path input = Product.realData("other-layouts/auto-loans-panel.xlsx");
    List<Map<String, String>> rows = new ArrayList<>();
    try (ReadableWorkbook workbook = new ReadableWorkbook(input.toFile())) {
      List<org.dhatim.fastexcel.reader.Row> sheet = workbook.getFirstSheet().read();
      for (org.dhatim.fastexcel.reader.Row row : sheet.subList(1, sheet.size())) {
        Map<String, String> cells = new LinkedHashMap<>();
        sheet.get(0).forEach(name -> cells.put(name.getText(), row.getCellText(cells.size())));
        rows.add(cells);
      }
    }
    Path sheet = Files.writeString(work.resolve("sheet.csv"), GeneratedLoans.csv(rows));
    Path lake = work.resolve("lake");
    run(input, lake, "--mapping=" + Product.HOME.resolve("examples/mappings/sec-auto-loans.yaml"));

    List<String> expected =
        Lake.query(
            """
            with cells as (
              select distinct assetNumber as id, date_trunc('month', date '1899-12-30' + reportingPeriodEndingDate::int) as month,
                case when zeroBalanceCode = '4' then 'Charged Off' when zeroBalanceCode = '1' then 'Fully Paid'
                  when zeroBalanceCode <> '' then 'Sold' when days > 120 then 'Default' when days > 30 then 'Late (31-120 days)'
                  when days > 15 then 'Late (16-30 days)' when days > 0 then 'In Grace Period' when days = 0 then 'Current' end as status,
                reportingPeriodActualEndBalanceAmount, chargedoffPrincipalAmount, zeroBalanceEffectiveDate,
                originalLoanAmount, originalLoanTerm, originalInterestRatePercentage, obligorGeographicLocation
              from (select *, try_cast(currentDelinquencyStatus as int) as days from %s)),
            months as (select id, month, any_value(status) as status from cells group by all having count(*) = 1 and any_value(status) is not null)
            select concat_ws(',', b.month::date, a.status, b.status, count(*)) from months a
            join months b on a.id = b.id and b.month = a.month + interval 1 month group by b.month, a.status, b.status\
            """
                .formatted(Lake.csv(sheet)));
    assertThat(expected, hasItem(containsString("days),Current")));
    assertThat(
        Product.sql(lake, "select as_of, from_status, to_status, loans from roll_rates")
            .lines()
            .skip(1)
            .toList(),
        containsInAnyOrder(expected.toArray()));
  }
}
