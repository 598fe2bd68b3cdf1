package org.loanscore.run;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.internal.read.detect.Corrections;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.internal.read.detect.PanelEvidence;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.Column;
import org.loanscore.internal.tables.Destination;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.Owner;
import org.loanscore.internal.tables.Receipts;
import org.loanscore.internal.tables.Table;
import org.loanscore.internal.tables.Tables;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.records.Outcome;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.DeltaTables;
import org.loanscore.runtime.Publication;
import org.loanscore.runtime.RunFailedException;

/**
 * One thing that a {@link Run} makes from loan files, such as the score tables or the losses. Its
 * constructor refuses whatever can be refused before anything is written. The run then calls the
 * methods from {@link #begin} to {@link #summarise} in their order, each on all of its products
 * before the next.
 */
public abstract class Product implements AutoCloseable {
  protected final Console console;
  private final Owner owner;
  private final List<String> warnings = new ArrayList<>();
  private @Nullable Publication publication;
  private @Nullable Receipts receipts;
  private @Nullable QualityGate gate;

  protected Product(Owner owner, Console console) {
    this.owner = owner;
    this.console = console;
  }

  final Owner owner() {
    return owner;
  }

  /** The columns that it reads. Products that return the same object share an {@link Intake}. */
  public abstract ReadLoanFiles files();

  /** Such as {@code Scoring}, for the line that announces the job. */
  public abstract String doing();

  /** Locks its part of the output folder. The run closes the publication. */
  protected Publication begin(String output) throws IOException {
    return Publication.begin(output, Publication.Owned.by(owner), folders(), delta());
  }

  /** Adds its transforms, and has the intake count how each row ends. */
  public abstract void attach(Intake intake) throws IOException;

  /** Fails the run if the results are wrong, or not worth publishing. */
  public abstract void judge(Ledger ledger) throws IOException;

  /** Gives its publication the files and the manifest. */
  public abstract void stage(Ledger ledger) throws IOException;

  /** Tells the user what was published. */
  public abstract void summarise(Ledger ledger) throws IOException;

  @Override
  public void close() {}

  /** The table folders that it fills. */
  protected Collection<String> folders() {
    return owner.folders();
  }

  protected List<Table<?>> tables() {
    return owner.tables();
  }

  protected DeltaTables delta() {
    return DeltaTables.NONE;
  }

  final Publication open(String output) throws IOException {
    warn(RuleCounts.untested(files()));
    publication = begin(output);
    return publication;
  }

  protected final Publication publication() {
    return requireNonNull(publication);
  }

  /** The manifest that it has staged, for a later product of the run. */
  public final JsonNode manifest() {
    return publication().stagedManifest();
  }

  /** Where its tables are written until they are published. */
  protected Destination destination() {
    return new Destination(publication().staging(), Set.copyOf(folders()), Instant.EPOCH, extras());
  }

  /** The columns that the mapping adds. */
  protected final List<Column> extras() {
    return ExtraColumns.of(files().mapping());
  }

  /** The files that the pipeline wrote there. */
  protected final Receipts receipts(Ledger ledger) throws IOException {
    if (receipts == null) {
      receipts = new Receipts(ledger.counts(), destination(), tables());
    }
    return receipts;
  }

  /** Fails the run unless the table has so many rows in each format that was written. */
  protected final void expectWritten(Ledger ledger, Table<?> table, long rows) throws IOException {
    for (FileFormat format : destination().formats(table)) {
      String folder = table.folder(format);
      RunFailedException.expectRows(folder, receipts(ledger).rows(folder), rows);
    }
  }

  /** What a user should see even if the gate then fails, as it may be the cause. */
  protected List<String> readerWarnings(Ledger ledger) {
    return List.of();
  }

  /** Has too many bad rows among its own stop the run. */
  public final void putBehind(QualityGate limit) {
    gate = limit;
  }

  /** Says what its intake found, and stops the run if that is past a limit. */
  final void review(Ledger ledger) throws IOException {
    RuleCounts rules = new RuleCounts(files(), ledger);
    warn(rules.warnings());
    warn(readerWarnings(ledger));
    long conflicts =
        ledger.problems(Outcome.CONFLICTING_LOAN_ID).values().stream()
            .mapToLong(Long::longValue)
            .sum();
    Inspection input = files().inspect();
    if (2 * conflicts > ledger.rows()
        && input.inputs().size() == 1
        && !input.isKnownPanel()
        && !files().mapping().has(Extra.AS_OF)) {
      warn(
          PanelEvidence.warning(
              input, (String) input.inputs().get(0).detected().get(Inspection.MONTH_COLUMN)));
    }
    Optional<String> objection = rules.objection();
    if (gate == null && badFolders().isEmpty()) {
      objection.ifPresent(this::warn);
      return;
    }
    objection =
        objection.or(() -> Optional.ofNullable(gate).flatMap(limit -> limit.objection(ledger)));
    if (objection.isPresent()) {
      throw gateFailure(ledger, objection.get());
    }
  }

  /** A product without a table of bad records, such as a page, only warns of a rule's limit. */
  private List<String> badFolders() {
    return destination().folders().stream().filter(folder -> folder.startsWith("bad/")).toList();
  }

  /** Keeps the bad records apart from the results, and words the failure. */
  protected final GateFailure gateFailure(Ledger ledger, String objection) throws IOException {
    if (badFolders().isEmpty()) {
      return new GateFailure(
          "The quality gate failed: %s\nNo earlier result was replaced. `loanscore report` shows the bad rows."
              .formatted(objection));
    }
    ResourceId failed = publication().keepFromFailedRun(receipts(ledger).paths(badFolders()));
    return new GateFailure(
        "The quality gate failed: %s\nNo earlier result was replaced. The bad records are in %s."
            .formatted(objection, Storage.folder(failed, "bad")));
  }

  /**
   * Adds the counts of rules and corrections, and any extra columns, to the manifest that it
   * staged.
   */
  protected void describeIntake(Ledger ledger) {
    ObjectNode manifest = publication().stagedManifest();
    manifest.putPOJO("rules", new RuleCounts(files(), ledger).byName());
    if (tables().stream().anyMatch(Tables.WITH_EXTRAS::contains)) {
      ExtraColumns.addTo(manifest, extras());
    }
    Corrections corrections = files().inspect().corrections();
    if (!corrections.files().isEmpty()) {
      Map<String, Object> counts = corrections.describe(ledger.counts());
      manifest.putPOJO("corrections", counts);
      console.note(
          "Corrections: %s replaced the input's rows, and %s were added."
              .formatted(counts.get("replaced"), counts.get("added")));
    }
  }

  /** Prints a warning, and keeps it for the manifest. */
  public final void warn(String warning) {
    console.warn(warning);
    warnings.add(warning);
  }

  public final void warn(List<String> more) {
    more.forEach(this::warn);
  }

  /** Its warnings, as a view that also shows later ones. */
  protected final List<String> warnings() {
    return Collections.unmodifiableList(warnings);
  }
}
