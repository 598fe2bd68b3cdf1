package org.loanscore.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.loanscore.internal.losses.LoanMoney;
import org.loanscore.internal.model.Application;
import org.loanscore.internal.model.Feature;
import org.loanscore.internal.model.Model;

/** The test loans, counted at each risk that each of some named models gives them. */
final class TestScores implements Summary<TestScores> {
  private static final double STEPS_PER_LOG_ODDS = 1000;

  private final Map<String, Model> models;
  private final SortedMap<String, Map<String, Histogram>> byVintage = new TreeMap<>();
  private final Map<String, SortedMap<Double, LoanMoney>> money = new TreeMap<>();
  private long withMoney;
  private long graded;

  /** Dollars are summed too, for the models named in {@code priced}. */
  TestScores(Map<String, Model> models, List<String> priced) {
    this.models = Map.copyOf(models);
    priced.forEach(name -> money.put(name, new TreeMap<>()));
  }

  /** A loan's probability of default, in small steps: few enough to count the loans at each. */
  static double risk(Model model, Application loan) {
    double steps = Math.rint(STEPS_PER_LOG_ODDS * model.logOdds(loan));
    return model.calibration().probability(steps / STEPS_PER_LOG_ODDS);
  }

  static Histogram risks(Model model, List<Example> loans) {
    Histogram risks = new Histogram();
    loans.forEach(loan -> risks.add(risk(model, loan.application()), loan.defaulted()));
    return risks;
  }

  @Override
  public void add(Example loan) {
    String vintage = loan.cohort().vintage();
    LoanMoney dollars = loan.money();
    withMoney += dollars == null ? 0 : 1;
    graded += Double.isNaN(loan.application().number(Feature.SUB_GRADE)) ? 0 : 1;
    models.forEach(
        (name, model) -> {
          double risk = risk(model, loan.application());
          risks(vintage, name).add(risk, loan.defaulted());
          if (dollars != null && money.containsKey(name)) {
            money(name).merge(risk, dollars, LoanMoney::plus);
          }
        });
  }

  @Override
  public void merge(TestScores other) {
    withMoney += other.withMoney;
    graded += other.graded;
    other.byVintage.forEach(
        (vintage, byModel) -> byModel.forEach((name, part) -> risks(vintage, name).merge(part)));
    other.money.forEach(
        (name, part) -> part.forEach((risk, sum) -> money(name).merge(risk, sum, LoanMoney::plus)));
  }

  List<String> vintages() {
    return new ArrayList<>(byVintage.keySet());
  }

  Histogram risks(String vintage, String model) {
    return byVintage
        .computeIfAbsent(vintage, any -> new TreeMap<>())
        .computeIfAbsent(model, any -> new Histogram());
  }

  /** Of all vintages. */
  Histogram risks(String model) {
    return Histogram.of(vintages().stream().map(vintage -> risks(vintage, model)).toList());
  }

  /** The dollars at each risk, of the loans whose payments are known. */
  SortedMap<Double, LoanMoney> money(String model) {
    return requireNonNull(money.get(model));
  }

  long withMoney() {
    return withMoney;
  }

  long graded() {
    return graded;
  }
}
