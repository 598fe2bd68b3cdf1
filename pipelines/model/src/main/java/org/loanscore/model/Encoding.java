package org.loanscore.model;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.loanscore.internal.model.Bins;
import org.loanscore.internal.model.Feature;
import org.loanscore.internal.model.Input;

/** The ways to make a model's inputs of features. One that does not vary gives no input. */
enum Encoding {
  /** Numbers clipped and filled with their median; flags for missing values and for categories. */
  NUMBERS {
    @Override
    List<? extends Input> learn(Feature feature, ValueCounts counts) {
      if (feature.isCategory()) {
        // Strengths get no flag: they are what the other levels are measured from.
        List<Integer> strengths = Directions.strengths(Binning.even(feature, counts));
        return flags(feature, counts).stream()
            .filter(flag -> !strengths.contains(flag.values().indexOf(1.0)))
            .toList();
      }
      List<Input> inputs = new ArrayList<>();
      Histogram values = counts.numbers(feature);
      long present = values.total().loans();
      if (present < Binning.leastLoans(counts)) {
        return inputs;
      }
      long tail = (long) (CLIPPED_SHARE * present);
      double low = values.valueAt(tail);
      double high = values.valueAt(present - 1 - tail);
      if (low < high) {
        boolean skewed = feature.shape() == Feature.Shape.SKEWED;
        double fill = feature.isMissingWhenClean() ? high : values.valueAt(present / 2);
        inputs.add(new Input.Scaled(feature, fill, low, high, skewed));
      }
      long missing = counts.total().loans() - present;
      if (!feature.isMissingWhenClean() && missing >= Binning.leastLoans(counts)) {
        Bins presentOrMissing = new Bins(feature, List.of(), List.of());
        inputs.add(Input.Binned.indicator(presentOrMissing, presentOrMissing.last()));
      }
      return inputs;
    }
  },

  /** A flag for each bin that has enough loans to learn from. */
  ONE_HOT {
    @Override
    List<? extends Input> learn(Feature feature, ValueCounts counts) {
      return flags(feature, counts);
    }
  },

  /** One input for a feature: the weight of evidence of its bin. */
  EVIDENCE {
    @Override
    List<? extends Input> learn(Feature feature, ValueCounts counts) {
      Input.Binned evidence = Binning.monotonic(feature, counts);
      List<Long> sizes = counts.sizes(evidence.bins());
      long values =
          IntStream.range(0, sizes.size())
              .filter(bin -> sizes.get(bin) >= Binning.leastLoans(counts))
              .mapToObj(evidence.values()::get)
              .distinct()
              .count();
      return values > 1 ? List.of(evidence) : List.of();
    }
  };

  private static final double CLIPPED_SHARE = 0.005;

  abstract List<? extends Input> learn(Feature feature, ValueCounts counts);

  private static List<Input.Binned> flags(Feature feature, ValueCounts counts) {
    Bins bins = Binning.even(feature, counts);
    List<LoanCount> tallies = counts.tally(bins);
    List<Input.Binned> flags =
        IntStream.range(0, bins.count())
            .filter(bin -> tallies.get(bin).loans() >= Binning.leastLoans(counts))
            .mapToObj(bin -> Input.Binned.indicator(bins, bin))
            .toList();
    return flags.size() > 1 ? flags : List.of();
  }

  List<Input> inputs(List<Feature> features, ValueCounts counts) {
    List<Input> inputs = new ArrayList<>();
    features.forEach(feature -> inputs.addAll(learn(feature, counts)));
    return inputs;
  }
}
