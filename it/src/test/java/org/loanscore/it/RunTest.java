package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loanscore.examples.GeneratedLoans;
import org.loanscore.runtime.Manifests;
import org.loanscore.runtime.testing.DiskFolder;
import org.loanscore.runtime.testing.FaultyFileSystem;

/** A month closed by one command, against the separate commands and by the manual. */
@Tag("slow")
class RunTest {
  private static final String DATE = "--ingestDate=2024-05-01";

  @TempDir Path work;

  private static Product.Run run(Object input, Object output, String... more) {
    Stream<String> flags = Stream.of("run", "--input=" + input, "--output=" + output, "--accept");
    return Product.run(Stream.concat(flags, Stream.of(more)).toArray(String[]::new));
  }

  private Path tape(String name, int loans, Consumer<List<Map<String, String>>> change)
      throws IOException {
    List<Map<String, String>> rows = new GeneratedLoans(5).next(loans);
    change.accept(rows);
    return Files.writeString(work.resolve(name), GeneratedLoans.csv(rows));
  }

  /** Some rows are unreadable or copies for only one of the scores and the losses. */
  @ParameterizedTest
  @CsvSource({"csv, SparkRunner", "parquet, DirectRunner"})
  void itGivesWhatTheSeparateCommandsDoFromOneRead(String format, String runner) throws Exception {
    Path input =
        tape(
            "tape.csv",
            80,
            rows -> {
              rows.get(1).put("recoveries", "lots");
              rows.get(2).put("pub_rec", "many");
              rows.set(4, new LinkedHashMap<>(rows.get(3)));
              rows.get(4).put("recoveries", "12.50");
              rows.get(5).put("id", "");
            });
    if (format.equals("parquet")) {
      Path csv = input;
      input = work.resolve("tape.parquet");
      Lake.execute("copy (from %s) to '%s'".formatted(Lake.csv(csv), input));
    }
    String on = "--runner=" + runner;
    Path apart = work.resolve("apart");
    Product.score(input, apart, DATE, on, "--asOf=2019-03", "--report").succeeded();
    Product.run("losses", "--input=" + input, "--output=" + apart, on).succeeded();

    Path together = work.resolve("together");
    run(input, together, DATE, on).succeeded();

    Lake expected = new Lake(apart);
    assertThat(expected.outcomes(), is(Map.of("scored", 78L, "unreadable", 1L, "duplicate", 1L)));
    List<String> folders = new ArrayList<>(expected.folders());
    JsonNode losses = Manifests.JSON.readTree(apart.resolve("losses/losses.json").toFile());
    assertThat(losses.at("/outcomes/conflicting_loan_id").asInt(), is(2));
    losses.get("folders").forEach(folder -> folders.add(folder.asText()));
    String month =
        "select columns(c -> c not like 'next_rate%%' and c not like '%%_loss') from '%s/history/loan_history_parquet/*/*.parquet' order by all";
    // Only the losses can read the loan whose pub_rec is no number, so only run keeps its month.
    List<String> kept = new ArrayList<>(Lake.query(month.formatted(together)));
    assertThat(kept.remove(2), startsWith("1000003|Fully Paid|0.00|null|null|"));
    assertThat(kept, is(Lake.query(month.formatted(apart))));
    for (String folder : folders) {
      assertThat(folder, new Lake(together).rows(folder), is(expected.rows(folder)));
    }
    for (String file : List.of("losses/losses.json", "report/report.json")) {
      assertThat(
          Files.readString(together.resolve(file)), is(Files.readString(apart.resolve(file))));
    }
  }

  @Test
  void theManualsCommandsCloseTwoMonthsAndAnEarlierOneChangesOnlyTheHistory() throws IOException {
    String page = Files.readString(Product.HOME.resolve("docs/month.md"));
    Path config =
        Files.writeString(work.resolve("loanscore.yaml"), page.split("```yaml\n|\n```\n\nThen")[1]);
    List<String> printed = new ArrayList<>();
    for (String line : page.lines().filter(each -> each.startsWith("bin/loanscore ")).toList()) {
      String[] arguments =
          Pattern.compile("\"([^\"]*)\"|\\S+")
              .matcher(line)
              .results()
              .skip(1)
              .map(word -> word.group(word.group(1) == null ? 0 : 1))
              .map(word -> word.replace("=examples/", "=" + Product.HOME + "/examples/"))
              .map(word -> word.replace("=loanscore.yaml", "=" + config))
              .toArray(String[]::new);
      printed.add(Product.run(arguments).succeeded().out());
    }
    assertThat(printed, hasItem(containsString("2 months from 2019-03 to 2019-04")));
    Path lake = work.resolve("lake");
    assertThat(
        Manifests.JSON
            .readTree(lake.resolve("report/report.json").toFile())
            .at("/history/months")
            .size(),
        is(2));
    Map<String, String> before = outsideHistory(lake);

    Product.Run earlier = run(tape("old.csv", 30, rows -> {}), lake, "--asOf=2019-01").succeeded();

    assertThat(
        earlier.out(),
        allOf(containsString("loan_history_delta"), containsString("only the history changed")));
    assertThat(outsideHistory(lake), is(before));
    assertThat(
        Product.run("losses", "--config=" + config, "--input=" + work.resolve("old.csv"))
            .succeeded()
            .err(),
        containsString("replaces the losses of 2019-04 with an earlier month"));
  }

  private static Map<String, String> outsideHistory(Path lake) throws IOException {
    Map<String, String> files = new DiskFolder(lake).files();
    files.keySet().removeIf(path -> path.startsWith("history/"));
    return files;
  }

  @Test
  void sqlUndoesAllOfARunThatWasKilledWhileItMovedItsResultsIn() throws Exception {
    Path lake = work.resolve("lake");
    Path tape = tape("tape.csv", 30, rows -> {});
    run(tape, lake, "--asOf=2019-03").succeeded();
    Map<String, String> before = new DiskFolder(lake).files();
    ProcessBuilder killed =
        Product.process(
            "run",
            "--input=" + tape,
            "--output=faulty:" + lake,
            "--asOf=2019-04",
            "--accept",
            "--runner=DirectRunner");
    killed.command().add(1, "-Dfault=kill rename waiting/report/report.json");
    assertThat(Product.finish(killed).exitCode(), is(FaultyFileSystem.KILLED));

    Product.sql(lake, "select count(*) from loan_loss");

    assertThat(new DiskFolder(lake).files(), is(before));
  }

  @Test
  void anEarlierMonthReplacesTheResultsOfAFolderThatHasNoRunJson() throws IOException {
    Path lake = work.resolve("lake");
    Path tape = tape("tape.csv", 30, rows -> {});
    run(tape, lake, "--asOf=2019-04").succeeded();
    Files.delete(lake.resolve("run.json"));

    Product.Run earlier = run(tape, lake).succeeded();

    assertThat(earlier.out(), not(containsString("only the history changed")));
    assertThat(earlier.err(), containsString("replaces the losses of 2019-04"));
  }

  @Test
  void whatTheTapeCannotFeedIsLeftOutAndNamed() throws IOException {
    Path lake = work.resolve("lake");
    Product.Run withoutScores =
        run(tape("few.csv", 30, rows -> rows.forEach(row -> row.remove("annual_inc"))), lake)
            .succeeded();
    assertThat(
        withoutScores.err(),
        containsString("scores are left out. They need the columns annual_inc"));
    assertThat(
        List.of(lake.toFile().list()),
        containsInAnyOrder(
            "history",
            "losses",
            "report",
            "processed",
            "bad",
            "index.html",
            "summary.json",
            "summary.xlsx"));

    Product.Run withoutIds =
        run(tape("anonymous.csv", 30, rows -> rows.forEach(row -> row.put("id", ""))), lake)
            .succeeded();
    assertThat(withoutIds.err(), containsString("The history is left out"));
    assertThat(new Lake(lake).outcomes(), is(Map.of("scored", 30L)));
    assertThat(new Lake(lake).runJson().has("history"), is(false));
  }

  @Test
  void aFailureAtTheLastMoveLeavesEveryResultOfTheEarlierMonth() throws IOException {
    Path lake = work.resolve("lake");
    Path tape = tape("tape.csv", 30, rows -> {});
    run(tape, lake, "--asOf=2019-03").succeeded();
    Map<String, String> before = new DiskFolder(lake).files();

    Product.withSparkSetting(
        "fault",
        "full rename waiting/report/report.json",
        () -> run(tape, "faulty:" + lake, "--asOf=2019-04").failedWith(1, "as they were"));

    assertThat(new DiskFolder(lake).files(), is(before));
  }
}
