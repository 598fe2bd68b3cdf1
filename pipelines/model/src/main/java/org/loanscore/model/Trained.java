package org.loanscore.model;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.loanscore.internal.model.Model;

/**
 * A calibrated model, and how it was chosen.
 *
 * @param trials the grid's results; the model has the settings of {@link #best}
 * @param threshold the probability that best parts defaults from paid loans in training
 * @param exportError the most that its probability, as first fitted, differs from MLlib's
 */
record Trained(Kind kind, List<Trial> trials, Model model, double threshold, double exportError) {
  /** One point of the grid, with its AUC on each fold's held-out loans. */
  record Trial(Settings settings, List<Double> foldAucs) {
    double auc() {
      return foldAucs.stream().mapToDouble(Double::doubleValue).average().orElseThrow();
    }
  }

  /** The best by cross-validation. */
  static Trained winner(List<Trained> models) {
    return Collections.max(models, Comparator.comparingDouble(model -> model.best().auc()));
  }

  Trial best() {
    return Collections.max(trials, Comparator.comparingDouble(Trial::auc));
  }
}
