package org.loanscore.check;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.beam.runners.spark.SparkRunner;
import org.apache.beam.sdk.options.Default;
import org.apache.beam.sdk.options.Description;
import org.loanscore.catalog.CatalogCheck;
import org.loanscore.catalog.RegisterJob;
import org.loanscore.catalog.RegisterOptions;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.options.InputOptions;
import org.loanscore.options.TableOptions;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.runtime.Checklist;
import org.loanscore.runtime.Command;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.Engine;
import org.loanscore.runtime.SparkLine;

/** {@code loanscore check}: tries what a run will need, before any job. */
public final class CheckCommand implements Command<CheckCommand.Options> {
  /** Those of the score job that say where things are. */
  public interface Options extends InputOptions, TableOptions, RegisterOptions {
    @Description("Try the catalog too, as naming a catalog, metastore or warehouse does.")
    @Default.Boolean(false)
    boolean getRegister();

    void setRegister(boolean value);
  }

  @Override
  public String name() {
    return "check";
  }

  @Override
  public String summary() {
    return "Try what a run will need: versions, storage, executors and the catalog.";
  }

  @Override
  public Class<Options> optionsType() {
    return Options.class;
  }

  @Override
  public void run(Options options, String parameter, Console console) throws IOException {
    Checklist list = new Checklist(console);
    // With the wrong jar, every later failure would mislead.
    if (list.attempt("versions", "Run it on Spark 3.5 or 4.0.", CheckCommand::versions)) {
      tryStorageAndSpark(options, list);
      tryCatalog(options, list, console);
    }
    list.conclude();
  }

  private static String versions() {
    return "Java %s, %s"
        .formatted(System.getProperty("java.version"), SparkLine.ofThisJar().verify());
  }

  private static void tryStorageAndSpark(Options options, Checklist list) {
    List<String> readable = new ArrayList<>();
    list.attempt("input", "Check --input.", () -> input(options, readable));
    OutputTrial output = new OutputTrial(options.getOutput());
    boolean written = output.writeAndCopy(list);
    try {
      if (options.getRunner().equals(SparkRunner.class)) {
        new SparkTrial(options, readable, written ? output.folder() : null).addTo(list);
      } else {
        list.attempt(
            "runner",
            "Check --runner and its options.",
            () -> Engine.checkServer(options) ? "the job server answers" : "its classes are there");
        list.skip("the runner is not Spark", "access mode", "executors");
      }
    } finally {
      if (written) {
        output.delete(list);
      }
    }
  }

  private static String input(Options options, List<String> readable) {
    Inspection inspection = ReadLoanFiles.of(options).inspect();
    readable.add(inspection.files().get(0).location().path());
    return inspection.toString();
  }

  private static void tryCatalog(Options options, Checklist list, Console console)
      throws IOException {
    if (options.getPrint() || !(options.getRegister() || RegisterJob.namesCatalog(options))) {
      String why = options.getPrint() ? "--print needs none" : "add --register or --catalog";
      list.skip(why, "catalog", "schema", "external location");
      return;
    }
    try (CatalogCheck catalog = new CatalogCheck(options, console)) {
      catalog.addTo(list, options.getTableFormat() == TableOptions.TableFormat.DELTA);
    }
  }
}
