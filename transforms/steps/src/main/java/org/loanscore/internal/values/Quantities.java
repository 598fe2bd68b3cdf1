package org.loanscore.internal.values;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.Unit;
import org.loanscore.options.ReadSettings.DecimalMark;

/** Brings a number into its column's unit, and refuses one that the column cannot hold. */
final class Quantities {
  private static final Pattern DURATION =
      Pattern.compile(
          "(?i)(\\d{1,3}(?:[.,]\\d+)?)[\\p{Zs}_-]*(?:(m|mos?|mths?|months?)|(y|yrs?|years?))?");
  private static final Pattern DAYS = Pattern.compile("(?i)(\\d{1,5})(?:[.,]0+)?\\p{Zs}*(days?)?");
  private static final double DAYS_PER_MONTH = 365.25 / 12;
  private static final Pattern NEVER = Pattern.compile("-1|-9+|999+");
  private static final BigDecimal TWELVE = BigDecimal.valueOf(12);

  /** A bare term below this is far likelier years than months. */
  private static final int SHORTEST_BARE_TERM = 6;

  // Each is well above what real files have, and below a date's serial number.
  private static final int MAX_TERM = 600;
  private static final int MAX_COUNT = 999;
  private static final int MAX_RATE = 400;
  private static final int MAX_RATIO = 9999;

  private Quantities() {}

  static String term(String text, @Nullable Unit unit) throws UnreadableValue {
    Matcher days = DAYS.matcher(text);
    if (days.matches()
        && (unit == Unit.DAYS || days.group(2) != null)
        && Integer.parseInt(days.group(1)) > 0) {
      long months = Math.max(1, Math.round(Integer.parseInt(days.group(1)) / DAYS_PER_MONTH));
      return term(months + " months", null);
    }
    Matcher term = DURATION.matcher(text);
    if (!term.matches()) {
      throw new UnreadableValue("is not a number of months");
    }
    boolean bare = term.group(2) == null && term.group(3) == null;
    BigDecimal number = new BigDecimal(term.group(1).replace(',', '.'));
    BigDecimal months =
        (bare ? unit == Unit.YEARS : term.group(3) != null) ? number.multiply(TWELVE) : number;
    if (!Numbers.isWhole(months) || !isWithin(months, 1, MAX_TERM)) {
      throw new UnreadableValue("is not a number of months, from 1 to " + MAX_TERM);
    }
    if (bare && unit == null && months.intValue() < SHORTEST_BARE_TERM) {
      throw new UnreadableValue("may be years or months; state its unit in a --mapping");
    }
    return months.intValue() + " months";
  }

  /** As written, unless it is a number whose unit is known. */
  static String employment(String text, Dialect dialect) {
    Unit unit = dialect.units().get(ValueKind.EMPLOYMENT);
    BigDecimal number = unit == null ? null : Numbers.parse(text, dialect.decimalMark());
    if (number == null || number.signum() < 0) {
      return Vocabulary.spell(ValueKind.EMPLOYMENT, text);
    }
    int years = (int) (number.doubleValue() / (unit == Unit.MONTHS ? 12 : 1));
    return switch (years) {
      case 0 -> "< 1 year";
      case 1 -> "1 year";
      default -> years < 10 ? years + " years" : "10+ years";
    };
  }

  static BigDecimal amount(BigDecimal number, @Nullable Unit unit) throws UnreadableValue {
    if (unit == null) {
      return number;
    }
    return Numbers.withinLimit(
        switch (unit) {
          case MONTHLY -> number.multiply(TWELVE).setScale(2, RoundingMode.HALF_UP);
          case CENTS -> number.movePointLeft(2);
          case THOUSANDS -> number.movePointRight(3);
          default -> number;
        });
  }

  static BigDecimal count(BigDecimal number) throws UnreadableValue {
    if (!Numbers.isWhole(number) || !isWithin(number, 0, MAX_COUNT)) {
      throw new UnreadableValue("is not a count: a whole number from 0 to " + MAX_COUNT);
    }
    return number;
  }

  /** Null for a marker of "never", such as -1 or 999. A fraction is somebody's mean. */
  static @Nullable BigDecimal monthsSince(BigDecimal number) throws UnreadableValue {
    if (NEVER.matcher(Spelling.plain(number)).matches()) {
      return null;
    }
    return count(number.signum() < 0 ? number : number.setScale(0, RoundingMode.HALF_UP));
  }

  /** Null for 0, which bureaus give a borrower without a score. */
  static @Nullable BigDecimal creditScore(BigDecimal number) throws UnreadableValue {
    if (number.signum() != 0 && !isWithin(number, 250, 900)) {
      throw new UnreadableValue("is not a credit score, from 250 to 900");
    }
    return number.signum() == 0 ? null : number;
  }

  static BigDecimal percent(ValueKind kind, String text, Dialect dialect) throws UnreadableValue {
    boolean marked = text.endsWith("%");
    String digits = marked ? Text.trim(text.substring(0, text.length() - 1)) : text;
    boolean isRate = kind == ValueKind.RATE;
    // Rates have no thousands; and a tool that changes decimal marks leaves text such as 9.5%
    // alone.
    DecimalMark shown = digits.indexOf(',') < 0 ? DecimalMark.POINT : DecimalMark.COMMA;
    BigDecimal number = Numbers.read(digits, isRate || marked ? shown : dialect.decimalMark());
    Unit unit = dialect.units().get(kind);
    boolean fraction =
        unit == null ? isRate && number.abs().compareTo(BigDecimal.ONE) < 0 : unit == Unit.FRACTION;
    BigDecimal percent = fraction && !marked ? number.movePointRight(2) : number;
    // Lending Club writes an unknown ratio as -1.
    int most = isRate ? MAX_RATE : MAX_RATIO;
    if (!isWithin(percent, isRate ? 0 : -most, most)) {
      throw new UnreadableValue(
          "is not a percentage from 0 to "
              + most
              + (fraction && !marked
                  ? ", when read as a fraction like the rest of its column"
                  : ""));
    }
    return percent;
  }

  private static boolean isWithin(BigDecimal number, int least, int most) {
    return number.compareTo(BigDecimal.valueOf(least)) >= 0
        && number.compareTo(BigDecimal.valueOf(most)) <= 0;
  }
}
