package org.loanscore.cli;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.options.Default;
import org.apache.beam.sdk.options.Description;
import org.jspecify.annotations.Nullable;
import org.loanscore.catalog.RegisterJob;
import org.loanscore.history.History;
import org.loanscore.internal.deltalog.PublishedTable;
import org.loanscore.internal.read.columns.FoundColumns;
import org.loanscore.internal.read.columns.LackingColumns;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.Owner;
import org.loanscore.job.HistoryProduct;
import org.loanscore.job.ScoreProduct;
import org.loanscore.job.TapeMonth;
import org.loanscore.losses.LossesCommand;
import org.loanscore.losses.LossesOptions;
import org.loanscore.losses.LossesProduct;
import org.loanscore.options.ScoreOptions;
import org.loanscore.options.TableOptions;
import org.loanscore.report.ReportCommand;
import org.loanscore.report.ReportOptions;
import org.loanscore.report.ReportProduct;
import org.loanscore.run.FurtherProduct;
import org.loanscore.run.Product;
import org.loanscore.run.QualityGate;
import org.loanscore.run.Run;
import org.loanscore.runtime.Command;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.DeltaTables;
import org.loanscore.runtime.Manifests;
import org.loanscore.runtime.ReadsLoans;

/** Closes a month: every product that the tape can feed, from one read, published as one. */
public final class RunCommand implements Command<RunCommand.Options>, ReadsLoans {

  /** The options of all its products. */
  public interface Options extends ScoreOptions, LossesOptions, ReportOptions, ThenRegister {
    @Override
    @Description("The month of the tape, such as 2018-03. Default: its latest issue or payment.")
    @Nullable String getAsOf();

    @Override
    void setAsOf(@Nullable String value);

    @Description("Close the month even if it fails the month checks.")
    @Default.Boolean(false)
    boolean getAccept();

    void setAccept(boolean value);
  }

  @Override
  public String name() {
    return "run";
  }

  @Override
  public String summary() {
    return "Close a month: scores, history, losses and pages from one read of a tape.";
  }

  @Override
  public Class<Options> optionsType() {
    return Options.class;
  }

  /** The report needs least. */
  @Override
  public Optional<String> needs(FoundColumns found) {
    return new ReportCommand().needs(found);
  }

  @Override
  public void run(Options options, String parameter, Console console) throws IOException {
    if (!DeltaTables.isStated(options) && isDelta(Storage.resolve(options.getOutput(), true))) {
      options.setTableFormat(TableOptions.TableFormat.DELTA);
    }
    ThenRegister.check(options);
    TapeMonth month = TapeMonth.statedOrFound(options);
    Run run = new Run(options, console);
    ScoreProduct score =
        ifFed(
            "scores",
            new ScoreCommand(),
            () -> new ScoreProduct(options, month, /* profileColumns= */ true, console),
            console);
    LossesProduct losses =
        ifFed(
            "losses",
            new LossesCommand(),
            () -> new LossesProduct(options, month::found, console),
            console);
    ReportProduct report =
        score == null
            ? ReportProduct.withoutScores(options, console)
            : ReportProduct.with(score, options, console);
    if (score == null) {
      month.withoutScores();
      (losses == null ? report : losses).putBehind(new QualityGate(options.getMaxBadPercent()));
    }
    HistoryProduct history =
        new HistoryProduct(
            score == null ? report : score,
            month,
            options.getAccept() ? HistoryProduct.Mode.ACCEPTED : HistoryProduct.Mode.CHECKED,
            options,
            console);
    Stream.of(score, losses)
        .filter(Objects::nonNull)
        .forEach(each -> run.with(each, month::isCurrent));
    if (history.canBeKept()) {
      if (losses != null) {
        history.keep(losses.forHistory());
      }
      run.with(history, history::canBeKept);
      report.follow(history);
    }
    run.with(report, month::isCurrent);
    for (FurtherProduct further : FurtherProduct.all()) {
      run.with(further.create(run, options, console), month::isCurrent);
    }
    run.execute();
    if (!month.isCurrent()) {
      console.print(
          "%s is earlier than the latest month, %s, so %s.",
          month.get().orElseThrow(),
          month.laterMonth().orElseThrow(),
          history.canBeKept() ? "only the history changed" : "nothing changed");
    }
    if (options.getRegister()) {
      RegisterJob.run(options, console);
    }
  }

  private static boolean isDelta(ResourceId output) throws IOException {
    for (Owner owner : List.of(Owner.SCORE, Owner.LOSSES)) {
      if (Manifests.find(output, owner)
          .filter(json -> json.has(PublishedTable.VERSIONS))
          .isPresent()) {
        return true;
      }
    }
    return History.in(output).table().isDelta();
  }

  /** The product, or null after a warning if the tape lacks columns that its command needs. */
  private static <P extends Product> @Nullable P ifFed(
      String what, ReadsLoans command, Supplier<P> product, Console console) {
    try {
      return product.get();
    } catch (LackingColumns e) {
      console.warn(
          "The %s are left out. They need the columns %s."
              .formatted(what, command.needs(e.found()).orElseThrow(() -> e)));
      return null;
    }
  }
}
