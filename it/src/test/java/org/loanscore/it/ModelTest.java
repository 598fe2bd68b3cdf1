package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.stringContainsInOrder;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.loanscore.examples.GeneratedLoans;

/** The train and predict commands. Most tests train only the kinds of model that fit fastest. */
class ModelTest {
  private static final String RISKS = "processed/default_risk_csv";
  private static final String QUICK = "--models=naive_bayes";
  private static final List<String> KNOWN_LATER =
      List.of(
          "funded_amnt",
          "total_rec_prncp",
          "total_rec_int",
          "total_rec_late_fee",
          "total_pymnt",
          "last_pymnt_amnt",
          "last_pymnt_d",
          "next_pymnt_d");

  @TempDir static Path shared;
  private static Product.Run trained;

  @TempDir Path folder;

  @BeforeAll
  static void trainOnTheSample() {
    trained =
        train(Product.SAMPLE, shared, "--models=naive_bayes,random_forest,scorecard", "--folds=2")
            .succeeded();
  }

  private static Product.Run train(Object input, Path output, String... more) {
    Stream<String> args = Stream.of("train", "--input=" + input, "--output=" + output);
    return Product.run(Stream.concat(args, Stream.of(more)).toArray(String[]::new));
  }

  private static Product.Run predict(Path model, Path input, Path output, String... more) {
    Stream<String> args =
        Stream.of("predict", "--model=" + model, "--input=" + input, "--output=" + output);
    return Product.run(Stream.concat(args, Stream.of(more)).toArray(String[]::new));
  }

  private static JsonNode json(Path file) throws IOException {
    return new ObjectMapper().readTree(file.toFile());
  }

  private Path save(String name, List<Map<String, String>> rows) throws IOException {
    return Files.writeString(folder.resolve(name), GeneratedLoans.csv(rows));
  }

  private static void shuffle(List<Map<String, String>> rows, String column) {
    List<String> cells = new ArrayList<>(rows.stream().map(row -> row.get(column)).toList());
    Collections.shuffle(cells, new Random(column.hashCode()));
    IntStream.range(0, rows.size()).forEach(i -> rows.get(i).put(column, cells.get(i)));
  }

  @Test
  void everyRowIsAccountedForAndYoungLoansAreLeftOut() throws IOException {
    JsonNode outcomes = json(shared.resolve("models.json")).get("outcomes");
    assertThat(outcomes.get("unreadable").asInt(), is(3));
    assertThat(outcomes.get("duplicate").asInt(), is(2));
    assertThat(outcomes.get("conflicting_loan_id").asInt(), is(2));
    assertThat(new Lake(shared).count("bad/training_records_csv"), is(7L));
    String young =
        Lake.query(
                ("select count(distinct id) from read_csv('%s', skip = 1, ignore_errors = true, all_varchar = true)"
                        + " where loan_status != 'Current' and strptime(issue_d, '%%b-%%Y')"
                        + " + to_months(term[2:3]::int) > '2019-03-01'"
                        + " and id not in (select loan_id from %s where reason != 'duplicate')")
                    .formatted(Product.SAMPLE, new Lake(shared).table("bad/training_records_csv")))
            .get(0);
    assertThat(
        trained.out(), stringContainsInOrder("Left out " + young, "2019-03", "--loans=ended"));
    assertThat(trained.err(), not(containsString("too young to judge")));
    assertThat(trained.out(), allOf(containsString(" current"), containsString("refitted on all")));
  }

  @Test
  void theInputIsNamedWithItsSizeAndChecksum() throws IOException {
    JsonNode input = json(shared.resolve("models.json")).at("/input_files/0");

    assertThat(
        Lake.query("select size, sha256(content) from read_blob('%s')".formatted(Product.SAMPLE)),
        contains(input.get("bytes") + "|" + input.get("sha256").asText()));
  }

  @Test
  void thePageDrawsEveryChartAndShowsTheSubGradeBesideTheModels() {
    try (Browser browser = Browser.open(shared.resolve("models.html"))) {
      assertThat(browser.errors(), is(empty()));
      assertThat(browser.requests(), is(empty()));
      assertThat(browser.blankCharts(), is(empty()));
      assertThat(
          browser.numbers("Models on the test loans").stream().map(row -> row.get(0)).toList(),
          contains("Naive Bayes", "Random forest", "Scorecard", "Lending Club sub-grade"));
      assertThat(
          browser.numbers("Each test vintage").stream().map(row -> row.get(0)).toList(),
          contains("2014", "2015", "2016"));
      List<List<String>> cutOffs = browser.numbers("At each approval rate");
      assertThat(cutOffs, hasSize(10));
      assertThat(cutOffs.stream().flatMap(List::stream).toList(), not(hasItem("–")));
    }
  }

  @Test
  void scramblingLaterKnownColumnsChangesNoModelAndNoPrediction() throws IOException {
    List<Map<String, String>> rows = new GeneratedLoans(1).next(1500);
    Path plain = save("plain.csv", rows);
    KNOWN_LATER.forEach(column -> shuffle(rows, column));
    Collections.reverse(rows);
    train(plain, folder.resolve("a"), QUICK, "--folds=2").succeeded();
    train(save("scrambled.csv", rows), folder.resolve("b"), QUICK, "--folds=2").succeeded();
    assertThat(
        json(folder.resolve("b/model/model.json")), is(json(folder.resolve("a/model/model.json"))));

    shuffle(rows, "loan_status");
    predict(folder.resolve("a/model"), plain, folder.resolve("a")).succeeded();
    predict(folder.resolve("b/model"), save("all.csv", rows), folder.resolve("b")).succeeded();
    assertThat(risks(folder.resolve("a")), hasSize(1500));
    assertThat(risks(folder.resolve("b")), is(risks(folder.resolve("a"))));
  }

  private static List<String> risks(Path output) {
    return Lake.query(
        "select * exclude (file, position) from %s order by all"
            .formatted(new Lake(output).table(RISKS)));
  }

  @Test
  void modelsAreTunedOnASampleButTestedAndRefittedOnAllLoans() throws IOException {
    List<Map<String, String>> rows = new GeneratedLoans(7).next(3000);
    Path input = save("many.csv", rows);
    Product.Run run =
        train(input, folder, "--models=scorecard", "--folds=2", "--sampleSize=400", "--loans=ended")
            .succeeded();
    JsonNode figures = json(folder.resolve("models.json"));
    int ended =
        (int) rows.stream().filter(row -> !row.get("loan_status").equals("Current")).count();
    int tested = figures.at("/split/test/loans").asInt();
    assertThat(run.out(), containsString("a seeded sample of 400 of"));
    assertThat(run.err(), allOf(containsString("too young to judge"), containsString("2018 (")));
    assertThat(tested, greaterThan(400));
    assertThat(figures.at("/split/training/loans").asInt() + tested, is(ended));
    int inConfusionMatrix = 0;
    for (JsonNode cell : figures.at("/models/0/confusion")) {
      inConfusionMatrix += cell.asInt();
    }
    assertThat(inConfusionMatrix, is(tested));
    assertThat(figures.at("/scorecard/0/loans").asInt(), is(ended));
    assertThat(json(folder.resolve("model/model.json")).at("/training/loans").asInt(), is(ended));
  }

  @Test
  void differentLoansWithoutIdsAreAllLearnedFromThoughTheirFeaturesAreEqual() throws IOException {
    StringBuilder csv = new StringBuilder("app_no,loan_amnt,term,purpose,loan_status\n");
    for (int i = 0; i < 400; i++) {
      String status = i % 5 == 0 ? "Charged Off" : "Fully Paid";
      csv.append("%d,%d,36 months,car,%s\n".formatted(i, 5000 + i % 2 * 5000, status));
    }
    csv.append("0,5000,36 months,car,Charged Off\n");
    Path input = Files.writeString(folder.resolve("no-ids.csv"), csv);
    Product.Run run = train(input, folder, QUICK, "--folds=2", "--split=random").succeeded();
    assertThat(run.out(), containsString("401 rows: 80 defaulted, 320 paid, 1 duplicate."));
    assertThat(run.out(), containsString("refitted on all 400 loans"));
  }

  @Test
  void theTestLoansHaveNoPartInTuningOrCalibrating() throws IOException {
    List<Map<String, String>> rows = new GeneratedLoans(2).next(1500);
    String[] flags = {QUICK, "--folds=2", "--testFrom=2016-01", "--loans=ended"};
    train(save("a.csv", rows), folder.resolve("a"), flags).succeeded();
    List<Map<String, String>> later =
        rows.stream().filter(row -> row.get("issue_d").matches(".*201[678]")).toList();
    shuffle(later, "loan_status");
    later.forEach(row -> row.put("dti", "99"));
    train(save("b.csv", rows), folder.resolve("b"), flags).succeeded();
    JsonNode before = json(folder.resolve("a/models.json")).at("/models/0");
    JsonNode after = json(folder.resolve("b/models.json")).at("/models/0");
    Stream.of("grid", "threshold", "importance")
        .forEach(name -> assertThat(name, after.required(name), is(before.required(name))));
    assertThat(after.get("auc"), is(not(before.get("auc"))));
  }

  @Test
  void shuffledLabelsGiveChanceWithTenFoldsAndFewColumns() throws IOException {
    List<Map<String, String>> rows = new GeneratedLoans(3).next(8000);
    shuffle(rows, "loan_status");
    List<String> kept = List.of("id", "loan_amnt", "term", "dti", "fico_range_low", "loan_status");
    rows.forEach(row -> row.keySet().retainAll(kept));
    Product.Run run =
        train(save("shuffled.csv", rows), folder, QUICK, "--folds=10", "--split=random")
            .succeeded();
    JsonNode model = json(folder.resolve("models.json")).at("/models/0");
    assertThat(model.get("auc").asDouble(), closeTo(0.5, 0.05));
    assertThat(model.get("fold_aucs").size(), is(10));
    assertThat(
        run.err(), allOf(containsString("count as missing"), containsString("no sub_grade")));
  }

  @Test
  void applicationsGetRisksBesideOtherCommandsResultsAndUnreadableOnesAreReported()
      throws IOException {
    List<Map<String, String>> rows = new GeneratedLoans(4).next(50);
    rows.forEach(row -> row.keySet().removeAll(KNOWN_LATER));
    rows.forEach(row -> row.keySet().removeAll(List.of("loan_status", "issue_d", "dti")));
    rows.get(0).put("loan_amnt", "plenty");
    rows.get(1).put("purpose", "space travel");
    rows.get(2).replaceAll((column, cell) -> column.equals("id") ? cell : "");
    String model = Files.readString(shared.resolve("model/model.json"));

    Product.Run run = predict(shared.resolve("model"), save("new.csv", rows), shared).succeeded();
    Lake lake = new Lake(shared);
    assertThat(run.err(), stringContainsInOrder("count as the average loan's", "weight): dti."));
    assertThat(lake.count(RISKS), is(49L));
    assertThat(lake.rows("processed/default_risk_parquet"), is(lake.rows(RISKS)));
    assertThat(
        Lake.query("select loan_id, value from " + lake.table("bad/applications_csv")),
        contains("1000001|plenty"));
    assertThat(Files.readString(shared.resolve("model/model.json")), is(model));
    assertThat(lake.count("bad/training_records_csv"), is(7L));
  }

  @Test
  void predictionsNameTheirRowsAndShiftsAreNamedAndUnusedColumnsSpoilNothing() throws IOException {
    List<Map<String, String>> rows = new GeneratedLoans(8).next(60);
    for (Map<String, String> row : rows) {
      row.remove("id");
      row.put("annual_inc", String.valueOf(Integer.parseInt(row.get("annual_inc")) / 1000));
    }
    rows.get(0).put("last_pymnt_d", "some day");
    rows.get(1).put("total_pymnt", "lots");
    rows.subList(2, 4).forEach(row -> row.put("purpose", "wedding"));
    Path input = save("thousands.csv", rows);

    Product.Run run = predict(shared.resolve("model"), input, folder).succeeded();

    assertThat(
        Lake.query(
            "select file, position from %s order by position"
                .formatted(new Lake(folder).table("processed/default_risk_parquet"))),
        is(IntStream.rangeClosed(2, 61).mapToObj(line -> input + "|" + line).toList()));
    assertThat(run.err(), stringContainsInOrder("annual_inc differs greatly", "is below"));
    assertThat(run.err(), containsString("wedding (2)"));
    assertThat(run.out(), containsString("Shift of the score"));
    JsonNode stability = json(folder.resolve("predictions.json")).get("stability");
    assertThat(stability.at("/annual_inc/psi").asDouble(), greaterThan(1.0));
    assertThat(stability.at("/fico/large_shift").asBoolean(true), is(false));
    assertThat(stability.at("/purpose/unseen").toString(), is("{\"wedding\":2}"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"20", "-0.1", "NaN"})
  void aCutOffThatIsNoProbabilityIsRefused(String cutOff) {
    predict(shared, Product.SAMPLE, folder, "--cutOff=" + cutOff).failedWith(2, "from 0 to 1");
  }

  @Test
  void aFileWithLittleButTheAmountIsRefusedBeforeAnythingIsWritten() throws IOException {
    Path input = Files.writeString(folder.resolve("bare.csv"), "id,loan_amnt,grade\n1,5000,A\n");
    predict(shared.resolve("model"), input, folder.resolve("out"))
        .failedWith(2, "bare.csv lacks columns", "of the model's weight", "fico_range_low");
    assertThat(Files.exists(folder.resolve("out")), is(false));
  }

  @Test
  void theScorecardsTableSqlAndModelAgree() throws IOException {
    Path input = save("new.csv", new GeneratedLoans(5).next(300));
    predict(shared.resolve("model/scorecard.json"), input, folder).succeeded();
    String sql = Files.readString(shared.resolve("model/scorecard.sql"));
    String applications =
        ("select * replace (strptime(issue_d, '%%b-%%Y')::date as issue_d,"
                + " strptime(earliest_cr_line, '%%b-%%Y')::date as earliest_cr_line) from %s")
            .formatted(Lake.csv(input));
    assertThat(
        Lake.query(
            "with applications as (%s) select loan_id, default_probability::decimal(7, 6) from (%s) order by all"
                .formatted(applications, sql)),
        is(
            Lake.query(
                "select loan_id, default_probability from %s order by all"
                    .formatted(new Lake(folder).table(RISKS)))));
    List<String> points =
        Lake.query("select points from " + Lake.csv(shared.resolve("model/scorecard.csv")));
    assertThat(points.size(), greaterThan(5));
    points.forEach(each -> assertThat(sql, containsString(each + "E0")));
  }

  @Test
  void tooFewLoansOrOneClassIsRefusedAndReplacesNothing() throws IOException {
    String model = Files.readString(shared.resolve("model/model.json"));
    List<Map<String, String>> rows = new GeneratedLoans(6).next(400);
    train(save("few.csv", rows.subList(0, 30)), shared).failedWith(2, "Too few", "few.csv");
    train(save("all.csv", rows), shared, "--testFrom=2030-01").failedWith(2, "Too few test loans");
    rows.forEach(row -> row.put("loan_status", "Fully Paid"));
    train(save("paid.csv", rows), shared).failedWith(2, "same outcome", "400 paid");
    assertThat(Files.readString(shared.resolve("model/model.json")), is(model));
  }

  @Test
  void aModelFileThatIsCutShortIsRefused() throws IOException {
    String model = Files.readString(shared.resolve("model/model.json"));
    Files.writeString(folder.resolve("model.json"), model.substring(0, model.length() / 2));
    predict(folder, Product.SAMPLE, folder).failedWith(2, "model.json is damaged", "cut short");
  }

  @ParameterizedTest
  @CsvSource({
    "--addFeatures=recoveries, after the loan is made",
    "--features=last_fico_range_high, after the loan is made",
    "--addFeatures=zip_code, fair lending",
    "--features=shoe_size, Choose from loan_amnt",
    "--models=network, Choose from logistic_regression",
    "--folds=1, from 2 to 20",
    "--sampleSize=5, at least 100",
    "--asOf=lately, is not a month",
    "--testFrom=soon, is not a month"
  })
  void aFlagThatCannotBeHonouredIsRefusedWithTheReason(String flag, String reason) {
    train(Product.SAMPLE, folder, flag).failedWith(2, reason);
  }
}
