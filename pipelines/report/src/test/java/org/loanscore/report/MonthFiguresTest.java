package org.loanscore.report;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.YearMonth;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.loanscore.internal.totals.Totals;

class MonthFiguresTest {
  private static final List<YearMonth> MONTHS =
      List.of(YearMonth.of(2017, 12), YearMonth.of(2018, 1), YearMonth.of(2018, 3));

  private static FollowLoans.Seen seen(int month, String status, long cents, String grade) {
    return new FollowLoans.Seen(month, FollowLoans.plainStatus(status), cents, grade, null);
  }

  @Test
  void loansRollBetweenCalendarMonthsAndAppearOrVanishBetweenKeptOnes() {
    Totals totals = new Totals();
    String late = "Does not meet the credit policy. Status:Late (16-30 days)";
    FollowLoans.count(
        List.of(
            seen(2, "Fully Paid", 0, "A"), seen(0, "Current", 900, "B"), seen(1, late, 800, "C")),
        MONTHS,
        totals);
    FollowLoans.count(List.of(seen(1, "on | hold", 2400, "A")), MONTHS, totals);
    JsonNode json = new MonthFigures(MONTHS, totals).json(month -> "standard");

    assertThat(
        json.get("roll_rates").toString().replace('"', '\''),
        is(
            "[{'as_of':'2018-01','from_status':'Current','to_status':'Late (16-30 days)','loans':1,"
                + "'opening_balance':9}]"));
    assertThat(json.get("grade_migration").findValuesAsText("to_grade"), contains("C"));
    assertThat(json.findValuesAsText("late_share"), contains("0", "0.25", "null"));
    assertThat(json.findValuesAsText("appeared"), contains("1", "0"));
    assertThat(json.findValuesAsText("vanished_balance"), contains("0", "24"));
    assertThat(json.findValuesAsText("status"), hasItem("(others)"));
  }
}
