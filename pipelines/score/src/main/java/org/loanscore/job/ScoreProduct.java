package org.loanscore.job;

import java.io.IOException;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.TreeSet;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.read.columns.UnknownValues;
import org.loanscore.internal.tables.Destination;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.Owner;
import org.loanscore.internal.tables.Receipts;
import org.loanscore.internal.tables.Table;
import org.loanscore.internal.tables.Tables;
import org.loanscore.options.Policy;
import org.loanscore.options.ScoreOptions;
import org.loanscore.options.UnusableInputException;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.records.Outcome;
import org.loanscore.run.Intake;
import org.loanscore.run.Ledger;
import org.loanscore.run.Product;
import org.loanscore.run.QualityGate;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.DeltaTables;
import org.loanscore.runtime.Manifests;

/** The score tables and run.json, behind the quality gate. */
public final class ScoreProduct extends Product {
  private static final Set<String> BAD_ZONE = TableChoice.folders(List.of("bad"), false);

  private final long startedNanos = System.nanoTime();
  private final ScoreOptions options;
  private final TapeMonth month;
  private final Policy policy;

  private final Set<String> folders;
  private final DeltaTables delta;
  private final Instant ingestDate;
  private final ReadLoanFiles files;
  private final Map<String, Double> timings = new LinkedHashMap<>();
  private final Set<String> staged = new TreeSet<>(BAD_ZONE);
  private double pipelineStarted;
  private @Nullable RunFile runFile;

  /**
   * Loads the policy and inspects the input.
   *
   * @param profileColumns whether the reader is to count each column's missing cells too
   */
  public ScoreProduct(
      ScoreOptions options, TapeMonth month, boolean profileColumns, Console console) {
    super(Owner.SCORE, console);
    this.options = options;
    this.month = month;
    this.policy = Policy.load(options.getPolicy());
    putBehind(new QualityGate(options.getMaxBadPercent()));
    this.folders = TableChoice.folders(options.getTables(), options.getCsv());
    this.delta = new DeltaTables(options, Owner.SCORE.tables(), console);
    this.ingestDate = ingestDate(options.getIngestDate());
    ReadLoanFiles read = ReadLoanFiles.of(options);
    this.files = profileColumns ? read.withColumnProfile() : read;
    warn(Warnings.before(files.inspect()));
    timings.put("inspect_seconds", seconds());
  }

  public Policy policy() {
    return policy;
  }

  @Override
  public ReadLoanFiles files() {
    return files;
  }

  @Override
  public String doing() {
    return "Scoring";
  }

  @Override
  protected Set<String> folders() {
    return folders;
  }

  @Override
  protected DeltaTables delta() {
    return delta;
  }

  @Override
  protected Destination destination() {
    return new Destination(publication().staging(), staged, ingestDate, extras());
  }

  @Override
  public void attach(Intake intake) throws IOException {
    // An earlier month needs no tables but the bad records, which the gate keeps if it fails.
    if (month.isCurrent()) {
      staged.addAll(folders);
      warn(publication().formatWarnings());
    }
    if (month.isToBeFound()) {
      intake.findLatestMonth();
    }
    pipelineStarted = seconds();
    ScoreTables.write(intake, intake.scored(policy), destination());
  }

  @Override
  protected List<String> readerWarnings(Ledger ledger) {
    List<String> warnings = new ArrayList<>(Warnings.after(files.inspect(), ledger));
    warnings.addAll(UnknownValues.warnings(UnknownValues.in(ledger.counts(), policy)));
    return warnings;
  }

  @Override
  public void judge(Ledger ledger) throws IOException {
    timings.put("pipeline_seconds", Math.round(100 * (seconds() - pipelineStarted)) / 100.0);
    for (Map.Entry<Table<?>, Long> table : ScoreTables.rowsMeant(ledger).entrySet()) {
      expectWritten(ledger, table.getKey(), table.getValue());
    }
    Optional<String> objection = QualityGate.ifNothingScored(ledger);
    if (objection.isPresent()) {
      throw gateFailure(ledger, objection.get());
    }
    ledger.latestMonth().ifPresent(month::found);
  }

  @Override
  public void stage(Ledger ledger) throws IOException {
    Receipts written = receipts(ledger);
    timings.put("total_seconds", seconds());
    runFile =
        new RunFile(ledger, written, folders, delta)
            .withInputs(files.inspect(), ledger)
            .with("warnings", warnings())
            .with("unknown_values", UnknownValues.byName(UnknownValues.in(ledger.counts(), policy)))
            .with("ingest_date", ingestDate.toString())
            .with("runner", options.getRunner().getSimpleName())
            .with("timings", timings)
            .with("policy", Manifests.JSON.readTree(policy.toJson()));
    publication().stage(written.paths(folders), runFile.json());
    month.get().ifPresent(asOf -> addToRunFile("as_of", asOf.toString()));
  }

  /** Does nothing in a run that leaves run.json as it is. */
  void addToRunFile(String key, Object value) {
    if (runFile != null) {
      runFile.with(key, value);
    }
  }

  @Override
  public void summarise(Ledger ledger) {
    printOutcomes(ledger);
    pointTo(publication().output());
  }

  void printOutcomes(Ledger ledger) {
    console.print(
        "Read %,d rows and skipped %,d other lines in %.1f s. Policy: %s.",
        ledger.rows(), ledger.skippedLines(), seconds(), policy.name());
    for (Outcome outcome : Outcome.values()) {
      if (ledger.rows(outcome) > 0) {
        console.print("  %-20s %,11d", outcome, ledger.rows(outcome));
      }
    }
    StringJoiner grades = new StringJoiner("   ");
    ScoreTables.grades(ledger)
        .forEach((grade, rows) -> grades.add(String.format(Locale.ROOT, "%s %,d", grade, rows)));
    console.print("Grades: %s", grades);
  }

  private void pointTo(ResourceId output) {
    console.print("Results: %s", output);
    Map<String, String> places = new LinkedHashMap<>();
    places.put(Tables.SCORES.folder(FileFormat.CSV), "each loan's score");
    places.put(Tables.UNSCORED.folder(FileFormat.CSV), "loans without one");
    places.put(Tables.BAD_RECORDS.folder(FileFormat.CSV), "bad rows, and why");
    places.keySet().retainAll(folders);
    places.put(Owner.SCORE.manifest(), "counts, inputs and policy");
    places.forEach((place, what) -> console.print("  %-26s %s", place, what));
  }

  private double seconds() {
    return Math.round((System.nanoTime() - startedNanos) / 1e7) / 100.0;
  }

  private static Instant ingestDate(@Nullable String stated) {
    if (stated == null) {
      return Instant.now().truncatedTo(ChronoUnit.SECONDS);
    }
    String iso = stated.contains(":") ? stated.replace(' ', 'T') : stated + "T00:00:00";
    try {
      return OffsetDateTime.parse(iso.matches(".*T.*[-+Z].*") ? iso : iso + "Z")
          .toInstant()
          .truncatedTo(ChronoUnit.MILLIS);
    } catch (DateTimeParseException e) {
      throw new UnusableInputException(
          "--ingestDate=%s is not a date. Write 2024-05-01 or 2024-05-01T12:00:00Z."
              .formatted(stated),
          e);
    }
  }
}
