package org.loanscore.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.values.PCollection;
import org.loanscore.internal.model.Distribution;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.Owner;
import org.loanscore.internal.tables.Receipts;
import org.loanscore.internal.tables.Table;
import org.loanscore.internal.tables.Tables;
import org.loanscore.internal.tables.WriteTables;
import org.loanscore.internal.totals.Totals;
import org.loanscore.options.UnusableInputException;
import org.loanscore.predict.ExplainedRisk;
import org.loanscore.predict.PredictDefault;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.records.LoanRow;
import org.loanscore.records.Outcome;
import org.loanscore.records.SourceColumn;
import org.loanscore.run.Intake;
import org.loanscore.run.Ledger;
import org.loanscore.run.MonthText;
import org.loanscore.run.Product;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.Manifests;

/** The predictions: every readable application gets a risk, and every other row is reported. */
final class PredictProduct extends Product {
  private static final String PREDICTED = "predicted";
  private static final Table<ExplainedRisk> RISKS = Tables.PREDICTIONS;
  private static final String RISKS_CSV = RISKS.folder(FileFormat.CSV);
  private static final String BAD_CSV = Tables.BAD_APPLICATIONS.folder(FileFormat.CSV);
  private static final List<String> FOLDERS = Owner.PREDICT.folders();

  private final PredictOptions options;
  private final YearMonth asOf;
  private final PredictDefault predict;
  private final ReadLoanFiles files;

  PredictProduct(PredictOptions options, Console console) {
    super(Owner.PREDICT, console);
    this.options = options;
    String month = options.getAsOf();
    this.asOf = month == null ? YearMonth.now(ZoneOffset.UTC) : MonthText.parse("asOf", month);
    this.predict = PredictDefault.withModel(options.getModel()).withAsOf(asOf);
    Set<SourceColumn> columns = predict.columns();
    // Other columns may be absent, but a file without an amount is some other kind of file.
    Set<SourceColumn> required =
        columns.contains(SourceColumn.LOAN_AMNT) ? Set.of(SourceColumn.LOAN_AMNT) : Set.of();
    Set<SourceColumn> unused = EnumSet.allOf(SourceColumn.class);
    unused.removeAll(LoanFiles.columnsOf(predict.saved().model().features()));
    unused.remove(SourceColumn.ID);
    if (columns.contains(SourceColumn.EARLIEST_CR_LINE)) {
      unused.remove(SourceColumn.ISSUE_D);
    }
    this.files = LoanFiles.read(options, required, columns).withLenientColumns(unused);
    for (Inspection.Input input : files.inspect().inputs()) {
      predict.checkColumns(input.file(), input.absent()::contains);
    }
    columns.removeAll(List.of(SourceColumn.ID, SourceColumn.ISSUE_D));
    warn(LoanFiles.warnings(files.inspect(), columns, this::effectOfAbsent));
  }

  private String effectOfAbsent(Set<SourceColumn> columns) {
    return "count as the average loan's (%d%% of the model's weight)"
        .formatted(Math.round(100 * predict.weightOf(columns::contains)));
  }

  @Override
  public ReadLoanFiles files() {
    return files;
  }

  @Override
  public String doing() {
    return "Predicting";
  }

  @Override
  public void attach(Intake intake) {
    PCollection<LoanRow> rows = intake.acceptedWithCopies();
    PCollection<ExplainedRisk> risks = rows.apply("PredictDefault", predict.explained());
    intake.countOutcomes("Risks", risks, risk -> PREDICTED);
    intake.write("Risks", risks, WriteTables.to(destination(), RISKS));
    intake.write(
        "BadRecords", intake.badRecords(), WriteTables.to(destination(), Tables.BAD_APPLICATIONS));
    intake.add(Shifts.count(rows, predict));
  }

  @Override
  public void judge(Ledger ledger) throws IOException {
    Receipts written = receipts(ledger);
    if (ledger.rows(PREDICTED) == 0) {
      ResourceId kept = publication().keepFromFailedRun(written.paths(List.of(BAD_CSV)));
      throw new UnusableInputException(
          "No row of %s could be read, so no earlier result was replaced. %s says why."
              .formatted(files.inspect(), Storage.folder(kept, BAD_CSV)));
    }
    expectWritten(ledger, RISKS, ledger.rows(PREDICTED));
  }

  @Override
  public void stage(Ledger ledger) throws IOException {
    ObjectNode manifest = Manifests.create(Owner.PREDICT.newestFormat());
    // A URL's query may hold a signature.
    manifest.put("model", options.getModel().replaceFirst("\\?.*=.*", ""));
    manifest.put("as_of", asOf.toString());
    manifest.putPOJO("inputs", files.inspect().fileNames()).put("rows", ledger.rows());
    ledger
        .outcomes(List.of(PREDICTED, Outcome.UNREADABLE, Outcome.RULE_FAILED))
        .forEach(manifest::put);
    LoanFiles.reportUnknownValues(ledger.counts(), manifest).forEach(this::warn);
    reportShifts(ledger.counts(), manifest);
    manifest.putPOJO("folders", FOLDERS).putPOJO("warnings", warnings());
    publication().stage(receipts(ledger).paths(FOLDERS), manifest);
  }

  @Override
  public void summarise(Ledger ledger) {
    long unreadable = ledger.rows(Outcome.UNREADABLE);
    console.print(
        "Read %,d rows: %,d predicted, %,d unreadable.",
        ledger.rows(), ledger.rows(PREDICTED), unreadable);
    console.print("Results: %s", publication().output());
    console.print("  %-27s %s", RISKS_CSV, "each application's risk; also as Parquet");
    if (unreadable > 0) {
      console.print("  %-27s %s", BAD_CSV, "unreadable rows, and why");
    }
  }

  private void reportShifts(Totals counts, ObjectNode manifest) {
    List<Distribution> training = predict.saved().distributions();
    if (training.isEmpty()) {
      manifest.putNull("stability");
      console.progress(
          "This model has no record of its training loans, so a shift from them would go unnoticed."
              + " Train it again to have that checked.");
      return;
    }
    Shifts.report(training, counts, manifest.putObject("stability")).forEach(this::warn);
  }
}
