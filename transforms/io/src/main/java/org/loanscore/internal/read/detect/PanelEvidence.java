package org.loanscore.internal.read.detect;

import static java.util.Objects.requireNonNullElse;

import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.read.rows.Layout;
import org.loanscore.internal.values.Months;
import org.loanscore.internal.values.Text;
import org.loanscore.options.ReadSettings.DateOrder;
import org.loanscore.records.SourceColumn;

/** Finds the column that shows a file to have a row for each loan and month. */
public final class PanelEvidence {
  private static final Pattern USUAL_NAME =
      Pattern.compile(
          "as.?(of|at).*|.*report(ing)?.?(month|period).*|report.?date|.*snapshot.*|cut.?off.*|period|month|act_period");

  static final String PANEL = "a panel, with a row for each loan and month";

  private PanelEvidence() {}

  /** The name of a column of dates that differ among the rows of each repeated loan id. */
  static Optional<String> monthColumn(Layout layout, List<List<String>> sample) {
    Integer id = layout.located().get(SourceColumn.ID);
    if (id == null) {
      return Optional.empty();
    }
    List<List<String>> rows =
        sample.stream().filter(row -> !Text.isMissing(Text.trim(row.get(id)))).distinct().toList();
    long loans = rows.stream().map(row -> row.get(id)).distinct().count();
    if (rows.size() < 4 || 4 * loans > 3L * rows.size()) {
      return Optional.empty();
    }
    return datedCells(layout, rows)
        .filter(
            cell ->
                10
                        * rows.stream()
                            .map(row -> List.of(row.get(id), row.get(cell)))
                            .distinct()
                            .count()
                    >= 9L * rows.size())
        .boxed()
        .min(Comparator.comparing(cell -> !hasUsualName(layout, cell)))
        .map(layout.written()::get);
  }

  /** The name of a column that may hold each row's month, though no loan need be there twice. */
  static Optional<String> likelyMonthColumn(Layout layout, List<List<String>> sample) {
    return datedCells(layout, sample)
        .filter(cell -> hasUsualName(layout, cell))
        .mapToObj(layout.written()::get)
        .max(Comparator.comparing(name -> name.matches("(?i).*(end|month).*")));
  }

  private static boolean hasUsualName(Layout layout, int cell) {
    return USUAL_NAME.matcher(layout.names().get(cell)).matches();
  }

  private static IntStream datedCells(Layout layout, List<List<String>> rows) {
    return IntStream.range(0, layout.width())
        .filter(cell -> !layout.located().containsValue(cell))
        .filter(
            cell ->
                !rows.isEmpty() && rows.stream().allMatch(row -> isDate(Text.trim(row.get(cell)))));
  }

  private static boolean isDate(String text) {
    return text.length() < 40
        && (text.matches("(0?[1-9]|1[0-2])(19|20)\\d\\d")
            || Months.date(text, DateOrder.DAY_FIRST, false) != null
            || Months.date(text, DateOrder.MONTH_FIRST, false) != null);
  }

  /** Names a panel, and the way to read it. */
  public static String warning(Object file, @Nullable String column) {
    return "%s %s %s, so each loan is there several times. Name the month's column in a --mapping, as in `columns: {as_of: %s}`."
        .formatted(
            file, column == null ? "may be" : "is", PANEL, requireNonNullElse(column, "Month"));
  }
}
