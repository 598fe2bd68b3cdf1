package org.loanscore.model;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.windowing.BoundedWindow;
import org.apache.beam.sdk.transforms.windowing.GlobalWindow;
import org.apache.beam.sdk.values.PCollection;
import org.apache.commons.lang3.StringUtils;
import org.loanscore.internal.codec.Codec;
import org.loanscore.internal.model.Application;
import org.loanscore.internal.model.Baseline;
import org.loanscore.internal.model.Bins;
import org.loanscore.internal.model.Distribution;
import org.loanscore.internal.model.Feature;
import org.loanscore.internal.model.SavedModel;
import org.loanscore.internal.totals.Subtotal;
import org.loanscore.internal.totals.Totals;
import org.loanscore.predict.PredictDefault;
import org.loanscore.records.LoanRow;
import org.loanscore.runtime.Console;

/** Finds where applications differ from the loans that a model was trained on. */
final class Shifts {
  private static final String IN_BIN = "in_bin/";
  private static final String RISK_IN_BIN = "risk_in_bin";
  private static final String OF_SCORE = "score_stability";
  private static final String UNSEEN = "unseen/";
  private static final String UNSEEN_VALUES = "unseen_values/";
  private static final int MAX_VALUES_PER_BUNDLE = 200;
  private static final int MAX_VALUES_LISTED = 20;
  private static final int MAX_VALUES_IN_WARNING = 5;
  private static final int MAX_VALUE_LENGTH = 60;

  private Shifts() {}

  /** Counts the rows in the bins of the model's distributions, and of its risks. */
  static PCollection<Subtotal> count(PCollection<LoanRow> rows, PredictDefault predict) {
    return rows.apply("CountShifts", ParDo.of(new CountFn(predict)))
        .setCoder(Codec.of(Subtotal.class).coder());
  }

  /** Adds the shifts to a manifest, as null where the model has no record, and returns warnings. */
  static List<String> report(SavedModel saved, Totals counts, ObjectNode manifest) {
    List<String> warnings = new ArrayList<>();
    manifest.putNull(OF_SCORE).putNull("stability");
    if (saved.baseline() != null) {
      warnings.addAll(reportScore(saved.baseline(), counts, manifest.putObject(OF_SCORE)));
    }
    if (!saved.distributions().isEmpty()) {
      warnings.addAll(
          reportFeatures(saved.distributions(), counts, manifest.putObject("stability")));
    }
    return warnings;
  }

  /** What an older model file does not allow to be checked. */
  static Optional<String> unchecked(SavedModel saved) {
    return saved.baseline() != null && !saved.distributions().isEmpty()
        ? Optional.empty()
        : Optional.of(
            ("This model has no record of its training %s, so a shift from them would go unnoticed."
                    + " Train it again to have that checked.")
                .formatted(saved.distributions().isEmpty() ? "loans" : "scores"));
  }

  static void summarise(JsonNode manifest, Console console) {
    JsonNode psi = manifest.path(OF_SCORE).path("psi");
    if (psi.isNumber()) {
      console.print(
          "Shift of the score from the training loans: PSI %.3f (above 0.25 is large).",
          psi.asDouble());
    }
  }

  private static Stability compare(List<Long> training, Map<String, Long> byBin, ObjectNode json) {
    Stability stability =
        new Stability(
            training,
            IntStream.range(0, training.size())
                .mapToObj(bin -> byBin.getOrDefault(String.valueOf(bin), 0L))
                .toList());
    json.put("psi", stability.index()).put("large_shift", stability.isLargeShift());
    return stability;
  }

  private static List<String> reportScore(Baseline training, Totals counts, ObjectNode json) {
    Stability stability = compare(training.loans(), counts.byKey(RISK_IN_BIN), json);
    ArrayNode bins = json.putArray("bins");
    for (int bin = 0; bin < training.loans().size(); bin++) {
      bins.addObject()
          .put("risk_from", bin == 0 ? 0 : training.riskCuts().get(bin - 1))
          .put("training_share", stability.shareBefore(bin))
          .put("share", stability.shareAfter(bin));
    }
    return stability.isLargeShift()
        ? List.of(
            String.format(
                Locale.ROOT,
                "The predicted risks differ greatly from those of the training loans (PSI %.2f)."
                    + " Check the input, or train on loans like these.",
                stability.index()))
        : List.of();
  }

  /** Absent features have no figures. */
  private static List<String> reportFeatures(
      List<Distribution> distributions, Totals counts, ObjectNode json) {
    List<String> warnings = new ArrayList<>();
    for (Distribution training : distributions) {
      Feature feature = training.feature();
      if (counts.total(IN_BIN + feature) == 0) {
        continue;
      }
      ObjectNode figures = json.putObject(feature.toString());
      Stability stability = compare(training.loans(), counts.byKey(IN_BIN + feature), figures);
      if (stability.isLargeShift()) {
        warnings.add(shiftWarning(training.bins(), stability));
      }
      if (feature.isCategory()) {
        warnings.addAll(reportUnseen(feature, counts, figures));
      }
    }
    return warnings;
  }

  private static String shiftWarning(Bins bins, Stability stability) {
    int grown = stability.mostGrown();
    // Where a column has stopped being empty, every other bin grows a little.
    double filledIn = stability.shareBefore(bins.last()) - stability.shareAfter(bins.last());
    int bin =
        filledIn > 0.9 * (stability.shareAfter(grown) - stability.shareBefore(grown))
            ? bins.last()
            : grown;
    return String.format(
        Locale.ROOT,
        "%s differs greatly from the training loans (PSI %.2f): it is %s in %.0f%% of these rows,"
            + " against %.0f%% of those. Check its unit and meaning, or train on loans like these.",
        bins.feature(),
        stability.index(),
        describe(bins, bin),
        100 * stability.shareAfter(bin),
        100 * stability.shareBefore(bin));
  }

  private static String describe(Bins bins, int bin) {
    if (bins.feature().isCategory()) {
      return bin == bins.last() ? "empty or unseen" : bins.levels().get(bin);
    }
    if (bin == bins.last() || bins.cuts().isEmpty()) {
      return bin == bins.last() ? "empty" : "filled in";
    }
    if (bin == 0) {
      return "below " + cut(bins, 0);
    }
    return bin == bins.cuts().size()
        ? cut(bins, bin - 1) + " or more"
        : "from " + cut(bins, bin - 1) + " to below " + cut(bins, bin);
  }

  private static String cut(Bins bins, int index) {
    return BigDecimal.valueOf(bins.cuts().get(index)).stripTrailingZeros().toPlainString();
  }

  private static List<String> reportUnseen(Feature feature, Totals counts, ObjectNode json) {
    long rows = counts.total(UNSEEN + feature);
    List<Map.Entry<String, Long>> commonest =
        counts.byKey(UNSEEN_VALUES + feature).entrySet().stream()
            .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
            .limit(MAX_VALUES_LISTED)
            .toList();
    ObjectNode values = json.put("unseen_rows", rows).putObject("unseen");
    commonest.forEach(value -> values.put(value.getKey(), value.getValue()));
    if (rows == 0) {
      return List.of();
    }
    List<String> named =
        commonest.stream()
            .limit(MAX_VALUES_IN_WARNING)
            .map(value -> value.getKey().replaceAll("\\p{Cc}", " ") + " (" + value.getValue() + ")")
            .toList();
    return List.of(
        "Rows whose %s no training loan had: %d, such as %s. They count as the rare ones did."
            .formatted(feature, rows, FlagValues.listed(named)));
  }

  private static final class CountFn extends DoFn<LoanRow, Subtotal> {
    private final PredictDefault predict;
    private final List<Distribution> distributions;
    private final long[][] inBins;
    private final Totals totals = new Totals();
    private final Map<Feature, Set<String>> named = new HashMap<>();

    CountFn(PredictDefault predict) {
      this.predict = predict;
      this.distributions = predict.saved().distributions();
      this.inBins =
          distributions.stream().map(each -> new long[each.bins().count()]).toArray(long[][]::new);
    }

    @ProcessElement
    public void process(@Element LoanRow row) {
      Application application = predict.application(row);
      Baseline baseline = predict.saved().baseline();
      if (baseline != null) {
        int bin = baseline.binOf(predict.saved().model().probability(application));
        totals.add(RISK_IN_BIN, String.valueOf(bin), 1);
      }
      for (int i = 0; i < inBins.length; i++) {
        Bins bins = distributions.get(i).bins();
        if (!application.isAbsent(bins.feature())) {
          int bin = bins.of(application);
          inBins[i][bin]++;
          String category = application.category(bins.feature());
          if (bin == bins.last() && category != null) {
            countUnseen(bins.feature(), StringUtils.abbreviate(category, MAX_VALUE_LENGTH));
          }
        }
      }
    }

    /** A column of free text has a new value in every row, so only the first few are named. */
    private void countUnseen(Feature feature, String value) {
      totals.add(UNSEEN + feature, "", 1);
      Set<String> values = named.computeIfAbsent(feature, any -> new HashSet<>());
      if (values.size() < MAX_VALUES_PER_BUNDLE) {
        values.add(value);
      }
      if (values.contains(value)) {
        totals.add(UNSEEN_VALUES + feature, value, 1);
      }
    }

    @FinishBundle
    public void finish(FinishBundleContext context) {
      for (int i = 0; i < inBins.length; i++) {
        for (int bin = 0; bin < inBins[i].length; bin++) {
          totals.add(IN_BIN + distributions.get(i).feature(), String.valueOf(bin), inBins[i][bin]);
          inBins[i][bin] = 0;
        }
      }
      named.clear();
      for (Subtotal count : totals.take()) {
        context.output(count, BoundedWindow.TIMESTAMP_MIN_VALUE, GlobalWindow.INSTANCE);
      }
    }
  }
}
