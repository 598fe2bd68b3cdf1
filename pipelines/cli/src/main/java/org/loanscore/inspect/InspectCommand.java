package org.loanscore.inspect;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.beam.sdk.options.Default;
import org.apache.beam.sdk.options.Description;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.internal.read.files.Refusals;
import org.loanscore.internal.read.rows.ColumnRequest;
import org.loanscore.options.InputOptions;
import org.loanscore.options.ReadSettings;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.records.SourceColumn;
import org.loanscore.runtime.Command;
import org.loanscore.runtime.Console;

/** {@code loanscore inspect}: what the reader makes of files, from their heads alone. */
public final class InspectCommand implements Command<InspectCommand.Options> {
  /** The reader's options, so that their effect can be tried. */
  public interface Options extends InputOptions {
    @Description("Print a commented mapping to edit, in place of the findings.")
    @Default.Boolean(false)
    boolean getDraftMapping();

    void setDraftMapping(boolean value);
  }

  @Override
  public String name() {
    return "inspect";
  }

  @Override
  public String summary() {
    return "Say what loan files hold and which commands will work on them, or draft a mapping.";
  }

  @Override
  public Class<Options> optionsType() {
    return Options.class;
  }

  @Override
  public void run(Options options, String parameter, Console console) throws IOException {
    Inspection inspection = inspect(options);
    inspection.warnings().forEach(console::warn);
    List<Findings> layouts = Findings.of(inspection, options);
    if (!options.getDraftMapping()) {
      console.print("%s", layouts.stream().map(FindingsText::of).collect(joining("\n\n")));
      return;
    }
    if (layouts.size() > 1) {
      console.warn(
          "The files have different columns. This mapping is for " + layouts.get(0).file());
    }
    console.print("%s", DraftMapping.of(layouts.get(0)));
  }

  /** A table that names none of our columns is shown only if no other is there. */
  private static Inspection inspect(Options options) {
    // Refuses rules that cannot be applied, as a job would.
    var unused = ReadLoanFiles.of(options);
    ReadSettings settings = ReadSettings.from(options);
    ColumnRequest all = new ColumnRequest(Set.of(), EnumSet.allOf(SourceColumn.class), false);
    try {
      return Inspection.ofHeads(options.getInput(), settings, all);
    } catch (Refusals.NoHeader e) {
      return Inspection.ofHeads(options.getInput(), settings, all.withAnyHeader());
    }
  }
}
