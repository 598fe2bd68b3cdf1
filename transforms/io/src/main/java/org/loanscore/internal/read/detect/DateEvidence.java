package org.loanscore.internal.read.detect;

import java.time.LocalDate;
import java.util.ArrayList;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.DatePattern;
import org.loanscore.internal.values.DateStyle;
import org.loanscore.internal.values.Months;
import org.loanscore.options.ReadSettings.DateOrder;

/** What a sample of a file's dates shows about how they are written, and whether they are real. */
final class DateEvidence {
  private static final Pattern DAY_COUNT = Pattern.compile("(\\d{4,5})([.,]0+)?");

  // 1980 to 2029, in days since 1960. As Excel counts, these would be loans of before 1970.
  private static final int FIRST_SAS_DAY = 7305;
  private static final int LAST_SAS_DAY = 25_568;

  private static final Pattern MONTH_THEN_YEAR =
      Pattern.compile("(0?[1-9]|1[0-2])(19[5-9]|20[0-4])\\d([.,]0+)?");

  /** Midnight on the first of a month, as a time zone further west shows it. */
  private static final Pattern EVENING =
      Pattern.compile(".*[ T](1\\d|2[0-3]):[03]0(?!:[1-9]|:0[1-9]).*");

  private final List<String> dates;
  private final boolean sasDays;
  private final boolean utcMidnights;
  private final boolean monthThenYear;

  /** Takes the dates of issue and payment, and those of first credit lines, of any age. */
  DateEvidence(List<String> loanDates, List<String> creditLines, boolean hasTimestamps) {
    List<String> written =
        Stream.concat(loanDates.stream(), creditLines.stream()).distinct().toList();
    this.utcMidnights = hasTimestamps && areMidnights(written);
    this.monthThenYear = areMonthThenYear(written);
    DateStyle days = new DateStyle(null, false, false, utcMidnights, List.of());
    this.dates =
        written.stream()
            .map(days::day)
            .map(day -> hasTimestamps ? day.replaceFirst("(?<=^\\d{4}-\\d\\d-\\d\\d)T.*", "") : day)
            .toList();
    this.sasDays =
        loanDates.isEmpty()
            ? dates.size() > 1 && dates.stream().allMatch(DateEvidence::isFirstInSasDays)
            : loanDates.stream().allMatch(DateEvidence::isLoanDateInSasDays);
  }

  /** The style, with what the user stated first. */
  DateStyle style(DateStyle stated) {
    if (!stated.patterns().isEmpty() || monthThenYear) {
      return new DateStyle(
          stated.order(),
          false,
          false,
          utcMidnights,
          stated.patterns().isEmpty() ? List.of(new DatePattern("MMyyyy")) : stated.patterns());
    }
    DateOrder order = stated.order();
    if (order == null) {
      order = better(List::size);
    }
    boolean orderIsSure =
        order != null || read(DateOrder.DAY_FIRST).equals(read(DateOrder.MONTH_FIRST));
    boolean fullDates = orderIsSure && areReal(order);
    if (stated.order() == null && !fullDates) {
      order = better(read -> (int) read.stream().filter(d -> d.getDayOfMonth() == 1).count());
    }
    return new DateStyle(order, fullDates, sasDays, utcMidnights, List.of());
  }

  /** As Excel's days, such numbers would all end in 19 or 20 and two more digits, ages apart. */
  private static boolean areMonthThenYear(List<String> dates) {
    List<String> fitting = dates.stream().filter(MONTH_THEN_YEAR.asMatchPredicate()).toList();
    return 10 * fitting.size() >= 9 * dates.size()
        && fitting.stream().anyMatch(date -> date.charAt(0) != '4');
  }

  /**
   * Spark stores a date's local midnight as UTC: at one time of day, or two with summer time. A
   * column that does not say it is UTC must show it, by falling on the eves of firsts.
   */
  private static boolean areMidnights(List<String> dates) {
    List<Matcher> stamps =
        dates.stream().map(DateStyle.TIMESTAMP::matcher).filter(Matcher::matches).toList();
    IntSummaryStatistics hours =
        stamps.stream().mapToInt(stamp -> Integer.parseInt(stamp.group(2))).summaryStatistics();
    if (stamps.isEmpty()) {
      return true;
    }
    if (!stamps.stream().allMatch(DateStyle::isOnTheQuarter)
        || hours.getMax() - hours.getMin() > 2) {
      return false;
    }
    return stamps.stream()
            .map(stamp -> Months.date(stamp.group(1), null, false))
            .allMatch(date -> date != null && date.plusDays(1).getDayOfMonth() == 1)
        || (hours.getMax() > 12 && stamps.stream().noneMatch(stamp -> stamp.group(4).isEmpty()));
  }

  /** The order under which the dates score higher, or null if neither does. */
  private @Nullable DateOrder better(ToIntFunction<List<LocalDate>> score) {
    int lead =
        score.applyAsInt(read(DateOrder.DAY_FIRST)) - score.applyAsInt(read(DateOrder.MONTH_FIRST));
    if (lead == 0) {
      return null;
    }
    return lead > 0 ? DateOrder.DAY_FIRST : DateOrder.MONTH_FIRST;
  }

  private List<LocalDate> read(@Nullable DateOrder order) {
    List<LocalDate> read = new ArrayList<>();
    for (String text : dates) {
      LocalDate date = Months.date(text, order, sasDays);
      boolean shifted =
          date != null && date.plusDays(1).getDayOfMonth() == 1 && EVENING.matcher(text).matches();
      if (date != null && !shifted) {
        read.add(date);
      }
    }
    return read;
  }

  /**
   * Excel makes 11 December of the current year out of Dec-11, so its dates share one year, and no
   * day is far past that year's last two digits. Swapping day and month makes January of all
   * firsts.
   */
  private boolean areReal(@Nullable DateOrder order) {
    List<LocalDate> full = read(order).stream().filter(d -> d.getDayOfMonth() != 1).toList();
    boolean notExcels =
        full.stream().map(LocalDate::getYear).distinct().count() > 1
            || full.stream().anyMatch(date -> date.getDayOfMonth() > date.getYear() % 100 + 1);
    return notExcels && 2 * full.stream().filter(d -> d.getDayOfYear() > 12).count() > full.size();
  }

  private static boolean isLoanDateInSasDays(String text) {
    Matcher days = DAY_COUNT.matcher(text);
    int count = days.matches() ? Integer.parseInt(days.group(1)) : 0;
    return count >= FIRST_SAS_DAY && count <= LAST_SAS_DAY;
  }

  private static boolean isFirstInSasDays(String text) {
    LocalDate date = text.matches("-?\\d{1,5}([.,]0+)?") ? Months.date(text, null, true) : null;
    return date != null && date.getDayOfMonth() == 1;
  }
}
