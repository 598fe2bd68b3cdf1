package org.loanscore.model;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.model.Bins;
import org.loanscore.internal.model.Calibration;
import org.loanscore.internal.model.Feature;
import org.loanscore.internal.model.Input;
import org.loanscore.internal.model.Model;
import org.loanscore.internal.model.Predictor;

/** Tests the trained models beside Lending Club's own sub-grade. Nothing else uses test loans. */
final class Comparison {
  private static final String SUB_GRADE = "sub_grade";
  private static final String WITH_SUB_GRADE = "with_sub_grade";

  private final Split split;
  private final Sample sample;
  private final List<Trained> trained;
  private final String winner;
  private final Map<String, Model> models = new LinkedHashMap<>();
  private final TestScores scores;

  /**
   * Has the executors score every test loan.
   *
   * @param sample the training loans that the models learned from
   * @param withSubGrade the winner, trained again with the sub-grade as a feature
   */
  Comparison(Split split, Sample sample, List<Trained> trained, @Nullable Trained withSubGrade) {
    this.split = split;
    this.sample = sample;
    this.trained = trained;
    this.winner = Trained.winner(trained).kind().toString();
    trained.forEach(each -> models.put(each.kind().toString(), each.model()));
    if (sample.counts().numbers(Feature.SUB_GRADE).total().loans() > 0) {
      models.put(SUB_GRADE, subGrade(sample));
    }
    if (withSubGrade != null) {
      models.put(WITH_SUB_GRADE, withSubGrade.model());
    }
    this.scores = split.test().summarise(new TestScores(models, List.of(winner, SUB_GRADE)));
    if (scores.graded() == 0) {
      models.keySet().removeAll(List.of(SUB_GRADE, WITH_SUB_GRADE));
    }
  }

  /** The sub-grade's rank, calibrated on the training loans as a model is. */
  private static Model subGrade(Sample sample) {
    Histogram ranks = sample.counts().numbers(Feature.SUB_GRADE);
    double median = ranks.valueAt(ranks.total().loans() / 2);
    Model rank =
        new Model(
            List.of(new Input.Scaled(Feature.SUB_GRADE, median, 1, 35, false)),
            new Predictor.Linear(0, List.of(0.1), List.of(0.0)),
            Calibration.NONE);
    double[] logOdds =
        sample.loans().stream().mapToDouble(loan -> rank.logOdds(loan.application())).toArray();
    return rank.with(sample.calibrator().fit(logOdds));
  }

  Placements.Estimate winnersAuc() {
    return new Ranking(scores.risks(winner)).aucEstimate();
  }

  boolean hasSubGrade() {
    return models.containsKey(SUB_GRADE);
  }

  /** Adds the figures; docs/models.md lists them. */
  void addTo(ObjectNode json, List<Feature> used) {
    ObjectNode sides =
        json.putObject("split").put("by", split.testFrom() == null ? "random" : "time");
    sides.put("test_from", Objects.toString(split.testFrom(), null));
    sides.put("level_from", Objects.toString(sample.calibrator().levelFrom(), null));
    split.training().count().addTo(sides.putObject("training"));
    split.test().count().addTo(sides.putObject("test"));

    AucGains gains = hasSubGrade() ? gains() : null;
    ArrayNode all = json.putArray("models");
    trained.forEach(each -> addModel(all.addObject(), each, gains));
    json.putNull(SUB_GRADE).putNull(WITH_SUB_GRADE);
    if (hasSubGrade()) {
      addSubGrade(json.putObject(SUB_GRADE));
    }
    if (gains != null && models.containsKey(WITH_SUB_GRADE)) {
      ObjectNode figures = json.putObject(WITH_SUB_GRADE).put("name", winner);
      Evaluation.put(figures, "auc_gain", gains.of(WITH_SUB_GRADE));
      new Evaluation(scores.risks(WITH_SUB_GRADE)).addBriefly(figures);
    }
    addVintages(json.putArray("vintages"));
    addCutOffs(json.putObject("cut_offs"));
    addStability(json.putObject("feature_psi"), used);
  }

  private AucGains gains() {
    Map<String, String> baselines = new HashMap<>();
    trained.forEach(each -> baselines.put(each.kind().toString(), SUB_GRADE));
    if (models.containsKey(WITH_SUB_GRADE)) {
      baselines.put(WITH_SUB_GRADE, winner);
    }
    return split.test().summarise(new AucGains(models, scores, baselines));
  }

  private void addModel(ObjectNode json, Trained model, @Nullable AucGains gains) {
    String name = model.kind().toString();
    json.put("name", name).put("title", model.kind().title);
    describe(json, model.best());
    json.put("export_error", model.exportError());
    if (gains != null) {
      Evaluation.put(json, "auc_gain", gains.of(name));
    }
    new Evaluation(scores.risks(name))
        .addTo(json, model.model(), model.threshold(), sample.loans());
    ArrayNode grid = json.putArray("grid");
    model.trials().forEach(trial -> describe(grid.addObject(), trial));
  }

  private void addSubGrade(ObjectNode json) {
    Model model = Objects.requireNonNull(models.get(SUB_GRADE));
    double threshold = new Ranking(TestScores.risks(model, sample.loans())).widestGap().threshold();
    json.put("name", SUB_GRADE).put("title", "Lending Club sub-grade");
    json.put("ungraded_test_loans", split.test().count().loans() - scores.graded());
    new Evaluation(scores.risks(SUB_GRADE)).addTo(json, model, threshold, sample.loans());
  }

  private void addVintages(ArrayNode json) {
    for (String vintage : scores.vintages()) {
      ObjectNode figures = json.addObject().put("vintage", vintage);
      scores.risks(vintage, winner).total().addTo(figures);
      ObjectNode byModel = figures.putObject("models");
      for (String name : models.keySet()) {
        new Evaluation(scores.risks(vintage, name)).addBriefly(byModel.putObject(name));
      }
    }
  }

  private void addCutOffs(ObjectNode json) {
    json.put("loans_with_payments", scores.withMoney());
    CutOffs.addTo(json.putArray("winner"), scores.risks(winner), scores.money(winner));
    if (hasSubGrade()) {
      CutOffs.addTo(json.putArray(SUB_GRADE), scores.risks(SUB_GRADE), scores.money(SUB_GRADE));
    }
  }

  private void addStability(ObjectNode json, List<Feature> used) {
    ValueCounts training = sample.counts();
    ValueCounts test = split.test().summarise(training.emptyAndBounded());
    for (Feature feature : used) {
      Bins bins = Binning.even(feature, training);
      json.put(feature.toString(), new Stability(training.sizes(bins), test.sizes(bins)).index());
    }
  }

  private static void describe(ObjectNode json, Trained.Trial trial) {
    json.putPOJO("settings", trial.settings().values()).put("validation_auc", trial.auc());
    trial.foldAucs().forEach(json.putArray("fold_aucs")::add);
  }
}
