package org.loanscore.internal.model;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * What a model file holds.
 *
 * @param distributions of the training loans; a file need not have any
 * @param baseline null in the files of releases 1 and 2
 */
public record SavedModel(Model model, List<Distribution> distributions, @Nullable Baseline baseline)
    implements Serializable {
  public SavedModel {
    distributions = List.copyOf(distributions);
  }

  /** Each feature's share of all that moves the risk; estimated, where it was not recorded. */
  public Map<Feature, Double> weights() {
    Map<Feature, Double> weights = new EnumMap<>(Feature.class);
    if (distributions.isEmpty()) {
      model.features().forEach(each -> weights.put(each, Effect.of(model, each).estimatedWeight()));
    }
    distributions.forEach(each -> weights.put(each.feature(), each.weight()));
    double all = weights.values().stream().mapToDouble(Double::doubleValue).sum();
    weights.replaceAll((feature, weight) -> all == 0 ? 0 : weight / all);
    return weights;
  }
}
