package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.startsWith;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loanscore.runtime.testing.DiskFolder;
import org.loanscore.runtime.testing.FaultyFileSystem;

/** Each command refuses a folder that it could not publish to, and mends one left half-swapped. */
class OutputObstaclesTest {
  private static final String DIRECT = "--runner=DirectRunner";

  @TempDir static Path results;
  private Path output;

  @BeforeAll
  static void scoreTrainAndPredict() {
    Product.score(Product.SAMPLE, results, DIRECT).succeeded();
    Product.run(command("train --models=naive_bayes --folds=2", results)).succeeded();
    Product.run(command("predict --model=" + results, results)).succeeded();
  }

  @BeforeEach
  void startFromEarlierResults(@TempDir Path scratch) throws IOException {
    output = scratch.resolve("out");
    FileUtils.copyDirectory(results.toFile(), output.toFile());
  }

  private static String[] command(String words, Object output) {
    List<String> all = new ArrayList<>(List.of(words.replace("RESULTS", "" + results).split(" ")));
    all.addAll(List.of("--input=" + Product.SAMPLE, "--output=" + output, DIRECT));
    return all.toArray(String[]::new);
  }

  @ParameterizedTest
  @CsvSource({
    "score --csv, cleaned/customers_csv, cleaned/customers_csv is not a folder",
    "score, raw, raw is not a folder",
    "score, failed_run, failed_run is not a folder",
    "score, run.json/mine, run.json is a folder",
    "score, _loanscore, Cannot write to",
    "score --report, report, report is not a folder",
    "score --report, report/index.html, index.html was not written by loanscore",
    "report, report/index.html/mine, index.html is a folder",
    "train, model, model is not a folder",
    "train, model/scorecard.sql/mine, scorecard.sql is a folder",
    "predict --model=RESULTS, processed/default_risk_csv, default_risk_csv is not a folder"
  })
  void anObstacleIsRefusedBeforeTheJob(String words, String usersFile, String message)
      throws IOException {
    FileUtils.deleteQuietly(output.resolve(usersFile.replace("/mine", "")).toFile());
    DiskFolder folder = new DiskFolder(output).put(Map.of(usersFile, "mine"));
    Map<String, String> before = folder.files();

    assertRefusedAtOnce(Product.run(command(words, output)), message);

    assertThat(folder.files().equals(before), is(true));
  }

  @Test
  void aFileInThePlaceOfATableThatIsNotWrittenIsNoObstacle() throws IOException {
    Path mine = Files.writeString(output.resolve("cleaned/customers_csv"), "mine");

    Product.run(command("score --tables=loan_score", output)).succeeded();

    assertThat(Files.readString(mine), is("mine"));
  }

  @Test
  void aLinkToNowhereIsRefused() throws IOException {
    Files.createSymbolicLink(output.resolve("report"), output.resolve("gone"));

    assertRefusedAtOnce(Product.run(command("report", output)), "report is not a folder");
  }

  @ParameterizedTest
  @CsvSource({"raw/loans_csv, r-xr-xr-x", "cleaned/loans_parquet, -wx------", "'', r-xr-xr-x"})
  @Tag("slow")
  void aFolderWithoutPermissionIsRefused(String name, String permissions) throws Exception {
    Files.createDirectory(output.resolve("_loanscore"));
    Path folder = output.resolve(name);
    Files.setPosixFilePermissions(folder, PosixFilePermissions.fromString(permissions));
    ProcessBuilder run = Product.process(command("score --tables=loan_score", output));
    if (Files.isWritable(folder) && Files.isReadable(folder)) {
      // Permissions bind root only once it gives up these capabilities.
      String dropped = "-dac_override,-dac_read_search";
      run.command()
          .addAll(0, List.of("setpriv", "--bounding-set=" + dropped, "--inh-caps=" + dropped));
    }

    assertRefusedAtOnce(Product.finish(run), folder + " is a folder that you may not");
  }

  @ParameterizedTest
  @CsvSource({
    "train --models=naive_bayes --folds=2 --seed=1, rename out/model/model.json, /model/model.json",
    "train --models=naive_bayes --folds=2 --seed=1, rename out/models.json, /model"
  })
  @Tag("slow")
  void predictBringsBackTheModelOfAKilledTrain(String words, String moment, String model)
      throws Exception {
    Map<String, String> before = killed(words, moment, "models.json");

    Product.run(command("predict --model=" + output + model, output.resolveSibling("risks")))
        .succeeded();

    assertThat(new DiskFolder(output).files().equals(before), is(true));
  }

  @ParameterizedTest
  @CsvSource({
    "score --tables=loan_score, rename out/run.json, run.json",
    "predict --model=RESULTS, rename out/predictions.json, predictions.json"
  })
  @Tag("slow")
  void registerBringsBackTheTablesOfAKilledRun(String words, String moment, String manifest)
      throws Exception {
    Map<String, String> before = killed(words, moment, manifest);

    Product.run("register", "--print", "--output=" + output).succeeded();

    assertThat(new DiskFolder(output).files().equals(before), is(true));
  }

  /** Kills a real process during its swap, and gives the files as they were before it. */
  private Map<String, String> killed(String words, String moment, String manifest)
      throws Exception {
    Map<String, String> before = new DiskFolder(output).files();
    ProcessBuilder run = Product.process(command(words, "faulty:" + output));
    run.command().add(1, "-Dfault=kill " + moment);
    assertThat(Product.finish(run).exitCode(), is(FaultyFileSystem.KILLED));
    assertThat(Files.exists(output.resolve(manifest)), is(false));
    return before;
  }

  private static void assertRefusedAtOnce(Product.Run run, String message) {
    run.failedWith(2, message, "--output");
    // A job announces itself as it starts.
    assertThat(run.err().replaceAll("(?m)^Warning.*\n", ""), startsWith("Error: "));
  }
}
