package org.loanscore.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.arrayWithSize;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasEntry;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apache.commons.compress.compressors.CompressorStreamFactory;
import org.apache.spark.SparkContext;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.loanscore.azure.testing.Azurite;
import org.loanscore.azure.testing.Tools;
import org.loanscore.examples.GeneratedLoans;

/** The release archive, unpacked away from the checkout, runs on the jars that it holds. */
@Tag("slow")
class ArchiveTest {
  private static final String RELEASE = "loanscore-" + System.getProperty("loanscore.version");
  private static final String SAMPLE = "--input=examples/generated-loans.csv";
  private static final String POLICY = "--policy=examples/policies/cautious.yaml";
  private static final String INGEST_DATE = "--ingestDate=2019-04-01T00:00:00Z";

  @TempDir static Path folder;
  private static Path home;
  private static Lake lake;

  @BeforeAll
  static void unpackAndScore() throws Exception {
    Path archive = Product.HOME.resolve("pipelines/cli/target/" + RELEASE + ".tar.gz");
    Product.need(Files.exists(archive), "the archive: add -Prelease");
    Path elsewhere = Files.createDirectory(folder.resolve("some where"));
    Product.finish(
            new ProcessBuilder("tar", "xzf", archive.toString()).directory(elsewhere.toFile()))
        .succeeded();
    home = elsewhere.resolve(RELEASE);
    lake = new Lake(home.resolve("out"));
    run("score", SAMPLE, "--output=out", POLICY, INGEST_DATE);
  }

  @Test
  void java21GivesTheSameTablesFromAClassArchiveOfItsOwn() throws Exception {
    Path jdk = Tools.conda("openjdk=21").resolve("lib/jvm");
    ClassLog classes = new ClassLog(folder.resolve("classes"));
    String options = String.join(" ", Tools.ONE_COMPILER) + " " + classes.jvmOption();
    Map<String, String> java21 = Map.of("JAVA_HOME", jdk.toString(), "JAVA_OPTS", options);

    run(java21, "score", SAMPLE, "--output=on21", POLICY, INGEST_DATE);

    assertThat(new Lake(home.resolve("on21")).contents(), is(lake.contents()));
    assertThat(classes.sourceOf(SparkContext.class), is(ClassLog.ARCHIVE));
    assertThat(
        home.resolve("lib").toFile().list((lib, name) -> name.endsWith(".jsa")), arrayWithSize(2));
  }

  /** Spark names an older Commons Text than the Databricks SDK's libraries are built on. */
  @Test
  void commonsConfigurationFindsWhatItCalls() throws Exception {
    Path lib = home.resolve("lib");
    List<String> lookups =
        List.of("org.apache.commons.configuration2.interpol.StringLookupAdapter");

    assertThat(Linkage.broken(lookups, lib.resolve("loanscore.jar"), lib), is(empty()));
  }

  @Test
  void theManualLinksToNothingThatItLacks() throws IOException {
    assertThat(Manual.brokenLinks(home), is(empty()));
  }

  @Test
  void whatNoCommandLoadsIsLeftOut() {
    List<String> unused =
        List.of(home.resolve("lib").toFile().list()).stream()
            .filter(jar -> jar.matches("(rocksdb|leveldb|spire|cats|conscrypt|echarts|junit).*"))
            .toList();

    assertThat(unused, is(empty()));
  }

  @Test
  void itHasNoCommandThatIsNotTriedHere() throws Exception {
    List<String> commands =
        Pattern.compile("(?m)^  ([\\w-]+) ")
            .matcher(run("--help"))
            .results()
            .map(line -> line.group(1))
            .toList();

    assertThat(
        commands,
        containsInAnyOrder(
            "run",
            "months",
            "score",
            "explain",
            "inspect",
            "check",
            "report",
            "losses",
            "train",
            "predict",
            "evaluate",
            "register",
            "sql",
            "expansion-service"));
  }

  @Test
  void theExpansionServiceRunsTheYamlExample(@TempDir Path work) throws Exception {
    ProcessBuilder service =
        new ProcessBuilder(home.resolve("bin/loanscore").toString(), "expansion-service");
    service.environment().put("JAVA_HOME", System.getProperty("java.home"));
    service.environment().put("JAVA_OPTS", String.join(" ", Tools.ONE_COMPILER));

    try (BeamPython python = new BeamPython(home, service, work)) {
      python.yamlExample(Path.of("examples/generated-loans.csv"), work);
    }

    assertThat(
        Lake.query("select count(*) from " + Lake.csv(work + "/scores-*")),
        is(List.of("" + lake.count("processed/loan_score_parquet"))));
  }

  @Test
  void explainAndSqlReadWhatScoreWrote() throws Exception {
    assertThat(run("explain", "--output=out", "1000001"), containsString("policy cautious"));
    assertThat(
        run("sql", "--output=out", "--format=csv", "select count(*) n from loan_score"),
        is("n\r\n" + lake.count("processed/loan_score_parquet") + "\r\n"));
  }

  @Test
  void registerFillsAnEmbeddedMetastore() throws Exception {
    assertThat(run("register", "--output=out"), containsString("created    customers_loan_v"));
  }

  @Test
  void inspectNamesTheCommandsThatAFileSuits() throws Exception {
    assertThat(run("inspect", SAMPLE), containsString("score"));
  }

  @Test
  void checkPasses() throws Exception {
    assertThat(run("check", SAMPLE, "--output=checked"), containsString("Nothing that was tried"));
  }

  @Test
  void runClosesAMonthThatMonthsLists() throws Exception {
    run("run", SAMPLE, "--output=closed");

    assertThat(run("months", "--output=closed"), containsString("2019-03"));
  }

  @Test
  void lossesMeasuresEachLoan() throws Exception {
    run("losses", SAMPLE, "--output=lost");

    assertThat(new Lake(home.resolve("lost")).count("processed/loan_loss_parquet"), is(993L));
  }

  @Test
  void reportDrawsItsPage() throws Exception {
    run("report", SAMPLE, "--output=drawn");

    assertThat(
        Files.readString(home.resolve("drawn/report/index.html")),
        containsString("getInstanceByDom"));
  }

  @Test
  void everyKindOfModelTrainsAndTheWinnerPredictsAndIsEvaluated() throws Exception {
    run("train", SAMPLE, "--output=models", "--folds=2");
    run("predict", SAMPLE, "--output=models", "--model=models/model");

    assertThat(run("evaluate", SAMPLE, "--output=models", "--model=models"), containsString("AUC"));

    assertThat(
        new Lake(home.resolve("models")).count("processed/default_risk_parquet"),
        is(lake.count("raw/loans_csv")));
  }

  @Test
  void packedAndParquetFilesAreReadOnTheDirectRunner(@TempDir Path work) throws Exception {
    Path inputs = Files.createDirectory(work.resolve("in"));
    GeneratedLoans loans = new GeneratedLoans(1);
    for (String codec : List.of("gz", "bzip2", "zstd")) {
      try (OutputStream out =
          new CompressorStreamFactory()
              .createCompressorOutputStream(
                  codec, Files.newOutputStream(inputs.resolve("loans.csv." + codec)))) {
        out.write(GeneratedLoans.csv(loans.next(10)).getBytes(UTF_8));
      }
    }
    for (String codec : List.of("snappy", "zstd", "gzip", "lz4_raw")) {
      Path csv = Files.writeString(work.resolve("rows.csv"), GeneratedLoans.csv(loans.next(10)));
      Lake.execute(
          "copy (from %s) to '%s' (compression %s)"
              .formatted(Lake.csv(csv), inputs.resolve(codec + ".parquet"), codec));
    }

    run("score", "--input=" + inputs, "--output=direct", "--runner=DirectRunner");

    assertThat(new Lake(home.resolve("direct")).outcomes(), hasEntry("scored", 70L));
  }

  @Test
  void scoreWritesToAzureStorage(@TempDir Path work) throws Exception {
    try (Azurite azurite = Azurite.overHttp(work)) {
      var container = azurite.newContainer();

      run(
          Map.of("AZURE_STORAGE_KEY", azurite.key()),
          "score",
          SAMPLE,
          "--output=" + Azurite.abfss(container) + "out",
          "--tables=processed",
          "--tableFormat=delta",
          "--asOf=2019-03",
          "--azureEndpoint=" + azurite.endpoint());

      assertThat(container.getBlobClient("out/run.json").exists(), is(true));
      String commit = "out/history/loan_history_delta/_delta_log/%020d.json".formatted(0);
      assertThat(container.getBlobClient(commit).exists(), is(true));
    }
  }

  private static String run(String... args) throws Exception {
    return run(Map.of(), args);
  }

  /** Returns what the command printed, once it has succeeded. */
  private static String run(Map<String, String> environment, String... args) throws Exception {
    List<String> command = new ArrayList<>(List.of(home.resolve("bin/loanscore").toString()));
    command.addAll(List.of(args));
    ProcessBuilder process = new ProcessBuilder(command).directory(home.toFile());
    process.environment().put("JAVA_HOME", System.getProperty("java.home"));
    process.environment().put("JAVA_OPTS", String.join(" ", Tools.ONE_COMPILER));
    process.environment().putAll(environment);
    return Product.finish(process).succeeded().out();
  }
}
