package org.loanscore.portable;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Supplier;
import org.apache.beam.model.jobmanagement.v1.ArtifactApi;
import org.apache.beam.model.jobmanagement.v1.ArtifactStagingServiceGrpc;
import org.apache.beam.model.jobmanagement.v1.JobApi;
import org.apache.beam.model.jobmanagement.v1.JobServiceGrpc;
import org.apache.beam.model.pipeline.v1.Endpoints;
import org.apache.beam.sdk.options.PortablePipelineOptions;
import org.apache.beam.sdk.util.construction.PipelineOptionsTranslation;
import org.apache.beam.vendor.grpc.v1p69p0.io.grpc.Server;
import org.apache.beam.vendor.grpc.v1p69p0.io.grpc.StatusRuntimeException;
import org.apache.beam.vendor.grpc.v1p69p0.io.grpc.netty.NettyServerBuilder;
import org.apache.beam.vendor.grpc.v1p69p0.io.grpc.stub.StreamObserver;

/** A job server on loopback that runs nothing, and answers as a test tells it to. */
final class FakeJobService extends JobServiceGrpc.JobServiceImplBase implements AutoCloseable {
  final CompletableFuture<JobApi.PrepareJobRequest> prepared = new CompletableFuture<>();
  final AtomicInteger cancels = new AtomicInteger();
  volatile Supplier<JobApi.JobState.Enum> state = () -> JobApi.JobState.Enum.DONE;
  volatile Supplier<String> error = () -> "";

  private final Server server;

  FakeJobService() throws IOException {
    server =
        NettyServerBuilder.forAddress(new InetSocketAddress("127.0.0.1", 0))
            .addService(this)
            .addService(new NoArtifacts())
            .build()
            .start();
  }

  String endpoint() {
    return "127.0.0.1:" + server.getPort();
  }

  PortablePipelineOptions receivedOptions() {
    return PipelineOptionsTranslation.fromProto(prepared.join().getPipelineOptions())
        .as(PortablePipelineOptions.class);
  }

  @Override
  public void prepare(
      JobApi.PrepareJobRequest request, StreamObserver<JobApi.PrepareJobResponse> to) {
    prepared.complete(request);
    answer(
        to,
        JobApi.PrepareJobResponse.newBuilder()
            .setArtifactStagingEndpoint(
                Endpoints.ApiServiceDescriptor.newBuilder().setUrl(endpoint()))
            .build());
  }

  @Override
  public void run(JobApi.RunJobRequest request, StreamObserver<JobApi.RunJobResponse> to) {
    answer(to, JobApi.RunJobResponse.getDefaultInstance());
  }

  @Override
  public void getState(JobApi.GetJobStateRequest request, StreamObserver<JobApi.JobStateEvent> to) {
    try {
      answer(to, JobApi.JobStateEvent.newBuilder().setState(state.get()).build());
    } catch (StatusRuntimeException e) {
      to.onError(e);
    }
  }

  @Override
  public void getMessageStream(
      JobApi.JobMessagesRequest request, StreamObserver<JobApi.JobMessagesResponse> to) {
    JobApi.JobMessage.Builder message =
        JobApi.JobMessage.newBuilder()
            .setImportance(JobApi.JobMessage.MessageImportance.JOB_MESSAGE_ERROR)
            .setMessageText(error.get());
    answer(to, JobApi.JobMessagesResponse.newBuilder().setMessageResponse(message).build());
  }

  @Override
  public void getJobMetrics(
      JobApi.GetJobMetricsRequest request, StreamObserver<JobApi.GetJobMetricsResponse> to) {
    answer(to, JobApi.GetJobMetricsResponse.getDefaultInstance());
  }

  @Override
  public void cancel(JobApi.CancelJobRequest request, StreamObserver<JobApi.CancelJobResponse> to) {
    cancels.incrementAndGet();
    answer(to, JobApi.CancelJobResponse.getDefaultInstance());
  }

  private static <T> void answer(StreamObserver<T> to, T response) {
    to.onNext(response);
    to.onCompleted();
  }

  @Override
  public void close() {
    server.shutdownNow();
  }

  private static final class NoArtifacts
      extends ArtifactStagingServiceGrpc.ArtifactStagingServiceImplBase {
    @Override
    public StreamObserver<ArtifactApi.ArtifactResponseWrapper> reverseArtifactRetrievalService(
        StreamObserver<ArtifactApi.ArtifactRequestWrapper> to) {
      return new StreamObserver<>() {
        @Override
        public void onNext(ArtifactApi.ArtifactResponseWrapper offer) {
          to.onCompleted();
        }

        @Override
        public void onError(Throwable failure) {}

        @Override
        public void onCompleted() {}
      };
    }
  }
}
