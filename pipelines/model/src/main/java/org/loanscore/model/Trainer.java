package org.loanscore.model;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.model.Calibration;
import org.loanscore.internal.model.Feature;
import org.loanscore.internal.model.Input;
import org.loanscore.internal.model.Model;
import org.loanscore.internal.model.Predictor;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.RunFailedException;

/**
 * Searches grids by cross-validation, then fits and calibrates the best of each. It is given only
 * the loans that it may learn from; bins and fills are learned again inside each fold.
 *
 * <p>Folds are of the driver's sample, so only a last fit's cost grows with the loans.
 */
final class Trainer implements AutoCloseable {
  private static final double MAX_EXPORT_ERROR = 1e-9;
  private static final int EXPORT_CHECKS = 2000;

  /** Each fit in progress holds a copy of its loans on the driver. */
  private static final int MAX_PARALLEL_FITS = 8;

  /** The loans of the last fit, where they are more than the sample. */
  record Whole(SavedLoans loans, ValueCounts counts) {}

  /** One fold's number, the loans of all the others, and the inputs learned from those. */
  private record Fold(int number, List<Example> others, Map<Encoding, List<Input>> inputs) {}

  private record Exported(Model model, double error) {}

  @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
  private record Validated(Trained.Trial trial, double[] heldOutLogOdds) {}

  private final SparkSession spark;
  private final TrainingPlan plan;
  private final List<Feature> features;
  private final Sample sample;
  private final List<Example> examples;
  private final @Nullable Whole whole;
  private final Console console;
  private final int[] foldOf;
  private final ExecutorService pool;
  private final AtomicInteger fitsDone = new AtomicInteger();
  private final AtomicInteger fitsPlanned = new AtomicInteger();

  Trainer(
      SparkSession spark,
      TrainingPlan plan,
      List<Feature> features,
      Sample sample,
      @Nullable Whole whole,
      Console console) {
    this.spark = spark;
    this.plan = plan;
    this.features = features;
    this.sample = sample;
    this.examples = sample.loans();
    this.whole = whole;
    this.console = console;
    this.foldOf = Example.deal(examples, plan.folds(), plan.seed());
    // A fit waits on the scheduler between its jobs, so several keep the cores busy.
    this.pool =
        Executors.newFixedThreadPool(
            Math.min(MAX_PARALLEL_FITS, Runtime.getRuntime().availableProcessors() + 1));
  }

  /** One model of each kind, in the map's order. */
  List<Trained> train(Map<Kind, List<Settings>> grids) {
    grids.values().forEach(grid -> fitsPlanned.addAndGet(grid.size() * plan.folds() + 1));
    List<Fold> folds = IntStream.range(0, plan.folds()).mapToObj(this::fold).toList();
    List<CompletableFuture<Trained>> models = new ArrayList<>();
    grids.forEach(
        (kind, grid) ->
            models.add(
                all(grid.stream().map(settings -> validate(kind, settings, folds)).toList())
                    .thenApplyAsync(validated -> finish(kind, validated), pool)));
    return models.stream().map(CompletableFuture::join).toList();
  }

  private Fold fold(int number) {
    List<Example> others = Example.where(examples, i -> foldOf[i] != number);
    ValueCounts counts = ValueCounts.of(features, others);
    Map<Encoding, List<Input>> inputs = new EnumMap<>(Encoding.class);
    Stream.of(Encoding.values()).forEach(each -> inputs.put(each, each.inputs(features, counts)));
    return new Fold(number, others, inputs);
  }

  private static <T> CompletableFuture<List<T>> all(List<CompletableFuture<T>> futures) {
    return CompletableFuture.allOf(futures.toArray(CompletableFuture<?>[]::new))
        .thenApply(done -> futures.stream().map(CompletableFuture::join).toList());
  }

  private CompletableFuture<Validated> validate(Kind kind, Settings settings, List<Fold> folds) {
    double[] heldOut = new double[examples.size()];
    return all(folds.stream()
            .map(
                fold ->
                    CompletableFuture.supplyAsync(() -> test(kind, settings, fold, heldOut), pool))
            .toList())
        .thenApply(aucs -> new Validated(new Trained.Trial(settings, aucs), heldOut));
  }

  /** Fits without one fold, fills in that fold's log-odds, and returns their AUC. */
  private double test(Kind kind, Settings settings, Fold fold, double[] heldOut) {
    List<Input> inputs = requireNonNull(fold.inputs().get(kind.encoding));
    Model model = fit(kind, settings, inputs, fold.others(), null).model();
    Histogram scores = new Histogram();
    for (int i = 0; i < foldOf.length; i++) {
      if (foldOf[i] == fold.number()) {
        heldOut[i] = model.logOdds(examples.get(i).application());
        scores.add(heldOut[i], examples.get(i).defaulted());
      }
    }
    double auc = new Ranking(scores).auc();
    report(kind, settings, String.format(Locale.ROOT, "fold %d: AUC %.3f", fold.number() + 1, auc));
    return auc;
  }

  private Trained finish(Kind kind, List<Validated> grid) {
    Validated best = Collections.max(grid, Comparator.comparingDouble(each -> each.trial().auc()));
    Settings settings = best.trial().settings();
    List<Input> inputs =
        kind.encoding.inputs(features, whole == null ? sample.counts() : whole.counts());
    Exported exported = fit(kind, settings, inputs, examples, whole == null ? null : whole.loans());
    Calibration calibration = sample.calibrator().fit(best.heldOutLogOdds());
    double[] heldOut = Arrays.stream(best.heldOutLogOdds()).map(calibration::probability).toArray();
    report(kind, settings, whole == null ? "all folds" : "all loans");
    return new Trained(
        kind,
        grid.stream().map(Validated::trial).toList(),
        exported.model().with(calibration),
        Ranking.of(heldOut, examples).widestGap().threshold(),
        exported.error());
  }

  /** Fits on {@code all} if it is given, and {@code loans} are then a sample of them. */
  private Exported fit(
      Kind kind,
      Settings settings,
      List<Input> inputs,
      List<Example> loans,
      @Nullable SavedLoans all) {
    if (inputs.isEmpty()) {
      double logOdds = Binning.logit(LoanCount.of(loans).defaultRate());
      Predictor baseRate = new Predictor.Linear(logOdds, List.of(), List.of());
      return new Exported(new Model(inputs, baseRate, Calibration.NONE), 0);
    }
    Fitted fitted;
    try (Frame frame =
        all == null ? new Frame(spark, inputs, loans) : new Frame(spark, inputs, loans, all)) {
      fitted = kind.fit(frame, settings, plan.seed());
    }
    int stride = 1 + loans.size() / EXPORT_CHECKS;
    double error =
        Example.where(loans, i -> i % stride == 0).stream()
            .mapToDouble(loan -> fitted.exportError(Input.encode(inputs, loan.application())))
            .max()
            .orElseThrow();
    if (Double.isNaN(error) || error > MAX_EXPORT_ERROR) {
      throw new RunFailedException(
          ("The exported %s differs from MLlib's by %s, so nothing was replaced. Use Spark 3.5, or"
                  + " leave it out with --models.")
              .formatted(kind, error));
    }
    Model model = new Model(inputs, fitted.exported(), Calibration.NONE);
    return new Exported(Directions.hold(kind, model, loans), error);
  }

  private void report(Kind kind, Settings settings, String what) {
    console.progress(
        "  %d/%d %s (%s), %s", fitsDone.incrementAndGet(), fitsPlanned.get(), kind, settings, what);
  }

  @Override
  public void close() {
    pool.shutdownNow();
  }
}
