package org.loanscore.portable;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.nullValue;
import static org.hamcrest.Matchers.startsWith;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.net.ConnectException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.beam.model.jobmanagement.v1.JobApi.JobState;
import org.apache.beam.model.pipeline.v1.RunnerApi;
import org.apache.beam.runners.spark.SparkPipelineOptions;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.beam.sdk.options.PortablePipelineOptions;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.util.UserCodeException;
import org.apache.beam.vendor.grpc.v1p69p0.io.grpc.Status;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.loanscore.options.UnusableInputException;
import org.loanscore.runtime.Causes;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.Engine;
import org.loanscore.runtime.RunFailedException;

class JobServerTest {
  private FakeJobService service;
  private PortablePipelineOptions options;

  @BeforeEach
  void start() throws IOException {
    service = new FakeJobService();
    options =
        PipelineOptionsFactory.fromArgs(
                "--runner=PortableRunner",
                "--jobEndpoint=" + service.endpoint(),
                "--sparkMaster=local[*]")
            .as(PortablePipelineOptions.class);
  }

  @AfterEach
  void stop() {
    service.close();
  }

  @Test
  void theServerGetsWorkersOnLoopbackAndNoJarAndKeepsItsOwnMaster() {
    run();

    PortablePipelineOptions received = service.receivedOptions();
    assertThat(received.getDefaultEnvironmentConfig(), startsWith("localhost:"));
    assertThat(offeredFiles(), is(empty()));
    assertThat(
        received.as(SparkPipelineOptions.class).getSparkMaster(),
        is(SparkPipelineOptions.DEFAULT_MASTER_URL));
    assertThat(options.getDefaultEnvironmentConfig(), is(nullValue()));
    assertThat(service.cancels.get(), is(0));
  }

  @Test
  void workersInsideTheServerGetNoJarEither() {
    options.setDefaultEnvironmentType("EMBEDDED");

    run();

    assertThat(service.receivedOptions().getDefaultEnvironmentType(), is("EMBEDDED"));
    assertThat(offeredFiles(), is(empty()));
  }

  @Test
  void filesThatTheUserNamesAreOffered(@TempDir Path folder) throws IOException {
    options.setFilesToStage(List.of(Files.createFile(folder.resolve("own.jar")).toString()));

    run();

    assertThat(offeredFiles().size(), is(1));
  }

  @Test
  void aFailureWhileWaitingCancelsTheJob() {
    service.state =
        () -> {
          throw Status.INTERNAL.withDescription("no state").asRuntimeException();
        };

    assertThat(
        assertThrows(RunFailedException.class, this::run).getMessage(),
        is(
            "The job server at %s failed: INTERNAL: no state. See its log, and check its ports."
                .formatted(service.endpoint())));
    assertThat(service.cancels.get(), is(1));
  }

  @Test
  void anInterruptedThreadCancelsTheJob() {
    Thread waiting = Thread.currentThread();
    service.state =
        () -> {
          service.state = () -> JobState.Enum.RUNNING;
          waiting.interrupt();
          return JobState.Enum.RUNNING;
        };

    assertThrows(RunFailedException.class, this::run);

    assertThat(Thread.interrupted(), is(true));
    assertThat(service.cancels.get(), is(1));
  }

  @Test
  void aStepsRefusalKeepsItsKindAndAllItsLines() {
    String message = "a.csv: it ends too soon.\nDownload it again.";
    stepThrows(new UnusableInputException(message, new IOException("EOF")) {});

    assertThat(assertThrows(UnusableInputException.class, this::run).getMessage(), is(message));
  }

  @Test
  void aStepsExplainedFailureKeepsItsKind() {
    stepThrows(new RunFailedException("Rows went astray."));

    assertThat(
        assertThrows(RunFailedException.class, this::run).getMessage(), is("Rows went astray."));
  }

  @Test
  void anyOtherFailureIsToldByItsInnermostCause() {
    stepThrows(new IllegalStateException("outer", new ConnectException("Connection refused")));

    assertThat(
        Causes.innermostLine(assertThrows(RuntimeException.class, this::run)),
        is("java.net.ConnectException: Connection refused"));
  }

  @Test
  void aServerThatCannotReachTheWorkersIsExplained() {
    service.state = () -> JobState.Enum.FAILED;
    service.error =
        () ->
            ExceptionUtils.getStackTrace(
                new IllegalStateException("Lost task", new ConnectException("Connection refused")));

    assertThat(
        assertThrows(RunFailedException.class, this::run).getMessage(),
        containsString("the workers at localhost:"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {"", "localhost", "localhost:port", "localhost:99999", "http://localhost:1"})
  void anAddressThatIsNoneIsRefused(String endpoint) {
    options.setJobEndpoint(endpoint.isEmpty() ? null : endpoint);

    assertThat(
        assertThrows(UnusableInputException.class, this::run).getMessage(),
        containsString("as in --jobEndpoint=localhost:8099"));
  }

  @Test
  void aServerThatIsNotThereIsRefusedAtOnce() throws IOException {
    try (ServerSocket gone = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      options.setJobEndpoint("127.0.0.1:" + gone.getLocalPort());
    }

    assertThat(
        assertThrows(UnusableInputException.class, this::run).getMessage(),
        startsWith("No job server answers at " + options.getJobEndpoint()));
  }

  /** As Beam's servers word it. */
  private void stepThrows(RuntimeException thrown) {
    service.state = () -> JobState.Enum.FAILED;
    service.error =
        () ->
            "java.lang.RuntimeException: Error received from SDK harness for instruction 2: "
                + ExceptionUtils.getStackTrace(UserCodeException.wrap(thrown));
  }

  private List<RunnerApi.ArtifactInformation> offeredFiles() {
    return service
        .prepared
        .join()
        .getPipeline()
        .getComponents()
        .getEnvironmentsMap()
        .values()
        .stream()
        .flatMap(environment -> environment.getDependenciesList().stream())
        .toList();
  }

  private void run() {
    PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream());
    try (Engine engine = Engine.start(options, 0, new Console(nowhere, nowhere))) {
      Pipeline pipeline = Pipeline.create(options);
      pipeline.apply(Create.of(1));
      engine.run(pipeline);
    }
  }
}
