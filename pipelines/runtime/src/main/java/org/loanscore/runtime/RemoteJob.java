package org.loanscore.runtime;

import java.io.IOException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.beam.sdk.PipelineResult;
import org.slf4j.LoggerFactory;

/** A job that could outlive this JVM. It is cancelled if the wait for it fails, or on Ctrl-C. */
public final class RemoteJob {
  /** For a submission under way and the answer to a cancel. A server may never give either. */
  private static final int PATIENCE_SECONDS = 5;

  private RemoteJob() {}

  /** Submits a job, and returns the state in which {@code await} saw it end. */
  public static PipelineResult.State run(
      Supplier<PipelineResult> submit, Function<PipelineResult, PipelineResult.State> await) {
    CompletableFuture<PipelineResult> job = new CompletableFuture<>();
    Thread onExit = new Thread(() -> cancel(job));
    Runtime.getRuntime().addShutdownHook(onExit);
    try {
      job.complete(submit.get());
      return await.apply(job.join());
    } catch (RuntimeException | Error e) {
      job.completeExceptionally(e);
      cancel(job);
      throw e;
    } finally {
      forget(onExit);
    }
  }

  /** On a thread of its own, as an interrupted one can make no call. */
  private static void cancel(CompletableFuture<PipelineResult> job) {
    job.thenAcceptAsync(RemoteJob::cancelUnlessEnded)
        .orTimeout(PATIENCE_SECONDS, TimeUnit.SECONDS)
        .exceptionally(neverSubmittedOrNoAnswer -> null)
        .join();
  }

  private static void cancelUnlessEnded(PipelineResult job) {
    try {
      if (!hasEnded(job)) {
        job.cancel();
      }
    } catch (IOException | RuntimeException e) {
      LoggerFactory.getLogger(RemoteJob.class).warn("The job could not be cancelled", e);
    }
  }

  private static boolean hasEnded(PipelineResult job) {
    try {
      return job.getState().isTerminal();
    } catch (RuntimeException unknown) {
      return false;
    }
  }

  private static void forget(Thread onExit) {
    try {
      Runtime.getRuntime().removeShutdownHook(onExit);
    } catch (IllegalStateException exiting) {
      // It is running.
    }
  }
}
