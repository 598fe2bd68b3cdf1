package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.emptyArray;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.util.ReleaseInfo;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.loanscore.clean.CleanLoans;
import org.loanscore.examples.GeneratedLoans;
import org.loanscore.records.RawLoan;
import org.loanscore.testing.TestLoan;

/** The steps are plain Beam: every runner gives the same results, with or without the optimizer. */
class RunnersTest {
  private static final String DATE = "--ingestDate=2024-05-01";

  @TempDir static Path shared;
  private static Lake optimized;

  @TempDir Path output;

  @BeforeAll
  static void scoreTheSample() {
    optimized = new Lake(shared);
    Product.score(Product.SAMPLE, shared, DATE, "--report").succeeded();
  }

  @ParameterizedTest
  @ValueSource(strings = {"--optimize=false", "--runner=DirectRunner"})
  void sparkUnfusedAndDirectRunnerGiveTheSameTables(String flag) {
    Product.score(Product.SAMPLE, output, DATE, flag).succeeded();

    assertSameLake();
  }

  /**
   * Unfused, DirectRunner writes a file for each loan, so it gets only the sample's faulty head.
   */
  @Test
  @Tag("slow")
  void directRunnerUnfusedGivesTheSameTables(@TempDir Path other) throws IOException {
    Path head =
        Files.write(other.resolve("head.csv"), Files.readAllLines(Product.SAMPLE).subList(0, 100));
    Product.score(head, other, DATE).succeeded();

    Product.score(head, output, DATE, "--runner=DirectRunner", "--optimize=false").succeeded();

    assertThat(new Lake(output).outcomes().size(), is(optimized.outcomes().size()));
    assertThat(new Lake(output).contents(), is(new Lake(other).contents()));
  }

  @Test
  @Tag("slow")
  void flinkGivesTheSameTables(@TempDir Path jars) throws Exception {
    Product.fetchJars(
        "flink-jars", jars, "-Dbeam.version=" + ReleaseInfo.getReleaseInfo().getSdkVersion());
    ProcessBuilder score =
        Product.process(
            "score",
            "--input=" + Product.SAMPLE,
            "--output=" + output,
            DATE,
            "--runner=FlinkRunner");
    int classPath = score.command().indexOf("-cp") + 1;
    score
        .command()
        .set(classPath, score.command().get(classPath) + File.pathSeparator + jars + "/*");

    // Embedded Flink listens on every interface.
    try (NetworkNamespace network = new NetworkNamespace()) {
      Product.finish(network.inside(score)).succeeded();
    }

    assertThat(new Lake(output).runJson().get("runner").asText(), is("FlinkRunner"));
    assertSameLake();
  }

  @Test
  void aRunnerThatIsNotThereNamesTheWayToAddIt() {
    Product.score(Product.SAMPLE, output, "--runner=FlinkRunner")
        .failedWith(2, "FlinkRunner", "LOANSCORE_CLASSPATH");
  }

  @Test
  void commandsThatNeedSparkItselfSaySoBeforeAnyJob() {
    String portable = "--runner=PortableRunner";
    String[] message = {"need Spark itself", "PortableRunner", "--runner=SparkRunner"};

    Product.run("train", "--input=" + Product.SAMPLE, "--output=" + output, portable)
        .failedWith(2, message);
    Product.run("sql", "--output=" + shared, portable, "show tables").failedWith(2, message);
    Product.run("register", "--output=" + shared, portable).failedWith(2, message);
    Product.score(Product.SAMPLE, output, "--register", portable).failedWith(2, message);
    assertThat(output.toFile().list(), emptyArray());
  }

  /** Past 64 MB the engine stores blocks on disk, and with another serialiser. */
  @Test
  @Tag("slow")
  void aLargeInputGivesTheSameScoresAndReportOnSparkAsOnDirectRunner(@TempDir Path other)
      throws IOException {
    Path large = other.resolve("large.csv");
    List<String> lines = GeneratedLoans.csv(new GeneratedLoans(3).next(12_000)).lines().toList();
    String padding = ",%s,y%<s".formatted("x".repeat(2900));
    Files.write(large, lines.stream().map(line -> line + padding).toList());
    Product.score(large, other, DATE, "--report", "--runner=DirectRunner").succeeded();

    Product.score(large, output, DATE, "--report").succeeded();

    assertThat(Files.size(large), greaterThan(64L << 20));
    assertThat(new Lake(output).contents(), is(new Lake(other).contents()));
    assertThat(
        Files.readString(output.resolve("report/report.json")),
        is(Files.readString(other.resolve("report/report.json"))));
  }

  @Test
  void aReportOnTheScoresOwnPassEqualsOneMadeApart() throws IOException {
    Product.run("report", "--input=" + Product.SAMPLE, "--output=" + output).succeeded();

    assertThat(
        Files.readString(shared.resolve("report/report.json")),
        is(Files.readString(output.resolve("report/report.json"))));
  }

  @Test
  void onSparkAnOutputThatNobodyReadsDoesNotLeakIntoAnother() {
    TestLoan valid = TestLoan.withId("1");
    Pipeline pipeline =
        Pipeline.create(
            PipelineOptionsFactory.fromArgs(
                    "--runner=SparkRunner", "--sparkMaster=local", "--enableSparkMetricSinks=false")
                .create());

    PAssert.that(
            pipeline
                .apply(Create.of(RawLoan.of(valid.row()), RawLoan.of(valid.with("term", "").row())))
                .apply(CleanLoans.create())
                .output())
        .containsInAnyOrder(valid.loan());
    Product.withSparkSetting("spark.ui.enabled", "false", () -> pipeline.run().waitUntilFinish());
  }

  private void assertSameLake() {
    assertThat(new Lake(output).outcomes(), is(optimized.outcomes()));
    assertThat(new Lake(output).contents(), is(optimized.contents()));
  }
}
