package org.loanscore.model;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import org.loanscore.internal.model.Model;

/**
 * Each model's gain in AUC over another, with DeLong's paired interval. A loan's placement needs
 * the whole ranking, so this is a second pass over the test loans.
 */
final class AucGains implements Summary<AucGains> {
  private final Map<String, Model> models;
  private final Map<String, String> baselines;
  private final Map<String, Ranking> rankings = new HashMap<>();
  private final Map<String, Placements> gains = new HashMap<>();

  /** {@code baselines} gives, by a model's name, the name of the one to compare it with. */
  AucGains(Map<String, Model> models, TestScores scores, Map<String, String> baselines) {
    this.models = Map.copyOf(models);
    this.baselines = Map.copyOf(baselines);
    models.keySet().forEach(name -> rankings.put(name, new Ranking(scores.risks(name))));
    baselines.keySet().forEach(name -> gains.put(name, new Placements()));
  }

  @Override
  public void add(Example loan) {
    Map<String, Double> placed = new HashMap<>();
    models.forEach(
        (name, model) ->
            placed.put(
                name,
                requireNonNull(rankings.get(name))
                    .placement(TestScores.risk(model, loan.application()), loan.defaulted())));
    baselines.forEach(
        (name, baseline) -> {
          double gain = requireNonNull(placed.get(name)) - requireNonNull(placed.get(baseline));
          gainsOf(name).add(gain, loan.defaulted(), 1);
        });
  }

  @Override
  public void merge(AucGains other) {
    gains.forEach((name, sums) -> sums.merge(other.gainsOf(name)));
  }

  Placements.Estimate of(String model) {
    return gainsOf(model).estimate();
  }

  private Placements gainsOf(String model) {
    return requireNonNull(gains.get(model));
  }
}
