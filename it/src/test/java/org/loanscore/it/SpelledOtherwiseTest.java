package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Made-up files with other spellings and names, against the same loans in Lending Club's. */
class SpelledOtherwiseTest {
  static final Path FAULTS = Product.HOME.resolve("it/src/test/resources/faults");
  private static final String DIRECT = "--runner=DirectRunner";
  private static final String SCORES = "processed/loan_score_csv";

  @TempDir Path folder;

  @Test
  void otherNullsDatesTermsAndWordsGiveThePlainFilesTables() {
    String[] names = {
      "term_years",
      "verified_2015",
      "full_dates",
      "date_sas",
      "date_powerbi",
      "null_backslash_n",
      "null_pandas_na",
      "minus_one"
    };
    Lake spelled = score(FAULTS, names);

    assertThat(spelled.outcomes(), is(Map.of("scored", 24L * names.length)));
    assertThat(spelled.contents(), is(score(FAULTS.resolve("plain"), names).contents()));
    assertThat(spelled.runJson().get("unknown_values").size(), is(0));
  }

  @Test
  void purposesInWordsAndImputedMonthsGiveThePlainFilesScores() {
    String[] names = {"purpose_words", "mean_imputed"};
    String results =
        "select * exclude (loan_id) from %s join (select member_id, loan_purpose from %s) using (member_id) order by all";
    List<List<String>> both =
        Stream.of(score(FAULTS, names), score(FAULTS.resolve("plain"), names))
            .map(lake -> results.formatted(lake.table(SCORES), lake.table("processed/obt_parquet")))
            .map(Lake::query)
            .toList();

    assertThat(both.get(0), hasSize(48));
    assertThat(both.get(0), is(both.get(1)));
  }

  @Test
  void aDateOrZipCodeAsACountIsUnreadable() {
    assertThat(
        score(FAULTS, "count_as_serial").outcomes(), is(Map.of("scored", 22L, "unreadable", 2L)));
  }

  @Test
  void unknownStatusesAreNamedUntilAMappingOrAPolicyKnowsThem() throws IOException {
    Path coded = FAULTS.resolve("status_0_1.csv");
    Product.Run run = Product.score(coded, folder, DIRECT).succeeded();
    Report report = Report.of(coded, folder, DIRECT).succeeded();
    JsonNode unknown = new Lake(folder).runJson().get("unknown_values");
    List<String> counted =
        Lake.query(
            "select loan_status, count(*) from " + Lake.csv(coded) + " group by 1 order by 2 desc");

    String named = "\"%s\" (%s)".formatted((Object[]) counted.get(0).split("\\|"));
    for (String warnings : List.of(run.err(), report.run().err())) {
      assertThat(warnings, containsString(named));
      assertThat(warnings, containsString("columns.loan_status.values"));
    }
    assertThat(unknown.at("/loan_status/0").asInt() + unknown.at("/loan_status/1").asInt(), is(24));
    assertThat(report.json().get("unknown_values"), is(unknown));

    Path mapping =
        Files.writeString(
            folder.resolve("m.yaml"), "columns: {loan_status: {values: {1: Charged Off}}}");
    Path policy =
        Files.writeString(
            folder.resolve("p.yaml"), "rules: {loan_status_pts: {contains: {'0': good}}}");
    Product.score(coded, folder, DIRECT, "--mapping=" + mapping, "--policy=" + policy).succeeded();
    assertThat(new Lake(folder).runJson().get("unknown_values").size(), is(0));
  }

  @Test
  void the2014LayoutLacksOnlyItsZipCodes() throws IOException {
    Path input = FAULTS.resolve("lc2014_layout.csv");
    Product.score(input, folder)
        .failedWith(
            2,
            "required columns: zip_code.",
            "loanscore inspect",
            "work on it as it is:",
            "report");

    Path mapping = Files.writeString(folder.resolve("m.yaml"), "absent: [zip_code]");
    Product.Run run = Product.score(input, folder, DIRECT, "--mapping=" + mapping).succeeded();

    Lake lake = new Lake(folder);
    assertThat(run.err(), not(containsString("zip_code")));
    assertThat(lake.outcomes(), is(Map.of("scored", 24L)));
    assertThat(
        lake.runJson().at("/inputs/0/renamed_columns/verification_status").asText(),
        is("is_inc_v"));
  }

  @Test
  void differentLoansWithoutIdsAreNoCopiesToTrain() {
    Product.run(
            "train",
            "--input=" + FAULTS.resolve("train_false_duplicates.csv"),
            "--output=" + folder,
            DIRECT)
        .failedWith(2, "Too few loans", "(6 defaulted, 24 paid)");
  }

  @Test
  void aReportOnNoLoansFails() throws IOException {
    Path input = Files.writeString(folder.resolve("bad.csv"), "loan_amnt,grade\nmuch,A\nmore,B\n");

    Report report = Report.of(input, folder, DIRECT);

    report.run().failedWith(2, "no loan to report on", "loan_amnt is not a number", "bad.csv:2");
    assertThat(Files.exists(report.page()), is(false));
  }

  private Lake score(Path from, String... names) {
    Path output = folder.resolve(from.getFileName());
    Stream<String> inputs = Stream.of(names).map(name -> "--input=" + from.resolve(name + ".csv"));
    Stream<String> rest =
        Stream.of("score", "--output=" + output, "--ingestDate=2024-05-01", DIRECT);
    Product.run(Stream.concat(rest, inputs).toArray(String[]::new)).succeeded();
    return new Lake(output);
  }
}
