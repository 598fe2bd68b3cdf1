package org.loanscore.catalog;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.internal.tables.Tables;

/** The view of each borrower's loans, in a lake whose mapping has a {@code borrower_id}. */
final class Borrowers {
  static final String NAME = "borrowers";

  /** Any other status stands where the empty one does. */
  private static final List<String> BEST_TO_WORST =
      List.of(
          "fully paid",
          "sold",
          "issued",
          "current",
          "",
          "in grace period",
          "late (16-30 days)",
          "late",
          "late (31-120 days)",
          "default",
          "charged off");

  private static final String HEADING =
      """
      (
        `borrower_id` COMMENT 'The number that the lender gives the borrower.',
        `loans` COMMENT 'How many loans the borrower has, open or not.',
        `funded` COMMENT 'The amount lent, in dollars.',
        `balance` COMMENT 'Principal still owed on open loans.',
        `worst_status` COMMENT 'The worst status among those loans.')
      COMMENT 'The loans of each borrower.'\
      """;

  private static final String QUERY =
      """
      SELECT borrower_id, count(*) AS loans,
        CAST(sum(funded_amount) AS DECIMAL(18,2)) AS funded,
        CAST(sum(%2$s) AS DECIMAL(18,2)) AS balance,
        max(struct(coalesce(nullif(array_position(array(%3$s), plain), 0), %4$d), loan_status)).loan_status AS worst_status
      FROM (SELECT *, lower(trim(regexp_replace(loan_status, %5$s, ''))) AS plain FROM %1$s)
      WHERE borrower_id IS NOT NULL
      GROUP BY borrower_id\
      """;

  private static final String OBT_BALANCE =
      "if(plain IN ('fully paid', 'sold', 'charged off'), 0, greatest(funded_amount - total_principal_received, 0 * total_principal_received))";

  private Borrowers() {}

  /** The losses come first, as they have the loans that cannot be scored too. */
  static Optional<View> over(List<SqlTable> tables) {
    return Stream.of(Tables.LOAN_LOSS.name(), Tables.OBT.name())
        .filter(
            name ->
                tables.stream()
                    .anyMatch(table -> table.name().equals(name) && table.has(Extra.BORROWER_ID)))
        .findFirst()
        .map(
            source ->
                new View(NAME, List.of(source), HEADING, qualified -> query(source, qualified)));
  }

  private static String query(String source, UnaryOperator<String> qualified) {
    return QUERY.formatted(
        qualified.apply(source),
        source.equals(Tables.OBT.name()) ? OBT_BALANCE : "balance",
        BEST_TO_WORST.stream().map(Quote::text).collect(joining(", ")),
        BEST_TO_WORST.indexOf("") + 1,
        RollRates.OUTSIDE_POLICY);
  }
}
