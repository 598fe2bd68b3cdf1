package org.loanscore.runtime;

import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.beam.runners.direct.DirectOptions;
import org.apache.beam.runners.direct.DirectRunner;
import org.apache.beam.runners.spark.SparkRunner;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.metrics.MetricName;
import org.apache.beam.sdk.metrics.MetricResult;
import org.apache.beam.sdk.options.PipelineOptions;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.read.files.Bytes;
import org.loanscore.optimizer.BatchOptimizer;
import org.loanscore.options.ShuffleOptions;
import org.loanscore.options.UnusableInputException;

/**
 * Runs a job's pipelines on the runner that the options name, with settings that fit the input.
 * Start it before building a pipeline, so that Spark starts meanwhile.
 */
public final class Engine implements AutoCloseable {
  private static final int PROGRESS_SECONDS = 5;
  private static final int MAX_BUCKETS = 1_000_000;

  private final Console console;
  private final long inputBytes;
  private final long startedNanos = System.nanoTime();
  private final @Nullable SparkHost spark;

  private Engine(Console console, long inputBytes, @Nullable SparkHost spark) {
    this.inputBytes = inputBytes;
    this.console = console;
    this.spark = spark;
  }

  /** Starts an engine for an input of about this many bytes of plain CSV. */
  public static Engine start(PipelineOptions options, long inputBytes, Console console) {
    ShuffleOptions shuffle = options.as(ShuffleOptions.class);
    Integer buckets = shuffle.getBuckets();
    if (buckets != null && (buckets < 1 || buckets > MAX_BUCKETS)) {
      throw new UnusableInputException(
          "--buckets must be from 1 to %d, not %d.".formatted(MAX_BUCKETS, buckets));
    }
    boolean onSpark = options.getRunner().equals(SparkRunner.class);
    if (options.getRunner().equals(DirectRunner.class)) {
      // These checks suit tests of one transform; on a whole job they take minutes.
      options.as(DirectOptions.class).setEnforceImmutability(false);
      options.as(DirectOptions.class).setEnforceEncodability(false);
      options.as(DirectOptions.class).setBlockOnRun(false);
    }
    SparkHost spark = onSpark ? new SparkHost(options, inputBytes) : null;
    if (buckets == null) {
      int cores = spark == null ? Runtime.getRuntime().availableProcessors() : spark.cores();
      shuffle.setBuckets(Sizing.of(inputBytes, cores).buckets());
    }
    return new Engine(console, inputBytes, spark);
  }

  /** Runs a pipeline to its end, reporting progress. */
  public void run(Pipeline pipeline) {
    Progress progress = new Progress(Progress.stepsOf(pipeline), inputBytes);
    // Other runners fuse by themselves. DirectRunner would make a bundle, and so a file, per key.
    if (spark != null || pipeline.getOptions().getRunner().equals(DirectRunner.class)) {
      BatchOptimizer.optimize(pipeline);
    }
    PipelineResult running = spark == null ? pipeline.run() : spark.run(pipeline);
    // SparkRunner's counters go on from those of any earlier run in this JVM.
    Map<MetricName, Long> before = counters(running);
    ScheduledExecutorService ticker = Executors.newSingleThreadScheduledExecutor();
    try {
      var unused =
          ticker.scheduleAtFixedRate(
              () -> report(progress, before, counters(running)),
              PROGRESS_SECONDS,
              PROGRESS_SECONDS,
              TimeUnit.SECONDS);
      PipelineResult.State state = running.waitUntilFinish();
      if (state != PipelineResult.State.DONE) {
        throw new RunFailedException("The pipeline ended as " + state + ". See the runner's log.");
      }
    } finally {
      ticker.shutdownNow();
    }
  }

  private void report(Progress progress, Map<MetricName, Long> before, Map<MetricName, Long> now) {
    long seconds = TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - startedNanos);
    console.progress(
        "  %s",
        progress.describe(
            seconds, name -> now.getOrDefault(name, 0L) - before.getOrDefault(name, 0L)));
  }

  private static Map<MetricName, Long> counters(PipelineResult running) {
    Map<MetricName, Long> totals = new HashMap<>();
    totals.put(Progress.PACKED_TEXT, Bytes.packedTextRead());
    for (MetricResult<Long> counter : running.metrics().allMetrics().getCounters()) {
      totals.merge(counter.getName(), counter.getAttempted(), Long::sum);
    }
    return totals;
  }

  @Override
  public void close() {
    if (spark != null) {
      spark.close();
    }
  }
}
