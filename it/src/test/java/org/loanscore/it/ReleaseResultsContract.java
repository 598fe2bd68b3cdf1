package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.in;
import static org.hamcrest.Matchers.is;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.BeforeParameterizedClassInvocation;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Today's commands, run over a release's results, replace them with the same results. */
abstract class ReleaseResultsContract {
  private static final String INGEST_DATE = "--ingestDate=2024-05-01";
  private static final String OWN_FILE = "processed/loan_score_csv/notes.txt";

  /** A fit stops near its optimum, at a point that depends on the order of its sums. */
  private static final double FIT_TOLERANCE = 1e-4;

  @TempDir static Path folder;
  private static Release.Copy stored;
  private static Release.Copy rerun;
  private static SameResults same;

  @Parameter Release release;

  @BeforeParameterizedClassInvocation
  static void runEveryCommandOverItsResults(Release release) throws IOException {
    stored = release.unpackInto(folder.resolve("stored-" + release.number()));
    rerun = release.unpackInto(folder.resolve("rerun-" + release.number()));
    same = stored.same();
    Files.writeString(rerun.out().resolve(OWN_FILE), "mine");

    run("score", INGEST_DATE, "--csv");
    run("report", "--comparePolicy=" + stored.policy());
    run("train", "--models=logistic_regression,scorecard", "--loans=ended");
    run("predict", "--asOf=2026-12", "--model=" + stored.out().resolve("model"));
  }

  private static void run(String command, String... flags) {
    Stream<String> files =
        Stream.of(command, "--input=" + stored.sample(), "--output=" + rerun.out());
    Product.run(Stream.concat(files, Stream.of(flags)).toArray(String[]::new)).succeeded();
  }

  static Stream<String> tableFolders() throws IOException {
    return stored.untouched().stream()
        .filter(file -> file.contains("/part-"))
        .map(file -> file.substring(0, file.indexOf("/part-")))
        .distinct();
  }

  @ParameterizedTest
  @MethodSource("tableFolders")
  void aTableHasTheSameCells(String table) {
    same.assertTable(stored.out(), rerun.out(), table);
  }

  @Test
  void runJsonHasTheSameCountsAndPolicy() throws IOException {
    assertSameJson("run.json", 0, "/timings", "/folders");
    assertThat(new Lake(stored.out()).folders(), everyItem(in(new Lake(rerun.out()).folders())));
  }

  @Test
  void theReportHasTheSameFigures() throws IOException {
    assertSameJson("report/report.json", 0);
  }

  @Test
  void predictionsHaveTheSameCounts() throws IOException {
    assertSameJson("predictions.json", 0, "/model");
  }

  @Test
  void trainingUsesTheSameLoansAndItsWinnerRanksAsWell() throws IOException {
    assertSameJson("models.json", FIT_TOLERANCE, release.trainedOtherwise().toArray(String[]::new));
    assertThat(winnersAuc(rerun), greaterThan(winnersAuc(stored) - 0.02));
  }

  private static double winnersAuc(Release.Copy results) throws IOException {
    JsonNode figures = new ObjectMapper().readTree(results.out().resolve("models.json").toFile());
    return figures.get("models").findParents("validation_auc").stream()
        .filter(model -> model.path("name").equals(figures.get("winner")))
        .findFirst()
        .orElseThrow()
        .get("auc")
        .asDouble();
  }

  private static void assertSameJson(String file, double tolerance, String... ignored)
      throws IOException {
    same.assertJson(stored.out().resolve(file), rerun.out().resolve(file), tolerance, ignored);
  }

  @Test
  void everyFileIsReplacedAndOnlyTheUsersOwnIsKept() throws IOException {
    List<String> missing =
        stored.untouched().stream()
            .filter(file -> !file.contains("/part-") && !Files.exists(rerun.out().resolve(file)))
            .toList();

    assertThat(missing, is(empty()));
    assertThat(rerun.untouched(), is(empty()));
    assertThat(Files.readString(rerun.out().resolve(OWN_FILE)), is("mine"));
    assertThat(Files.exists(rerun.out().resolve("_loanscore")), is(false));
  }

  @ParameterizedTest
  @ValueSource(strings = {"cautious", "notebook"})
  void anotherPolicyGivesTheSameScoresAndReplacesTheWholeLake(String policy, @TempDir Path work)
      throws IOException {
    Release.Copy copy = release.unpackInto(work);
    List<String> lake = new Lake(copy.out()).folders();
    List<String> ofOtherCommands =
        copy.untouched().stream()
            .filter(file -> !file.equals("run.json") && lake.stream().noneMatch(file::startsWith))
            .toList();

    Product.score(
            stored.sample(),
            copy.out(),
            INGEST_DATE,
            "--tables=processed/loan_score",
            "--policy=" + (policy.equals("cautious") ? stored.policy() : policy))
        .succeeded();

    Path before = stored.resolve(policy);
    same.assertTable(before, copy.out(), "processed/loan_score_parquet");
    same.assertJson(before.resolve("run.json"), copy.out().resolve("run.json"), 0, "/timings");
    assertThat(copy.untouched(), contains(ofOtherCommands.toArray()));
  }
}
