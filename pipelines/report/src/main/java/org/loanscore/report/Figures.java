package org.loanscore.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.groups.NameLargestGroups;
import org.loanscore.options.Policy;
import org.loanscore.records.JoinedLoan;
import org.loanscore.records.LoanRow;
import org.loanscore.records.LoanScore;
import org.loanscore.records.RatedLoan;
import org.loanscore.records.SourceColumn;
import org.loanscore.score.ScoreLoans;

/** All that the report knows of any part of the input. Parts merge, in any order, to the whole. */
final class Figures implements Serializable {
  /** The loans of one issue year and grade, which the page's filters choose among. */
  record Slice(String year, String grade) implements Serializable {
    static Slice of(String year, @Nullable String grade) {
      String named = grade == null ? Dimension.MISSING : grade;
      return new Slice(year, Dimension.GRADE.isUnusual(named) ? Dimension.OTHERS : named);
    }
  }

  private final Map<Slice, Portfolio> slices = new HashMap<>();
  private final Problems problems = new Problems();

  /** By an extra column, and then by its value. The filters do not apply to these. */
  private final Map<String, Map<String, GroupTotals>> byExtras = new TreeMap<>();

  static Figures of(Iterable<Figures> parts) {
    Figures merged = new Figures();
    parts.forEach(merged::merge);
    return merged;
  }

  Problems problems() {
    return problems;
  }

  void addLoan(LoanRow row, SourceColumn amountColumn) {
    Slice slice = Slice.of(Dimension.YEAR.groupOf(row), row.text(SourceColumn.GRADE));
    portfolio(slice).add(Facts.of(row, amountColumn));
  }

  void addToGroups(LoanRow row, SourceColumn amountColumn, List<String> extras) {
    Facts loan = Facts.of(row, amountColumn);
    extras.forEach(
        column -> group(column, NameLargestGroups.groupOf(row.extras(), column)).add(loan));
  }

  private GroupTotals group(String column, String value) {
    return byExtras
        .computeIfAbsent(column, any -> new HashMap<>())
        .computeIfAbsent(value, any -> new GroupTotals(null, null, null));
  }

  void writeExtras(ObjectNode json) {
    byExtras.forEach(
        (column, groups) -> {
          ArrayNode list = json.withObjectProperty("by_extra").putArray(column);
          groups.entrySet().stream()
              .sorted(Map.Entry.comparingByKey(NameLargestGroups.ORDER))
              .forEach(
                  group -> group.getValue().writeTo(list.addObject().put("name", group.getKey())));
        });
  }

  void addScore(RatedLoan rated, @Nullable Policy compared) {
    JoinedLoan loan = rated.loan();
    String year = Integer.toString(loan.loan().issueDate().getYear());
    Slice slice = Slice.of(year, loan.customer().grade());
    Scores scores = portfolio(slice).scores();
    Optional<LoanScore> score = Optional.ofNullable(rated.score());
    if (score.isPresent()) {
      scores.add(slice.grade(), score.get());
    }
    if (compared != null && loan.repayment() != null) {
      scores.addComparison(loan, score, ScoreLoans.score(loan, compared));
    }
  }

  private Portfolio portfolio(Slice slice) {
    return slices.computeIfAbsent(slice, any -> new Portfolio());
  }

  private void merge(Figures other) {
    other.slices.forEach((slice, portfolio) -> portfolio(slice).merge(portfolio));
    problems.merge(other.problems);
    other.byExtras.forEach(
        (column, groups) -> groups.forEach((value, totals) -> group(column, value).merge(totals)));
  }

  /** The loans of a year and a grade; null stands for all. */
  Portfolio select(@Nullable String year, @Nullable String grade) {
    Portfolio selected = new Portfolio();
    slices.forEach(
        (slice, portfolio) -> {
          if ((year == null || year.equals(slice.year()))
              && (grade == null || grade.equals(slice.grade()))) {
            selected.merge(portfolio);
          }
        });
    return selected;
  }

  /** The number of loans in each year, or in each grade. */
  Map<String, Long> loansBy(Function<Slice, String> part) {
    Map<String, Long> loans = new TreeMap<>();
    slices.forEach((slice, each) -> loans.merge(part.apply(slice), each.loans(), Long::sum));
    return loans;
  }
}
