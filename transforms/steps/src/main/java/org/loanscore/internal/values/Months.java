package org.loanscore.internal.values;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.time.YearMonth;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.lang3.ObjectUtils;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.DatePattern;
import org.loanscore.options.ReadSettings.DateOrder;

/** Reads a month from the ways it gets written. */
public final class Months {
  public static final LocalDate EXCEL_DAY_ZERO = LocalDate.of(1899, 12, 30);
  private static final LocalDate SAS_DAY_ZERO = LocalDate.of(1960, 1, 1);

  /** Loan systems write this for an end that is open. */
  private static final LocalDate NO_END = LocalDate.of(9999, 12, 31);

  private static final Pattern TIME =
      Pattern.compile(
          "(?i)[ T:]\\d\\d?:\\d\\d(:\\d\\d([.,]\\d+)?)?\\p{Zs}?([AP]M)? ?(Z|UTC|[-+]\\d\\d(:?\\d\\d)?)?$");
  private static final Pattern WEEKDAY =
      Pattern.compile("(?i)^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\\.?,? ");

  /** SAS and Stata write 01JAN2014 and 2014m1. */
  private static final Pattern SEPARATORS =
      Pattern.compile("(?i)[-/., ']+|(?<=^\\d{4})m(?=\\d)|(?<=\\d)(?=[a-z])|(?<=[a-z]{3})(?=\\d)");

  private static final Pattern NUMBER = Pattern.compile("\\d{1,4}");

  /** Up to 2050. A larger number is likelier a month and its year, as in 62014. */
  private static final Pattern EXCEL_DAYS = Pattern.compile("((?:[1-4]\\d|5[0-4])\\d{3})([.,]0+)?");

  private static final Pattern SAS_DAYS = Pattern.compile("(-?\\d{1,5})([.,]0+)?");
  private static final Pattern YEAR = Pattern.compile("((?:19|20)\\d\\d)([.,]0+)?");
  private static final Pattern COMPACT = Pattern.compile("^(\\d{4})(\\d\\d)(\\d\\d)?$");

  /** Milliseconds since 1970, as pandas writes a date in JSON. */
  private static final Pattern MILLISECONDS = Pattern.compile("-?\\d{5,8}00000");

  private static final long DAY_MILLISECONDS = 86_400_000;

  /** Two-digit years below this are in the 2000s. */
  private static final int CENTURY_PIVOT = 50;

  private Months() {}

  static YearMonth read(String cell, DateStyle style, boolean yearWillDo) throws UnreadableValue {
    String text = style.day(cell);
    for (DatePattern pattern : style.patterns()) {
      YearMonth month =
          ObjectUtils.getFirstNonNull(
              () -> pattern.read(text), () -> pattern.read(TIME.matcher(text).replaceFirst("")));
      if (month != null) {
        return inRange(month);
      }
    }
    Matcher year = YEAR.matcher(text);
    if (yearWillDo && !style.sasDays() && year.matches()) {
      return YearMonth.of(Integer.parseInt(year.group(1)), 1);
    }
    LocalDate date = date(text, style.order(), style.sasDays());
    if (date == null) {
      throw notAMonth();
    }
    // A source whose dates have a pattern has real days, also when it is saved with typed dates.
    boolean isTypedDay = !style.patterns().isEmpty() && text.startsWith(date.toString());
    if (date.getDayOfMonth() != 1 && !style.fullDates() && !isTypedDay) {
      throw new UnreadableValue(
          "is not the first of a month, so a spreadsheet may have changed it; see --dateOrder, or"
              + " state the dates' pattern in a --mapping");
    }
    return inRange(YearMonth.from(date));
  }

  /** A date with its day, for a column in which any day is as likely as the first. */
  public static LocalDate day(String cell, DateStyle style) throws UnreadableValue {
    String text = cell.length() < 100 ? style.day(cell) : "";
    LocalDate date =
        style.patterns().stream()
            .map(pattern -> pattern.readDay(text))
            .filter(Objects::nonNull)
            .findFirst()
            .orElse(null);
    if (date == null && style.order() != null) {
      date = date(text, style.order(), style.sasDays());
    } else if (date == null) {
      date = date(text, DateOrder.DAY_FIRST, style.sasDays());
      LocalDate other = date(text, DateOrder.MONTH_FIRST, style.sasDays());
      if (date != null && other != null && !date.equals(other)) {
        throw new UnreadableValue("may have its day or its month first; see --dateOrder");
      }
      date = date == null ? other : date;
    }
    if (date == null) {
      throw new UnreadableValue("is not a date such as 2015-12-31");
    }
    if (!date.equals(NO_END) && !isPlausible(date.getYear())) {
      throw new UnreadableValue(
          "is not a date from 1900 to 2199; if it stands for none, add it to the mapping's nulls");
    }
    return date;
  }

  /** The date that a text spells, or null if it spells none. A month is its first day. */
  public static @Nullable LocalDate date(String text, @Nullable DateOrder order, boolean sasDays) {
    Matcher days = (sasDays ? SAS_DAYS : EXCEL_DAYS).matcher(text);
    if (days.matches()) {
      return (sasDays ? SAS_DAY_ZERO : EXCEL_DAY_ZERO).plusDays(Integer.parseInt(days.group(1)));
    }
    if (MILLISECONDS.matcher(text).matches() && Long.parseLong(text) % DAY_MILLISECONDS == 0) {
      return LocalDate.ofEpochDay(Long.parseLong(text) / DAY_MILLISECONDS);
    }
    List<String> parts = parts(COMPACT.matcher(text).replaceFirst("$1-$2-$3"));
    List<String> numbers = parts.stream().filter(NUMBER.asMatchPredicate()).toList();
    int named = parts.stream().mapToInt(Months::named).max().orElse(0);
    if (named > 0 && numbers.size() == parts.size() - 1 && numbers.size() == 1) {
      return date(numbers.get(0), named, 1); // Dec-2011, Dec-11, and Excel's 11-Dec and 7-Jun.
    }
    if (named > 0 && numbers.size() == parts.size() - 1 && numbers.size() == 2) {
      int year = numbers.get(0).length() == 4 ? 0 : 1;
      return date(numbers.get(year), named, Integer.parseInt(numbers.get(1 - year)));
    }
    if (numbers.size() != parts.size() || parts.size() < 2 || parts.size() > 3) {
      return null;
    }
    int first = Integer.parseInt(parts.get(0));
    int second = Integer.parseInt(parts.get(1));
    if (parts.get(0).length() == 4) {
      return date(parts.get(0), second, parts.size() == 3 ? Integer.parseInt(parts.get(2)) : 1);
    }
    if (parts.size() == 2) {
      return parts.get(1).length() == 4 ? date(parts.get(1), first, 1) : null;
    }
    boolean dayFirst = order == null ? first == 1 : order == DateOrder.DAY_FIRST;
    return date(parts.get(2), dayFirst ? second : first, dayFirst ? first : second);
  }

  private static @Nullable LocalDate date(String yearText, int month, int day) {
    int year = Integer.parseInt(yearText);
    if (yearText.length() <= 2) {
      year += year < CENTURY_PIVOT ? 2000 : 1900;
    }
    try {
      return LocalDate.of(year, month, day);
    } catch (DateTimeException e) {
      return null;
    }
  }

  private static List<String> parts(String text) {
    String date = WEEKDAY.matcher(TIME.matcher(text).replaceFirst("")).replaceFirst("");
    return SEPARATORS.splitAsStream(date).toList();
  }

  private static int named(String part) {
    String upper = part.toUpperCase(Locale.ROOT);
    for (Month month : Month.values()) {
      if (upper.length() >= 3 && month.name().startsWith(upper)) {
        return month.getValue();
      }
    }
    return 0;
  }

  private static YearMonth inRange(YearMonth month) throws UnreadableValue {
    if (!isPlausible(month.getYear())) {
      throw notAMonth();
    }
    return month;
  }

  private static boolean isPlausible(int year) {
    return year >= 1900 && year <= 2199;
  }

  private static UnreadableValue notAMonth() {
    return new UnreadableValue("is not a month such as Dec-2015");
  }
}
