package org.loanscore.job;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static org.loanscore.runtime.RunFailedException.expectRows;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.values.PCollection;
import org.jspecify.annotations.Nullable;
import org.loanscore.history.History;
import org.loanscore.history.KeptMonths;
import org.loanscore.history.MonthChange;
import org.loanscore.history.MonthReserve;
import org.loanscore.internal.codec.RecordCoder;
import org.loanscore.internal.deltalog.PublishedTable.DataFile;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.Column;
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
import org.loanscore.records.SourceColumn;
import org.loanscore.run.ExtraColumns;
import org.loanscore.run.GateFailure;
import org.loanscore.run.Intake;
import org.loanscore.run.Ledger;
import org.loanscore.run.Product;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.DeltaTables;
import org.loanscore.runtime.Manifests;
import org.loanscore.runtime.Publication;

/** The month of loan_history that a tape gives, or all the months of a panel. */
public final class HistoryProduct extends Product {
  /** The loans, by whether they have a score. */
  private static final String HAS_SCORE = "history_has_score";

  /** The loans that have an id, by the month that they are staged as. */
  private static final String KEPT = "history_loans";

  /** The partition that is staged while the month is not known. No file holds its month. */
  private static final YearMonth UNKNOWN = YearMonth.of(1, 1);

  private final Product host;
  private final @Nullable ScoreProduct score;
  private final TapeMonth month;
  private final Mode mode;
  private final ScoreOptions options;
  private final YearMonth stagedAs;
  private final MonthChange change;
  private final NavigableMap<YearMonth, List<String>> paths = new TreeMap<>();
  private final Map<YearMonth, Long> loans = new HashMap<>();
  private List<YearMonth> spared = List.of();
  private boolean canBeKept = true;
  private @Nullable MonthReserve reserve;
  private MonthChange.@Nullable Staged outcome;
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

  /**
   * Takes the rows of another product, and gives it the warnings.
   *
   * @param host the scores, which then come before it in the run; or the report, if there are none
   */
  public HistoryProduct(
      Product host, TapeMonth month, Mode mode, ScoreOptions options, Console console) {
    super(Owner.HISTORY, console);
    this.host = host;
    this.score = host instanceof ScoreProduct scores ? scores : null;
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
    host.warn(
        "The history is left out, and needs the columns id and loan_status, and a month. " + fault);
  }

  /** Keeps these losses with the month. Their product comes before this one in the run. */
  public void keep(MonthReserve losses) {
    reserve = losses;
  }

  /** False if the loans have turned out to have no ids, or no month. */
  public boolean canBeKept() {
    return canBeKept;
  }

  /** The months as they will be once this run is published. */
  public KeptMonths monthsAfter() throws IOException {
    return change.monthsAfter();
  }

  @Override
  public ReadLoanFiles files() {
    return host.files();
  }

  @Override
  public String doing() {
    return host.doing();
  }

  private boolean isPanel() {
    return files().mapping().has(Extra.AS_OF);
  }

  private @Nullable String policy() {
    return score == null ? null : score.policy().name();
  }

  @Override
  protected Publication begin(String output) throws IOException {
    refuseChangedTypes(History.in(Storage.resolve(output, true)).extras());
    Publication publication = change.begin();
    if (!month.isToBeFound()) {
      change.choose(stagedAs);
    }
    host.warn(publication.formatWarnings());
    return publication;
  }

  private void refuseChangedTypes(List<Column> kept) {
    for (Column extra : extras()) {
      for (Column before : kept) {
        if (before.name().equals(extra.name()) && before.type() != extra.type()) {
          throw files()
              .mapping()
              .refusal(
                  "extra." + extra.name(),
                  "is %s in the months that are kept, and cannot become %s. Keep its type, or give it another name"
                      .formatted(before.type().sql(), extra.type().sql()));
        }
      }
    }
  }

  private static Table<LoanMonth> partition(YearMonth month) {
    return Tables.HISTORY.partitionOf(month.atDay(1));
  }

  @Override
  protected List<Table<?>> tables() {
    return List.of();
  }

  @Override
  protected Collection<String> folders() {
    return List.of();
  }

  @Override
  public void attach(Intake intake) {
    PCollection<LoanScore> scores =
        score == null
            ? intake
                .rows()
                .getPipeline()
                .apply("NoScores", Create.empty(RecordCoder.of(LoanScore.class)))
            : intake.scored(score.policy()).scored().scores();
    PCollection<LoanMonth> rows =
        intake
            .distinctAmong(LoanRow::hasOwnId)
            .apply(
                new LoansOfMonth(
                    scores, reserve == null ? null : reserve.loans(), stagedAs, policy()));
    if (isPanel()) {
      rows =
          rows.apply(
              new PanelMonths(
                  intake.earlierMonths().orElseThrow(), files().inspect().estimatedBytes()));
    }
    intake.findLatestMonth();
    LoanIds.count(intake);
    MonthChecks.count(intake);
    intake.write(
        "History",
        rows,
        WriteTables.<LoanMonth>to(destination())
            .withPartitions(
                Tables.HISTORY,
                loan -> LoanRow.isOwnId(loan.loanId()) ? loan : null,
                LoanMonth::asOf)
            .counting(KEPT, loan -> LoanRow.isOwnId(loan.loanId()) ? loan.asOf().toString() : "")
            .counting(HAS_SCORE, loan -> String.valueOf(loan.loanScore() != null)));
  }

  @Override
  public void judge(Ledger ledger) throws IOException {
    ledger.latestMonth().ifPresent(month::found);
    SortedMap<String, Long> staged = ledger.counts().byKey(KEPT);
    staged.remove("");
    LoanIds.faultAfter(ledger)
        .or(
            () ->
                Optional.of("No row has a date, so give --asOf.")
                    .filter(any -> month.get().isEmpty()))
        .or(
            () ->
                Optional.of("No row has both, and is free of conflict.")
                    .filter(any -> staged.isEmpty()))
        .ifPresent(this::leaveOut);
    if (!canBeKept) {
      return;
    }
    YearMonth asOf = month.get().orElseThrow();
    if (isPanel() && !ledger.latestMonth().equals(month.get())) {
      throw new UnusableInputException(
          "--asOf=%s is not the latest month in the mapping's as_of, %s. Leave --asOf out, or give the mapping a leave_out for later rows."
              .formatted(asOf, ledger.latestMonth().orElseThrow()));
    }
    host.warn(LoanIds.warnings(ledger));
    expectRows(
        "loan_history's scores", ledger.count(HAS_SCORE, "true"), ledger.rows(Outcome.SCORED));
    for (Map.Entry<String, Long> each : staged.entrySet()) {
      YearMonth from = YearMonth.from(LocalDate.parse(each.getKey()));
      String folder = partition(from).folder(FileFormat.PARQUET);
      expectRows(folder, receipts(ledger).rows(folder), each.getValue());
      List<String> files = receipts(ledger).paths(List.of(folder));
      paths.put(isPanel() ? from : asOf, from.equals(UNKNOWN) ? movedTo(asOf, files) : files);
      loans.put(isPanel() ? from : asOf, each.getValue());
    }
    findings = check(ledger, asOf);
    if (mode == Mode.CHECKED && findings.stream().anyMatch(MonthChecks.Finding::failed)) {
      throw new GateFailure(
          findings.stream()
              .filter(MonthChecks.Finding::failed)
              .map(MonthChecks.Finding::message)
              .collect(
                  joining(
                      "\n  ",
                      "The month checks failed for %s:\n  ".formatted(asOf),
                      "\nNothing was changed. Check the tape and --asOf; if both are right, pass --accept.")));
    }
    findings.forEach(finding -> host.warn(finding.message()));
    spareClosedMonths();
  }

  /** A panel's earlier months have no scores or reserves, so they never replace one that has. */
  private void spareClosedMonths() throws IOException {
    spared = change.closedAmong(paths.headMap(paths.lastKey()).keySet());
    paths.keySet().removeAll(spared);
    loans.keySet().removeAll(spared);
  }

  private List<String> movedTo(YearMonth found, List<String> staged) throws IOException {
    List<String> moved =
        staged.stream()
            .map(any -> TableFile.newPath(partition(found), FileFormat.PARQUET))
            .toList();
    FileSystems.rename(
        staged.stream().map(path -> Storage.file(change.staging(), path)).toList(),
        moved.stream().map(path -> Storage.file(change.staging(), path)).toList());
    return moved;
  }

  /**
   * A panel's first month meets the kept one before it, and its last is the likeliest to be cut.
   */
  private List<MonthChecks.Finding> check(Ledger ledger, YearMonth asOf) throws IOException {
    MonthChecks checks = new MonthChecks(ledger, asOf, totalLoans());
    for (YearMonth loaded : new TreeSet<>(List.of(paths.firstKey(), paths.lastKey()))) {
      SortedMap<YearMonth, List<DataFile>> others = change.monthAndTheOneBefore(loaded);
      YearMonth before = paths.lowerKey(loaded);
      if (before != null) {
        others.headMap(loaded).clear();
        others.put(before, stagedFiles(before));
      }
      if (!others.isEmpty()) {
        List<List<DataFile>> months = new ArrayList<>(others.values());
        months.add(0, stagedFiles(loaded));
        Totals changes = CompareMonths.run(months, options, change.staging(), console);
        for (YearMonth each : others.keySet()) {
          int number = others.headMap(each).size() + 1;
          checks.against(loaded, each, each.equals(before), number, changes);
        }
      }
    }
    boolean isGuessed =
        month.isToBeFound()
            && !isPanel()
            && files().inspect().inputs().stream()
                .allMatch(input -> input.absent().contains(SourceColumn.LAST_PYMNT_D));
    change
        .keptLoans(paths.keySet())
        .forEach(
            (each, kept) -> checks.replacing(each, loans.getOrDefault(each, 0L), kept, isGuessed));
    return checks.findings();
  }

  private List<DataFile> stagedFiles(YearMonth loaded) throws IOException {
    List<DataFile> files = new ArrayList<>();
    for (String path : paths.getOrDefault(loaded, List.of())) {
      ResourceId file = Storage.file(change.staging(), path);
      files.add(
          new DataFile(
              file, Storage.stat(file.toString()).map(Storage.Entry::bytes).orElse(0L), ""));
    }
    return files;
  }

  private long totalLoans() {
    return loans.values().stream().mapToLong(Long::longValue).sum();
  }

  /** Its manifest is of all months, and run.json has this tape's counts. */
  @Override
  protected void describeIntake(Ledger ledger) {}

  @Override
  public void stage(Ledger ledger) throws IOException {
    change.choose(paths.keySet());
    MonthChange.Staged load = change.load(paths, this::about);
    outcome = load;
    if (score != null) {
      ObjectNode summary =
          Manifests.JSON.createObjectNode().put("folder", load.folder()).put("loans", totalLoans());
      load.replacedLoans().ifPresent(replaced -> summary.put("replaced_loans", replaced));
      load.version().ifPresent(version -> summary.put("version", version));
      score.addToRunFile("history", summary);
      score.addToRunFile("month_checks", findings);
    }
  }

  private ObjectNode about(YearMonth loaded) {
    boolean isLatest = month.get().orElseThrow().equals(loaded);
    ObjectNode about =
        Manifests.JSON
            .createObjectNode()
            .put("loans", loans.getOrDefault(loaded, 0L))
            .put("policy", isLatest ? requireNonNullElse(policy(), "") : "")
            .putPOJO("inputs", files().inspect().fileNames());
    ExtraColumns.addTo(about, extras());
    if (reserve != null && isLatest) {
      about.set(MonthReserve.TOTALS, reserve.totals());
    }
    return about;
  }

  @Override
  public void summarise(Ledger ledger) throws IOException {
    MonthChange.Staged load = requireNonNull(outcome);
    if (!month.isCurrent() && score != null) {
      score.printOutcomes(ledger);
    }
    NavigableSet<YearMonth> months = load.months();
    YearMonth last = paths.lastKey();
    boolean isOne = paths.size() == 1;
    console.print(
        isOne
            ? "Kept %,d loans as of %s in %s, which has %s."
            : "Kept %,d rows of %s in %s, which has %s.",
        totalLoans(),
        isOne ? last : paths.size() + " months",
        load.folder(),
        months.size() == 1
            ? "this month only"
            : months.size() + " months from " + months.first() + " to " + months.last());
    load.replacedLoans()
        .ifPresent(
            replaced ->
                console.print(
                    "That replaced the %,d loans that %s had. `loanscore months --restore=%s` puts them back.",
                    replaced, isOne ? last : "those months", isOne ? last : "YYYY-MM"));
    if (!spared.isEmpty()) {
      console.print(
          "Left as closed before, with their scores and reserves: %s. To take such a month from this panel, first `loanscore months --drop` it.",
          spared.stream().map(YearMonth::toString).collect(joining(", ")));
    }
  }
}
