package org.loanscore.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.anEmptyMap;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loanscore.examples.GeneratedLoans;

/** The commands with {@code --runner=PortableRunner}, against Beam's real job server for Spark. */
@Tag("slow")
class SparkJobServerTest {
  private static final String SAMPLE = "--input=" + Product.SAMPLE;
  private static final String DATE = "--ingestDate=2024-05-01";
  private static final String JOB_BEGAN = "Running job";
  private static final String SPARK_STOPPED = "Successfully stopped SparkContext";
  private static final int TERMINATED = 143;

  @TempDir static Path shared;
  private static NetworkNamespace network;
  private static SparkJobServer server;

  @TempDir Path local;
  @TempDir Path remote;
  @TempDir Path temporary;

  @BeforeAll
  static void startTheServer() throws Exception {
    network = new NetworkNamespace();
    server = new SparkJobServer(network, shared);
  }

  @AfterAll
  static void stopTheServer() {
    if (network != null) {
      network.close();
    }
  }

  /** A second month, as its checks are a further pipeline in the same command. */
  @Test
  void runGivesTheLocalRunsTablesAndFiguresAndLeavesNoJar() throws Exception {
    for (Path lake : List.of(local, remote)) {
      Product.run("run", SAMPLE, DATE, "--asOf=2019-03", "--output=" + lake).succeeded();
    }
    String[] april = {"run", SAMPLE, DATE, "--asOf=2019-04", "--accept", "--jobName=april"};

    assertSameAsLocally(april);

    assertThat(new Lake(remote).runJson().get("runner").asText(), is("PortableRunner"));
    assertThat(new Lake(remote).outcomes(), is(new Lake(local).outcomes()));
    assertSameText("losses/losses.json");
    assertSameText("report/report.json");
    List<String> states = server.statesOf("april");
    assertThat(states, hasSize(greaterThan(1)));
    assertThat(states, everyItem(is("DONE")));
    assertThat(jarsIn(server.temporaryFolder()), is(empty()));
    assertThat(jarsIn(temporary), is(empty()));
  }

  @Test
  void scoreGivesTheLocalTablesUnfusedToo() throws Exception {
    assertSameAsLocally("score", SAMPLE, DATE, "--optimize=false");
  }

  @ParameterizedTest
  @CsvSource({"report, report/report.json", "losses, losses/losses.json"})
  void aPageHasTheLocalFigures(String command, String figures) throws Exception {
    Product.run(command, SAMPLE, "--output=" + local).succeeded();

    Product.finish(network.inside(throughTheServer(command, SAMPLE))).succeeded();

    assertSameText(figures);
    assertThat(tables(remote), is(tables(local)));
  }

  @Test
  void predictGivesTheLocalTables(@TempDir Path trained) throws Exception {
    Product.run("train", SAMPLE, "--output=" + trained, "--models=scorecard", "--folds=2")
        .succeeded();

    assertSameAsLocally("predict", SAMPLE, "--model=" + trained.resolve("model"));
  }

  @Test
  void aFileThatFailsOnAWorkerIsExplainedAsLocallyAndEndsTheJob() throws Exception {
    String input = "--input=" + truncatedDownload();
    String message = "cut.csv.gz cannot be read: it ends too soon";
    Product.run("score", input, "--output=" + local).failedWith(2, message);

    Product.finish(network.inside(throughTheServer("score", input, "--jobName=cut")))
        .failedWith(2, message);

    assertThat(server.statesOf("cut"), contains("FAILED"));
    assertThat(tables(remote), is(anEmptyMap()));
  }

  @Test
  void aRunListensOnLoopbackOnlyAndASignalCancelsItsJob() throws Exception {
    long began = server.timesLogged(JOB_BEGAN);
    long stopped = server.timesLogged(SPARK_STOPPED);
    Path output = temporary.resolve("output.txt");
    Process run =
        network.start(
            throughTheServer("run", SAMPLE, "--optimize=false", "--jobName=stopped")
                .redirectErrorStream(true)
                .redirectOutput(output.toFile()));
    server.awaitLogged(JOB_BEGAN, began + 1);
    List<InetSocketAddress> listeners = network.listenersOf(run);

    run.destroy();

    assertThat(run.waitFor(), is(TERMINATED));
    server.awaitLogged(SPARK_STOPPED, stopped + 1);
    assertThat(server.statesOf("stopped"), contains("CANCELLED"));
    assertThat(Files.readString(output), not(containsString("\tat ")));
    assertThat(Files.exists(remote.resolve("run.json")), is(false));
    assertThat(
        listeners.stream().map(each -> each.getAddress().getHostAddress()).toList(),
        contains("127.0.0.1"));
  }

  private void assertSameAsLocally(String... args) throws Exception {
    Product.run(with(args, "--output=" + local)).succeeded();

    Product.Run run = Product.finish(network.inside(throughTheServer(args))).succeeded();

    assertThat(run.err(), not(containsString("\tat ")));
    assertThat(tables(local), not(anEmptyMap()));
    assertThat(tables(remote), is(tables(local)));
  }

  private void assertSameText(String file) throws IOException {
    assertThat(Files.readString(remote.resolve(file)), is(Files.readString(local.resolve(file))));
  }

  private ProcessBuilder throughTheServer(String... args) {
    ProcessBuilder command =
        Product.process(
            with(
                args,
                "--output=" + remote,
                "--runner=PortableRunner",
                "--jobEndpoint=" + SparkJobServer.ENDPOINT));
    command.command().addAll(1, List.of("-Xmx1g", "-Djava.io.tmpdir=" + temporary));
    return command;
  }

  private static String[] with(String[] args, String... more) {
    return Stream.concat(Stream.of(args), Stream.of(more)).toArray(String[]::new);
  }

  /** Long enough that only the job reaches the cut. */
  private Path truncatedDownload() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream gzip = new GZIPOutputStream(packed)) {
      gzip.write(GeneratedLoans.csv(new GeneratedLoans(5).next(12_000)).getBytes(UTF_8));
    }
    return Files.write(
        temporary.resolve("cut.csv.gz"), Arrays.copyOf(packed.toByteArray(), packed.size() - 100));
  }

  /** The rows of every folder of published CSV or Parquet files. */
  private static Map<String, List<String>> tables(Path lake) throws IOException {
    Map<String, List<String>> tables = new TreeMap<>();
    try (Stream<Path> files = Files.walk(lake)) {
      files
          .map(lake::relativize)
          .filter(file -> file.toString().matches("[^_].*\\.(csv|parquet)"))
          .forEach(file -> tables.computeIfAbsent("" + file.getParent(), new Lake(lake)::rows));
    }
    return tables;
  }

  private static List<Path> jarsIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.walk(folder)) {
      return files.filter(file -> file.toString().endsWith(".jar")).toList();
    }
  }
}
