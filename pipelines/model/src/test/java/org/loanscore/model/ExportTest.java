package org.loanscore.model;

import static java.util.stream.Collectors.joining;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThanOrEqualTo;

import java.io.StringReader;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.spark.ml.linalg.Vectors;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.loanscore.internal.model.Application;
import org.loanscore.internal.model.Calibration;
import org.loanscore.internal.model.Feature;
import org.loanscore.internal.model.Input;
import org.loanscore.internal.model.Model;
import org.loanscore.internal.model.ModelFile;
import org.loanscore.internal.model.Predictor;
import org.loanscore.internal.model.SavedModel;
import org.loanscore.internal.values.ValueKind;
import org.loanscore.read.LoanRows;
import org.loanscore.records.LoanRow;
import org.loanscore.records.Origin;
import org.loanscore.records.SourceColumn;
import org.loanscore.runtime.Manifests;
import org.loanscore.runtime.SparkHost;
import org.loanscore.testing.TestLoan;

/** What is exported predicts as MLlib does, on loans that neither has seen. */
class ExportTest {
  private static final List<Feature> FEATURES = List.of(Feature.values());
  private static final List<Example> TRAINING = MadeUpLoans.examples(MadeUpLoans.rows(2000, 1));
  private static final ValueCounts COUNTS = MadeUpLoans.counts(TRAINING);
  private static final List<LoanRow> FRESH = MadeUpLoans.rows(400, 2);
  private static final Map<Kind, Fitted> FITTED = new EnumMap<>(Kind.class);
  private static SparkHost host;
  private static SparkSession spark;

  @BeforeAll
  static void startSpark() {
    host = new SparkHost(PipelineOptionsFactory.create(), 0);
    spark = SparkSession.builder().sparkContext(host.context().sc()).getOrCreate();
  }

  @AfterAll
  static void stopSpark() {
    host.close();
  }

  private static Fitted fit(Kind kind) {
    return FITTED.computeIfAbsent(
        kind,
        any -> {
          try (Frame frame = new Frame(spark, kind.encoding.inputs(FEATURES, COUNTS), TRAINING)) {
            return kind.fit(frame, kind.grid().get(kind.grid().size() - 1), 7);
          }
        });
  }

  @ParameterizedTest
  @EnumSource(Kind.class)
  void aModelReadFromItsFileAgreesWithTheFittedOne(Kind kind, @TempDir Path folder)
      throws Exception {
    List<Input> inputs = kind.encoding.inputs(FEATURES, COUNTS);
    Fitted fitted = fit(kind);
    Model exported = new Model(inputs, fitted.exported(), Calibration.NONE);
    Files.write(
        folder.resolve(ModelFile.NAME),
        ModelFile.toBytes(new SavedModel(exported, List.of(), null), Manifests.JSON.nullNode()));
    Model loaded = ModelFile.load(folder.toString()).model();
    List<Example> fresh = MadeUpLoans.examples(FRESH);
    for (Example loan : fresh) {
      double original =
          fitted.original().applyAsDouble(Vectors.dense(Input.encode(inputs, loan.application())));
      assertThat(loaded.probability(loan.application()), closeTo(original, 1e-9));
    }
    assertThat(new Ranking(TestScores.risks(loaded, fresh)).auc(), greaterThan(0.7));
    assertThat(
        "an absent feature is neutral",
        meanLogOdds(loaded, Set.of(Feature.DTI)),
        closeTo(meanLogOdds(loaded, Set.of()), 0.03));
    assertPmmlAgrees(
        kind, Directions.hold(kind, loaded, TRAINING).with(new Calibration(0.9, -0.2)));
  }

  @ParameterizedTest
  @EnumSource(names = {"LOGISTIC_REGRESSION", "SCORECARD"})
  void thePmmlOfEveryFeatureAndOfNoneAgrees(Kind kind) throws Exception {
    for (List<Feature> features : List.of(FEATURES, List.<Feature>of())) {
      List<Input> inputs =
          kind == Kind.SCORECARD ? binned(features) : kind.encoding.inputs(features, COUNTS);
      // Weights of both signs keep the probabilities away from 0 and 1, where all would agree.
      List<Double> weights = new Random(1).doubles(inputs.size(), -0.003, 0.003).boxed().toList();
      Model model = new Model(inputs, new Predictor.Linear(-1, weights, weights), Calibration.NONE);

      assertThat(model.features(), is(features));
      assertPmmlAgrees(kind, model);
    }
  }

  /** By the standard's schema and by PMML4S, with gaps, and values that training never saw. */
  private static void assertPmmlAgrees(Kind kind, Model model) throws Exception {
    String pmml = Pmml.of(kind, model);
    // Spark's jar has an older schema of the same name.
    URL schema =
        ExportTest.class
            .getClassLoader()
            .resources("pmml.xsd")
            .filter(url -> url.getPath().contains("pmml-model"))
            .findFirst()
            .orElseThrow();
    SchemaFactory.newDefaultInstance()
        .newSchema(schema)
        .newValidator()
        .validate(new StreamSource(new StringReader(pmml)));
    org.pmml4s.model.Model independent = org.pmml4s.model.Model.fromString(pmml);
    List<LoanRow> rows = new ArrayList<>(FRESH);
    rows.add(TestLoan.withId("1").with("purpose", "space travel").with("annual_inc", "0").row());
    rows.add(TestLoan.withId("2").with("issue_d", "").with("emp_length", "< 1 year").row());
    rows.add(TestLoan.withId("3").with("loan_amnt", "9000000").with("emp_length", "n/a").row());
    for (LoanRow row : rows) {
      Map<String, Object> cells = new HashMap<>();
      for (SourceColumn column : SourceColumn.values()) {
        if (row.has(column)) {
          cells.put(column.toString(), cell(row, column));
        }
      }
      assertThat(
          row.toString(),
          (Double) independent.predict(cells).get("default_probability"),
          closeTo(model.probability(Application.of(row, null)), 1e-9));
    }
  }

  private static Object cell(LoanRow row, SourceColumn column) {
    if (column.kind().type() == ValueKind.Type.MONTH) {
      return row.month(column).format(DateTimeFormatter.ofPattern("MMM-yyyy", Locale.US));
    }
    return column.kind().isNumeric() ? row.number(column).doubleValue() : row.text(column);
  }

  /** In these loans most strengths go with default, so a model that is left free uses them. */
  @ParameterizedTest
  @EnumSource(Kind.class)
  void aStrengthNeverRaisesTheRiskAndIsNeverAReason(Kind kind) {
    List<Input> inputs = kind.encoding.inputs(FEATURES, COUNTS);
    Model model =
        Directions.hold(kind, new Model(inputs, fit(kind).exported(), Calibration.NONE), TRAINING);
    Map<String, List<String>> worstToBest =
        Map.of(
            "emp_length", List.of("0 years", "3 years", "5 years", "7 years", "10+ years"),
            "total_acc", List.of("0", "10", "20", "30", "40"),
            "mths_since_last_delinq", List.of("1", "10", "20", "30", "40", ""),
            "dti", List.of("40", "30", "20", "10", "0"),
            "home_ownership", List.of("RENT", "MORTGAGE", "OWN"));

    for (int seed = 0; seed < 100; seed++) {
      Map<String, String> cells = MadeUpLoans.cells(seed, new Random(seed));
      worstToBest.forEach(
          (column, values) -> {
            double before = Double.POSITIVE_INFINITY;
            Map<Feature, Double> causes = Map.of();
            for (String value : values) {
              cells.put(column, value);
              Application loan = Application.of(LoanRows.of(Origin.of("test", 1), cells), null);
              assertThat(column + value, model.logOdds(loan), lessThanOrEqualTo(before + 1e-12));
              before = model.logOdds(loan);
              causes = model.contributions(loan);
            }
            Feature feature = Feature.valueOf(column.toUpperCase(Locale.ROOT));
            assertThat(column, causes.getOrDefault(feature, 0.0), lessThanOrEqualTo(0.0));
          });
    }
    assertThat(
        new Ranking(TestScores.risks(model, MadeUpLoans.examples(FRESH))).auc(), greaterThan(0.65));
  }

  private static double meanLogOdds(Model model, Set<Feature> absent) {
    return FRESH.stream()
        .mapToDouble(row -> model.logOdds(Application.of(row, null, absent)))
        .average()
        .orElseThrow();
  }

  @Test
  void theScorecardsSqlAgreesInSparkAndDuckDb() throws SQLException {
    List<Input> inputs = binned(FEATURES);
    // With every weight above 0, every feature's SQL is run.
    List<Double> weights = Collections.nCopies(inputs.size(), 0.3);
    Model model =
        new Model(inputs, new Predictor.Linear(-1, weights, weights), new Calibration(0.9, -0.2));
    assertThat(model.features(), is(FEATURES));
    String query = new Scorecard(model).sql();

    Map<String, Double> inSpark = new HashMap<>();
    spark.sql("CREATE TEMPORARY VIEW applications AS " + applications(true));
    spark
        .sql(query)
        .collectAsList()
        .forEach(row -> inSpark.put(row.getString(0), row.getDouble(2)));
    Map<String, Double> inDuckDb = new HashMap<>();
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement()) {
      statement.execute("CREATE TABLE applications AS " + applications(false));
      for (ResultSet rows = statement.executeQuery(query); rows.next(); ) {
        inDuckDb.put(rows.getString(1), rows.getDouble(3));
      }
    }
    for (LoanRow row : FRESH) {
      double expected = model.probability(Application.of(row, null));
      assertThat(row.toString(), inSpark.get(row.loanId()), closeTo(expected, 1e-9));
      assertThat(row.toString(), inDuckDb.get(row.loanId()), closeTo(expected, 1e-9));
    }
  }

  /** An input for each feature, with another value in each bin. */
  private static List<Input> binned(List<Feature> features) {
    Random random = new Random(1);
    return features.stream()
        .map(feature -> Binning.even(feature, COUNTS))
        .<Input>map(
            bins -> new Input.Binned(bins, random.doubles(bins.count(), -1, 1).boxed().toList()))
        .toList();
  }

  /** The fresh loans as a typed table. */
  private static String applications(boolean forSpark) {
    Set<SourceColumn> columns = LoanFiles.columnsOf(FEATURES);
    columns.addAll(List.of(SourceColumn.ID, SourceColumn.ISSUE_D));
    String rows =
        FRESH.stream()
            .map(
                row ->
                    columns.stream()
                        .map(column -> literal(row, column, forSpark))
                        .collect(joining(", ", "(", ")")))
            .collect(joining(", "));
    return "SELECT * FROM (VALUES %s) AS t(%s)".formatted(rows, FlagValues.listed(columns));
  }

  private static String literal(LoanRow row, SourceColumn column, boolean forSpark) {
    String text = row.text(column);
    if (text == null || column.kind().isNumeric()) {
      return String.valueOf(text);
    }
    if (column.kind().type() == ValueKind.Type.MONTH) {
      return "DATE '" + text + "-01'";
    }
    return "'" + (forSpark ? text.replaceAll("['\\\\{]", "\\\\$0") : text.replace("'", "''")) + "'";
  }
}
