package org.loanscore.internal.values;

import java.io.Serializable;
import java.time.LocalDate;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.DatePattern;
import org.loanscore.options.ReadSettings.DateOrder;

/**
 * How one file writes its dates.
 *
 * @param order null where each date is to settle it, by its day being 1
 * @param fullDates whether a day other than the first is real, and not a spreadsheet's doing
 * @param sasDays whether a number counts days from 1960, as in SAS and Stata, and not as in Excel
 * @param utcMidnights whether a timestamp in the evening is a midnight further east, stored as UTC
 * @param patterns those of the mapping, which are tried first
 */
public record DateStyle(
    @Nullable DateOrder order,
    boolean fullDates,
    boolean sasDays,
    boolean utcMidnights,
    List<DatePattern> patterns)
    implements Serializable {
  public static final DateStyle MONTHS = new DateStyle(null, false, false, false, List.of());

  /** A timestamp of a typed format. Time zones differ from UTC by quarters of an hour. */
  public static final Pattern TIMESTAMP =
      Pattern.compile("(\\d{4}-\\d\\d-\\d\\d)T(\\d\\d):(\\d\\d:\\d\\d)(Z?)");

  /** The date that such a timestamp stands for; any other text stays as it is. */
  public String day(String text) {
    Matcher stamp = TIMESTAMP.matcher(text);
    if (!utcMidnights || !stamp.matches()) {
      return text;
    }
    LocalDate date = Months.date(stamp.group(1), null, false);
    boolean isEveningBefore = Integer.parseInt(stamp.group(2)) >= 10 && isOnTheQuarter(stamp);
    return date != null && isEveningBefore ? date.plusDays(1).toString() : stamp.group(1);
  }

  public static boolean isOnTheQuarter(Matcher stamp) {
    return stamp.group(3).matches("(00|15|30|45):00");
  }
}
