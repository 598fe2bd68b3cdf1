package org.loanscore.losses;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.loanscore.internal.tables.Tables.BAD_LOSS_RECORDS;
import static org.loanscore.internal.tables.Tables.LOAN_LOSS;
import static org.loanscore.runtime.RunFailedException.expectRows;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.jspecify.annotations.Nullable;
import org.loanscore.history.History;
import org.loanscore.history.MonthReserve;
import org.loanscore.internal.losses.JudgedLoan;
import org.loanscore.internal.losses.LossFigures;
import org.loanscore.internal.mapping.MappingRules;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.Owner;
import org.loanscore.internal.tables.Receipts;
import org.loanscore.internal.tables.WriteTables;
import org.loanscore.loss.MeasureLosses;
import org.loanscore.options.UnusableInputException;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.records.SourceColumn;
import org.loanscore.run.ExtraColumns;
import org.loanscore.run.Intake;
import org.loanscore.run.Ledger;
import org.loanscore.run.MonthText;
import org.loanscore.run.Product;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.DeltaTables;
import org.loanscore.runtime.Handoff;

/** loan_loss, losses.json and their page. */
public final class LossesProduct extends Product {
  private static final String PAGE = Owner.LOSSES.page();
  private static final String LOANS_CSV = LOAN_LOSS.folder(FileFormat.CSV);
  private static final String BAD_CSV = BAD_LOSS_RECORDS.folder(FileFormat.CSV);
  private static final List<String> FOLDERS = Owner.LOSSES.folders();

  private static final Set<SourceColumn> WISHED =
      Set.of(SourceColumn.TOTAL_REC_INT, SourceColumn.LAST_PYMNT_D);

  private final LossesOptions options;
  private final Consumer<YearMonth> whenMonthIsKnown;
  private final @Nullable YearMonth asOf;
  private MeasureLosses measure;
  private final DeltaTables delta;
  private final ReadLoanFiles files;
  private @Nullable Handoff<LossFigures> handoff;
  private @Nullable LossFigures figures;
  private @Nullable PCollection<KV<String, JudgedLoan>> reserves;

  /** Inspects the input. The consumer is told the as-of month, once the rows have shown it. */
  public LossesProduct(
      LossesOptions options, Consumer<YearMonth> whenMonthIsKnown, Console console) {
    super(Owner.LOSSES, console);
    this.options = options;
    this.whenMonthIsKnown = whenMonthIsKnown;
    String month = options.getAsOf();
    String scenarios = options.getScenarios();
    this.asOf = month == null ? null : MonthText.parse("asOf", month);
    ReadLoanFiles read = ReadLoanFiles.of(options);
    MappingRules mapping = read.mapping();
    List<String> groups = new ArrayList<>(ExtraColumns.toGroupBy(options, mapping));
    groups.addAll(mapping.ownCategories());
    MeasureLosses undated =
        MeasureLosses.create()
            .withGroupsBy(groups)
            .withChargeOffLag(options.getChargeOffLag())
            .withScenarios(scenarios == null ? List.of() : ScenarioFile.read(scenarios));
    this.measure = asOf == null ? undated : undated.withAsOf(asOf);
    this.delta = new DeltaTables(options, List.of(LOAN_LOSS), console);
    Set<SourceColumn> optional = MeasureLosses.optionalColumns();
    optional.addAll(WISHED);
    this.files =
        read.withColumns(required(!mapping.equals(MappingRules.NONE)), optional)
            .withLenientColumns(MeasureLosses.unusedColumns());
    warn(Caveats.ofInputs(files.inspect(), mapping));
  }

  /** Through a mapping, the figures are given as far as the columns allow. */
  static Set<SourceColumn> required(boolean isMapped) {
    Set<SourceColumn> required = MeasureLosses.requiredColumns();
    required.removeAll(isMapped ? WISHED : Set.of());
    return required;
  }

  /** What the month's history is to keep of these losses. Ask before the run starts. */
  public MonthReserve forHistory() {
    measure = measure.withReserves();
    return new MonthReserve() {
      @Override
      public PCollection<KV<String, JudgedLoan>> loans() {
        return requireNonNull(reserves);
      }

      @Override
      public ObjectNode totals() {
        return LossesFile.headline(requireNonNull(figures));
      }
    };
  }

  @Override
  public ReadLoanFiles files() {
    return files;
  }

  @Override
  public String doing() {
    return "Measuring";
  }

  @Override
  protected DeltaTables delta() {
    return delta;
  }

  @Override
  public void attach(Intake intake) throws IOException {
    publication().formatWarnings().forEach(console::warn);

    Pipeline pipeline = intake.rows().getPipeline();
    earlierMonths().ifPresent(rolls -> measure = measure.withRolls(pipeline.apply(rolls)));
    MeasureLosses.Result losses = intake.usable().apply("MeasureLosses", measure.ofDistinctRows());
    reserves = losses.reserves();
    handoff = new Handoff<>(publication().staging(), "losses");
    handoff.save(losses.figures());
    intake.setAside(losses.badRecords(), Set.copyOf(LossRows.LEFT_OUT));
    intake.countOutcomes("Losses", losses.loans(), loan -> loan.state().toString());
    intake.write("Losses", losses.loans(), WriteTables.to(destination(), LOAN_LOSS));
    intake.write("LeftOut", intake.badRecords(), WriteTables.to(destination(), BAD_LOSS_RECORDS));
  }

  private Optional<CountRolls> earlierMonths() throws IOException {
    try {
      return CountRolls.before(asOf, History.in(publication().output()));
    } catch (UnusableInputException e) {
      warn(
          "The chances of late loans are assumed, as the history cannot be read. "
              + e.getMessage());
      return Optional.empty();
    }
  }

  @Override
  public void judge(Ledger ledger) throws IOException {
    Receipts written = receipts(ledger);
    LossRows rows = new LossRows(ledger);
    if (rows.loans() == 0) {
      ResourceId kept = publication().keepFromFailedRun(written.paths(List.of(BAD_CSV)));
      throw new UnusableInputException(
          "No row of %s is a loan that can be used: %s. No earlier result was replaced. See %s."
              .formatted(
                  files.inspect(),
                  ledger.rows() == 0 ? "it has none" : rows.causes(),
                  Storage.folder(kept, BAD_CSV)));
    }
    LossFigures found = requireNonNull(handoff).get();
    expectRows("the figures' loans", found.all().loans(), rows.loans());
    expectWritten(ledger, LOAN_LOSS, rows.loans());
    whenMonthIsKnown.accept(found.asOf());
    figures = found;
  }

  @Override
  public void stage(Ledger ledger) throws IOException {
    LossFigures found = requireNonNull(figures);
    LossRows rows = new LossRows(ledger);
    warn(Caveats.ofResults(found, rows, files));
    MonthText.ifEarlier(found.asOf(), publication().earlierManifest().path("as_of"), "the losses")
        .ifPresent(console::warn);
    ObjectNode json =
        LossesFile.of(found, options.getAsOf() != null, rows, files.inspect(), warnings());
    json.putPOJO("folders", FOLDERS.stream().map(delta::storedAs).toList());
    Storage.write(
        Storage.file(publication().staging(), PAGE), LossesPage.html(json).getBytes(UTF_8));
    List<String> staged = new ArrayList<>(receipts(ledger).paths(FOLDERS));
    staged.add(PAGE);
    publication().stage(staged, json);
  }

  @Override
  public void summarise(Ledger ledger) {
    LossSummary.print(
        requireNonNull(figures), options.getAsOf() != null, new LossRows(ledger), console);
    console.print("Results: %s", publication().output());
    console.print("  %-24s %s", PAGE, "the page");
    console.print("  %-24s %s", Owner.LOSSES.manifest(), "its figures");
    console.print(
        "  %-24s %s",
        LOANS_CSV, "each loan's loss; also as " + (delta.isChosen() ? "Delta" : "Parquet"));
  }
}
