package org.loanscore.runtime;

import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.options.PipelineOptions;
import org.loanscore.options.UnusableInputException;

/**
 * What one runner needs around {@link Pipeline#run}. Found by {@link java.util.ServiceLoader}, so
 * that the cluster jars can do without that runner's libraries.
 */
public interface Submitter {
  /** Whether the options name its runner. */
  boolean serves(PipelineOptions options);

  /**
   * Refuses options that the runner cannot use, before a pipeline is built on them.
   *
   * @throws UnusableInputException with the reason
   */
  void check(PipelineOptions options);

  /** Runs the pipeline to its end. */
  PipelineResult.State run(Pipeline pipeline);
}
