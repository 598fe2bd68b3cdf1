package org.loanscore.internal.values;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.options.ReadSettings.DecimalMark;

/** Gives a value of an {@link Extra} its one spelling. */
public final class ExtraValues {
  /** The places that the lake's tables keep. */
  public static final int DECIMALS = 6;

  private static final Set<String> TRUE = Set.of("true", "t", "yes", "y", "1", "1.0");
  private static final Set<String> FALSE = Set.of("false", "f", "no", "n", "0", "0.0");

  private ExtraValues() {}

  /** The value of a cell, which may be a number or a date already, or null if it is missing. */
  public static @Nullable String spell(Extra.Type type, @Nullable Object cell, Dialect dialect)
      throws UnreadableValue {
    String text = cell == null ? "" : Text.trim(cell.toString());
    ValueKind kind =
        switch (type) {
          case TEXT -> ValueKind.FREE_TEXT;
          case DATE -> ValueKind.MONTH;
          case ID, BOOLEAN -> ValueKind.ID;
          case INTEGER, DECIMAL -> ValueKind.NUMBER;
        };
    if (Spelling.isMissing(kind, text)) {
      return null;
    }
    return switch (type) {
      case TEXT -> Spelling.of(kind, text, dialect);
      case ID -> Spelling.ofTyped(kind, cell, dialect);
      case DATE -> Months.day(text, dialect.dates()).toString();
      case BOOLEAN -> truth(text.toLowerCase(Locale.ROOT));
      case INTEGER ->
          whole(text, cell instanceof Number ? DecimalMark.POINT : dialect.decimalMark());
      case DECIMAL -> {
        String number =
            Spelling.ofTyped(
                kind, text.endsWith("%") ? text.substring(0, text.length() - 1) : cell, dialect);
        yield number == null
            ? null
            : Spelling.plain(new BigDecimal(number).setScale(DECIMALS, RoundingMode.HALF_UP));
      }
    };
  }

  /** A date from its spelling. {@link LocalDate#parse} takes many times as long. */
  public static LocalDate date(String spelled) {
    if (spelled.length() != 10 || spelled.charAt(4) != '-' || spelled.charAt(7) != '-') {
      return LocalDate.parse(spelled);
    }
    return LocalDate.of(
        Integer.parseInt(spelled, 0, 4, 10),
        Integer.parseInt(spelled, 5, 7, 10),
        Integer.parseInt(spelled, 8, 10, 10));
  }

  private static String whole(String text, DecimalMark mark) throws UnreadableValue {
    BigDecimal number = text.length() < 100 ? Numbers.parse(text, mark) : null;
    if (number == null || !Numbers.isWhole(number) || number.toBigInteger().bitLength() > 62) {
      throw new UnreadableValue("is not a whole number of at most 18 digits");
    }
    return Spelling.plain(number);
  }

  private static String truth(String word) throws UnreadableValue {
    if (!TRUE.contains(word) && !FALSE.contains(word)) {
      throw new UnreadableValue("is none of true, yes, y, 1, false, no, n and 0");
    }
    return String.valueOf(TRUE.contains(word));
  }
}
