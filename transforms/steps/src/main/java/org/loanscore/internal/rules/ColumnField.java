package org.loanscore.internal.rules;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.Unit;
import org.loanscore.internal.values.DateStyle;
import org.loanscore.internal.values.Dialect;
import org.loanscore.internal.values.Numbers;
import org.loanscore.internal.values.Spelling;
import org.loanscore.internal.values.UnreadableValue;
import org.loanscore.internal.values.ValueKind;
import org.loanscore.options.ReadSettings.DecimalMark;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;

/** One of our columns, as a rule sees it. */
record ColumnField(SourceColumn column) implements Field<LoanRow> {
  private static final Dialect STATED =
      new Dialect(
          DecimalMark.POINT,
          new DateStyle(null, true, false, false, List.of()),
          Map.of(ValueKind.TERM, Unit.MONTHS),
          false,
          false);

  /** Null unless one of our columns has this name. */
  static @Nullable ColumnField named(String name) {
    return Stream.of(SourceColumn.values())
        .filter(column -> column.toString().equalsIgnoreCase(name.strip()))
        .findFirst()
        .map(ColumnField::new)
        .orElse(null);
  }

  /** An id that was made from the row's values is none. */
  @Override
  public @Nullable String text(LoanRow row) {
    return column == SourceColumn.ID && !row.hasOwnId() ? null : row.text(column);
  }

  @Override
  public String key(String text) {
    return text.strip().toLowerCase(Locale.ROOT);
  }

  /** A limit may lie outside what the column can hold, and a rate is in percent however small. */
  @Override
  public String spell(String stated) throws UnreadableValue {
    try {
      return column.kind().isNumeric()
          ? Spelling.plain(Numbers.read(stated.strip().replaceFirst(" ?%$", ""), DecimalMark.POINT))
          : requireNonNullElse(Spelling.of(column.kind(), stated, STATED), stated);
    } catch (UnreadableValue e) {
      throw new UnreadableValue("has the value %s, which %s".formatted(stated, e.getMessage()));
    }
  }

  @Override
  public @Nullable String order() {
    return switch (column.kind()) {
      case MONTH, FIRST_CREDIT -> "dates";
      case GRADE, SUB_GRADE -> column.toString();
      case TERM, EMPLOYMENT -> "numbers";
      default -> column.kind().isNumeric() ? "numbers" : null;
    };
  }

  @Override
  public BigDecimal rank(String text) throws UnreadableValue {
    return switch (column.kind()) {
      case MONTH, FIRST_CREDIT -> Numbers.read(text.replace("-", "") + "01", DecimalMark.POINT);
      case GRADE, SUB_GRADE -> alphabetical(text);
      case TERM, EMPLOYMENT -> text.startsWith("<") ? BigDecimal.ZERO : leadingNumber(text);
      default -> new BigDecimal(text);
    };
  }

  private static BigDecimal alphabetical(String text) {
    StringBuilder digits = new StringBuilder("0.");
    text.chars().forEach(letter -> digits.append(100_000 + letter));
    return new BigDecimal(digits.toString());
  }

  private static BigDecimal leadingNumber(String text) throws UnreadableValue {
    int end = 0;
    while (end < text.length() && text.charAt(end) >= '0' && text.charAt(end) <= '9') {
      end++;
    }
    if (end == 0) {
      throw new UnreadableValue("is not a number");
    }
    return new BigDecimal(text.substring(0, end));
  }
}
