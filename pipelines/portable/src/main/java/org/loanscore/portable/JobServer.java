package org.loanscore.portable;

import org.apache.beam.runners.portability.PortableRunner;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.PipelineResult;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PortablePipelineOptions;
import org.apache.beam.vendor.grpc.v1p69p0.io.grpc.StatusRuntimeException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.loanscore.optimizer.BatchOptimizer;
import org.loanscore.runtime.Causes;
import org.loanscore.runtime.RemoteJob;
import org.loanscore.runtime.RunFailedException;
import org.loanscore.runtime.Submitter;
import org.slf4j.bridge.SLF4JBridgeHandler;

/** Runs a pipeline on the job server that {@code --jobEndpoint} names. */
public final class JobServer implements Submitter {
  private static final int POLL_MILLIS = 250;

  @Override
  public boolean serves(PipelineOptions options) {
    return options.getRunner().equals(PortableRunner.class);
  }

  @Override
  public void check(PipelineOptions options) {
    JobEndpoint.check(options.as(PortablePipelineOptions.class).getJobEndpoint());
  }

  @Override
  public PipelineResult.State run(Pipeline pipeline) {
    PortablePipelineOptions sent = ServerOptions.from(pipeline.getOptions());
    // A server fuses by itself, but its shuffles are faster in blocks.
    BatchOptimizer.optimize(pipeline);
    sendGrpcToTheEngineLog();
    if (!WorkerPool.isWanted(sent)) {
      return submit(pipeline, sent);
    }
    try (WorkerPool workers = new WorkerPool(pipeline.getOptions())) {
      workers.offerIn(sent);
      return submit(pipeline, sent);
    }
  }

  /** It logs through the JDK, which prints: a stack trace for each channel that a worker leaks. */
  private static void sendGrpcToTheEngineLog() {
    SLF4JBridgeHandler.removeHandlersForRootLogger();
    SLF4JBridgeHandler.install();
  }

  private static PipelineResult.State submit(Pipeline pipeline, PortablePipelineOptions sent) {
    try {
      return RemoteJob.run(() -> pipeline.run(sent), job -> await(job, sent));
    } catch (RuntimeException e) {
      if (ExceptionUtils.indexOfType(e, StatusRuntimeException.class) < 0) {
        throw e;
      }
      throw new RunFailedException(
          "The job server at %s failed: %s. See its log, and check its ports."
              .formatted(sent.getJobEndpoint(), Causes.innermostLine(e)),
          e);
    }
  }

  /** Beam's own wait closes its connection on any failure, after which nothing can cancel. */
  private static PipelineResult.State await(PipelineResult job, PortablePipelineOptions sent) {
    try {
      while (!job.getState().isTerminal()) {
        Thread.sleep(POLL_MILLIS);
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new RunFailedException("The run was interrupted.", e);
    }
    try {
      return job.waitUntilFinish();
    } catch (StatusRuntimeException ofTheServer) {
      throw ofTheServer;
    } catch (RuntimeException ofTheJob) {
      throw JobFailure.explain(ofTheJob, sent);
    }
  }
}
