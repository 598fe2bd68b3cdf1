package org.loanscore.runtime;

import static java.util.Objects.requireNonNullElse;

import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.apache.beam.runners.spark.SparkContextOptions;
import org.apache.beam.runners.spark.SparkPipelineOptions;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext;
import org.apache.spark.SparkContext$;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.serializer.KryoSerializer;
import org.loanscore.options.UnusableInputException;

/**
 * A SparkContext for one job: the JVM's own if it has one, as on Databricks, which is left running
 * as it was found; or else a new one, embedded unless spark-submit or the options name a master.
 */
public final class SparkHost implements AutoCloseable {
  private static final String PARALLELISM = "spark.default.parallelism";

  /** Up to this size, all that a job stores fits any heap. */
  private static final long IN_MEMORY_BYTES = 64 << 20;

  private final long inputBytes;
  private final boolean borrowed = SparkContext$.MODULE$.getActive().isDefined();
  private final boolean embedded;
  private final CompletableFuture<JavaSparkContext> context;
  private final Set<Integer> storedBefore;
  private boolean setParallelism;

  /** Starts Spark in the background, for an input of about this many bytes of plain CSV. */
  public SparkHost(PipelineOptions options, long inputBytes) {
    checkRunner(options);
    this.inputBytes = inputBytes;
    SparkConf conf = new SparkConf();
    conf.setIfMissing("spark.master", options.as(SparkPipelineOptions.class).getSparkMaster());
    conf.setIfMissing("spark.app.name", "loanscore");
    this.embedded = !borrowed && conf.get("spark.master").matches("local(\\[.*)?");
    if (embedded) {
      embed(conf, inputBytes);
    }
    this.context =
        CompletableFuture.supplyAsync(
            () -> new JavaSparkContext(SparkContext.getOrCreate(conf)),
            task -> new Thread(task).start());
    this.storedBefore =
        borrowed ? Set.copyOf(context.join().getPersistentRDDs().keySet()) : Set.of();
  }

  /**
   * Refuses a runner that works elsewhere, as its user would not expect this JVM to do the work.
   *
   * @throws UnusableInputException with the reason
   */
  public static void checkRunner(PipelineOptions options) {
    if (!Engine.isBuiltIn(options)) {
      throw new UnusableInputException(
          ("train, sql and registering in a metastore need Spark itself, and cannot use %s."
                  + " Give them --runner=SparkRunner.")
              .formatted(options.getRunner().getSimpleName()));
    }
  }

  private static void embed(SparkConf conf, long inputBytes) {
    conf.setIfMissing("spark.ui.enabled", "false");
    conf.setIfMissing("spark.driver.host", "127.0.0.1");
    conf.setIfMissing("spark.driver.bindAddress", "127.0.0.1");
    // A laptop that sleeps must not lose its own executor.
    conf.setIfMissing("spark.network.timeout", "7d");
    // A task that runs out of memory fails the job. Spark would end this JVM, with exit code 52.
    conf.setIfMissing("spark.executor.killOnFatalError.depth", "0");
    if (inputBytes > IN_MEMORY_BYTES) {
      // Java serialisation would copy each stored block a kilobyte at a time.
      conf.setIfMissing("spark.serializer", KryoSerializer.class.getName());
      conf.setIfMissing("spark.kryo.registrator", BeamKryoRegistrator.class.getName());
      // A shuffle's blocks are written once, and cross no network.
      conf.setIfMissing("spark.shuffle.sort.bypassMergeThreshold", "0");
      conf.setIfMissing("spark.shuffle.checksum.enabled", "false");
      conf.setIfMissing("spark.shuffle.file.buffer", "256k");
      WorkingFiles.fit(conf, inputBytes);
    }
  }

  /** The context, once it has started. */
  public JavaSparkContext context() {
    try {
      return context.join();
    } catch (CompletionException e) {
      String cause = String.valueOf(requireNonNullElse(e.getCause(), e).getMessage());
      throw new RunFailedException(
          cause.startsWith("System memory")
              ? "Spark needs a heap of at least 512 MB. " + Causes.MORE_MEMORY
              : "Spark did not start: %s. Check --sparkMaster.".formatted(cause),
          e);
    }
  }

  int cores() {
    return embedded ? Runtime.getRuntime().availableProcessors() : context().defaultParallelism();
  }

  PipelineResult run(Pipeline pipeline) {
    SparkContextOptions spark = pipeline.getOptions().as(SparkContextOptions.class);
    spark.setUsesProvidedSparkContext(true);
    spark.setProvidedSparkContext(context());
    spark.setEnableSparkMetricSinks(false);

    // Otherwise SparkRunner holds each GroupByKey's output in its cache, though it is read once.
    spark.setPreferGroupByKeyToHandleHugeValues(true);
    if (spark.getStorageLevel().equals("MEMORY_ONLY") && inputBytes > IN_MEMORY_BYTES) {
      spark.setStorageLevel("DISK_ONLY");
    }
    SparkConf live = context().sc().conf();
    if (!live.contains(PARALLELISM)) {
      int partitions = Sizing.of(inputBytes, context().defaultParallelism()).partitions();
      live.set(PARALLELISM, Integer.toString(partitions));
      setParallelism = true;
    }
    // The context has its jars already; under any other name, Beam scans and zips the class path.
    String master = spark.getSparkMaster();
    spark.setSparkMaster("local");
    try {
      return pipeline.run();
    } finally {
      spark.setSparkMaster(master);
    }
  }

  @Override
  public void close() {
    JavaSparkContext spark = context.exceptionally(neverStarted -> null).join();
    if (spark == null) {
      return;
    }
    if (!borrowed) {
      spark.stop();
      return;
    }
    if (setParallelism) {
      spark.sc().conf().remove(PARALLELISM);
    }
    // Beam leaves its RDDs stored in a context that it did not start.
    spark
        .getPersistentRDDs()
        .forEach(
            (id, rdd) -> {
              if (!storedBefore.contains(id)) {
                // Waiting for an executor that never answers would fail a finished run.
                rdd.unpersist(false);
              }
            });
  }
}
