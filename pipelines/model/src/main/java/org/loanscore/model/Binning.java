package org.loanscore.model;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeSet;
import org.loanscore.internal.model.Bins;
import org.loanscore.internal.model.Feature;
import org.loanscore.internal.model.Input;

/** Learns bins from training loans. */
final class Binning {
  private static final int MIN_LOANS = 10;
  private static final double MIN_LEVEL_SHARE = 0.005;
  private static final double MIN_RANGE_SHARE = 0.02;
  private static final int MAX_RANGES = 12;
  private static final int MAX_LEVELS_SEEN = 100;

  /** A bin's rate is taken as if it also held this many average loans, which tames small bins. */
  private static final int PRIOR_LOANS = 20;

  private Binning() {}

  static double logit(double probability) {
    return Math.log(probability / (1 - probability));
  }

  /** The weight of evidence: how far a bin's log-odds of default are above those of all loans. */
  private static double evidence(LoanCount bin, double overallRate) {
    double rate = (bin.defaults() + PRIOR_LOANS * overallRate) / (bin.loans() + PRIOR_LOANS);
    return bin.loans() == 0 ? 0 : logit(rate) - logit(overallRate);
  }

  /** The fewest loans that a category, or the missing values, need to be told apart. */
  static long leastLoans(long ofAll) {
    return Math.max(MIN_LOANS, (long) (MIN_LEVEL_SHARE * ofAll));
  }

  static long leastLoans(ValueCounts counts) {
    return leastLoans(counts.total().loans());
  }

  /** A bin for each common category, or ranges that hold about as many loans each. */
  static Bins even(Feature feature, ValueCounts counts) {
    if (feature.isCategory()) {
      List<String> common =
          counts.levels(feature).entrySet().stream()
              .filter(level -> level.getValue().loans() >= leastLoans(counts))
              .map(Map.Entry::getKey)
              .toList();
      return new Bins(feature, List.of(), common);
    }
    Histogram values = counts.numbers(feature);
    long present = values.total().loans();
    long least = Math.max(MIN_LOANS, (long) (MIN_RANGE_SHARE * counts.total().loans()));
    long wanted = Math.max(least, present / MAX_RANGES);
    Set<Double> cuts = new TreeSet<>();
    long below = 0;
    long nextCut = wanted;
    for (Map.Entry<Double, LoanCount> value : values.rising().entrySet()) {
      if (below >= nextCut && below <= present - least) {
        cuts.add(ThreeDigits.floor(value.getKey()));
        nextCut = below + wanted;
      }
      below += value.getValue().loans();
    }
    cuts.removeIf(cut -> cut <= values.valueAt(0));
    return new Bins(feature, List.copyOf(cuts), List.of());
  }

  /** Bins in which later loans show a shift: what these loans never had stands apart. */
  static Bins seen(Feature feature, ValueCounts counts) {
    if (feature.isCategory()) {
      List<String> levels =
          counts.levels(feature).entrySet().stream()
              .sorted(Comparator.comparingLong(level -> -level.getValue().loans()))
              .limit(MAX_LEVELS_SEEN)
              .map(Map.Entry::getKey)
              .toList();
      return new Bins(feature, List.of(), levels);
    }
    Set<Double> cuts = new TreeSet<>(even(feature, counts).cuts());
    NavigableMap<Double, LoanCount> values = counts.numbers(feature).rising();
    if (!values.isEmpty()) {
      cuts.add(ThreeDigits.floor(values.firstKey()));
      cuts.add(Math.ceil(ThreeDigits.above(values.lastKey())));
      cuts.remove(0.0);
    }
    return new Bins(feature, List.copyOf(cuts), List.of());
  }

  /**
   * Weights of evidence over ranges that are merged until risk moves only in the feature's
   * direction.
   */
  static Input.Binned monotonic(Feature feature, ValueCounts counts) {
    double rate = counts.total().defaultRate();
    Bins even = even(feature, counts);
    List<LoanCount> tallies = counts.tally(even);
    Merged merged = merge(even, tallies, rate);
    List<Double> evidence = new ArrayList<>();
    merged.tallies().forEach(bin -> evidence.add(evidence(bin, rate)));
    // A few lucky loans must not make it pay to leave a value out.
    if (tallies.get(even.last()).loans() < leastLoans(counts)) {
      evidence.set(merged.bins().last(), 0.0);
    }
    Bins bins = merged.bins();
    return new Input.Binned(bins, Directions.held(bins, evidence, counts.sizes(bins)));
  }

  private record Merged(Bins bins, List<LoanCount> tallies) {}

  /** Pools adjacent ranges that go against the direction. The bin of missing values stays apart. */
  private static Merged merge(Bins bins, List<LoanCount> tallies, double rate) {
    int direction = bins.feature().direction();
    List<Double> cuts = new ArrayList<>(bins.cuts());
    List<LoanCount> merged = new ArrayList<>(tallies);
    int i = 0;
    while (i < cuts.size()) {
      if (direction * (evidence(merged.get(i + 1), rate) - evidence(merged.get(i), rate)) > 0) {
        i++;
      } else {
        merged.set(i, merged.get(i).plus(merged.remove(i + 1)));
        cuts.remove(i);
        i = Math.max(0, i - 1);
      }
    }
    return new Merged(new Bins(bins.feature(), cuts, bins.levels()), merged);
  }
}
