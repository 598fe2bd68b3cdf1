package org.loanscore.it;

import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.arrayContaining;
import static org.hamcrest.Matchers.arrayContainingInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.emptyArray;
import static org.hamcrest.Matchers.endsWith;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermissions;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * bin/loanscore with stand-ins for the JVMs that cannot be had to order: wrong or crashing ones.
 */
@Tag("slow")
class LauncherTest {
  private static final String PREPARING = "Preparing faster starts, once.\n";
  private static final String CRASH = "touch hs_err_pid1.log; echo SIGSEGV; kill -ABRT $$";
  private static final String WORK = "echo java/lang/Object >loaded; echo classes >archive";

  @TempDir Path folder;
  private Path home;
  private Path work;
  private Path jdk;

  @BeforeEach
  void install() throws IOException {
    home = Files.createDirectory(folder.resolve("loan score"));
    work = Files.createDirectory(folder.resolve("work"));
    jdk = folder.resolve("a jdk");
    Files.createDirectories(jdk.resolve("bin"));
    Path bin = Files.createDirectory(home.resolve("bin"));
    Files.copy(Product.HOME.resolve("bin/loanscore"), bin.resolve("loanscore"), COPY_ATTRIBUTES);
  }

  @ParameterizedTest
  @CsvSource({"1.8.0_452, 8", "11.0.27, 11", "23, 23", "25.0.3, 25"})
  void aWrongJavaIsRefusedBeforeAnyBuildOrStart(String version, int major) throws Exception {
    javaIs("touch started");
    releaseIs(version);

    assertRefused(major);
    assertThat(work.toFile().list(), emptyArray());
  }

  @Test
  void aWrapperIsAskedItsVersion() throws Exception {
    javaIs("echo 'Picked up JAVA_TOOL_OPTIONS: -Xss4m' >&2; echo 'openjdk version \"24.0.1\"' >&2");

    assertRefused(24);
  }

  @Test
  void aCrashWhilePreparingIsQuietLeavesNothingAndIsNotTriedAgain() throws Exception {
    whenPreparing(CRASH);

    Product.Run first = score();

    assertThat(first.err(), is(PREPARING));
    assertThat(first.out(), not(containsString("SIGSEGV")));
    assertThat(first.out(), not(containsString("SharedArchiveFile")));
    assertThat(work.toFile().list(), emptyArray());
    assertThat(lib(), arrayContainingInAnyOrder(is("loanscore.jar"), endsWith(".tried")));
    assertThat(score().err(), is(""));
  }

  @Test
  void anInterruptedPreparationLeavesNothingAndIsTriedAgain() throws Exception {
    whenPreparing("touch half-made; kill -TERM $PPID; exec sleep 60");

    assertThat(Product.finish(launcher()).exitCode(), is(143));

    assertThat(work.toFile().list(), emptyArray());
    assertThat(lib(), arrayContaining("loanscore.jar"));
    whenPreparing(WORK);
    assertThat(score().out(), containsString("SharedArchiveFile"));
  }

  @Test
  void aNewJavaABuildOrAMoveGetsANewArchive() throws Exception {
    whenPreparing(WORK);
    score();
    assertThat(score().err(), is(""));

    releaseIs("17.0.16");
    assertThat(score().err(), is(PREPARING));

    Files.setLastModifiedTime(home.resolve("lib/loanscore.jar"), FileTime.fromMillis(0));
    assertThat(score().err(), is(PREPARING));

    home = Files.move(home, folder.resolve("moved"));
    assertThat(score().err(), is(PREPARING));
    assertThat(
        lib(),
        arrayContainingInAnyOrder(is("loanscore.jar"), endsWith(".tried"), endsWith(".jsa")));
  }

  @Test
  void addedJarsComeAfterOursAndTheirWildcardIsLeftToJava() throws Exception {
    whenPreparing(WORK);
    Files.createFile(Files.createDirectory(work.resolve("a runner")).resolve("one.jar"));
    ProcessBuilder launcher = launcher();
    launcher.environment().put("LOANSCORE_CLASSPATH", "a runner/*");

    assertThat(
        Product.finish(launcher).succeeded().out(),
        containsString("/lib/loanscore.jar:a runner/* org.loanscore.cli.Main score"));
    assertThat(score().out(), containsString("/lib/loanscore.jar org.loanscore.cli.Main score"));
  }

  @Test
  void onlyOneSmallFileGoesWithoutTheOptimisingCompiler() throws Exception {
    whenPreparing(WORK);
    Files.write(work.resolve("mine"), new byte[1000]);
    ProcessBuilder twoFiles = launcher();
    twoFiles.command().add(2, "--input=mine");

    assertThat(score().out(), containsString("TieredStopAtLevel"));
    assertThat(Product.finish(twoFiles).succeeded().out(), not(containsString("TieredStop")));
    Files.write(work.resolve("mine"), new byte[4_000_000]);
    assertThat(score().out(), not(containsString("TieredStop")));
  }

  private void assertRefused(int major) throws Exception {
    Product.Run run = Product.finish(launcher());

    run.failedWith(1, "cannot run on Java " + major + " ", "Java 17 or 21");
    assertThat(run.err(), run.err().lines().count(), is(1L));
  }

  /** A release, and a Java 17 that prints its arguments when it is the run proper. */
  private void whenPreparing(String script) throws IOException {
    Files.write(Files.createDirectories(home.resolve("lib")).resolve("loanscore.jar"), new byte[0]);
    releaseIs("17.0.15");
    javaIs("if [[ $* == *--input=mine ]]; then echo \"$@\"; else %s; fi".formatted(script));
  }

  private void javaIs(String script) throws IOException {
    Path java = Files.writeString(jdk.resolve("bin/java"), "#!/usr/bin/env bash\n" + script);
    Files.setPosixFilePermissions(java, PosixFilePermissions.fromString("rwx------"));
  }

  private void releaseIs(String version) throws IOException {
    Files.writeString(jdk.resolve("release"), "JAVA_VERSION=\"%s\"\n".formatted(version));
  }

  private Product.Run score() throws Exception {
    return Product.finish(launcher()).succeeded();
  }

  private ProcessBuilder launcher() {
    ProcessBuilder launcher =
        new ProcessBuilder(home.resolve("bin/loanscore").toString(), "score", "--input=mine");
    launcher.environment().put("JAVA_HOME", jdk.toString());
    launcher.environment().put("TMPDIR", work.toString());
    return launcher.directory(work.toFile());
  }

  private String[] lib() {
    return home.resolve("lib").toFile().list();
  }
}
