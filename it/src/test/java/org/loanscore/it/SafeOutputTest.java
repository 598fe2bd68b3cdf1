package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.nullValue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loanscore.examples.GeneratedLoans;
import org.loanscore.runtime.testing.DiskFolder;
import org.loanscore.runtime.testing.FaultyFileSystem;

/** No run, however it ends, damages results or files that are not its own. */
class SafeOutputTest {
  private static final String FIXED_DATE = "--ingestDate=2024-05-01";
  private static final String DIRECT = "--runner=DirectRunner";

  @TempDir static Path shared;
  private static Path otherLoans;
  private static Lake pristine;
  private static Map<String, List<String>> sampleTables;

  @TempDir Path output;

  @BeforeAll
  static void scoreTheSampleOnce() throws IOException {
    otherLoans =
        Files.writeString(
            shared.resolve("other.csv"), GeneratedLoans.csv(new GeneratedLoans(1).next(30)));
    pristine = new Lake(shared.resolve("lake"));
    Product.score(Product.SAMPLE, pristine.root(), FIXED_DATE, DIRECT).succeeded();
    sampleTables = pristine.contents();
  }

  @BeforeEach
  void startFromEarlierResults() throws IOException {
    FileUtils.copyDirectory(pristine.root().toFile(), output.toFile());
  }

  @AfterEach
  void disarm() {
    System.clearProperty("fault");
  }

  @Test
  void aSecondRunReplacesTheFirstWhollyAndNothingElse() throws IOException {
    Files.copy(otherLoans, output.resolve("input.csv"));
    Files.writeString(output.resolve("raw/loans_csv/part-00000.csv"), "mine");

    Product.score(output, output, DIRECT, "--tables=loan_score").succeeded();

    assertThat(
        files(output).stream()
            .map(path -> path.replaceFirst("part-\\w{16}.loanscore", "*"))
            .distinct()
            .toList(),
        contains(
            "input.csv",
            "processed/loan_score_csv/*.csv",
            "processed/loan_score_parquet/*.parquet",
            "raw/loans_csv/part-00000.csv",
            "run.json"));
    assertThat(Files.exists(output.resolve("cleaned")), is(false));
    assertThat(new Lake(output).count("processed/loan_score_csv"), is(30L));
  }

  @Test
  void somebodyElsesRunJsonIsNotReplaced() throws IOException {
    Files.writeString(output.resolve("run.json"), "{\"mine\": true}");

    Product.score(otherLoans, output).failedWith(2, "run.json was not written by loanscore");

    assertThat(Files.readString(output.resolve("run.json")), is("{\"mine\": true}"));
  }

  @ParameterizedTest
  @CsvSource({"100, 20, 0, 0", "100, 21, 21, 0", "420, 21, 5, 0", "419, 21, 5, 3", "3, 3, 100, 3"})
  void theGateFailsPastBothLimitsOrWithNoScore(int rows, int bad, int percent, int exitCode)
      throws IOException {
    List<Map<String, String>> loans = new GeneratedLoans(2).next(rows);
    loans.subList(0, bad).forEach(loan -> loan.put("annual_inc", ""));
    Path input = Files.writeString(shared.resolve("gate.csv"), GeneratedLoans.csv(loans));

    Product.Run run =
        Product.score(input, output, DIRECT, "--maxBadPercent=" + percent, "--tables=loan_score");

    if (exitCode == 0) {
      run.succeeded();
      return;
    }
    run.failedWith(
        3,
        "leading cause is invalid_customer",
        "annual_inc is missing",
        output.resolve("failed_run/bad").toString());
    assertThat(new Lake(output).count("failed_run/bad/records_csv"), is((long) bad));
    assertThat(new Lake(output).contents(), is(sampleTables));
    Product.score(otherLoans, output, DIRECT).succeeded();
    assertThat(Files.exists(output.resolve("failed_run")), is(false));
  }

  @ParameterizedTest
  @CsvSource({
    "full create loan_score_parquet, 'No space left on device. Free space'",
    "full create run.json, No space left on device",
    "lose create raw/loans_csv, 'holds 29 rows, but 30 were written'"
  })
  void aRunThatCannotWriteAllItsRowsLeavesEarlierResults(String fault, String message)
      throws IOException {
    System.setProperty("fault", fault);

    Product.score(otherLoans, "faulty:" + output).failedWith(1, message);

    assertThat(files(output), is(files(pristine.root())));
    assertThat(new Lake(output).contents(), is(sampleTables));
  }

  @Test
  void aRetriedSparkTaskChangesNoTableAndNoCount() {
    // Three of the task's four files are complete by then, and are written again.
    System.setProperty("fault", "fail create raw/loans_defaulters_csv");

    Product.score(Product.SAMPLE, "faulty:" + output, FIXED_DATE, "--sparkMaster=local[2,2]")
        .succeeded();

    assertThat(System.getProperty("fault"), nullValue());
    assertThat(new Lake(output).contents(), is(sampleTables));
    assertThat(new Lake(output).runJson().get("tables"), is(pristine.runJson().get("tables")));
    assertThat(new Lake(output).outcomes(), is(pristine.outcomes()));
  }

  @ParameterizedTest
  @CsvSource({
    "create obt_parquet, true",
    "rename earlier/cleaned/loans_parquet, false",
    "rename (?<!earlier)/run.json, false"
  })
  @Tag("slow")
  void aKilledRunLeavesWholeResultsOrNoRunJsonUntilExplainOpensThem(String moment, boolean whole)
      throws Exception {
    assertThat(Product.finish(withFault("kill " + moment)).exitCode(), is(FaultyFileSystem.KILLED));
    assertThat(Files.exists(output.resolve("run.json")), is(whole));
    String loan =
        Lake.query("select min(loan_id) from " + pristine.table("processed/loan_score_csv")).get(0);

    Product.run("explain", "--output=" + output, loan).succeeded();

    assertThat(new Lake(output).contents(), is(sampleTables));
    Product.score(Product.SAMPLE, output, FIXED_DATE, DIRECT).succeeded();
    assertThat(files(output), hasSize(files(pristine.root()).size()));
  }

  @Test
  void aMoveThatFailsLeavesEarlierResults() throws IOException {
    System.setProperty("fault", "full rename cleaned/customers_csv");

    Product.score(otherLoans, "faulty:" + output, DIRECT, "--csv")
        .failedWith(1, "No space left on device", "The earlier ones are as they were");

    assertThat(new DiskFolder(output).files(), is(new DiskFolder(pristine.root()).files()));
  }

  @Test
  @Tag("slow")
  void aSecondRunAtTheSameTimeIsRefused() throws Exception {
    Process first = withFault("hang create obt_parquet").redirectErrorStream(true).start();
    try {
      assertThat(
          first.inputReader().lines().anyMatch(line -> line.startsWith("Scoring")), is(true));

      Product.score(otherLoans, output).failedWith(1, "Another run is writing");
    } finally {
      first.destroyForcibly().waitFor();
    }
    assertThat(new Lake(output).contents(), is(sampleTables));
  }

  @Test
  void aLockFromAnotherMachineHoldsUntilItLapses() throws IOException {
    Path lock =
        Files.createDirectories(output.resolve("_loanscore/score/locks")).resolve("20240501.lock");
    Files.writeString(lock, "elsewhere 1 2024-05-01");

    Product.score(otherLoans, output, DIRECT).failedWith(1, "Another run is writing");
    Files.setLastModifiedTime(lock, FileTime.fromMillis(System.currentTimeMillis() - 125_000));
    Product.score(otherLoans, output, DIRECT).succeeded();
  }

  private ProcessBuilder withFault(String fault) {
    ProcessBuilder run =
        Product.process("score", "--input=" + otherLoans, "--output=faulty:" + output, DIRECT);
    run.command().add(1, "-Dfault=" + fault);
    return run;
  }

  private static List<String> files(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile)
          .map(file -> folder.relativize(file).toString())
          .sorted()
          .toList();
    }
  }
}
