package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.beam.sdk.util.ReleaseInfo;
import org.apache.spark.package$;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loanscore.azure.testing.Tools;
import org.loanscore.examples.GeneratedLoans;

/** Outside the reactor, a user's Maven picks the versions, and our POM's management has no say. */
@Tag("slow")
class NewProjectTest {
  private static final String VERSION = System.getProperty("loanscore.version");
  private static final String BEAM = ReleaseInfo.getReleaseInfo().getVersion();
  private static final String SPARK = package$.MODULE$.SPARK_VERSION();
  private static final Path TEMPLATE = Product.HOME.resolve("it/src/test/resources/new-project");
  private static final Path DELTA =
      Product.HOME.resolve("it/src/test/resources/faults/delta_after_delete");

  @TempDir static Path folder;
  private static Path repository;
  private static Path inputs;
  private static List<String> grades;

  @TempDir Path project;

  /** A local repository that shares the user's downloads, but has an org.loanscore of its own. */
  @BeforeAll
  static void installTheLibrary() throws IOException {
    Path users = Path.of(System.getProperty("localRepository"));
    repository = folder.resolve("repository");
    linkAllBut("org", users, repository);
    linkAllBut("loanscore", users.resolve("org"), repository.resolve("org"));
    install(Product.HOME.resolve("pom.xml"), "parent", "pom");
    for (String path : List.of("options", "transforms/steps", "transforms/io", "transforms/lake")) {
      Path module = Product.HOME.resolve(path);
      String name = path.endsWith("io") ? "transforms" : module.getFileName().toString();
      Path jar = module.resolve("target/" + fileName(name, "jar"));
      Product.need(Files.exists(jar), "the library's jars: run `mvn verify`");
      install(jar, name, "jar");
      install(module.resolve("pom.xml"), name, "pom");
    }
  }

  /** Each format is read by other libraries, whose versions Maven picks too. */
  @BeforeAll
  static void scoreWithTheCommandLine() throws Exception {
    inputs = Files.createDirectory(folder.resolve("in"));
    GeneratedLoans loans = new GeneratedLoans(1);
    for (String format : List.of("csv", "json", "parquet")) {
      Path csv = Files.writeString(folder.resolve("rows.csv"), GeneratedLoans.csv(loans.next(10)));
      Lake.execute(
          "copy (from %s) to '%s'".formatted(Lake.csv(csv), inputs.resolve("loans." + format)));
    }
    Lake lake = new Lake(folder.resolve("lake"));
    Product.score(inputs, folder.resolve("lake"), "--input=" + DELTA, "--runner=DirectRunner")
        .succeeded();
    grades =
        Lake.query(
            "select loan_id || ' ' || loan_final_grade from "
                + lake.table("processed/loan_score_parquet"));
    assertThat(grades, hasSize(greaterThan(30)));
  }

  @ParameterizedTest
  @CsvSource({
    "transforms, DirectRunner, true",
    "transforms, DirectRunner, false",
    "transforms, SparkRunner, true",
    "transforms, SparkRunner, false",
    // It names Delta Kernel, whose libraries are then nearer than Beam's.
    "lake, DirectRunner, true"
  })
  void itScoresAsTheCommandLineDoes(String module, String runner, boolean libraryFirst)
      throws Exception {
    String library = dependency("org.loanscore", "loanscore-" + module, VERSION);
    String engine = dependenciesOf(runner);
    String classPath = build(libraryFirst ? library + engine : engine + library);

    List<String> command = new ArrayList<>(List.of(Tools.jdk("java"), "-cp", classPath));
    command.add("@" + Product.HOME.resolve("bin/jvm.options"));
    command.addAll(Tools.ONE_COMPILER);
    command.add("-Dspark.ui.enabled=false");
    Path scores = project.resolve("scores.txt");
    command.addAll(List.of("ScoreToText", "--runner=" + runner, scores.toString()));
    command.addAll(List.of(inputs.toString(), DELTA.toString()));
    Product.finish(new ProcessBuilder(command).directory(project.toFile())).succeeded();

    assertThat(Files.readAllLines(scores), containsInAnyOrder(grades.toArray()));
  }

  private static String dependenciesOf(String runner) {
    if (runner.equals("DirectRunner")) {
      return dependency("org.apache.beam", "beam-runners-direct-java", BEAM);
    }
    return dependency("org.apache.beam", "beam-runners-spark-3", BEAM)
        + Stream.of("core", "streaming", "sql-api", "common-utils")
            .map(part -> dependency("org.apache.spark", "spark-" + part + "_2.12", SPARK))
            .collect(Collectors.joining());
  }

  private static String dependency(String group, String artifact, String version) {
    return """
        <dependency>
          <groupId>%s</groupId><artifactId>%s</artifactId><version>%s</version>
        </dependency>
        """
        .formatted(group, artifact, version);
  }

  /** Returns the project's class path. */
  private String build(String dependencies) throws Exception {
    Path pom = project.resolve("pom.xml");
    Files.writeString(pom, Files.readString(TEMPLATE.resolve("pom.xml")).formatted(dependencies));
    Path sources = Files.createDirectories(project.resolve("src/main/java"));
    Files.copy(TEMPLATE.resolve("ScoreToText.java"), sources.resolve("ScoreToText.java"));
    Files.createSymbolicLink(project.resolve(".mvn"), Product.HOME.resolve(".mvn"));
    Path jars = project.resolve("jars.txt");

    List<String> command = new ArrayList<>(List.of("mvn", "-B", "-q", "-f", pom.toString()));
    command.addAll(List.of("-Dmaven.repo.local=" + repository, "-Dmdep.outputFile=" + jars));
    command.addAll(List.of("compile", "dependency:build-classpath"));
    Tools.Ended maven = Tools.download(project.resolve("built"), command);

    assertThat(maven.output(), maven.exitCode(), is(0));
    return project.resolve("target/classes") + File.pathSeparator + Files.readString(jars);
  }

  private static void linkAllBut(String name, Path from, Path to) throws IOException {
    Files.createDirectory(to);
    try (Stream<Path> entries = Files.list(from)) {
      for (Path entry : entries.filter(each -> !each.endsWith(name)).toList()) {
        Files.createSymbolicLink(to.resolve(entry.getFileName()), entry);
      }
    }
  }

  private static void install(Path file, String module, String extension) throws IOException {
    Path artifact = repository.resolve("org/loanscore/loanscore-" + module).resolve(VERSION);
    Files.copy(file, Files.createDirectories(artifact).resolve(fileName(module, extension)));
  }

  private static String fileName(String module, String extension) {
    return "loanscore-%s-%s.%s".formatted(module, VERSION, extension);
  }
}
