package org.loanscore.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.loanscore.options.UnusableInputException;
import org.loanscore.runtime.Causes;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.RunFailedException;
import org.slf4j.LoggerFactory;

/** The entry point of {@code bin/loanscore}. */
public final class Main {
  private static final String LOG_FILE = "loanscore.log";

  private static final String OUT_OF_MEMORY =
      "Error: Java ran out of memory. " + Causes.MORE_MEMORY;

  /** Made while there is still memory for it. */
  private static final byte[] OUT_OF_MEMORY_LINE = (OUT_OF_MEMORY + "\n").getBytes(UTF_8);

  private Main() {}

  public static void main(String[] args) {
    String name =
        "loanscore-%d-%s.log"
            .formatted(ProcessHandle.current().pid(), Long.toString(System.nanoTime(), 36));
    System.getProperties()
        .putIfAbsent(LOG_FILE, Path.of(System.getProperty("java.io.tmpdir"), name).toString());
    System.getProperties().putIfAbsent("log4j2.configurationFile", "loanscore-log4j2.properties");
    Thread.setDefaultUncaughtExceptionHandler(Main::threadDied);
    System.exit(run(args, System.out, System.err));
  }

  /** The job would wait for ever on a thread of the engine's that ran out of memory. */
  private static void threadDied(Thread thread, Throwable failure) {
    if (failure instanceof OutOfMemoryError) {
      // Shutdown hooks would need memory, and may wait for this thread. Publishing survives a halt.
      try {
        System.err.write(OUT_OF_MEMORY_LINE, 0, OUT_OF_MEMORY_LINE.length);
      } finally {
        Runtime.getRuntime().halt(1);
      }
    }
    LoggerFactory.getLogger(Main.class).error("The thread {} failed", thread.getName(), failure);
  }

  /**
   * Runs a command, and returns its exit code: 0 done, 1 failed, 2 wrong usage or unusable input, 3
   * quality gate. A failure is explained on {@code err}, with no stack trace.
   */
  public static int run(String[] args, PrintStream out, PrintStream err) {
    Console console = new Console(out, err);
    try {
      new Commands(console).run(List.of(args));
      return 0;
    } catch (IOException | RuntimeException | LinkageError | OutOfMemoryError failure) {
      return report(failure, console);
    } finally {
      logFile()
          .filter(log -> Files.exists(Path.of(log)))
          .ifPresent(log -> console.progress("Engine log: %s", log));
    }
  }

  /** Runs a command, and fails by throwing, as a job on a cluster must. */
  public static void execute(String[] args) throws IOException {
    new Commands(new Console(System.out, System.err)).run(List.of(args));
  }

  private static Optional<String> logFile() {
    return Optional.ofNullable(System.getProperty(LOG_FILE));
  }

  /** Runners wrap what a worker threw, so the explanation may be at any depth. */
  private static int report(Throwable failure, Console console) {
    Throwable known = Causes.forUser(failure).orElse(null);
    // The reader names the file that is too large for the heap, and that says more.
    if (!(known instanceof UnusableInputException) && Causes.isOutOfMemory(failure)) {
      console.progress("%s", OUT_OF_MEMORY);
      return 1;
    }
    if (known != null) {
      console.progress("Error: %s", String.valueOf(known.getMessage()));
      return known instanceof RunFailedException failed ? failed.exitCode() : 2;
    }
    LoggerFactory.getLogger(Main.class).error("The command failed", failure);
    String message = Causes.innermostLine(failure);
    String wayOut = "The engine log has the details";
    if (message.contains("No space left") || message.contains("quota")) {
      wayOut =
          "Free space in the output folder, and in %s, where Spark works; SPARK_LOCAL_DIRS moves that"
              .formatted(
                  requireNonNullElse(
                      System.getenv("SPARK_LOCAL_DIRS"), System.getProperty("java.io.tmpdir")));
    }
    console.progress("Error: the command failed: %s. %s.", message, wayOut);
    return 1;
  }
}
