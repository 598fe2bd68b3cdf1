package org.loanscore.model;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.loanscore.internal.model.Feature;
import org.loanscore.internal.model.Model;
import org.loanscore.page.Page;

/** One model's figures on some test loans. */
final class Evaluation {
  private static final int CURVE_POINTS = 100;
  private static final int GROUPS = 10;
  private static final int IMPORTANCE_LOANS = 5000;

  private final Histogram risks;

  Evaluation(Histogram risks) {
    this.risks = risks;
  }

  /** A page's script, after the helpers that both pages use. */
  static String script(String name) {
    return Page.resource(Evaluation.class, "figures.js") + Page.resource(Evaluation.class, name);
  }

  /** Adds the AUC and KS, if there are enough loans of each outcome for them. */
  void addRanking(ObjectNode json) {
    if (Split.isEnoughToTest(risks.total())) {
      Ranking ranking = new Ranking(risks);
      put(json, "auc", ranking.aucEstimate());
      json.put("ks", ranking.widestGap().gap());
    }
  }

  /** Adds those, and the calibration. */
  void addBriefly(ObjectNode json) {
    LoanCount loans = risks.total();
    addRanking(json);
    json.put("mean_predicted", risks.sumBetween(0, Double.POSITIVE_INFINITY) / loans.loans());
    addCalibration(json.putArray("calibration"));
  }

  /** Adds all figures; those of the confusion matrix are at this threshold. */
  void addTo(ObjectNode json, Model model, double threshold, List<Example> training) {
    addBriefly(json);
    Ranking ranking = new Ranking(risks);
    Histogram inTraining = TestScores.risks(model, training);
    double[] edges = edges(inTraining);
    Ranking.Cut cut = ranking.at(threshold);
    json.put("average_precision", ranking.averagePrecision())
        .put("brier", ranking.brier())
        .put("psi", new Stability(sizes(inTraining, edges), sizes(risks, edges)).index())
        .put("threshold", threshold)
        .put("precision", cut.precision())
        .put("recall", cut.recall())
        .put("f1", cut.f1())
        .put("specificity", cut.specificity())
        .putObject("confusion")
        .put("true_positives", cut.truePositives())
        .put("false_positives", cut.falsePositives())
        .put("false_negatives", cut.falseNegatives())
        .put("true_negatives", cut.trueNegatives());
    ObjectNode shares = json.putObject("importance");
    importance(model, training).forEach((feature, share) -> shares.put(feature.toString(), share));
    addCurve(json.putArray("curve"), ranking.cuts());
  }

  static void put(ObjectNode json, String name, Placements.Estimate estimate) {
    json.put(name, estimate.value());
    json.putArray(name + "_interval").add(estimate.low()).add(estimate.high());
  }

  /** Each feature's share of all movement away from the average loan's risk, largest first. */
  static Map<Feature, Double> importance(Model model, List<Example> training) {
    Map<Feature, Double> moved = new EnumMap<>(Feature.class);
    int stride = 1 + training.size() / IMPORTANCE_LOANS;
    for (Example loan : Example.where(training, i -> i % stride == 0)) {
      model
          .contributions(loan.application())
          .forEach((feature, amount) -> moved.merge(feature, Math.abs(amount), Double::sum));
    }
    double total = moved.values().stream().mapToDouble(Double::doubleValue).sum();
    Map<Feature, Double> shares = new LinkedHashMap<>();
    moved.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .forEach(each -> shares.put(each.getKey(), total == 0 ? 0 : each.getValue() / total));
    return shares;
  }

  private void addCalibration(ArrayNode json) {
    double[] edges = edges(risks);
    for (int group = 1; group < edges.length; group++) {
      LoanCount loans = risks.between(edges[group - 1], edges[group]);
      json.addObject()
          .put("loans", loans.loans())
          .put("predicted", risks.sumBetween(edges[group - 1], edges[group]) / loans.loans())
          .put("observed", loans.defaultRate());
    }
  }

  /** Points of both the ROC and the precision-recall curve. */
  private static void addCurve(ArrayNode json, List<Ranking.Cut> cuts) {
    int points = Math.min(CURVE_POINTS, cuts.size());
    for (long point = 1; point <= points; point++) {
      Ranking.Cut cut = cuts.get((int) (point * cuts.size() / points) - 1);
      json.addObject()
          .put("threshold", cut.threshold())
          .put("false_positive_rate", 1 - cut.specificity())
          .put("recall", cut.recall())
          .put("precision", cut.precision());
    }
  }

  /** The edges of each tenth of the risks; fewer where many are equal. The outer two are open. */
  static double[] edges(Histogram risks) {
    long loans = risks.total().loans();
    DoubleStream starts =
        IntStream.range(0, GROUPS).mapToDouble(i -> risks.valueAt(i * loans / GROUPS)).distinct();
    double[] edges =
        DoubleStream.concat(starts, DoubleStream.of(Double.POSITIVE_INFINITY)).toArray();
    edges[0] = 0;
    return edges;
  }

  static List<Long> sizes(Histogram risks, double[] edges) {
    return IntStream.range(1, edges.length)
        .mapToObj(group -> risks.between(edges[group - 1], edges[group]).loans())
        .toList();
  }
}
