package org.loanscore.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.loanscore.azure.testing.Tools;
import org.loanscore.cli.Main;

/** Runs the product as a user does, and finds what the tests need. */
final class Product {
  static final Path HOME = Path.of(System.getProperty("loanscore.home"));
  static final Path SAMPLE = HOME.resolve("examples/generated-loans.csv");

  /** What a command did. */
  record Run(int exitCode, String out, String err) {
    Run succeeded() {
      assertThat(err, exitCode, is(0));
      return this;
    }

    /** Checks the exit code, and that the message has these parts and no stack trace. */
    void failedWith(int code, String... parts) {
      assertThat(err, exitCode, is(code));
      Stream.of(parts).forEach(part -> assertThat(err, containsString(part)));
      assertThat(err, not(containsString("\tat ")));
    }
  }

  private Product() {}

  /** Runs a command in this JVM, which saves each test a start. */
  static Run run(String... args) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    int code = Main.run(args, new PrintStream(out, true, UTF_8), new PrintStream(err, true, UTF_8));
    return new Run(code, out.toString(UTF_8), err.toString(UTF_8));
  }

  static Run score(Object input, Object output, String... more) {
    Stream<String> args = Stream.of("score", "--input=" + input, "--output=" + output);
    return run(Stream.concat(args, Stream.of(more)).toArray(String[]::new));
  }

  /** A query's result as CSV. */
  static String sql(Path lake, String query) {
    return run("sql", "--output=" + lake, "--format=csv", query).succeeded().out();
  }

  /** Embedded Spark takes its settings from system properties. */
  static void withSparkSetting(String name, String value, Runnable action) {
    System.setProperty(name, value);
    try {
      action.run();
    } finally {
      System.clearProperty(name);
    }
  }

  /** A command in a JVM of its own, on the tests' class path. */
  static ProcessBuilder process(String... args) {
    return process(Main.class, args);
  }

  static ProcessBuilder process(Class<?> main, String... args) {
    List<String> command = new ArrayList<>();
    command.addAll(List.of(Tools.jdk("java"), "@" + HOME.resolve("bin/jvm.options")));
    command.addAll(Tools.ONE_COMPILER);
    command.addAll(Tools.UNVERIFIED);
    command.addAll(List.of("-cp", System.getProperty("java.class.path"), main.getName()));
    command.addAll(List.of(args));
    return new ProcessBuilder(command);
  }

  /** Runs a process to its end. */
  static Run finish(ProcessBuilder builder) throws IOException, InterruptedException {
    Path err = Files.createTempFile("loanscore-test", ".err");
    Process process = builder.redirectError(err.toFile()).start();
    String out = new String(process.getInputStream().readAllBytes(), UTF_8);
    Run run = new Run(process.waitFor(), out, Files.readString(err));
    Files.delete(err);
    return run;
  }

  /** Copies the jars that a POM among the tests' resources depends on into a folder. */
  static void fetchJars(String pomFolder, Path folder, String... properties) throws Exception {
    List<String> command =
        new ArrayList<>(
            List.of(
                "mvn",
                "-B",
                "-q",
                "-f",
                HOME.resolve("it/src/test/resources/" + pomFolder + "/pom.xml").toString(),
                "org.apache.maven.plugins:maven-dependency-plugin:3.8.1:copy-dependencies",
                "-DoutputDirectory=" + folder));
    command.addAll(List.of(properties));
    Tools.Ended maven = Tools.download(folder.resolve("fetched"), command);
    assertThat(maven.output(), maven.exitCode(), is(0));
  }

  /** A real Lending Club file or folder. */
  static Path realData(String path) {
    String folder = System.getProperty("loanscore.data", "");
    need(!folder.isEmpty(), "real loan files: pass -Dloanscore.data=FOLDER");
    return Path.of(folder, path);
  }

  /** Skips the test if something is not there, or fails it where nothing may be skipped. */
  static void need(boolean present, String what) {
    if (Boolean.getBoolean("loanscore.skipNothing")) {
      assertThat("This test needs " + what, present);
    }
    assumeTrue(present, "This test needs " + what);
  }
}
