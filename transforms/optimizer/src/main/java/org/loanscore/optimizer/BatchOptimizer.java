package org.loanscore.optimizer;

import static java.util.Objects.requireNonNullElse;

import org.apache.beam.sdk.Pipeline;

/**
 * Makes a finished batch pipeline fast on SparkRunner, without changing its results.
 *
 * <p>SparkRunner stores all output of a ParDo that has several, reads it back for each consumer,
 * and charges a shuffle by the element. So the ParDos and Flattens between two shuffles become one
 * ParDo, and what enters a GroupByKey travels in blocks.
 *
 * <p>Only bounded collections in the global window, with the default trigger and timestamp
 * combiner, are touched. DoFns that are splittable or use state or timers stay as they are, and so
 * does every transform that a runner knows by name, but that a global Combine begins in the fused
 * step. Metrics keep their names and totals, but are reported under the fused step.
 *
 * <pre>{@code
 * BatchOptimizer.optimize(pipeline).run();
 * }</pre>
 */
public final class BatchOptimizer {
  /** Suits shuffles of up to about 10 GB. */
  private static final int DEFAULT_BUCKETS = 256;

  private static final int MAX_BUCKETS = 1_000_000;

  private BatchOptimizer() {}

  /**
   * Rewrites the pipeline in place, and returns it. Apply no further transform afterwards.
   *
   * @see OptimizerOptions
   */
  public static <P extends Pipeline> P optimize(P pipeline) {
    OptimizerOptions options = pipeline.getOptions().as(OptimizerOptions.class);
    int buckets = requireNonNullElse(options.getBuckets(), DEFAULT_BUCKETS);
    if (buckets < 1 || buckets > MAX_BUCKETS) {
      throw new IllegalArgumentException(
          "--buckets must be from 1 to %d, not %d.".formatted(MAX_BUCKETS, buckets));
    }
    if (!options.getOptimize()) {
      return pipeline;
    }
    Survey survey = Survey.of(pipeline);
    if (survey.isBatch()) {
      Planner planner = new Planner(buckets);
      survey.fusible().forEach(planner::add);
      StandIn.replaceAll(pipeline, survey, planner.build(survey));
    }
    return pipeline;
  }
}
