package org.loanscore.internal.deltalog;

import static org.loanscore.internal.deltalog.PublishedTable.NO_VERSION;

import io.delta.kernel.Snapshot;
import io.delta.kernel.internal.TableConfig;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.delta.DeltaEngine;
import org.loanscore.internal.deltalog.PublishedTable.DataFile;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.Table;
import org.loanscore.options.UnusableInputException;

/**
 * One of the lake's tables under a Delta log. Its data files are the Parquet files that the job
 * wrote.
 *
 * <p>Each commit of ours carries a transaction whose number says which of our versions the table
 * then holds: the commit's own, an earlier one after taking a commit back, or none. Set against the
 * version in a manifest, it tells the commit of a run that never finished from another writer's.
 */
public final class DeltaTable {
  private final Table<?> table;
  private final ResourceId folder;
  private final TableLog log;
  private final Arrivals arrivals;

  /**
   * An unfinished run's commit, on whose rows another writer has built.
   *
   * @param replaced the files that it removed
   */
  public record Overtaken(long version, List<DataFile> replaced) {}

  /** The files that count in the latest snapshot. */
  record Finished(Snapshot latest, List<LoggedFile> files) {}

  private interface Call<T> {
    T run() throws IOException;
  }

  public DeltaTable(ResourceId lake, Table<?> table) {
    this.table = table;
    this.folder = Storage.folder(lake, PublishedTable.deltaFolder(table));
    this.log = new TableLog(DeltaEngine.create(), folder);
    this.arrivals = new Arrivals(lake, table);
  }

  /**
   * Checks that {@link #replace} can commit to the table, if there is one.
   *
   * @throws UnusableInputException with the reason and the way out
   */
  public void checkWritable() throws IOException {
    if (reading(this::writable).isEmpty() && arrivals.hasEarlierFiles()) {
      throw damaged("it has data files and no log");
    }
  }

  private Optional<Snapshot> writable() throws IOException {
    Optional<Snapshot> latest = log.latest();
    latest.ifPresent(snapshot -> refusals(snapshot).checkWritable());
    return latest;
  }

  /**
   * Commits these files in place of the table's, or of those in their partitions. If they are there
   * already, it changes nothing.
   *
   * @param paths below the table's folder
   * @param retentionDays null to keep the table's own
   * @return the version that holds them
   * @throws IOException if another writer came first, or the store failed
   */
  public long replace(
      List<String> paths, @Nullable Integer retentionDays, @Nullable PartitionChange change)
      throws IOException {
    long version = kernel(() -> commit(paths, retentionDays, change));
    arrivals.settle();
    return version;
  }

  private long commit(
      List<String> paths, @Nullable Integer retentionDays, @Nullable PartitionChange change)
      throws IOException {
    Snapshot base = writable().orElse(null);
    List<LoggedFile> present = base == null ? List.of() : log.files(base);
    if (change != null) {
      checkPlannedOn(base, change);
    } else if (base != null && present.stream().map(LoggedFile::path).toList().containsAll(paths)) {
      return log.held(base).orElse(base.getVersion());
    }
    Commit commit = new Commit(log.engine(), folder, base);
    commit.describe(table, FileColumns.extrasIn(table, folder, paths), retentionDays);
    Set<String> partitions = new HashSet<>(change == null ? Set.of() : change.dropped());
    for (String path : paths) {
      partitions.add(commit.addWritten(path, table.partitionColumn()));
    }
    for (LoggedFile file : present) {
      String partition = file.partition(table.partitionColumn());
      if (change != null && change.deleted().contains(partition)) {
        commit.forget(file);
      } else if (partitions.contains(partition)) {
        commit.remove(file);
      }
    }
    return commit.write(commit.version());
  }

  private void checkPlannedOn(@Nullable Snapshot base, PartitionChange change) throws IOException {
    if ((base == null ? NO_VERSION : base.getVersion()) != change.latest()) {
      throw new IOException(
          "another writer changed %s first, and its commit stands".formatted(folder));
    }
    if (base != null && !log.holds(base, change.named())) {
      throw new IOException(
          "an unfinished run's commit to %s could not be taken back".formatted(folder));
    }
  }

  /**
   * Undoes what a run left that never finished: files that it did not commit, and a commit that the
   * manifest does not name. Others' commits stay. If the manifest names no version, the table is
   * emptied.
   */
  public void takeBackTo(long named) throws IOException {
    kernel(
        () -> {
          Snapshot latest = log.latest().filter(LogMetadata::isOurs).orElse(null);
          if (latest != null && !log.holds(latest, named)) {
            takeBack(latest, named);
          }
          return true;
        });
  }

  private void takeBack(Snapshot latest, long named) throws IOException {
    UnfinishedCommit unfinished = UnfinishedCommit.in(log, latest, named).orElse(null);
    if (named == NO_VERSION) {
      // The last run may have finished after all, so its retention is undone only if it was
      // shorter.
      Map<String, String> properties = latest.getTableProperties();
      if (unfinished != null
          && retention(unfinished.propertiesOf(latest)) > retention(properties)) {
        properties = unfinished.propertiesOf(latest);
      }
      restore(latest, List.of(), properties, NO_VERSION);
    } else if (unfinished != null) {
      Optional<List<LoggedFile>> files = unfinished.takenOutOf(latest, table.partitionColumn());
      if (files.isPresent()) {
        restore(latest, files.get(), unfinished.propertiesOf(latest), named);
      }
    }
  }

  private static long retention(Map<String, String> properties) {
    return TableConfig.TOMBSTONE_RETENTION.fromMetadata(properties);
  }

  /** Deletes the files that a run moved in and never committed. */
  public void withdrawArrivals() throws IOException {
    arrivals.withdraw(
        kernel(
            () -> {
              Optional<Snapshot> latest = log.latest();
              return latest.isEmpty()
                  ? Set.of()
                  : new Tombstones(log.engine(), latest.get()).mentioned();
            }));
  }

  private void restore(
      Snapshot latest, List<LoggedFile> wanted, Map<String, String> properties, long held)
      throws IOException {
    refusals(latest).checkProtocol();
    Set<LoggedFile> present = new HashSet<>(log.files(latest));
    Commit commit = new Commit(log.engine(), folder, latest);
    commit.setProperties(properties);
    for (LoggedFile file : wanted) {
      if (!present.remove(file)) {
        commit.addAgain(file);
      }
    }
    present.forEach(commit::remove);
    commit.write(held);
  }

  /**
   * Ends a run that was published: empties the table if the manifest names no version of it,
   * deletes our files that are past their retention, and writes a checkpoint if one is due.
   */
  public void tidy(long named) throws IOException {
    kernel(
        () -> {
          Snapshot latest = log.latest().filter(LogMetadata::isOurs).orElse(null);
          if (latest == null) {
            return false;
          }
          refusals(latest).checkProtocol();
          if (named == NO_VERSION && !log.holds(latest, named)) {
            restore(latest, List.of(), latest.getTableProperties(), NO_VERSION);
            latest = log.at(latest.getVersion() + 1);
          }
          Upkeep.tidy(log.engine(), latest, folder);
          return true;
        });
  }

  /** The last version in the log, or {@link PublishedTable#NO_VERSION}. */
  public long latestVersion() throws IOException {
    return reading(() -> log.latest().map(Snapshot::getVersion).orElse(NO_VERSION));
  }

  /** Whether the log declares a column, which that of an earlier release's table may not. */
  public boolean hasColumn(String name) throws IOException {
    return reading(
        () -> log.latest().filter(now -> now.getSchema().indexOf(name) >= 0).isPresent());
  }

  /** The version of ours whose rows the table holds, or {@link PublishedTable#NO_VERSION}. */
  public long heldVersion() throws IOException {
    return reading(() -> log.latest().flatMap(log::held).orElse(NO_VERSION));
  }

  /**
   * Whether emptying the table would lose nothing: it has no rows, or those of this version, or
   * only what an unfinished run copied into it.
   */
  public boolean holdsNoMoreThan(long version) throws IOException {
    return reading(
        () -> {
          Snapshot latest = log.latest().orElse(null);
          if (latest == null) {
            return !arrivals.hasEarlierFiles();
          }
          Set<LoggedFile> files = Set.copyOf(log.files(latest));
          return files.isEmpty()
              || (log.reaches(version) && files.equals(Set.copyOf(log.files(log.at(version)))))
              || UnfinishedCommit.in(log, latest, NO_VERSION)
                  .filter(commit -> files.equals(Set.copyOf(log.files(commit.made()))))
                  .isPresent();
        });
  }

  /** Our last commit, if the manifest does not name it and none of it can be taken back. */
  public Optional<Overtaken> overtaken(long named) throws IOException {
    return reading(
        () -> {
          Snapshot latest = log.latest().orElseThrow();
          UnfinishedCommit commit = UnfinishedCommit.in(log, latest, named).orElse(null);
          Snapshot before = commit == null ? null : commit.before();
          if (commit == null
              || before == null
              || !Set.copyOf(finishedFiles(latest, named)).equals(Set.copyOf(log.files(latest)))) {
            return Optional.empty();
          }
          List<LoggedFile> replaced = new ArrayList<>(log.files(before));
          replaced.removeAll(log.files(commit.made()));
          return Optional.of(new Overtaken(commit.made().getVersion(), dataFiles(replaced)));
        });
  }

  /** The files of exactly this version, unless the log no longer reaches back to it. */
  public Optional<List<DataFile>> filesAt(long version) throws IOException {
    return reading(
        () ->
            log.reaches(version)
                ? Optional.of(dataFiles(log.files(log.at(version))))
                : Optional.empty());
  }

  /** The latest files, so that others' changes count; but never those of an unfinished run. */
  Finished finished(long named) throws IOException {
    return reading(
        () -> {
          Snapshot latest = log.latest().orElseThrow(() -> damaged("its log is gone"));
          return new Finished(latest, finishedFiles(latest, named));
        });
  }

  /** All of them, if those in the partitions {@code toRead} are fit to be read as plain Parquet. */
  List<DataFile> files(Finished finished, Predicate<String> toRead) throws IOException {
    return reading(
        () -> {
          refusals(finished.latest())
              .checkReadable(
                  finished.files().stream()
                      .filter(file -> toRead.test(file.partition(table.partitionColumn())))
                      .toList());
          return dataFiles(finished.files());
        });
  }

  private List<LoggedFile> finishedFiles(Snapshot latest, long named) throws IOException {
    if (log.holds(latest, named)) {
      return log.files(latest);
    }
    return UnfinishedCommit.in(log, latest, named)
        .filter(commit -> commit.before() != null)
        .orElseThrow(
            () ->
                damaged(
                    "its log does not hold version %d, which the manifest names".formatted(named)))
        .takenOutOf(latest, table.partitionColumn())
        .orElseThrow(() -> damaged("it has rows of an unfinished run, which cannot be taken back"));
  }

  private List<DataFile> dataFiles(List<LoggedFile> files) {
    return files.stream()
        .map(file -> new DataFile(file.id(), file.bytes(), file.partition(table.partitionColumn())))
        .sorted(Comparator.comparing(file -> file.id().toString()))
        .toList();
  }

  private DeltaRefusals refusals(Snapshot snapshot) {
    return new DeltaRefusals(folder, table, snapshot);
  }

  /** The refusal of a table with this fault, which names the way out. */
  public UnusableInputException damaged(String fault) {
    return new UnusableInputException(
        "%s cannot be read as a Delta table: %s. %s."
            .formatted(folder, fault, DeltaRefusals.wayOut(table)));
  }

  private <T> T reading(Call<T> call) throws IOException {
    try {
      return kernel(call);
    } catch (IOException e) {
      UnusableInputException refusal =
          damaged(
              log.brokenCommit()
                  .map(
                      "the commit %s is empty or cut short (delete it, if it is the last and another program's)"
                          ::formatted)
                  .orElse(String.valueOf(e.getMessage())));
      refusal.addSuppressed(e);
      throw refusal;
    }
  }

  /** Kernel wraps every failure, unchecked, and names the table by its own path. */
  private static <T> T kernel(Call<T> call) throws IOException {
    try {
      return call.run();
    } catch (RuntimeException e) {
      UnusableInputException explained =
          ExceptionUtils.throwableOfType(e, UnusableInputException.class);
      if (explained != null) {
        throw explained;
      }
      throw new IOException(DeltaRefusals.reason(e), e);
    }
  }
}
