package org.loanscore.it;

import static java.util.stream.Collectors.joining;
import static org.hamcrest.MatcherAssert.assertThat;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.apache.beam.model.jobmanagement.v1.JobApi;
import org.apache.beam.model.jobmanagement.v1.JobServiceGrpc;
import org.apache.beam.vendor.grpc.v1p69p0.io.grpc.ManagedChannelBuilder;

/** Beam's job server for Spark, in a JVM that has none of the product's classes. */
final class SparkJobServer {
  static final int PORT = 8099;
  static final String ENDPOINT = "localhost:" + PORT;

  private static final Duration PATIENCE = Duration.ofMinutes(2);

  private final NetworkNamespace network;
  private final Path log;
  private final Path temporary;

  /** Starts the server, which ends with the network. */
  SparkJobServer(NetworkNamespace network, Path folder) throws IOException, InterruptedException {
    this.network = network;
    this.log = folder.resolve("server.log");
    this.temporary = Files.createDirectory(folder.resolve("server-tmp"));
    ProcessBuilder server =
        Product.process(
            ServeSparkJobs.class,
            "--job-port=" + PORT,
            "--expansion-port=-1",
            "--spark-master-url=local[2]",
            // So that whatever a job stages can be seen afterwards.
            "--clean-artifacts-per-job=false");
    List<String> command = server.command();
    int classPath = command.indexOf("-cp") + 1;
    command.set(classPath, libraries() + File.pathSeparator + copyOfMain(folder));
    command.addAll(
        1, List.of("-Xmx1500m", "-Dspark.ui.enabled=false", "-Djava.io.tmpdir=" + temporary));
    network.serve(server, PORT, log);
  }

  private static String libraries() {
    return Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
        .filter(entry -> entry.endsWith(".jar"))
        .filter(jar -> !Path.of(jar).getFileName().toString().startsWith("loanscore"))
        .collect(joining(File.pathSeparator));
  }

  private static Path copyOfMain(Path folder) throws IOException {
    Path classes = folder.resolve("server-classes");
    String name = ServeSparkJobs.class.getName().replace('.', '/') + ".class";
    Files.createDirectories(classes.resolve(name).getParent());
    try (InputStream bytes = ServeSparkJobs.class.getClassLoader().getResourceAsStream(name)) {
      Files.copy(bytes, classes.resolve(name));
    }
    return classes;
  }

  /** Where the server keeps what jobs stage, and Spark its working files. */
  Path temporaryFolder() {
    return temporary;
  }

  long timesLogged(String text) throws IOException {
    try (Stream<String> lines = Files.lines(log)) {
      return lines.filter(line -> line.contains(text)).count();
    }
  }

  void awaitLogged(String text, long times) throws IOException, InterruptedException {
    Instant deadline = Instant.now().plus(PATIENCE);
    while (timesLogged(text) < times) {
      assertThat("The server never logged " + text, Instant.now().isBefore(deadline));
      Thread.sleep(50);
    }
  }

  /** The states of the jobs that were given this {@code --jobName}. */
  List<String> statesOf(String jobName) throws IOException, InterruptedException {
    return Product.finish(network.inside(Product.process(PrintStates.class, jobName)))
        .succeeded()
        .out()
        .lines()
        .toList();
  }

  /** A program, as only a process in the server's network can ask it. */
  static final class PrintStates {
    public static void main(String[] args) {
      JobServiceGrpc.newBlockingStub(
              ManagedChannelBuilder.forTarget(ENDPOINT).usePlaintext().build())
          .getJobs(JobApi.GetJobsRequest.getDefaultInstance())
          .getJobInfoList()
          .stream()
          .filter(job -> job.getJobName().equals(args[0]))
          .forEach(job -> System.out.println(job.getState()));
    }
  }
}
