package org.loanscore.internal.values;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.Unit;
import org.loanscore.options.ReadSettings.DecimalMark;

/** Gives a value one spelling, so that nothing downstream depends on how a file was saved. */
public final class Spelling {
  public static final String NONE = "None";

  private static final int MAX_FREE_TEXT_LENGTH = 4000;
  private static final int MAX_VALUE_LENGTH = 128;
  private static final Pattern NUMERIC_ID = Pattern.compile("[1-9].*[^0-9].*");

  /**
   * What pandas, SAS, Stata, MySQL and Power BI write for nothing, and a person might as a title.
   */
  private static final Pattern MISSING_UNLESS_FREE =
      Pattern.compile("None|NaT|Null|\\.[A-Za-z_]?|\\((null|NULL|Blank)\\)|#NULL!");

  private static final Pattern NO_DATE = Pattern.compile("0([.,]0+)?|0000-00-00( 00:00:00)?");

  private Spelling() {}

  /** The value of a cell, or null if it is missing. */
  public static @Nullable String of(ValueKind kind, String cell, Dialect dialect)
      throws UnreadableValue {
    boolean free = kind == ValueKind.FREE_TEXT;
    String text = free ? cell : Text.trim(cell);
    if (isMissing(kind, text) || (dialect.writesNone() && text.equals(NONE))) {
      return null;
    }
    int limit = free ? MAX_FREE_TEXT_LENGTH : MAX_VALUE_LENGTH;
    if (text.length() > limit) {
      throw new UnreadableValue("is longer than the limit of " + limit + " characters");
    }
    return switch (kind.type()) {
      case TEXT -> text(kind, text, dialect);
      case MONTH -> Months.read(text, dialect.dates(), kind == ValueKind.FIRST_CREDIT).toString();
      case DECIMAL, COUNT -> {
        BigDecimal number = number(kind, text, dialect);
        yield number == null ? null : plain(number);
      }
    };
  }

  /** As {@link #of}, for a value that may be a number or a date already. */
  public static @Nullable String ofTyped(ValueKind kind, @Nullable Object value, Dialect dialect)
      throws UnreadableValue {
    if (value instanceof Number) {
      String digits = value instanceof BigDecimal exact ? plain(exact) : value.toString();
      return of(kind, digits, dialect.with(DecimalMark.POINT));
    }
    Object cell = value instanceof LocalDate date ? YearMonth.from(date) : value;
    return cell == null ? null : of(kind, cell.toString(), dialect);
  }

  /** Whether a trimmed cell stands for no value. */
  public static boolean isMissing(ValueKind kind, String text) {
    if (Text.isMissing(text)) {
      return true;
    }
    // NONE is one of Lending Club's kinds of home ownership.
    boolean isText = kind == ValueKind.FREE_TEXT || (kind == ValueKind.HOME && text.equals(NONE));
    return (!isText
            && "N.(#".indexOf(text.charAt(0)) >= 0
            && MISSING_UNLESS_FREE.matcher(text).matches())
        || (kind.type() == ValueKind.Type.MONTH && NO_DATE.matcher(text).matches());
  }

  /** Without exponent or trailing zeros, unless that would take a page. */
  public static String plain(BigDecimal number) {
    BigDecimal stripped = number.stripTrailingZeros();
    return Math.abs(stripped.scale()) > 200 ? stripped.toString() : stripped.toPlainString();
  }

  private static String text(ValueKind kind, String text, Dialect dialect) throws UnreadableValue {
    return switch (kind) {
      case FREE_TEXT -> text;
      case ID -> id(text, dialect.decimalMark());
      case TERM -> Quantities.term(text, dialect.units().get(kind));
      case EMPLOYMENT -> Quantities.employment(text, dialect);
      default -> Vocabulary.spell(kind, text);
    };
  }

  private static @Nullable BigDecimal number(ValueKind kind, String text, Dialect dialect)
      throws UnreadableValue {
    if (kind.units().contains(Unit.PERCENT)) {
      return Quantities.percent(kind, text, dialect);
    }
    BigDecimal number = Numbers.read(text, dialect.decimalMark());
    return switch (kind) {
      case COUNT -> Quantities.count(number);
      case MONTHS_SINCE -> Quantities.monthsSince(number);
      case CREDIT_SCORE -> Quantities.creditScore(number);
      default -> Quantities.amount(number, dialect.units().get(kind));
    };
  }

  /** Text, unless a tool has treated it as a number: 68407277.0, 1e+05. */
  private static String id(String text, DecimalMark mark) throws UnreadableValue {
    BigDecimal number = NUMERIC_ID.matcher(text).matches() ? Numbers.parse(text, mark) : null;
    // Excel and R write an exponent with its sign; 12e34 is somebody's hexadecimal id.
    boolean bareExponent = text.matches("\\d+[eE]\\d+");
    if (number == null || !Numbers.isWhole(number) || bareExponent) {
      return text;
    }
    if (wasRounded(text, number)) {
      throw new UnreadableValue(
          "was rounded by a spreadsheet, as in 1.00023E+11, and has lost digits; export the column as text");
    }
    return plain(number);
  }

  /** Excel keeps six digits of a long number. R writes 1e+05 only where that is exact. */
  private static boolean wasRounded(String text, BigDecimal number) {
    int digits = number.precision() - number.scale();
    boolean isShortened = number.precision() <= 6 && (text.contains("E+") || digits >= 12);
    return number.scale() < 0 && (isShortened || digits > 15);
  }
}
