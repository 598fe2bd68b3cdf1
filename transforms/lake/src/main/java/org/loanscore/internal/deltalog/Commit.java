package org.loanscore.internal.deltalog;

import static java.util.Objects.requireNonNull;

import io.delta.kernel.Operation;
import io.delta.kernel.Snapshot;
import io.delta.kernel.TableManager;
import io.delta.kernel.Transaction;
import io.delta.kernel.data.MapValue;
import io.delta.kernel.data.Row;
import io.delta.kernel.engine.Engine;
import io.delta.kernel.internal.SnapshotImpl;
import io.delta.kernel.internal.TransactionImpl;
import io.delta.kernel.internal.actions.AddFile;
import io.delta.kernel.internal.actions.DeletionVectorDescriptor;
import io.delta.kernel.internal.actions.Metadata;
import io.delta.kernel.internal.actions.Protocol;
import io.delta.kernel.internal.actions.SetTransaction;
import io.delta.kernel.internal.actions.SingleAction;
import io.delta.kernel.internal.commit.DefaultFileSystemManagedTableOnlyCommitter;
import io.delta.kernel.internal.fs.Path;
import io.delta.kernel.internal.util.Utils;
import io.delta.kernel.internal.util.VectorUtils;
import io.delta.kernel.statistics.DataFileStatistics;
import io.delta.kernel.utils.CloseableIterable;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.delta.DeltaEngine;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.Column;
import org.loanscore.internal.tables.Table;

/**
 * The next version of a table. Kernel's public builders can neither remove a file nor add a column
 * or a description, so this builds its transaction directly.
 */
final class Commit {
  /** The id of our transactions. */
  static final String APPLICATION = "loanscore";

  /** What every reader and writer of Delta supports. */
  private static final Protocol PLAIN = new Protocol(1, 2);

  private final Engine engine;
  private final ResourceId folder;
  private final @Nullable Snapshot base;
  private final List<Row> actions = new ArrayList<>();
  private final Set<String> added = new HashSet<>();
  private @Nullable Metadata changed;

  /** A commit on this snapshot; without one, the table's first, which must {@link #describe} it. */
  Commit(Engine engine, ResourceId folder, @Nullable Snapshot base) {
    this.engine = engine;
    this.folder = folder;
    this.base = base;
  }

  long version() {
    return base == null ? 0 : base.getVersion() + 1;
  }

  /** Unchanged metadata is left out, as it would fail others' transactions and streams. */
  void describe(Table<?> table, List<Column> extras, @Nullable Integer retentionDays) {
    Metadata before = base == null ? LogMetadata.create(table) : base.getMetadata();
    Metadata after = LogMetadata.update(before, table, extras, retentionDays);
    boolean same =
        after.getSchema().length() == before.getSchema().length()
            && after.getConfiguration().equals(before.getConfiguration());
    changed = base != null && same ? null : after;
  }

  void setProperties(Map<String, String> properties) {
    if (!properties.equals(metadata().getConfiguration())) {
      changed = metadata().withReplacedConfiguration(properties);
    }
  }

  private Metadata metadata() {
    return changed != null ? changed : requireNonNull(base).getMetadata();
  }

  /** Adds a file with the statistics of its footer, and returns its partition's value. */
  String addWritten(String path, String partitionColumn) throws IOException {
    Storage.Entry file =
        Storage.stat(Storage.file(folder, path).toString())
            .orElseThrow(() -> new FileNotFoundException(Storage.file(folder, path) + " is gone"));
    DataFileStatistics statistics = FooterStatistics.of(file.id(), metadata().getDataSchema());
    String value =
        partitionColumn.isEmpty() ? "" : path.substring(path.indexOf('=') + 1, path.indexOf('/'));
    add(
        path,
        VectorUtils.stringStringMapValue(
            value.isEmpty() ? Map.of() : Map.of(partitionColumn, value)),
        file.bytes(),
        Optional.empty(),
        Optional.of(statistics));
    return value;
  }

  /** Brings back a file of an earlier version. */
  void addAgain(LoggedFile file) {
    AddFile earlier = file.action();
    add(
        file.path(),
        earlier.getPartitionValues(),
        file.bytes(),
        earlier.getDeletionVector(),
        earlier.getStats(metadata().getDataSchema()));
  }

  private void add(
      String path,
      MapValue partition,
      long bytes,
      Optional<DeletionVectorDescriptor> deletedRows,
      Optional<DataFileStatistics> statistics) {
    added.add(path);
    actions.add(
        SingleAction.createAddFileSingleAction(
            AddFile.createAddFileRow(
                metadata().getDataSchema(),
                path,
                partition,
                bytes,
                System.currentTimeMillis(),
                /* dataChange= */ true,
                deletedRows,
                /* tags= */ Optional.empty(),
                /* baseRowId= */ Optional.empty(),
                /* defaultRowCommitVersion= */ Optional.empty(),
                statistics)));
  }

  void remove(LoggedFile file) {
    remove(file, System.currentTimeMillis());
  }

  /** Removes a file that is not there. Should a user put it back, we leave it alone. */
  void forget(LoggedFile file) {
    remove(file, Tombstones.UNDATED);
  }

  private void remove(LoggedFile file, long time) {
    actions.add(
        SingleAction.createRemoveFileSingleAction(
            file.action().toRemoveFileRow(/* dataChange= */ true, Optional.of(time))));
  }

  /**
   * Tries once: what it removes is right only for the snapshot that it was made on.
   *
   * @param held the number of its transaction
   */
  long write(long held) throws IOException {
    Transaction transaction =
        new TransactionImpl(
            /* isCreateOrReplace= */ base == null,
            new Path(DeltaEngine.tablePath(folder)),
            Optional.ofNullable((SnapshotImpl) base),
            APPLICATION,
            base == null ? Operation.CREATE_TABLE : Operation.WRITE,
            base == null ? Optional.of(PLAIN) : Optional.empty(),
            Optional.ofNullable(changed),
            base == null
                ? DefaultFileSystemManagedTableOnlyCommitter.INSTANCE
                : base.getCommitter(),
            /* setTxnOpt= */ Optional.empty(),
            /* newClusteringColumnsOpt= */ Optional.empty(),
            /* maxRetriesOpt= */ Optional.of(0),
            /* logCompactionInterval= */ 0,
            System::currentTimeMillis);
    // It goes last, so that a commit which has lost its end does not pass for a whole one.
    actions.add(
        SingleAction.createTxnSingleAction(
            new SetTransaction(APPLICATION, held, Optional.of(System.currentTimeMillis()))
                .toRow()));
    try {
      transaction.commit(
          engine,
          CloseableIterable.inMemoryIterable(Utils.toCloseableIterator(actions.iterator())));
    } catch (RuntimeException failure) {
      checkTookEffect(failure, held);
    }
    return version();
  }

  /** A write may take effect and lose its answer; its retry then finds the version taken. */
  private void checkTookEffect(RuntimeException failure, long held) throws IOException {
    if (!Storage.exists(
        Storage.file(folder, String.format(Locale.ROOT, "_delta_log/%020d.json", version())))) {
      throw failure;
    }
    Snapshot taken =
        TableManager.loadSnapshot(DeltaEngine.tablePath(folder)).atVersion(version()).build(engine);
    if (!taken.getLatestTransactionVersion(engine, APPLICATION).equals(Optional.of(held))
        || !LoggedFile.of(engine, taken).stream()
            .map(LoggedFile::path)
            .collect(Collectors.toSet())
            .containsAll(added)) {
      throw new IOException(
          "another writer committed version %d of %s first, and its commit stands"
              .formatted(version(), folder),
          failure);
    }
  }
}
