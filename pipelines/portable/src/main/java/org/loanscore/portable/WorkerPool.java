package org.loanscore.portable;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.apache.beam.fn.harness.ExternalWorkerService;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PortablePipelineOptions;
import org.apache.beam.sdk.options.SdkHarnessOptions;
import org.apache.beam.sdk.util.construction.Environments;
import org.apache.beam.vendor.grpc.v1p69p0.io.grpc.Server;
import org.apache.beam.vendor.grpc.v1p69p0.io.grpc.netty.NettyServerBuilder;

/**
 * Beam's LOOPBACK environment, which runs the steps in this JVM. Beam's own pool listens on every
 * interface, and runs the code of whoever calls it; this one listens on loopback.
 */
final class WorkerPool implements AutoCloseable {
  /** How long a worker waits for the next task. By default, each stage starts new workers. */
  private static final int IDLE_MILLIS = 10_000;

  private final Server server;

  static boolean isWanted(PortablePipelineOptions sent) {
    return Environments.ENVIRONMENT_LOOPBACK.equals(sent.getDefaultEnvironmentType());
  }

  WorkerPool(PipelineOptions ofWorkers) {
    // The workers have our log already. Beam would send this JVM's to the server.
    ofWorkers.as(SdkHarnessOptions.class).setEnableLogViaFnApi(false);
    try {
      this.server =
          NettyServerBuilder.forAddress(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
              .addService(new ExternalWorkerService(ofWorkers))
              .build()
              .start();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Has the server that gets these options ask this pool for workers. */
  void offerIn(PortablePipelineOptions sent) {
    sent.setDefaultEnvironmentType(Environments.ENVIRONMENT_EXTERNAL);
    sent.setDefaultEnvironmentConfig("localhost:" + server.getPort());
    if (sent.getEnvironmentCacheMillis() == 0) {
      sent.setEnvironmentCacheMillis(IDLE_MILLIS);
    }
  }

  @Override
  public void close() {
    server.shutdownNow();
  }
}
