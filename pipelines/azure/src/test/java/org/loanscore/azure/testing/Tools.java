package org.loanscore.azure.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** Runs the programs that tests need beside Java. */
public final class Tools {
  public static final Path HOME = Path.of(System.getProperty("loanscore.home"));

  /**
   * For a JVM that ends soon. With one compiler, the code cache defaults to a size that Spark
   * fills.
   */
  public static final List<String> ONE_COMPILER =
      List.of("-XX:TieredStopAtLevel=1", "-XX:ReservedCodeCacheSize=256m");

  /** For a JVM on the tests' own class path, whose classes the tests' JVM verifies. */
  public static final List<String> UNVERIFIED =
      List.of("-XX:+UnlockDiagnosticVMOptions", "-XX:-BytecodeVerificationRemote");

  /** How a program ended, and all that it printed. */
  public record Ended(int exitCode, String output) {}

  private Tools() {}

  /** Skips the test for want of something, or fails it where nothing may be skipped. */
  public static void require(boolean present, String reason) {
    if (Boolean.getBoolean("loanscore.skipNothing")) {
      assertTrue(present, reason);
    }
    assumeTrue(present, reason);
  }

  /** The folder of an npm package, which is installed under target/ on first use. */
  public static Path npm(String name, String version) throws Exception {
    Path prefix = HOME.resolve("target/npm").resolve(name.replace('/', '-') + "-" + version);
    List<String> command = new ArrayList<>(List.of("npm", "install", name + "@" + version));
    command.addAll(List.of("--prefix", prefix.toString()));
    command.addAll(List.of("--no-audit", "--no-fund", "--ignore-scripts"));
    installOnce(prefix, command, "Node.js and npm's " + name);
    return prefix.resolve("node_modules").resolve(name);
  }

  /** An environment with these packages of conda-forge, made under target/ on first use. */
  public static Path conda(String... packages) throws Exception {
    Path prefix = HOME.resolve("target/conda").resolve(String.join("-", packages));
    List<String> command =
        new ArrayList<>(List.of("micromamba", "create", "-y", "-q", "-p", prefix.toString()));
    command.addAll(List.of("-c", "conda-forge"));
    command.addAll(List.of(packages));
    installOnce(prefix, command, "micromamba");
    return prefix;
  }

  private static void installOnce(Path prefix, List<String> command, String needs)
      throws Exception {
    Path done = prefix.resolve("installed");
    if (!Files.exists(done)) {
      Ended install = download(done, command);
      require(install.exitCode() == 0, "Needs %s: %s".formatted(needs, install.output()));
    }
  }

  /** Runs an installer unless the file {@code done} is there, and makes that file if it worked. */
  public static synchronized Ended download(Path done, List<String> command) throws Exception {
    // Test JVMs run side by side, and share the installers' caches.
    Path lock = Files.createDirectories(HOME.resolve("target")).resolve("downloads.lock");
    try (FileChannel channel = FileChannel.open(lock, CREATE, WRITE)) {
      channel.lock();
      if (Files.exists(done)) {
        return new Ended(0, "");
      }
      Ended install = runIfPresent(new ProcessBuilder(command));
      if (install.exitCode() == 0) {
        Files.createFile(done);
      }
      return install;
    }
  }

  private static Ended runIfPresent(ProcessBuilder command) throws InterruptedException {
    try {
      return run(command);
    } catch (IOException e) {
      return new Ended(127, e.getMessage());
    }
  }

  public static String jdk(String program) {
    return Path.of(System.getProperty("java.home"), "bin", program).toString();
  }

  public static Ended run(ProcessBuilder command) throws IOException, InterruptedException {
    Path log = Files.createTempFile("loanscore-test", ".log");
    try {
      Process process = command.redirectErrorStream(true).redirectOutput(log.toFile()).start();
      if (!process.waitFor(15, TimeUnit.MINUTES)) {
        process.descendants().forEach(ProcessHandle::destroyForcibly);
        process.destroyForcibly();
      }
      return new Ended(process.waitFor(), new String(Files.readAllBytes(log), UTF_8));
    } finally {
      Files.delete(log);
    }
  }
}
