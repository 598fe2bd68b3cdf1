package org.loanscore.it;

import static java.util.stream.Collectors.joining;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.StringJoiner;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.loanscore.internal.rules.RowRule;
import org.loanscore.options.Rules;
import org.loanscore.records.LoanRow;
import org.loanscore.testing.TestLoan;

/** Random rules on random rows, against DuckDB's evaluation of the same conditions in SQL. */
class ConditionsTest {
  private static final Map<String, List<String>> VALUES =
      new TreeMap<>(
          Map.of(
              "funded_amnt", List.of("1000", "999.99", "20000", "20000.01"),
              "total_rec_prncp", List.of("0", "1000", "20000"),
              "pub_rec", List.of("0", "1", "10", "2"),
              "issue_d", List.of("2015-12", "2016-01", "2016-10"),
              "last_pymnt_d", List.of("2015-12", "2016-02", "2016-10"),
              "addr_state", List.of("NY", "CA", "NJ")));
  private static final List<List<String>> COMPARABLE =
      List.of(
          List.of("funded_amnt", "total_rec_prncp", "pub_rec"), List.of("issue_d", "last_pymnt_d"));
  private static final Map<String, String> ORDERS =
      new TreeMap<>(Map.of("at_least", ">=", "at_most", "<=", "above", ">", "below", "<"));

  private final Random random = new Random(23);

  private record Stated(String yaml, String sql) {}

  private <T> T any(Collection<T> values) {
    return List.copyOf(values).get(random.nextInt(values.size()));
  }

  private static String literal(String column, String value) {
    return COMPARABLE.get(0).contains(column) ? value : "'" + value + "'";
  }

  private Stated condition(int depth) {
    if (depth > 0 && random.nextInt(3) > 0) {
      boolean all = random.nextBoolean();
      List<Stated> parts =
          Stream.generate(() -> condition(depth - 1)).limit(1 + random.nextInt(3)).toList();
      return new Stated(
          parts.stream()
              .map(Stated::yaml)
              .collect(joining(", ", all ? "{all: [" : "{any: [", "]}")),
          parts.stream().map(Stated::sql).collect(joining(all ? " and " : " or ", "(", ")")));
    }
    List<String> alike = any(COMPARABLE);
    int kind = random.nextInt(6);
    String column = kind < 2 ? any(alike) : kind == 2 ? "addr_state" : any(VALUES.keySet());
    String value = any(VALUES.get(column));
    String second = any(VALUES.get(column));
    String order = any(ORDERS.keySet());
    String other = any(alike);
    String pattern = any(List.of("N.", "N", "[A-M]+", "NY|CA"));
    boolean yes = random.nextBoolean();
    Stated test =
        switch (kind) {
          case 0 -> new Stated(order + ": " + value, ORDERS.get(order) + literal(column, value));
          case 1 -> new Stated(order + ": {column: " + other + "}", ORDERS.get(order) + other);
          case 2 -> new Stated("matches: '" + pattern + "'", "similar to '" + pattern + "'");
          case 3 -> new Stated("present: " + yes, yes ? "is not null" : "is null");
          default ->
              new Stated(
                  "%s: [%s, %s]".formatted(yes ? "one_of" : "none_of", value, second),
                  "%s (%s, %s)"
                      .formatted(
                          yes ? "in" : "not in", literal(column, value), literal(column, second)));
        };
    return new Stated(
        "{column: %s, %s}".formatted(column, test.yaml()), "(%s %s)".formatted(column, test.sql()));
  }

  @Test
  void theSameRowsBreakEachRule() {
    List<LoanRow> rows = new ArrayList<>();
    StringJoiner table =
        new StringJoiner(
            ", ", "with loans(id, " + String.join(", ", VALUES.keySet()) + ") as (values ", ") ");
    for (int id = 1; id <= 60; id++) {
      TestLoan loan = TestLoan.withId("" + id);
      StringJoiner cells = new StringJoiner(", ", "(" + id + ", ", ")");
      for (String column : VALUES.keySet()) {
        String value = random.nextInt(5) == 0 ? "" : any(VALUES.get(column));
        loan = loan.with(column, value);
        cells.add(value.isEmpty() ? "null" : literal(column, value));
      }
      rows.add(loan.row());
      table.add(cells.toString());
    }
    StringJoiner queries = new StringJoiner(" union all ");
    List<String> broken = new ArrayList<>();
    for (int number = 0; number < 300; number++) {
      Stated when = condition(1);
      Stated check = condition(3);
      String yaml =
          "rules: [{name: r, action: warn, when: %s, check: %s}]"
              .formatted(when.yaml(), check.yaml());
      RowRule rule = RowRule.of(Rules.parse("random", yaml), null).get(0);
      for (LoanRow row : rows) {
        if (rule.finder().in(row) != null) {
          broken.add(number + "|" + row.loanId());
        }
      }
      queries.add(
          "select %d, id from loans where %s and not %s"
              .formatted(number, when.sql(), check.sql()));
    }

    assertThat(broken.size(), greaterThan(1000));
    assertThat(broken, is(Lake.query(table + "select * from (" + queries + ") order by all")));
  }
}
