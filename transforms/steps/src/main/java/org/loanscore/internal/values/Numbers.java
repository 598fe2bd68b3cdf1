package org.loanscore.internal.values;

import java.math.BigDecimal;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.loanscore.options.ReadSettings.DecimalMark;

/** Reads numbers as spreadsheets and data tools write them, exactly. */
public final class Numbers {
  /** Three such amounts still add up inside DECIMAL(14,2). */
  private static final BigDecimal LIMIT = new BigDecimal("1e11");

  private static final Pattern DECORATION = Pattern.compile("(?i)US\\$|USD|[$€£]");
  private static final Pattern GROUP_SPACE =
      Pattern.compile("(?<=\\d)[\\p{Zs}'’](?=\\d{3}(?!\\d))");
  private static final Pattern WITH_POINT = grammar(",", "\\.");
  private static final Pattern WITH_COMMA = grammar("\\.", ",");

  private Numbers() {}

  private static Pattern grammar(String group, String mark) {
    return Pattern.compile(
        "(?:(?:[1-9]\\d{0,2}(?:%1$s\\d{3})+|\\d+)(?:%2$s\\d*)?|%2$s\\d+)(?:[eE][-+]?\\d{1,2})?"
            .formatted(group, mark));
  }

  /** The number in a trimmed cell, or null if it is not one under this decimal mark. */
  public static @Nullable BigDecimal parse(String text, DecimalMark mark) {
    String bare = Text.trim(DECORATION.matcher(text).replaceFirst(""));
    if (bare.equals("-") && !text.equals("-")) {
      return BigDecimal.ZERO; // Excel's accounting format.
    }
    boolean bracketed = bare.startsWith("(") && bare.endsWith(")");
    boolean minus = bare.startsWith("-") || bare.startsWith("−");
    if (bracketed || minus || bare.startsWith("+")) {
      bare = Text.trim(bare.substring(1, bare.length() - (bracketed ? 1 : 0)));
    }
    boolean point = mark == DecimalMark.POINT;
    String group = point ? "," : ".";
    bare = GROUP_SPACE.matcher(bare).replaceAll(group);
    if (!(point ? WITH_POINT : WITH_COMMA).matcher(bare).matches()) {
      return null;
    }
    BigDecimal number = new BigDecimal(bare.replace(group, "").replace(',', '.'));
    return bracketed || minus ? number.negate() : number;
  }

  public static BigDecimal read(String text, DecimalMark mark) throws UnreadableValue {
    BigDecimal number = parse(text, mark);
    if (number == null) {
      throw new UnreadableValue(
          parse(text, other(mark)) == null
              ? "is not a number"
              : "has another decimal mark than the rest of the file; see --decimalMark");
    }
    return withinLimit(number);
  }

  static BigDecimal withinLimit(BigDecimal number) throws UnreadableValue {
    if (number.abs().compareTo(LIMIT) >= 0) {
      throw new UnreadableValue("is past the limit of 11 whole digits");
    }
    return number;
  }

  static boolean isWhole(BigDecimal number) {
    return number.stripTrailingZeros().scale() <= 0;
  }

  static DecimalMark other(DecimalMark mark) {
    return mark == DecimalMark.POINT ? DecimalMark.COMMA : DecimalMark.POINT;
  }
}
