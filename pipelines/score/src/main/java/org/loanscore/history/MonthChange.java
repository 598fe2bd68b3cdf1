package org.loanscore.history;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static org.loanscore.history.HistoryFile.LOANS;
import static org.loanscore.history.HistoryFile.MONTHS;
import static org.loanscore.history.HistoryFile.REPLACED;
import static org.loanscore.internal.deltalog.PublishedTable.NO_VERSION;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.OptionalLong;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Function;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.delta.AtomicWrite;
import org.loanscore.internal.deltalog.DeltaTable;
import org.loanscore.internal.deltalog.PartitionChange;
import org.loanscore.internal.deltalog.PublishedTable;
import org.loanscore.internal.deltalog.PublishedTable.DataFile;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.Table;
import org.loanscore.internal.tables.TableFile;
import org.loanscore.internal.tables.Tables;
import org.loanscore.options.UnusableInputException;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.DeltaTables;
import org.loanscore.runtime.Manifests;
import org.loanscore.runtime.Publication;
import org.loanscore.runtime.RunFailedException;

/**
 * Loads, drops or restores one month of the {@link History}, or loads all of a panel's, and keeps
 * what that replaces. It is a publication that owns this month's folders alone, so it neither reads
 * nor moves the other months, unless it changes the history's format.
 */
public final class MonthChange {
  private final ResourceId output;
  private final DeltaTables delta;
  private final Console console;
  private @Nullable Publication publication;
  private @Nullable History planned;
  private NavigableSet<YearMonth> chosen = new TreeSet<>();
  private @Nullable Step staged;
  private Set<YearMonth> deletedByHand = Set.of();

  /**
   * What publishing will do.
   *
   * @param folder the table's, below the output folder
   * @param version the table's, if it is Delta
   * @param replacedLoans how many loans the month had before, if it was there
   */
  public record Staged(
      NavigableSet<YearMonth> months,
      String folder,
      OptionalLong version,
      OptionalLong replacedLoans) {}

  /** A change in the format of {@code delta}, which is for {@link Tables#HISTORY} alone. */
  public MonthChange(ResourceId output, DeltaTables delta, Console console) {
    this.output = output;
    this.delta = delta;
    this.console = console;
  }

  /**
   * Locks the history. The caller publishes what is staged, and closes the publication.
   *
   * @throws UnusableInputException before anything is written, if the history is not whole
   */
  public Publication begin() throws IOException {
    History found = checked(output);
    found.warnings().forEach(console::warn);
    deletedByHand = found.contents().deleted();
    found = OvertakenLoad.finish(found, console) ? checked(output) : found;
    if (delta.isChosen() && !found.contents().deleted().isEmpty()) {
      dropDeletedFolders(found);
      found = checked(output);
    }
    return lock(found);
  }

  /** In a commit of its own: one that also brought new files could not be taken back. */
  private void dropDeletedFolders(History found) throws IOException {
    MonthChange change =
        new MonthChange(
            output, DeltaTables.keeping(true, List.of(Tables.HISTORY), console), console);
    try (Publication own = change.lock(found)) {
      change.deletedByHand = found.contents().deleted();
      change.choose(change.deletedByHand.iterator().next());
      change.drop();
      Publication.publishTogether(List.of(own));
    }
  }

  private Publication lock(History found) throws IOException {
    planned = found;
    List<String> table = List.of(Tables.HISTORY.folder(FileFormat.PARQUET));
    publication = Publication.begin(output.toString(), HistoryFile.owned(List.of()), table, delta);
    return publication;
  }

  /** Names the month, and refuses what would stop its change. */
  public void choose(YearMonth month) throws IOException {
    choose(Set.of(month));
  }

  /** The same, for a load of several. */
  public void choose(Set<YearMonth> months) throws IOException {
    chosen = new TreeSet<>(months);
    Set<YearMonth> touched = new TreeSet<>(planned().files(touchedIn(planned())).keySet());
    touched.addAll(months);
    List<String> folders = new ArrayList<>();
    chosen.forEach(month -> folders.add(folderOf(Tables.REPLACED_MONTHS, month)));
    touched.forEach(each -> folders.add(folderOf(Tables.HISTORY, each)));
    publication().own(folders);
  }

  private History planned() {
    return requireNonNull(planned);
  }

  private Publication publication() {
    return requireNonNull(publication);
  }

  public ResourceId staging() {
    return publication().staging();
  }

  private History checked(ResourceId output) throws IOException {
    History history = History.in(output);
    history.checkNothingIsLeftInDelta();
    List<DataFile> outside = history.contents().outside();
    if (changesFormat(history) && !outside.isEmpty()) {
      throw new UnusableInputException(
          ("%s has rows whose as_of is not the first day of a month, and a change of format would"
                  + " lose them. Mend or delete those rows, or keep the --tableFormat.")
              .formatted(outside.get(0).id()));
    }
    return history;
  }

  private boolean changesFormat(History history) {
    return history.table().isDelta() != delta.isChosen();
  }

  private Set<YearMonth> touchedIn(History history) throws IOException {
    return changesFormat(history) ? history.months() : chosen;
  }

  static String folderOf(Table<?> table, YearMonth month) {
    return table.partitionOf(month.atDay(1)).folder(FileFormat.PARQUET);
  }

  /** The months as they will be once the staged change, if any, is published. */
  public KeptMonths monthsAfter() throws IOException {
    return staged == null ? History.in(output).kept() : staged.monthsAfter();
  }

  /** The files of the month and of the latest one before it, as far as they are kept. */
  public SortedMap<YearMonth, List<DataFile>> monthAndTheOneBefore(YearMonth month)
      throws IOException {
    History history = History.in(output);
    SortedMap<YearMonth, List<DataFile>> files = new TreeMap<>(history.files(Set.of(month)));
    YearMonth before = history.months().lower(month);
    try {
      files.putAll(history.files(before == null ? Set.of() : Set.of(before)));
    } catch (UnusableInputException e) {
      console.warn("The tape is not checked against %s. %s".formatted(before, e.getMessage()));
    }
    return files;
  }

  /** How many loans each of these months has, if it is kept. */
  public SortedMap<YearMonth, Long> keptLoans(Set<YearMonth> months) throws IOException {
    SortedMap<YearMonth, Long> loans = new TreeMap<>();
    for (Map.Entry<YearMonth, List<DataFile>> month : planned().files(months).entrySet()) {
      loans.put(month.getKey(), History.loansIn(month.getValue()));
    }
    return loans;
  }

  /** Those of these months that are kept with scores or reserves. */
  public List<YearMonth> closedAmong(Set<YearMonth> months) throws IOException {
    return months.stream().filter(planned().months()::contains).filter(this::isClosed).toList();
  }

  private boolean isClosed(YearMonth month) {
    JsonNode about = planned().about(month);
    return about.has(MonthReserve.TOTALS) || !about.path("policy").asText().isEmpty();
  }

  /** Stages these files as the chosen months; {@code about} is what the manifest says of each. */
  public Staged load(
      Map<YearMonth, List<String>> stagedPaths, Function<YearMonth, ObjectNode> about)
      throws IOException {
    Step step = new Step();
    for (YearMonth month : chosen) {
      step.put(month, requireNonNull(stagedPaths.get(month)), about.apply(month));
    }
    return step.stage(/* keepsReplaced= */ true);
  }

  /** Stages the month's removal. */
  Staged drop() throws IOException {
    Step step = new Step();
    YearMonth month = chosen.first();
    if (!step.before.months().contains(month) && !deletedByHand.contains(month)) {
      throw new UnusableInputException(
          "%s does not keep %s. `loanscore months` lists what it keeps.".formatted(output, month));
    }
    return step.stage(/* keepsReplaced= */ true);
  }

  /** Stages the exchange of the month, if it is there, for what its last load or drop replaced. */
  Staged restore() throws IOException {
    Step step = new Step();
    YearMonth month = chosen.first();
    List<DataFile> files = step.before.replaced(month);
    ObjectNode about = step.before.manifest().about(REPLACED, month);
    ResourceId folder = Storage.folder(output, folderOf(Tables.REPLACED_MONTHS, month));
    if (files.isEmpty()) {
      throw new UnusableInputException(
          "There is nothing to restore for %s: %s has no files. `loanscore months` lists what can be restored."
              .formatted(month, folder));
    }
    long loans = History.loansIn(files);
    if (loans != about.path(LOANS).asLong(loans)) {
      throw new UnusableInputException(
          "%s has %d loans, where %d were kept. Put its files back as they were, or load the month again."
              .formatted(folder, loans, about.path(LOANS).asLong()));
    }
    step.put(month, copy(files, Tables.HISTORY, month, publication()), about.put(LOANS, loans));
    return step.stage(/* keepsReplaced= */ false);
  }

  /** Stages copies, as the originals must stay whole until the manifest changes. */
  static List<String> copy(
      List<DataFile> files, Table<?> table, YearMonth month, Publication publication)
      throws IOException {
    List<String> paths = new ArrayList<>();
    for (DataFile file : files) {
      String path = TableFile.newPath(table.partitionOf(month.atDay(1)), FileFormat.PARQUET);
      try (InputStream in = Channels.newInputStream(FileSystems.open(file.id()));
          OutputStream out = Storage.create(Storage.file(publication.staging(), path))) {
        in.transferTo(out);
      }
      paths.add(path);
    }
    return paths;
  }

  /** The change itself. It reads the history anew, as others may have written during the job. */
  private final class Step {
    private final long deltaVersion = latestDeltaVersion();
    private final History before = checked(output);
    private final List<String> paths = new ArrayList<>();
    private final SortedMap<YearMonth, ObjectNode> months = new TreeMap<>();

    Step() throws IOException {
      if (before.table().isDelta() != planned().table().isDelta()
          || (changesFormat(before) && !planned().months().containsAll(before.months()))) {
        throw changedMeanwhile();
      }
      for (Map.Entry<YearMonth, List<DataFile>> each : before.contents().months().entrySet()) {
        ObjectNode about = before.manifest().about(MONTHS, each.getKey());
        months.put(each.getKey(), HistoryFile.withFiles(about, before.sizes(each.getValue())));
      }
      months.keySet().removeAll(chosen);
    }

    private long latestDeltaVersion() throws IOException {
      return PublishedTable.hasLog(output, Tables.HISTORY)
          ? new DeltaTable(output, Tables.HISTORY).latestVersion()
          : NO_VERSION;
    }

    void put(YearMonth which, List<String> files, ObjectNode about) throws IOException {
      paths.addAll(files);
      months.put(which, HistoryFile.withFiles(about, staging(), files));
    }

    /** A month that is not there may keep what its last load or drop replaced. */
    Staged stage(boolean keepsReplaced) throws IOException {
      SortedMap<YearMonth, List<DataFile>> touched = before.files(touchedIn(before));
      SortedMap<YearMonth, List<DataFile>> earlier =
          keepsReplaced ? before.replaced() : new TreeMap<>();
      HistoryFile.Draft draft =
          before.manifest().next(delta.storedAs(Tables.HISTORY.folder(FileFormat.PARQUET)));
      OptionalLong replacedLoans = OptionalLong.empty();
      for (YearMonth month : chosen) {
        List<DataFile> replaced = touched.remove(month);
        if (replaced != null) {
          long loans = History.loansIn(replaced);
          draft.replace(month, loans);
          replacedLoans = OptionalLong.of(replacedLoans.orElse(0) + loans);
        } else if (!earlier.containsKey(month)) {
          draft.forgetReplaced(month);
        }
        paths.addAll(
            copy(
                requireNonNullElse(replaced, earlier.getOrDefault(month, List.of())),
                Tables.REPLACED_MONTHS,
                month,
                publication()));
      }
      moveToOtherFormat(touched);
      months.forEach(draft::keep);
      if (!delta.isChosen()) {
        draft.copiedFrom(before.table().isDelta() ? deltaVersion : before.manifest().copiedFrom());
      }
      ObjectNode manifest = draft.json();
      publication().stage(paths, manifest, this::prepareCommit);
      staged = this;
      return new Staged(
          new TreeSet<>(months.keySet()),
          manifest.path("folder").asText(),
          delta.isChosen() ? OptionalLong.of(deltaVersion + 1) : OptionalLong.empty(),
          replacedLoans);
    }

    KeptMonths monthsAfter() throws IOException {
      KeptMonths kept = before.kept();
      for (YearMonth month : chosen) {
        kept.files().remove(month);
        String folder = folderOf(Tables.HISTORY, month);
        for (Storage.Entry file : Storage.list(Storage.folder(staging(), folder), false)) {
          // A task that was repeated leaves a file that is not published.
          if (paths.contains(folder + "/" + file.name())) {
            kept.files()
                .computeIfAbsent(month, any -> new ArrayList<>())
                .add(new DataFile(file.id(), file.bytes(), History.partitionOf(month)));
          }
        }
      }
      months.forEach((each, about) -> kept.policies().put(each, about.path("policy").asText()));
      return kept;
    }

    private void moveToOtherFormat(Map<YearMonth, List<DataFile>> others) throws IOException {
      if (!others.isEmpty()) {
        console.progress("Moving loan_history to %s.", delta.isChosen() ? "Delta" : "Parquet");
      }
      for (Map.Entry<YearMonth, List<DataFile>> other : others.entrySet()) {
        put(
            other.getKey(),
            copy(other.getValue(), Tables.HISTORY, other.getKey(), publication()),
            before.manifest().about(MONTHS, other.getKey()));
      }
    }

    private void prepareCommit() throws IOException {
      if (latestDeltaVersion() != deltaVersion) {
        throw changedMeanwhile();
      }
      if (!delta.isChosen()) {
        return;
      }
      long named = before.table().version();
      Set<String> deleted = new HashSet<>();
      before.contents().deleted().forEach(each -> deleted.add(History.partitionOf(each)));
      delta.plan(
          Tables.HISTORY,
          new PartitionChange(
              named,
              deltaVersion,
              Set.copyOf(chosen.stream().map(History::partitionOf).toList()),
              deleted));
      // Only a manifest can tell a commit that must be taken back from one that stands.
      if (!before.manifest().exists()) {
        ObjectNode found = before.manifest().next(before.table().folder()).atVersion(named).json();
        AtomicWrite.put(Storage.file(output, HistoryFile.PATH), Manifests.toBytes(found), true);
      }
    }

    private RunFailedException changedMeanwhile() {
      return new RunFailedException(
          "Another writer changed the history in %s during this run. Nothing was replaced. Run again."
              .formatted(output));
    }
  }
}
