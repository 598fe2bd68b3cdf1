package org.loanscore.catalog;

import java.util.List;
import java.util.function.UnaryOperator;
import org.loanscore.internal.scoring.LoanState;
import org.loanscore.internal.tables.Tables;

/** The view of how loans moved between statuses. As a view, it adds nothing to a month's cost. */
final class RollRates {
  /** A literal pattern for the prefix of statuses outside the credit policy. */
  static final String OUTSIDE_POLICY =
      Quote.text("(?i)^" + LoanState.OUTSIDE_POLICY.replace(".", "[.]"));

  static final View VIEW =
      new View(
          "roll_rates",
          List.of(Tables.HISTORY.name()),
          """
          (
            `as_of` COMMENT 'First day of the later month.',
            `from_status` COMMENT 'The status a month before.',
            `to_status` COMMENT 'The status in that month.',
            `loans` COMMENT 'The loans that are in both months.',
            `opening_balance` COMMENT 'Their balance a month before, in dollars.')
          COMMENT 'Loans by their status in two consecutive months.'\
          """,
          RollRates::query);

  private static final String QUERY =
      """
      SELECT
        b.as_of,
        trim(regexp_replace(a.loan_status, %2$s, '')) AS from_status,
        trim(regexp_replace(b.loan_status, %2$s, '')) AS to_status,
        count(*) AS loans,
        CAST(coalesce(sum(a.balance), 0) AS DECIMAL(18,2)) AS opening_balance
      FROM %1$s a
      JOIN %1$s b ON b.loan_id = a.loan_id AND b.as_of = add_months(a.as_of, 1)
      GROUP BY 1, 2, 3\
      """;

  private RollRates() {}

  private static String query(UnaryOperator<String> qualified) {
    return QUERY.formatted(qualified.apply(Tables.HISTORY.name()), OUTSIDE_POLICY);
  }
}
