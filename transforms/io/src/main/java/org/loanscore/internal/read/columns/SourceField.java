package org.loanscore.internal.read.columns;

import java.math.BigDecimal;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.ColumnRule;
import org.loanscore.internal.rules.Field;
import org.loanscore.internal.values.Dialect;
import org.loanscore.internal.values.Months;
import org.loanscore.internal.values.Numbers;
import org.loanscore.internal.values.Spelling;
import org.loanscore.internal.values.Text;
import org.loanscore.internal.values.UnreadableValue;
import org.loanscore.internal.values.ValueKind;
import org.loanscore.options.ReadSettings.DecimalMark;

/** A column of the source, as a mapping's condition sees it: a number, a date or else text. */
record SourceField(String name, int cell, Dialect dialect, Set<String> nulls)
    implements Field<IntFunction<@Nullable Object>> {
  @Override
  public @Nullable String text(IntFunction<@Nullable Object> cells) {
    Object value = cells.apply(cell);
    String text =
        value instanceof Number
            ? inDialect(value.toString())
            : Text.trim(Objects.toString(value, ""));
    boolean isMissing =
        Spelling.isMissing(ValueKind.ID, text)
            || (!nulls.isEmpty() && nulls.contains(ColumnRule.key(text)));
    return isMissing ? null : text;
  }

  @Override
  public String key(String text) {
    BigDecimal number = number(text);
    return number == null ? text.toLowerCase(Locale.ROOT) : Spelling.plain(number);
  }

  @Override
  public String spell(String stated) {
    return Numbers.parse(stated, DecimalMark.POINT) == null ? stated.strip() : inDialect(stated);
  }

  @Override
  public String order() {
    return "numbers or dates";
  }

  /** A date is its day as Excel counts them, which is how some files hold it. */
  @Override
  public BigDecimal rank(String text) throws UnreadableValue {
    BigDecimal number = number(text);
    try {
      return number != null
          ? number
          : BigDecimal.valueOf(
              ChronoUnit.DAYS.between(Months.EXCEL_DAY_ZERO, Months.day(text, dialect.dates())));
    } catch (UnreadableValue e) {
      throw new UnreadableValue(
          "compares a value of %s that is neither a number nor a date".formatted(name));
    }
  }

  private @Nullable BigDecimal number(String text) {
    return text.length() < 100
        ? Numbers.parse(
            text.endsWith("%") ? text.substring(0, text.length() - 1) : text, dialect.decimalMark())
        : null;
  }

  private String inDialect(String number) {
    return dialect.decimalMark() == DecimalMark.COMMA ? number.replace('.', ',') : number;
  }
}
