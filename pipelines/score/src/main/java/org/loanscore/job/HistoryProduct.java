package org.loanscore.job;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static org.loanscore.runtime.RunFailedException.expectRows;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.Set;
import java.util.SortedMap;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.values.PCollection;
import org.jspecify.annotations.Nullable;
import org.loanscore.history.KeptMonths;
import org.loanscore.history.MonthChange;
import org.loanscore.history.MonthReserve;
import org.loanscore.internal.deltalog.PublishedTable.DataFile;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.Destination;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.LoanMonth;
import org.loanscore.internal.tables.Owner;
import org.loanscore.internal.tables.Table;
import org.loanscore.internal.tables.TableFile;
import org.loanscore.internal.tables.Tables;
import org.loanscore.internal.tables.WriteTables;
import org.loanscore.internal.totals.Totals;
import org.loanscore.options.ScoreOptions;
import org.loanscore.options.UnusableInputException;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.records.LoanRow;
import org.loanscore.records.LoanScore;
import org.loanscore.records.Outcome;
import org.loanscore.run.GateFailure;
import org.loanscore.run.Intake;
import org.loanscore.run.Ledger;
import org.loanscore.run.Product;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.DeltaTables;
import org.loanscore.runtime.Manifests;
import org.loanscore.runtime.Publication;

/** The month of loan_history that a run's scored loans give. */
public final class HistoryProduct extends Product {
  /** The month's loans, by whether they have a score. */
  private static final String HAS_SCORE = "history_has_score";

  /** The partition that is staged while the month is not known. No file holds its month. */
  private static final YearMonth UNKNOWN = YearMonth.of(1, 1);

  private final ScoreProduct score;
  private final TapeMonth month;
  private final Mode mode;
  private final ScoreOptions options;
  private final YearMonth stagedAs;
  private final MonthChange change;
  private boolean canBeKept = true;
  private @Nullable MonthReserve reserve;
  private MonthChange.@Nullable Staged outcome;
  private long loans;
  private List<MonthChecks.Finding> findings = List.of();

  /** What a fault of the tape does to the run. */
  public enum Mode {
    /** Loans without ids fail it, and the month checks warn. */
    REQUIRED,
    /** Loans without ids leave the history out, and a failed month check stops it. */
    CHECKED,
    /** As that, but the month checks warn. */
    ACCEPTED
  }

  /** Adds to this score product, which comes before it in the run. */
  public HistoryProduct(
      ScoreProduct score, TapeMonth month, Mode mode, ScoreOptions options, Console console) {
    super(Owner.HISTORY, console);
    this.score = score;
    this.month = month;
    this.mode = mode;
    this.options = options;
    this.stagedAs = month.get().orElse(UNKNOWN);
    this.change =
        new MonthChange(
            Storage.resolve(options.getOutput(), true),
            new DeltaTables(options, List.of(Tables.HISTORY), console),
            console);
    LoanIds.faultBefore(files().inspect()).ifPresent(this::leaveOut);
  }

  private void leaveOut(String fault) {
    if (mode == Mode.REQUIRED) {
      throw new UnusableInputException(
          fault + " Nothing was replaced. Use a download with loan ids, or leave out --asOf.");
    }
    canBeKept = false;
    score.warn(List.of("The history is left out, and needs the column id. " + fault));
  }

  /** Keeps these losses with the month. Their product comes before this one in the run. */
  public void keep(MonthReserve losses) {
    reserve = losses;
  }

  /** False if the loans have turned out to have no ids. */
  public boolean canBeKept() {
    return canBeKept;
  }

  /** The months as they will be once this run is published. */
  public KeptMonths monthsAfter() throws IOException {
    return change.monthsAfter();
  }

  @Override
  public ReadLoanFiles files() {
    return score.files();
  }

  @Override
  public String doing() {
    return score.doing();
  }

  @Override
  protected Publication begin(String output) throws IOException {
    Publication publication = change.begin();
    if (!month.isToBeFound()) {
      change.choose(stagedAs);
    }
    score.warn(publication.formatWarnings());
    return publication;
  }

  private static Table<LoanMonth> partition(YearMonth month) {
    return Tables.HISTORY.partitionOf(month.atDay(1));
  }

  @Override
  protected Destination destination() {
    return new Destination(
        change.staging(), Set.of(partition(stagedAs).folder(FileFormat.PARQUET)), Instant.EPOCH);
  }

  @Override
  public void attach(Intake intake) {
    PCollection<LoanScore> scores = intake.scored(score.policy()).scored().scores();
    LoanIds.count(intake);
    MonthChecks.count(intake);
    intake.write(
        "History",
        intake
            .distinct()
            .apply(
                new LoansOfMonth(
                    scores,
                    reserve == null ? null : reserve.loans(),
                    stagedAs,
                    score.policy().name())),
        WriteTables.<LoanMonth>to(destination())
            .with(partition(stagedAs), loan -> LoanRow.isOwnId(loan.loanId()) ? loan : null)
            .counting(HAS_SCORE, loan -> String.valueOf(loan.loanScore() != null)));
  }

  @Override
  public void judge(Ledger ledger) throws IOException {
    LoanIds.faultAfter(ledger).ifPresent(this::leaveOut);
    if (!canBeKept) {
      return;
    }
    score.warn(LoanIds.warnings(ledger));
    expectRows(
        "loan_history's scores", ledger.count(HAS_SCORE, "true"), ledger.rows(Outcome.SCORED));
    loans = receipts(ledger).rows(partition(stagedAs).folder(FileFormat.PARQUET));
    findings = check(ledger, month.get().orElseThrow());
    if (mode == Mode.CHECKED && findings.stream().anyMatch(MonthChecks.Finding::failed)) {
      throw new GateFailure(
          findings.stream()
              .filter(MonthChecks.Finding::failed)
              .map(MonthChecks.Finding::message)
              .collect(
                  joining(
                      "\n  ",
                      "The month checks failed for %s:\n  ".formatted(month.get().orElseThrow()),
                      "\nNothing was changed. Check the tape and --asOf; if both are right, pass --accept.")));
    }
    findings.forEach(finding -> score.warn(finding.message()));
  }

  private List<MonthChecks.Finding> check(Ledger ledger, YearMonth asOf) throws IOException {
    MonthChecks checks = new MonthChecks(ledger, asOf, loans);
    SortedMap<YearMonth, List<DataFile>> kept = change.monthAndTheOneBefore(asOf);
    if (!kept.isEmpty()) {
      List<List<DataFile>> months = new ArrayList<>(kept.values());
      List<DataFile> tape = new ArrayList<>();
      for (String path : receipts(ledger).paths(destination().folders())) {
        ResourceId file = Storage.file(change.staging(), path);
        tape.add(
            new DataFile(
                file, Storage.stat(file.toString()).map(Storage.Entry::bytes).orElse(0L), ""));
      }
      months.add(0, tape);
      Totals changes = CompareMonths.run(months, options, change.staging(), console);
      kept.keySet().forEach(each -> checks.against(each, kept.headMap(each).size() + 1, changes));
    }
    return checks.findings();
  }

  @Override
  protected List<Table<?>> tables() {
    return List.of(partition(stagedAs));
  }

  /** Its manifest is of all months, and run.json has this tape's counts. */
  @Override
  protected void describeIntake(Ledger ledger) {}

  @Override
  public void stage(Ledger ledger) throws IOException {
    List<String> paths = receipts(ledger).paths(destination().folders());
    if (month.isToBeFound()) {
      change.choose(month.get().orElseThrow());
      paths = movedTo(month.get().orElseThrow(), paths);
    }
    ObjectNode about =
        Manifests.JSON
            .createObjectNode()
            .put("loans", loans)
            .put("policy", score.policy().name())
            .putPOJO("inputs", files().inspect().fileNames());
    if (reserve != null) {
      about.set(MonthReserve.TOTALS, reserve.totals());
    }
    MonthChange.Staged load = change.load(paths, about);
    ObjectNode summary = about.objectNode().put("folder", load.folder()).put("loans", loans);
    load.replacedLoans().ifPresent(replaced -> summary.put("replaced_loans", replaced));
    load.version().ifPresent(version -> summary.put("version", version));
    score.addToRunFile("history", summary);
    score.addToRunFile("month_checks", findings);
    outcome = load;
  }

  private List<String> movedTo(YearMonth found, List<String> paths) throws IOException {
    List<String> moved =
        paths.stream().map(any -> TableFile.newPath(partition(found), FileFormat.PARQUET)).toList();
    FileSystems.rename(
        paths.stream().map(path -> Storage.file(change.staging(), path)).toList(),
        moved.stream().map(path -> Storage.file(change.staging(), path)).toList());
    return moved;
  }

  @Override
  public void summarise(Ledger ledger) throws IOException {
    MonthChange.Staged load = requireNonNull(outcome);
    YearMonth kept = month.get().orElseThrow();
    if (!month.isCurrent()) {
      score.printOutcomes(ledger);
    }
    NavigableSet<YearMonth> months = load.months();
    console.print(
        "Kept %,d loans as of %s in %s, which has %s.",
        loans,
        kept,
        load.folder(),
        months.size() == 1
            ? "this month only"
            : months.size() + " months from " + months.first() + " to " + months.last());
    load.replacedLoans()
        .ifPresent(
            replaced ->
                console.print(
                    "That replaced the %,d loans that %s had. `loanscore months --restore=%s` puts them back.",
                    replaced, kept, kept));
  }
}
