package org.loanscore.it;

import static java.util.stream.Collectors.joining;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.is;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** report.json against DuckDB on the same real files, for every group under every filter. */
@Tag("slow")
class ReportFiguresTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final List<String> NAMING = List.of("year", "grade", "dimension", "name");

  private static final String GROUPS =
      """
      with loans as (
        select *, strptime(issue_d, '%b-%Y') issued, year(issued)::text as year,
          funded_amnt::double amount, int_rate::double rate, annual_inc::double income,
          regexp_matches(loan_status, 'Fully Paid|Charged Off') finished,
          regexp_matches(loan_status, 'Charged Off|Default|Late|In Grace Period') bad
        from FILES where loan_amnt is not null),
      pairs as (
        select *, unnest([('all', ''), ('year', year), ('quarter', year || ' Q' || quarter(issued)),
          ('status', loan_status), ('grade', grade), ('sub_grade', sub_grade), ('state', addr_state),
          ('emp_length', nullif(emp_length, 'n/a')), ('term', trim(term)), ('purpose', purpose),
          ('verification_status', verification_status), ('home_ownership', home_ownership),
          ('income_band', case when income < 25000 then 'under $25K'
            when income < 50000 then '$25K to $50K' when income < 75000 then '$50K to $75K'
            when income < 100000 then '$75K to $100K' when income < 150000 then '$100K to $150K'
            when income >= 150000 then '$150K or more' end)]) pair
        from loans),
      counted as (
        select year, grade, pair[1] as dimension, coalesce(pair[2], '(missing)') as name,
          count(*) loans, sum(amount) amount, count_if(bad) as defaults, avg(bad::int) default_rate,
          count_if(finished) finished_loans, count_if(finished and bad) finished_defaults,
          count_if(not finished) open_loans, count_if(not finished and bad) open_defaults,
          avg(bad::int) filter (finished) finished_default_rate,
          avg(bad::int) filter (not finished) open_default_rate,
          QUANTILES
        from pairs group by cube (year, grade), 3, 4)
      select to_json(t) from (select *, INTERVALS from counted) t
      """;

  private static List<JsonNode> rows(String sql) throws IOException {
    List<JsonNode> rows = new ArrayList<>();
    for (String row : Lake.query(sql)) {
      rows.add(JSON.readTree(row));
    }
    return rows;
  }

  private static Map<String, JsonNode> groupsByDuckDb(Path files) throws IOException {
    StringJoiner quantiles = new StringJoiner(", ");
    for (String of : List.of("amount", "rate")) {
      Map.of("p5", 0.05, "p25", 0.25, "median", 0.5, "p75", 0.75, "p95", 0.95)
          .forEach(
              (name, at) ->
                  quantiles.add("quantile_disc(%1$s, %2$s) %1$s_%3$s".formatted(of, at, name)));
    }
    StringJoiner intervals = new StringJoiner(", ");
    for (String kind : List.of("", "finished_", "open_")) {
      String wilson =
          "(P + 1.92073 / N %s 1.959964 * sqrt(P * (1 - P) / N + 0.960365 / N / N)) / (1 + 3.84146 / N)"
              .replace("P", kind + "default_rate")
              .replace("N", kind + "loans");
      intervals.add(wilson.formatted("-") + kind + "default_low");
      intervals.add(wilson.formatted("+") + kind + "default_high");
    }
    String sql =
        GROUPS
            .replace("QUANTILES", quantiles.toString())
            .replace("INTERVALS", intervals.toString())
            .replace("FILES", Lake.csv(files));
    return rows(sql).stream()
        .collect(Collectors.toMap(row -> key(row, row.get("dimension").asText(), row), row -> row));
  }

  private static String key(JsonNode filter, String dimension, JsonNode group) {
    return String.join(
        "|",
        filter.path("year").asText(""),
        filter.path("grade").asText(""),
        dimension,
        group.path("name").asText(""));
  }

  private static void assertGroupsEqualDuckDbs(JsonNode report, Path files) throws IOException {
    Map<String, JsonNode> found = new HashMap<>();
    List<JsonNode> views = new ArrayList<>(List.of(report));
    report.get("filtered").forEach(views::add);
    for (JsonNode view : views) {
      found.put(key(view, "all", view), view);
      view.get("by")
          .fields()
          .forEachRemaining(
              by ->
                  by.getValue().forEach(group -> found.put(key(view, by.getKey(), group), group)));
    }
    Map<String, JsonNode> expected = groupsByDuckDb(files);
    assertThat(found.keySet(), is(expected.keySet()));
    double error = report.get("quantile_relative_error").asDouble();
    expected.forEach((key, group) -> assertGroup(key, found.get(key), group, error));
  }

  private static void assertGroup(String key, JsonNode found, JsonNode expected, double error) {
    String dimension = expected.get("dimension").asText();
    for (String field : (Iterable<String>) expected::fieldNames) {
      boolean quantile = field.matches("(amount|rate)_.*");
      boolean kept =
          dimension.matches(
              "all|quarter|status|grade" + (field.startsWith("rate") ? "|state" : ""));
      if (NAMING.contains(field)) {
        continue;
      }
      JsonNode value = expected.get(field);
      assertThat(
          key + " has " + field, found.has(field), is(!value.isNull() && (kept || !quantile)));
      if (found.has(field)) {
        double allowed = quantile ? error * value.asDouble() : 0.000051;
        assertThat(
            key + " " + field, found.get(field).asDouble(), closeTo(value.asDouble(), allowed));
      }
    }
  }

  /** Each item of a list as these fields joined by bars, sorted. */
  private static List<String> lines(JsonNode list, String... fields) {
    List<String> lines = new ArrayList<>();
    list.forEach(
        item ->
            lines.add(
                Stream.of(fields).map(field -> item.get(field).asText()).collect(joining("|"))));
    return lines.stream().sorted().toList();
  }

  private static List<String> sorted(String sql, Object... parts) {
    return Lake.query(sql.formatted(parts)).stream().sorted().toList();
  }

  @Test
  void theLoansOf2007To2011AddUpToLendingClubsOwnTotal(@TempDir Path output) throws IOException {
    Path files = Product.realData("loans-*.csv.gz");

    Report report = Report.of(files, output, "--comparePolicy=notebook").succeeded();

    JsonNode json = report.json();
    assertThat(json.get("loans").toString(), is("42535"));
    assertThat(json.get("funded_amount").toString(), is("460296150"));
    assertGroupsEqualDuckDbs(json, files);
    String standard = Lake.csv(Product.realData("expected/loans-2007-2011.standard.csv.gz"));
    String notebook = Lake.csv(Product.realData("expected/loans-2007-2011.notebook.csv.gz"));
    assertThat(
        lines(json.at("/scores/migration"), "from", "to", "loans"),
        is(
            sorted(
                "select a.loan_final_grade, coalesce(b.loan_final_grade, 'not rated'), count(*) from %s a left join %s b using (loan_id) group by all",
                standard, notebook)));
    assertThat(
        lines(json.at("/scores/migration"), "from", "to", "amount"),
        is(
            sorted(
                "select a.loan_final_grade, coalesce(b.loan_final_grade, 'not rated'), sum(funded_amnt::bigint) from %s a left join %s b using (loan_id) join %s on id = loan_id group by all",
                standard, notebook, Lake.csv(files))));
  }

  @Test
  void openLoansScoresAndMissingCellsAgreeWithDuckDbAndTheScoreJob(@TempDir Path output)
      throws IOException {
    Path file = Product.realData("sample-2007-2018.csv");
    Product.score(file, output, "--tables=processed/loan_score").succeeded();

    JsonNode json = Report.of(file, output).succeeded().json();

    String balance =
        "select sum(greatest(0, funded_amnt::double - total_rec_prncp::double)) from %s where not regexp_matches(loan_status, 'Fully Paid|Charged Off')";
    assertThat(
        json.get("balance").asDouble(),
        closeTo(Double.parseDouble(Lake.query(balance.formatted(Lake.csv(file))).get(0)), 0.5));

    assertGroupsEqualDuckDbs(json, file);
    Lake lake = new Lake(output);
    String loans = "(from " + Lake.csv(file) + " where loan_amnt is not null)";
    String scores = lake.table("processed/loan_score_parquet");
    assertThat(json.at("/quality/outcomes"), is(lake.runJson().get("outcomes")));
    assertHistogram(json.get("amount_histogram"), "funded_amnt", loans);
    assertHistogram(json.get("rate_histogram"), "int_rate", loans);
    assertHistogram(json.at("/scores/histogram"), "loan_score", scores);
    assertThat(
        lines(json.at("/scores/grades"), "grade", "final_grade", "loans"),
        is(
            sorted(
                "select grade, loan_final_grade, count(*) from %s join %s on id = loan_id group by all",
                scores, loans)));
    assertRules(json.at("/scores/rules"), scores);
    assertThat(
        lines(json.at("/by/emp_length/0/by_term"), "name", "loans"),
        is(
            sorted(
                "select trim(term), count(*) from %s where emp_length = '< 1 year' group by all",
                loans)));
    assertThat(
        lines(json.at("/by/income_band/0/by_status"), "name", "loans"),
        is(
            sorted(
                "select loan_status, count(*) from %s where annual_inc::double < 25000 group by all",
                loans)));
    assertThat(
        lines(json.at("/quality/columns"), "name", "missing"),
        is(
            sorted(
                "select name, count_if(coalesce(cell, '') in ('', 'NA', 'N/A', 'n/a', '#N/A', 'NULL', 'null', 'NaN', 'nan')) from %s unpivot include nulls (cell for name in (columns(*))) group by all",
                loans)));
  }

  private static void assertHistogram(JsonNode bars, String column, String table) {
    StringJoiner counts = new StringJoiner(", ");
    for (JsonNode bar : bars) {
      counts.add(
          "count_if(v >= %s and v < %s)"
              .formatted(bar.get("from").asText("-1"), bar.get("to").asText("1e9")));
    }
    assertThat(
        sorted("select %s from (select %s::decimal(14, 3) v from %s)", counts, column, table),
        contains(String.join("|", bars.findValuesAsText("loans"))));
  }

  private static void assertRules(JsonNode rules, String scores) throws IOException {
    assertThat(rules.size(), is(10));
    for (JsonNode rule : rules) {
      String sql =
          """
          select to_json([avg(%1$s), count_if(split(reasons, ';')[1] = '%1$s'),
            count_if(list_contains(split(reasons, ';'), '%1$s'))]) from %2$s
          """;
      JsonNode expected = rows(sql.formatted(rule.get("name").asText(), scores)).get(0);
      assertThat(rule.get("mean_points").asDouble(), closeTo(expected.get(0).asDouble(), 0.0001));
      assertThat(rule.get("first_reason").asLong(), is(expected.get(1).asLong()));
      assertThat(rule.get("any_reason").asLong(), is(expected.get(2).asLong()));
    }
  }
}
