package org.loanscore.expansion;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import org.apache.beam.fn.harness.ExternalWorkerService;
import org.apache.beam.model.expansion.v1.ExpansionApi.DiscoverSchemaTransformRequest;
import org.apache.beam.model.expansion.v1.ExpansionServiceGrpc;
import org.apache.beam.sdk.expansion.service.Dependency;
import org.apache.beam.sdk.expansion.service.ExpansionServiceConfig;
import org.apache.beam.sdk.expansion.service.ExpansionServiceOptions;
import org.apache.beam.sdk.options.PortablePipelineOptions;
import org.apache.beam.sdk.options.SdkHarnessOptions;
import org.apache.beam.sdk.schemas.transforms.SchemaTransformProvider;
import org.apache.beam.sdk.util.construction.Environments;
import org.apache.beam.vendor.grpc.v1p69p0.io.grpc.ManagedChannel;
import org.apache.beam.vendor.grpc.v1p69p0.io.grpc.Server;
import org.apache.beam.vendor.grpc.v1p69p0.io.grpc.netty.NettyChannelBuilder;
import org.apache.beam.vendor.grpc.v1p69p0.io.grpc.netty.NettyServerBuilder;
import org.loanscore.options.UnusableInputException;
import org.loanscore.runtime.Causes;
import org.slf4j.bridge.SLF4JBridgeHandler;

/**
 * Beam's expansion service, and the worker that runs the steps, on one port of loopback. Beam's own
 * server listens on every interface, and runs the code of whoever connects.
 */
final class LoopbackServer {
  private static final String HOST = "127.0.0.1";
  private static final int MAX_PORT = 65_535;

  private final String address;
  private final Server server;

  @SuppressWarnings("AddressSelection") // The providers file names this one address.
  LoopbackServer(ServiceOptions options) {
    int port = options.getPort();
    if (port < 1 || port > MAX_PORT) {
      throw new UnusableInputException(
          "--port=%d is not a port. Give one from 1 to %d.".formatted(port, MAX_PORT));
    }
    address = HOST + ":" + port;
    runStepsAt(address, options);
    logToEngineLog(options);
    InetSocketAddress socket = new InetSocketAddress(HOST, port);
    try {
      server =
          NettyServerBuilder.forAddress(socket)
              .addService(new TypeCheckingService(options))
              .addService(new ExternalWorkerService(options))
              .build()
              .start();
    } catch (IOException e) {
      throw new UnusableInputException(
          "Cannot listen at %s: %s. Stop what listens there, or give another --port."
              .formatted(address, Causes.innermostLine(e)),
          e);
    }
    warmUp(socket);
  }

  /** Beam YAML waits one second for a connection, and a JVM's first can take longer. */
  private static void warmUp(InetSocketAddress socket) {
    ManagedChannel channel = NettyChannelBuilder.forAddress(socket).usePlaintext().build();
    try {
      ExpansionServiceGrpc.newBlockingStub(channel)
          .discoverSchemaTransform(DiscoverSchemaTransformRequest.getDefaultInstance());
    } finally {
      channel.shutdownNow();
    }
  }

  /** The steps run in this JVM, so no caller needs Docker, or a copy of the class path. */
  private static void runStepsAt(String address, ServiceOptions options) {
    PortablePipelineOptions portable = options.as(PortablePipelineOptions.class);
    portable.setDefaultEnvironmentType(Environments.ENVIRONMENT_EXTERNAL);
    portable.setDefaultEnvironmentConfig(address);
    Map<String, List<Dependency>> noJars = new HashMap<>();
    ServiceLoader.load(SchemaTransformProvider.class)
        .forEach(step -> noJars.put(step.identifier(), List.of()));
    options
        .as(ExpansionServiceOptions.class)
        .setExpansionServiceConfig(ExpansionServiceConfig.create(List.of(), noJars));
  }

  /** Each worker leaves a channel open, of which gRPC would tell both terminals, with a trace. */
  private static void logToEngineLog(ServiceOptions options) {
    options.as(SdkHarnessOptions.class).setEnableLogViaFnApi(false);
    SLF4JBridgeHandler.removeHandlersForRootLogger();
    SLF4JBridgeHandler.install();
  }

  String address() {
    return address;
  }

  void awaitEnd() {
    try {
      server.awaitTermination();
    } catch (InterruptedException e) {
      server.shutdownNow();
      Thread.currentThread().interrupt();
    }
  }
}
