package org.loanscore.it;

import static com.tngtech.archunit.base.DescribedPredicate.not;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.core.domain.JavaClass.Predicates.simpleName;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.base.DescribedPredicate;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import java.util.Set;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.loanscore.benchmark.Benchmark;
import org.loanscore.cli.Main;

class ArchitectureTest {
  private static final Set<String> STEPS =
      Set.of("read", "identity", "split", "clean", "join", "score", "predict", "rules");
  private static final JavaClasses PRODUCT =
      new ClassFileImporter()
          .withImportOption(ImportOption.Predefined.DO_NOT_INCLUDE_TESTS)
          .importPackages("org.loanscore");
  private static final JavaClasses LIBRARY =
      new ClassFileImporter()
          .withImportOption(
              location ->
                  location.matches(
                      Pattern.compile(
                          ".*(/(steps|io|lake)/target/|loanscore-(steps|transforms|lake)-).*")))
          .importPackages("org.loanscore");

  @Test
  void theLibraryNeedsNoRunnerCloudCommandLineOrLoggingBackEnd() {
    noClasses()
        .should()
        .dependOnClassesThat()
        .resideInAnyPackage(
            "org.apache.beam.runners..",
            "org.apache.spark..",
            "com.azure..",
            "com.databricks..",
            "picocli..",
            "org.apache.logging..")
        .check(LIBRARY);
  }

  @Test
  void theOptimizerKnowsNothingOfLoansAndTheLibraryNothingOfIt() {
    String optimizer = "org.loanscore.optimizer";
    noClasses()
        .that()
        .resideInAPackage(optimizer)
        .should()
        .dependOnClassesThat(
            resideInAPackage("org.loanscore..").and(not(resideInAPackage(optimizer))))
        .check(PRODUCT);
    noClasses().should().dependOnClassesThat().resideInAPackage(optimizer).check(LIBRARY);
  }

  @Test
  void theLibrarysPackagesDependOneWay() {
    slices().matching("org.loanscore.(**)").should().beFreeOfCycles().check(LIBRARY);
  }

  @Test
  void noStepDependsOnAnother() {
    slices()
        .matching("org.loanscore.(*)..")
        .that(
            DescribedPredicate.describe("are steps", slice -> STEPS.contains(slice.getNamePart(1))))
        .should()
        .notDependOnEachOther()
        .check(LIBRARY);
  }

  /** Databricks changes their signatures. Catching the parser's exception needs only its name. */
  @Test
  void nothingLinksToTheInternalsOfSparkSql() {
    noClasses()
        .should()
        .dependOnClassesThat(
            resideInAnyPackage(
                    "org.apache.spark.sql.catalyst..",
                    "org.apache.spark.sql.execution..",
                    "org.apache.spark.sql.internal..")
                .and(not(simpleName("ParseException"))))
        .check(PRODUCT);
  }

  @Test
  void onlyTheCommandLineEndsTheJvm() {
    noClasses()
        .that()
        .doNotBelongToAnyOf(Main.class, Benchmark.class)
        .should()
        .callMethod(System.class, "exit", int.class)
        .check(PRODUCT);
  }
}
