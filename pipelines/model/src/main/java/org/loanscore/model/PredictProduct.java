package org.loanscore.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.values.PCollection;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.DecidedRisk;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.Owner;
import org.loanscore.internal.tables.Receipts;
import org.loanscore.internal.tables.Table;
import org.loanscore.internal.tables.Tables;
import org.loanscore.internal.tables.WriteTables;
import org.loanscore.options.UnusableInputException;
import org.loanscore.predict.ExplainedRisk;
import org.loanscore.predict.PredictDefault;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.records.LoanRow;
import org.loanscore.records.Outcome;
import org.loanscore.run.Intake;
import org.loanscore.run.Ledger;
import org.loanscore.run.MonthText;
import org.loanscore.run.Product;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.Manifests;

/** The predictions: every readable application gets a risk, and every other row is reported. */
final class PredictProduct extends Product {
  private static final String PREDICTED = "predicted";
  private static final String DECISIONS = "decisions";
  private static final String APPROVE = "approve";
  private static final String DECLINE = "decline";
  private static final Table<ExplainedRisk> RISKS = Tables.PREDICTIONS;
  private static final String RISKS_CSV = RISKS.folder(FileFormat.CSV);
  private static final String BAD_CSV = Tables.BAD_APPLICATIONS.folder(FileFormat.CSV);
  private static final List<String> FOLDERS = Owner.PREDICT.folders();

  private final PredictOptions options;
  private final @Nullable BigDecimal cutOff;
  private final ObjectNode manifest = Manifests.create(Owner.PREDICT.newestFormat());
  private final YearMonth asOf;
  private final PredictDefault predict;
  private final ReadLoanFiles files;

  PredictProduct(PredictOptions options, Console console) {
    super(Owner.PREDICT, console);
    this.options = options;
    this.cutOff = cutOff(options.getCutOff());
    String month = options.getAsOf();
    this.asOf = month == null ? YearMonth.now(ZoneOffset.UTC) : MonthText.parse("asOf", month);
    this.predict = PredictDefault.withModel(options.getModel()).withAsOf(asOf);
    this.files = LoanFiles.readFor(predict, options, Set.of());
    warn(LoanFiles.warnings(files.inspect(), predict));
  }

  private static @Nullable BigDecimal cutOff(@Nullable Double flag) {
    if (flag != null && !(flag >= 0 && flag <= 1)) {
      throw new UnusableInputException(
          "--cutOff=%s is not a probability from 0 to 1. Write 20%% as 0.2.".formatted(flag));
    }
    return flag == null ? null : BigDecimal.valueOf(flag);
  }

  /** By the probability as it is written, so that the two columns agree. */
  private static String decide(ExplainedRisk explained, BigDecimal cutOff) {
    return explained.risk().defaultProbability().compareTo(cutOff) > 0 ? DECLINE : APPROVE;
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
    intake.write("Risks", risks, writeRisks());
    intake.write(
        "BadRecords", intake.badRecords(), WriteTables.to(destination(), Tables.BAD_APPLICATIONS));
    intake.add(Shifts.count(rows, predict));
  }

  private WriteTables<ExplainedRisk> writeRisks() {
    BigDecimal limit = cutOff;
    return limit == null
        ? WriteTables.to(destination(), RISKS)
        : WriteTables.<ExplainedRisk>to(destination())
            .with(Tables.DECISIONS, risk -> new DecidedRisk(risk, decide(risk, limit)))
            .counting(DECISIONS, risk -> decide(risk, limit));
  }

  @Override
  public void judge(Ledger ledger) throws IOException {
    Receipts written = receipts(ledger);
    if (ledger.rows(PREDICTED) == 0) {
      ResourceId kept = publication().keepFromFailedRun(written.paths(List.of(BAD_CSV)));
      throw new UnusableInputException(
          "No row of %s could be %s, so no earlier result was replaced. %s says why."
              .formatted(
                  files.inspect(),
                  ledger.readable() == 0 ? "read" : "used under the rules",
                  Storage.folder(kept, BAD_CSV)));
    }
    expectWritten(ledger, RISKS, ledger.rows(PREDICTED));
  }

  @Override
  public void stage(Ledger ledger) throws IOException {
    manifest.put("model", ModelFolder.shown(options.getModel()));
    manifest.put("as_of", asOf.toString());
    manifest.putPOJO("inputs", files.inspect().fileNames()).put("rows", ledger.rows());
    ledger
        .outcomes(List.of(PREDICTED, Outcome.UNREADABLE, Outcome.RULE_FAILED))
        .forEach(manifest::put);
    LoanFiles.reportUnknownValues(ledger.counts(), manifest).forEach(this::warn);
    if (cutOff != null) {
      ObjectNode decisions = manifest.put("cut_off", cutOff).putObject(DECISIONS);
      Stream.of(APPROVE, DECLINE)
          .forEach(each -> decisions.put(each, ledger.count(DECISIONS, each)));
    }
    warn(Shifts.report(predict.saved(), ledger.counts(), manifest));
    Shifts.unchecked(predict.saved()).ifPresent(note -> console.progress("%s", note));
    manifest.putPOJO("folders", FOLDERS).putPOJO("warnings", warnings());
    publication().stage(receipts(ledger).paths(FOLDERS), manifest);
  }

  @Override
  public void summarise(Ledger ledger) {
    long unreadable = ledger.rows(Outcome.UNREADABLE);
    long others = ledger.rows() - ledger.rows(PREDICTED) - unreadable;
    console.print(
        "Read %,d rows: %,d predicted, %,d unreadable%s.",
        ledger.rows(),
        ledger.rows(PREDICTED),
        unreadable,
        others == 0 ? "" : String.format(Locale.ROOT, ", %,d rejected or left out", others));
    if (cutOff != null) {
      console.print(
          "At a cut-off of %s: %,d approved, %,d declined.",
          cutOff.toPlainString(),
          ledger.count(DECISIONS, APPROVE),
          ledger.count(DECISIONS, DECLINE));
    }
    Shifts.summarise(manifest, console);
    console.print("Results: %s", publication().output());
    console.print("  %-27s %s", RISKS_CSV, "each application's risk; also as Parquet");
    if (unreadable > 0) {
      console.print("  %-27s %s", BAD_CSV, "unreadable rows, and why");
    }
  }
}
