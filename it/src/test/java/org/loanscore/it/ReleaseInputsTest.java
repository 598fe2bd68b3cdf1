package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** A release's mappings and models give what they gave, and its largest run.json opens. */
@Tag("slow")
class ReleaseInputsTest {
  @TempDir Path folder;

  static Stream<Release> withMapping() {
    return Release.holding("mapped");
  }

  @ParameterizedTest
  @MethodSource("withMapping")
  void aMappingGivesTheSameTables(Release release, @TempDir Path now) throws IOException {
    Release.Copy stored = release.unpack("mapped", folder);

    String mapping = "--mapping=" + stored.resolve("tape.yaml");
    Product.score(stored.resolve("tape.csv"), now, mapping, "--ingestDate=2024-05-01").succeeded();

    SameResults same = stored.same();
    new Lake(stored.out()).folders().forEach(table -> same.assertTable(stored.out(), now, table));
    // Today's lake has more tables, and a column that the mapping declares absent is no warning.
    same.assertJson(
        stored.out().resolve("run.json"),
        now.resolve("run.json"),
        0,
        "/timings",
        "/folders",
        "/warnings",
        "/inputs/0/mapping/file");
  }

  static Stream<Arguments> models() {
    return Release.holding("models")
        .flatMap(
            release ->
                Stream.of("logistic_regression", "naive_bayes", "random_forest", "boosted_trees")
                    .map(kind -> Arguments.of(release, kind)));
  }

  @ParameterizedTest
  @MethodSource("models")
  void aModelOfEachKindPredictsTheSame(Release release, String kind, @TempDir Path now)
      throws IOException {
    Release.Copy stored = release.unpack("models", folder);

    Product.run(
            "predict",
            "--model=" + stored.resolve(kind + "/model"),
            "--input=" + stored.resolve("applications.csv"),
            "--output=" + now)
        .succeeded();

    stored.same().assertTable(stored.resolve(kind), now, "processed/default_risk_parquet");
  }

  static Stream<Release> withManyFiles() {
    return Release.holding("many-files");
  }

  @ParameterizedTest
  @MethodSource("withManyFiles")
  void aRunOfThousandsOfMappedFilesOpensAndIsReplaced(Release release) throws IOException {
    Release.Copy stored = release.unpack("many-files", folder);
    String output = "--output=" + stored.out();
    assertThat(Files.size(stored.out().resolve("run.json")), greaterThan(64L << 20));

    assertThat(
        Product.run("sql", output, "select count(*) from loan_score").succeeded().out(),
        containsString("5000"));
    Product.score(Product.SAMPLE, stored.out(), "--tables=processed/loan_score").succeeded();

    assertThat(stored.untouched(), is(empty()));
  }
}
