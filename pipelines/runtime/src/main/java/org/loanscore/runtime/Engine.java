package org.loanscore.runtime;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.ServiceLoader;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.LongFunction;
import java.util.function.Supplier;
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
    checkServer(options);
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
    PipelineResult.State state =
        isBuiltIn(pipeline.getOptions()) ? runBuiltIn(pipeline) : runElsewhere(pipeline);
    if (state != PipelineResult.State.DONE) {
      throw new RunFailedException("The pipeline ended as " + state + ". See the runner's log.");
    }
  }

  /** Whether the runner is one of the two that this JVM drives, and whose jobs end with it. */
  static boolean isBuiltIn(PipelineOptions options) {
    Class<?> runner = options.getRunner();
    return runner.equals(SparkRunner.class) || runner.equals(DirectRunner.class);
  }

  private PipelineResult.State runBuiltIn(Pipeline pipeline) {
    Progress progress = new Progress(Progress.stepsOf(pipeline), inputBytes);
    // Neither fuses by itself, and DirectRunner would make a bundle, and so a file, per key.
    BatchOptimizer.optimize(pipeline);
    PipelineResult running = spark == null ? pipeline.run() : spark.run(pipeline);
    // SparkRunner's counters go on from those of any earlier run in this JVM.
    Map<MetricName, Long> before = counters(running);
    return withProgress(
        running::waitUntilFinish,
        seconds -> {
          Map<MetricName, Long> now = counters(running);
          return progress.describe(
              seconds, name -> now.getOrDefault(name, 0L) - before.getOrDefault(name, 0L));
        });
  }

  /** A job server has no counters until the job has ended, and FlinkRunner no result. */
  private PipelineResult.State runElsewhere(Pipeline pipeline) {
    return withProgress(() -> submit(pipeline), Progress::withoutCounters);
  }

  private static PipelineResult.State submit(Pipeline pipeline) {
    return submitterFor(pipeline.getOptions())
        .map(submitter -> submitter.run(pipeline))
        .orElseGet(() -> RemoteJob.run(pipeline::run, PipelineResult::waitUntilFinish));
  }

  /** Refuses a runner's server that does not answer, and tells whether there was one to try. */
  public static boolean checkServer(PipelineOptions options) {
    Optional<Submitter> server = isBuiltIn(options) ? Optional.empty() : submitterFor(options);
    server.ifPresent(submitter -> submitter.check(options));
    return server.isPresent();
  }

  private static Optional<Submitter> submitterFor(PipelineOptions options) {
    return ServiceLoader.load(Submitter.class, Engine.class.getClassLoader()).stream()
        .map(ServiceLoader.Provider::get)
        .filter(submitter -> submitter.serves(options))
        .findFirst();
  }

  private PipelineResult.State withProgress(
      Supplier<PipelineResult.State> job, LongFunction<String> lineAtSeconds) {
    ScheduledExecutorService ticker = Executors.newSingleThreadScheduledExecutor();
    try {
      var unused =
          ticker.scheduleAtFixedRate(
              () -> console.progress("  %s", lineAtSeconds.apply(secondsSinceStart())),
              PROGRESS_SECONDS,
              PROGRESS_SECONDS,
              TimeUnit.SECONDS);
      return job.get();
    } finally {
      ticker.shutdownNow();
    }
  }

  private long secondsSinceStart() {
    return TimeUnit.NANOSECONDS.toSeconds(System.nanoTime() - startedNanos);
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
