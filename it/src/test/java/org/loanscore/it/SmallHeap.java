package org.loanscore.it;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.lang.ProcessBuilder.Redirect;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.loanscore.cli.Main;

/** A JVM with a heap of 1 GB, which runs one command after another. */
final class SmallHeap implements AutoCloseable {
  private final Path err;
  private final Process jvm;

  SmallHeap(Path folder) throws IOException {
    err = folder.resolve("err");
    List<String> options =
        List.of(
            "-Xmx1g",
            "-Dloanscore.log=" + folder.resolve("engine.log"),
            "-Dlog4j2.configurationFile=loanscore-log4j2.properties");
    ProcessBuilder process = Product.process(SmallHeap.class);
    process.command().addAll(1, options);
    jvm = process.redirectError(Redirect.appendTo(err.toFile())).start();
  }

  /** Takes a line of arguments at a time, and answers with the exit code. */
  public static void main(String[] none) throws IOException {
    PrintStream answers = System.out;
    System.setOut(new PrintStream(OutputStream.nullOutputStream()));
    BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line; (line = commands.readLine()) != null; ) {
      answers.println(Main.run(line.split("\0"), System.out, System.err));
    }
  }

  /** Keeps all that the JVM wrote to standard error meanwhile, but not the command's results. */
  Product.Run run(List<String> arguments) throws IOException {
    Files.writeString(err, "");
    new PrintStream(jvm.getOutputStream(), true, UTF_8).println(String.join("\0", arguments));
    String exitCode = jvm.inputReader().readLine();
    if (exitCode == null) {
      throw new AssertionError("The JVM ended: " + Files.readString(err));
    }
    return new Product.Run(Integer.parseInt(exitCode), "", Files.readString(err));
  }

  @Override
  public void close() {
    jvm.destroy();
    jvm.onExit().join();
  }
}
