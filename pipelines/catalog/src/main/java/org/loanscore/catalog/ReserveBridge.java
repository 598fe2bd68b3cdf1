package org.loanscore.catalog;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.loanscore.internal.deltalog.DeltaTable;
import org.loanscore.internal.losses.Arrears;
import org.loanscore.internal.tables.Tables;
import org.loanscore.options.UnusableInputException;

/**
 * The view of why the expected loss moved. It is made from what each of two months keeps of itself,
 * so it stays true whichever is loaded, dropped or restored. The report's {@code Bridge} sums the
 * same lines.
 */
final class ReserveBridge {
  static final View VIEW =
      new View(
          "reserve_bridge",
          List.of(Tables.HISTORY.name()),
          """
          (
            `as_of` COMMENT 'First day of the later month.',
            `line` COMMENT 'opening, a cause of change, or closing.',
            `amount` COMMENT 'Dollars of expected loss. Opening and the changes add up to closing.')
          COMMENT 'Why the expected loss moved between two consecutive months.'\
          """,
          ReserveBridge::query);

  private static final String QUERY =
      """
      WITH loans AS (
        SELECT *, lower(trim(regexp_replace(loan_status, %2$s, ''))) AS status FROM %1$s),
      estimated AS (
        SELECT as_of FROM loans GROUP BY as_of
        HAVING count(expected_loss) > 0 OR count_if(balance = 0) = count(*)),
      pairs AS (
        SELECT
          coalesce(b.as_of, add_months(a.as_of, 1)) AS as_of,
          a.expected_loss AS opening,
          b.expected_loss AS closing,
          CASE WHEN b.expected_loss IS NOT NULL THEN 'open'
            WHEN b.status IN ('fully paid', 'charged off') THEN b.status ELSE 'gone' END AS fate,
          coalesce(round(b.balance * %3$s, 2), a.expected_loss) AS aged,
          coalesce(round(b.balance * %4$s, 2), a.expected_loss) AS restated
        FROM (SELECT * FROM loans WHERE expected_loss IS NOT NULL) a
        FULL JOIN loans b ON b.loan_id = a.loan_id AND b.as_of = add_months(a.as_of, 1)),
      sums AS (
        SELECT as_of, map(
          'opening', sum(opening),
          'new_loans', sum(if(opening IS NULL, closing, 0)),
          'paid_off', -sum(if(fate = 'fully paid', opening, 0)),
          'charged_off', -sum(if(fate = 'charged off', opening, 0)),
          'left_the_book', -sum(if(fate = 'gone', opening, 0)),
          'ageing', sum(if(fate = 'open', aged - opening, 0)),
          'status', sum(if(fate = 'open', restated - aged, 0)),
          're_estimation', sum(closing - restated),
          'closing', sum(closing)) AS amounts
        FROM pairs
        WHERE as_of IN (SELECT as_of FROM estimated)
          AND as_of IN (SELECT add_months(as_of, 1) FROM estimated)
        GROUP BY as_of)
      SELECT as_of, line, CAST(coalesce(amount, 0) AS DECIMAL(18,2)) AS amount
      FROM sums LATERAL VIEW explode(amounts) AS line, amount\
      """;

  private ReserveBridge() {}

  /** A catalog takes Delta's columns from the log, and release 2's lacks these until a load. */
  static boolean canBeRegistered(Lake lake) throws IOException {
    boolean isDelta =
        lake.tables().stream()
            .anyMatch(table -> table.isDelta() && table.name().equals(Tables.HISTORY.name()));
    try {
      return !isDelta || new DeltaTable(lake.root(), Tables.HISTORY).hasColumn("expected_loss");
    } catch (UnusableInputException onlyTheCatalogCanReadIt) {
      return false;
    }
  }

  private static String query(UnaryOperator<String> qualified) {
    return QUERY.formatted(
        qualified.apply(Tables.HISTORY.name()),
        RollRates.OUTSIDE_POLICY,
        earlierRate("a.status"),
        earlierRate("b.status"));
  }

  /** The rate that the earlier month kept for a loan that has this status a month later. */
  private static String earlierRate(String status) {
    return Stream.concat(Stream.of(Arrears.values()).map(Arrears::status), Stream.of("Late"))
        .map(
            name ->
                " WHEN %s THEN a.%s"
                    .formatted(
                        Quote.text(name.toLowerCase(Locale.ROOT)), Arrears.of(name).rateColumn()))
        .collect(joining("", "CASE " + status, " ELSE a." + Arrears.NONE.rateColumn() + " END"));
  }
}
