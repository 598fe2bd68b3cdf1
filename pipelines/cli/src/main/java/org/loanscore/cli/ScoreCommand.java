package org.loanscore.cli;

import java.io.IOException;
import java.util.Optional;
import org.apache.beam.sdk.options.Default;
import org.apache.beam.sdk.options.Description;
import org.loanscore.catalog.RegisterJob;
import org.loanscore.internal.read.columns.FoundColumns;
import org.loanscore.job.HistoryProduct;
import org.loanscore.job.ScoreProduct;
import org.loanscore.job.TapeMonth;
import org.loanscore.options.ScoreOptions;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.SourceColumn;
import org.loanscore.report.ReportOptions;
import org.loanscore.report.ReportProduct;
import org.loanscore.run.Run;
import org.loanscore.runtime.Command;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.ReadsLoans;

/** The main job, and the two that may follow it. */
public final class ScoreCommand implements Command<ScoreCommand.Options>, ReadsLoans {
  /** The options of all three jobs. */
  public interface Options extends ScoreOptions, ReportOptions, ThenRegister {
    @Description("Draw the report too; --comparePolicy belongs to it.")
    @Default.Boolean(false)
    boolean getReport();

    void setReport(boolean value);
  }

  @Override
  public String name() {
    return "score";
  }

  @Override
  public String summary() {
    return "Clean loan files into a lake of tables, and score every loan.";
  }

  @Override
  public Class<Options> optionsType() {
    return Options.class;
  }

  @Override
  public Optional<String> needs(FoundColumns found) {
    return ReadsLoans.allOf(SourceColumn.required(), found);
  }

  @Override
  public void run(Options options, String parameter, Console console) throws IOException {
    if (options.getComparePolicy() != null && !options.getReport()) {
      throw new UnusableInputException("--comparePolicy belongs to the report. Add --report.");
    }
    ThenRegister.check(options);
    TapeMonth month = TapeMonth.stated(options);
    ScoreProduct score = new ScoreProduct(options, month, options.getReport(), console);
    Run run = new Run(options, console).with(score, month::isCurrent);
    HistoryProduct history = null;
    if (month.get().isPresent()) {
      history = new HistoryProduct(score, month, HistoryProduct.Mode.REQUIRED, options, console);
      run.with(history);
    }
    if (options.getReport()) {
      ReportProduct report = ReportProduct.with(score, options, console);
      if (history != null) {
        report.follow(history);
      }
      run.with(report);
    }
    run.execute();
    if (!month.isCurrent()) {
      console.print(
          "%s is earlier than the latest month, %s, so the current tables and run.json were left as they are.%s",
          month.get().orElseThrow(),
          month.laterMonth().orElseThrow(),
          options.getReport() ? " The report is now of the earlier month." : "");
    }
    if (options.getRegister()) {
      RegisterJob.run(options, console);
    }
  }
}
