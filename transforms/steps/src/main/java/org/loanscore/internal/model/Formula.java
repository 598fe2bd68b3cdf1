package org.loanscore.internal.model;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;

/**
 * How a feature follows from a row, in Java and, side by side, in SQL that Spark and DuckDB share.
 *
 * @param number NaN where the value is missing, and for a category
 */
record Formula(List<SourceColumn> columns, NumberOf number, String sql) {
  private static final Pattern DIGITS = Pattern.compile("[0-9]+");
  private static final Pattern SUB_GRADE = Pattern.compile("[A-G][1-5]");
  private static final int CENTURY_MONTHS = 1200;
  private static final int DECADE_MONTHS = 120;

  /** {@code asOf} stands in for a missing issue date. */
  interface NumberOf {
    double of(LoanRow row, @Nullable YearMonth asOf);
  }

  static Formula number(SourceColumn column) {
    return new Formula(List.of(column), (row, asOf) -> value(row, column), cast(column));
  }

  static Formula category(SourceColumn column) {
    return new Formula(List.of(column), (row, asOf) -> Double.NaN, "TRIM(%s)".formatted(column));
  }

  /** The number in a text such as {@code 10+ years}. */
  static Formula numberIn(SourceColumn column) {
    return new Formula(
        List.of(column),
        (row, asOf) -> {
          Matcher digits = DIGITS.matcher(requireNonNullElse(row.text(column), ""));
          return digits.find() ? Double.parseDouble(digits.group()) : Double.NaN;
        },
        cast("NULLIF(REGEXP_EXTRACT(CAST(%s AS STRING), '([0-9]+)', 1), '')".formatted(column)));
  }

  /** No income counts as one dollar, so that it is the worst case and not a missing one. */
  static Formula shareOfIncome(SourceColumn column) {
    return new Formula(
        List.of(column, SourceColumn.ANNUAL_INC),
        (row, asOf) -> {
          double income = value(row, SourceColumn.ANNUAL_INC);
          return value(row, column) / (income == 0 ? 1 : income);
        },
        "%1$s / CASE WHEN %2$s = 0 THEN 1 ELSE %2$s END"
            .formatted(cast(column), cast(SourceColumn.ANNUAL_INC)));
  }

  /** Lending Club's early files write 0 for "never". */
  static Formula monthsSince(SourceColumn column) {
    return new Formula(
        List.of(column),
        (row, asOf) -> value(row, column) == 0 ? Double.NaN : value(row, column),
        "NULLIF(%s, 0)".formatted(cast(column)));
  }

  /** A1 is 1 and G5 is 35. */
  static Formula subGradeRank() {
    return new Formula(
        List.of(SourceColumn.SUB_GRADE),
        (row, asOf) -> {
          String text = requireNonNullElse(row.text(SourceColumn.SUB_GRADE), "");
          return SUB_GRADE.matcher(text).matches()
              ? 5 * (text.charAt(0) - 'A') + (text.charAt(1) - '0')
              : Double.NaN;
        },
        "CASE WHEN REGEXP_EXTRACT(sub_grade, '^([A-G][1-5])$', 1) <> ''"
            + " THEN 5 * (ASCII(sub_grade) - 65) + ASCII(SUBSTR(sub_grade, 2)) - 48 END");
  }

  /** Months since the first credit line. One ten years after the issue had a two-digit year. */
  static Formula creditAge() {
    String months =
        "(12 * (YEAR(%1$s) - YEAR(%2$s)) + MONTH(%1$s) - MONTH(%2$s))"
            .formatted("COALESCE(issue_d, CURRENT_DATE)", SourceColumn.EARLIEST_CR_LINE);
    return new Formula(
        List.of(SourceColumn.EARLIEST_CR_LINE),
        (row, asOf) -> {
          LocalDate first = row.month(SourceColumn.EARLIEST_CR_LINE);
          LocalDate issued = row.month(SourceColumn.ISSUE_D);
          YearMonth applied = issued == null ? asOf : YearMonth.from(issued);
          if (first == null || applied == null) {
            return Double.NaN;
          }
          double age = (double) YearMonth.from(first).until(applied, ChronoUnit.MONTHS);
          return age < -DECADE_MONTHS ? age + CENTURY_MONTHS : Math.max(0, age);
        },
        "CASE WHEN %1$s < -%3$d THEN %1$s + %2$d WHEN %1$s < 0 THEN 0 ELSE %1$s END"
            .formatted(months, CENTURY_MONTHS, DECADE_MONTHS));
  }

  private static double value(LoanRow row, SourceColumn column) {
    BigDecimal number = row.number(column);
    return number == null ? Double.NaN : number.doubleValue();
  }

  private static String cast(Object expression) {
    return "CAST(%s AS DOUBLE)".formatted(expression);
  }
}
