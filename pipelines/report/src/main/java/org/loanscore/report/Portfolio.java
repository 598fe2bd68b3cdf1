package org.loanscore.report;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.math.BigDecimal;
import java.util.EnumMap;
import java.util.Map;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.loanscore.internal.scoring.LoanState;
import org.loanscore.records.SourceColumn;

/** The figures of some loans, in total and by every dimension, and of their scores. */
final class Portfolio implements Serializable {
  private final Sketch amounts = new Sketch();
  private final Sketch rates = new Sketch();
  private final GroupTotals total = new GroupTotals(amounts, rates, null);
  private final Map<Dimension, Groups> groups = new EnumMap<>(Dimension.class);
  private final TreeSet<String> months = new TreeSet<>();
  private final Scores scores = new Scores();
  private BigDecimal balance = BigDecimal.ZERO;
  private BigDecimal lateBalance = BigDecimal.ZERO;

  Portfolio() {
    for (Dimension dimension : Dimension.values()) {
      groups.put(dimension, new Groups(dimension, /* nested= */ false));
    }
  }

  long loans() {
    return total.loans();
  }

  Scores scores() {
    return scores;
  }

  void add(Facts loan) {
    total.add(loan);
    balance = balance.add(loan.balance());
    if (loan.state() == LoanState.BEHIND) {
      lateBalance = lateBalance.add(loan.balance());
    }
    for (Groups each : groups.values()) {
      each.add(loan);
    }
    String month = loan.row().text(SourceColumn.ISSUE_D);
    if (month != null) {
      months.add(month);
    }
  }

  void merge(Portfolio other) {
    total.merge(other.total);
    balance = balance.add(other.balance);
    lateBalance = lateBalance.add(other.lateBalance);
    groups.forEach((dimension, each) -> each.merge(requireNonNull(other.groups.get(dimension))));
    months.addAll(other.months);
    scores.merge(other.scores);
  }

  /** Writes the figures that the plan's columns allow, with histograms fitted to the whole. */
  void writeTo(ObjectNode json, Portfolio whole, ReportPlan plan) {
    total.writeTo(json);
    if (Stream.of(SourceColumn.FUNDED_AMNT, SourceColumn.TOTAL_REC_PRNCP, SourceColumn.LOAN_STATUS)
        .allMatch(plan::has)) {
      json.put("balance", Decimals.plain(balance)).put("late_balance", Decimals.plain(lateBalance));
    }
    if (!months.isEmpty()) {
      json.put("first_month", months.first()).put("last_month", months.last());
    }
    Intervals.fitting(whole.amounts).write(amounts, json.putArray("amount_histogram"));
    Intervals.fitting(whole.rates).write(rates, json.putArray("rate_histogram"));
    ObjectNode by = json.putObject("by");
    groups.forEach(
        (dimension, each) -> {
          if (plan.has(dimension.column())) {
            each.writeTo(by);
          }
        });
    if (plan.canScore()) {
      scores.writeTo(json.putObject("scores"), whole.scores, plan.policy());
    }
  }
}
