package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.both;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.loanscore.examples.GeneratedLoans;

/** Loans in archives, folders, Delta tables, JSON and the four tables, through the commands. */
class ContainersTest {
  private static final Path FAULTS = Product.HOME.resolve("it/src/test/resources/faults");
  private static final String SCORES = "processed/loan_score_csv";
  private static final String OBT = "processed/obt_parquet";

  @TempDir Path folder;

  private Lake score(String output, List<?> inputs) {
    Stream<String> flags =
        Stream.of(
            "--output=" + folder.resolve(output), "--ingestDate=2024-05-01", "--maxBadPercent=100");
    Product.run(
            Stream.of(Stream.of("score"), inputs.stream().map(input -> "--input=" + input), flags)
                .flatMap(args -> args)
                .toArray(String[]::new))
        .succeeded();
    return new Lake(folder.resolve(output));
  }

  @Test
  void eachContainerScoresAsItsPlainFile() {
    List<String> names =
        List.of(
            "kaggle_archive.zip",
            "course_split",
            "partitioned_parquet",
            "brotli.parquet",
            "json_lines.jsonl",
            "delta_after_delete");

    Lake saved = score("saved", names.stream().map(FAULTS::resolve).toList());
    Lake plain =
        score(
            "plain",
            names.stream()
                .map(name -> FAULTS.resolve("plain/" + name.replaceFirst("\\..*", "") + ".csv"))
                .toList());

    assertThat(saved.outcomes(), is(Map.of("scored", 5 * 24 + 18L)));
    assertThat(saved.rows(OBT), is(plain.rows(OBT)));
    assertThat(saved.rows(SCORES), is(plain.rows(SCORES)));
    List<String> warnings = new ArrayList<>();
    saved.runJson().get("warnings").forEach(warning -> warnings.add(warning.asText()));
    warnings.removeIf(warning -> warning.startsWith("These columns are not in"));
    assertThat(
        warnings,
        containsInAnyOrder(
            containsString("rejected_2007_to_2018Q4.csv.gz holds rejected applications"),
            containsString("rejected_2007_to_2018Q4.csv holds rejected applications"),
            containsString("accepted_2007_to_2018Q4.csv is a copy of")));
  }

  @Test
  void kagglesArchiveUnpackedIsReadOnce() throws IOException {
    Path unpacked = Files.createDirectory(folder.resolve("archive"));
    try (FileSystem zip = FileSystems.newFileSystem(FAULTS.resolve("kaggle_archive.zip"));
        Stream<Path> entries = Files.walk(zip.getPath("/"))) {
      for (Path entry : entries.skip(1).toList()) {
        Files.copy(entry, unpacked.resolve(entry.toString().substring(1)));
      }
    }

    Report report = Report.of(unpacked, folder.resolve("out")).succeeded();

    assertThat(report.json().at("/quality/rows").asInt(), is(24));
    assertThat(report.run().err(), containsString("rejected applications"));
  }

  @Test
  void jsonWithoutLoansIsNamedAsJson() {
    Product.score(FAULTS.resolve("one_line_json.txt"), folder)
        .failedWith(2, "one_line_json.txt is JSON");
  }

  @Test
  void theRawZoneOfARunOnDamagedRowsGivesItsScoresAgain() throws IOException {
    Random random = new Random(1);
    List<Map<String, String>> rows = new GeneratedLoans(1).next(300);
    List<String> columns = List.copyOf(rows.get(0).keySet());
    for (int fault = 0; fault < 100; fault++) {
      Map<String, String> row = rows.get(random.nextInt(150));
      Map<String, String> other = rows.get(random.nextInt(150));
      switch (fault % 5) {
        case 0 -> row.putAll(other);
        case 1 -> row.put("id", other.get("id"));
        case 2 -> columns.subList(1, 10).forEach(hashed -> row.put(hashed, other.get(hashed)));
        default -> row.put(columns.get(random.nextInt(columns.size())), "");
      }
    }
    // Rows that differ in one table only, and values that the raw zone guards or could misread.
    List<String> differing = List.of("tot_hi_cred_lim", "total_pymnt", "mths_since_last_record");
    for (int i = 0; i < differing.size(); i++) {
      rows.get(200 + i).putAll(rows.get(210 + i));
      rows.get(200 + i).put(differing.get(i), "77");
    }
    rows.get(220).putAll(Map.of("id", "-220", "emp_title", "=1+1", "int_rate", "0.5%"));
    Path file = Files.writeString(folder.resolve("a.csv"), GeneratedLoans.csv(rows));

    Lake first = score("first", List.of(file));
    Lake again = score("again", List.of(first.root().resolve("raw")));

    assertThat(first.outcomes().size(), greaterThan(4));
    assertThat(again.rows(SCORES), is(first.rows(SCORES)));
    assertThat(again.rows(OBT), is(first.rows(OBT)));
    assertThat(again.runJson().get("rows").asLong(), is(first.count("raw/loans_csv")));
    // An inbox that has run empty must not be scored from the results inside it.
    Product.score(first.root(), folder.resolve("none")).failedWith(2, "name the raw folder");
  }

  @Test
  @Tag("slow")
  void theOtherCommandsTakeARawZoneAsTheyTakeTheFileItWasMadeFrom() throws IOException {
    Lake lake = score("lake", List.of(Product.SAMPLE));
    Path raw = lake.root().resolve("raw");
    JsonNode ofFile = Report.of(Product.SAMPLE, folder.resolve("file")).succeeded().json();
    JsonNode ofRaw = Report.of(raw, folder.resolve("again")).succeeded().json();
    String model = "--output=" + folder.resolve("model");
    Product.run("train", "--input=" + raw, model, "--models=scorecard", "--folds=2").succeeded();
    Product.run("predict", "--input=" + raw, model, "--model=" + folder.resolve("model"))
        .succeeded();

    // Two loans share an id, so the raw zone cannot say which repaid what. One of them is open.
    assertThat(
        ofFile
            .get("balance")
            .decimalValue()
            .subtract(ofRaw.get("balance").decimalValue())
            .toString(),
        is("16620.73"));
    for (JsonNode report : List.of(ofFile, ofRaw)) {
      report.findParents("balance").forEach(group -> ((ObjectNode) group).remove("balance"));
      ((ObjectNode) report).remove(List.of("inputs", "warnings", "quality"));
    }
    assertThat(ofRaw, is(ofFile));
    assertThat(
        new Lake(folder.resolve("model")).count("processed/default_risk_csv"),
        is(lake.count("raw/loans_csv")));
  }

  @Test
  @Tag("slow")
  void everyLoanOfTheNotebooksOwnTablesGetsAnOutcome() {
    Path tables = Product.realData("other-layouts/notebook-tables");

    Lake lake = score("out", List.of(tables));

    String accounted =
        "select loan_id, member_id from %s union all select loan_id, member_id from %s order by all";
    assertThat(
        Lake.query(accounted.formatted(lake.table(SCORES), lake.table("bad/unscored_csv"))),
        is(
            Lake.query(
                "select loan_id, member_id from %s order by all"
                    .formatted(Lake.csv(tables.resolve("loan.csv"))))));
    assertThat(lake.count(SCORES), greaterThan(0L));
  }

  @Test
  @Tag("slow")
  void aTableThatSparkHasChangedGivesTheRowsThatSparkSees() {
    Path table = folder.resolve("table");
    Path seen = folder.resolve("seen");
    try (SparkSession spark = Sparks.withDelta(folder)) {
      spark
          .read()
          .options(Map.of("header", "true", "escape", "\"", "multiLine", "true"))
          .csv(FAULTS.resolve("plain/course_split.csv").toString())
          .withColumnRenamed("sub_grade", "rung")
          .write()
          .format("delta")
          .partitionBy("term")
          .option("delta.columnMapping.mode", "name")
          .option("delta.enableDeletionVectors", "true")
          .option("delta.checkpointInterval", "2")
          .save(table.toString());
      for (String change :
          List.of(
              "delete from %s where addr_state = 'PA'",
              "alter table %s rename column rung to sub_grade",
              "update %s set loan_status = 'Current' where grade = 'D'")) {
        spark.sql(change.formatted("delta.`" + table + "`"));
      }
      spark.read().format("delta").load(table.toString()).write().json(seen.toString());
    }

    Lake ofTable = score("a", List.of(table));
    Lake ofSeen = score("b", List.of(seen));

    assertThat(ofTable.runJson().at("/inputs/0/delta_version").asInt(), is(3));
    assertThat(ofTable.count(OBT), both(greaterThan(0L)).and(lessThan(24L)));
    assertThat(ofTable.rows(OBT), is(ofSeen.rows(OBT)));
  }
}
