package org.loanscore.internal.mapping;

import java.io.Serializable;
import java.text.ParsePosition;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.YearMonth;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeFormatterBuilder;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalAccessor;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** A way of writing dates, in {@link DateTimeFormatter}'s letters. */
public record DatePattern(String letters) implements Serializable {
  private static final Map<String, DateTimeFormatter> FORMATTERS = new ConcurrentHashMap<>();
  private static final ZonedDateTime TRIAL = ZonedDateTime.parse("2014-03-25T10:20:30Z");

  /** Whether the letters are valid, and show a year and a month. */
  boolean isUsable() {
    try {
      // D and Y are the day of the year and the week's year, which nobody means.
      return !letters.replaceAll("'[^']*'", "").matches("(?s).*[DY].*")
          && YearMonth.from(TRIAL).equals(read(formatter().format(TRIAL)));
    } catch (IllegalArgumentException | DateTimeException e) {
      return false;
    }
  }

  /** The month of a date, or null if it is not written this way. */
  public @Nullable YearMonth read(String text) {
    LocalDate day = nearestDay(text);
    return day == null ? null : YearMonth.from(day);
  }

  /** The same with its day, which is the first if the pattern has none. */
  public @Nullable LocalDate readDay(String text) {
    LocalDate day = nearestDay(text);
    if (day == null) {
      return null;
    }
    TemporalAccessor written = formatter().parseUnresolved(padded(text), new ParsePosition(0));
    boolean isMoved =
        written.isSupported(ChronoField.DAY_OF_MONTH)
            && written.getLong(ChronoField.DAY_OF_MONTH) != day.getDayOfMonth();
    return isMoved ? null : day;
  }

  /** Java reads 31 February as that month's last day, which will do for a month. */
  private @Nullable LocalDate nearestDay(String text) {
    try {
      TemporalAccessor parsed = formatter().parse(padded(text));
      LocalDate day =
          YearMonth.from(parsed)
              .atDay(
                  parsed.isSupported(ChronoField.DAY_OF_MONTH)
                      ? parsed.get(ChronoField.DAY_OF_MONTH)
                      : 1);
      boolean lastCentury = day.getYear() >= 2050 && !letters.matches("(?s).*(yyyy|uuuu).*");
      return lastCentury ? day.minusYears(100) : day;
    } catch (DateTimeException e) {
      return null;
    }
  }

  /** Such a date loses its leading zero in any tool that takes it for a number. */
  private boolean isOneNumber() {
    return letters.matches("[dMyu]+") && !letters.contains("MMM");
  }

  private String widened() {
    return letters.replaceFirst("^([dM])(?!\\1)", "$1$1");
  }

  private String padded(String text) {
    if (!isOneNumber()) {
      return text;
    }
    String digits = text.replaceFirst("[.,]0+$", "");
    return digits.length() == widened().length() - 1 && widened().matches("[dM].*")
        ? "0" + digits
        : digits;
  }

  private DateTimeFormatter formatter() {
    return FORMATTERS.computeIfAbsent(
        letters,
        pattern ->
            new DateTimeFormatterBuilder()
                .parseCaseInsensitive()
                .appendPattern(isOneNumber() ? widened() : pattern)
                .toFormatter(Locale.US));
  }
}
