package org.loanscore.runtime;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.FileAlreadyExistsException;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.transforms.display.DisplayData;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.delta.AtomicWrite;
import org.loanscore.internal.deltalog.Arrivals;
import org.loanscore.internal.deltalog.DeltaTable;
import org.loanscore.internal.deltalog.PartitionChange;
import org.loanscore.internal.deltalog.PublishedTable;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.Table;
import org.loanscore.options.TableOptions;
import org.loanscore.options.UnusableInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The part of a {@link Publication} that is Delta. A job stages Parquet whatever the format; for
 * Delta, those files are moved into {@code ZONE/TABLE_delta} and committed, before the manifest
 * that names their versions goes in.
 *
 * <p>So the manifest decides, as it does for a {@link Swap}: a commit that it does not name is
 * taken back, and a table that it does not name is emptied.
 */
public final class DeltaTables {
  private static final Logger LOG = LoggerFactory.getLogger(DeltaTables.class);
  private static final int MAX_RETENTION_DAYS = 36_500;

  /** For a command that has no tables, or only plain ones. */
  public static final DeltaTables NONE = new DeltaTables(false, true, null, List.of(), LOG::warn);

  private final boolean chosen;
  private final boolean formatIsStated;
  private final @Nullable Integer retentionDays;
  private final List<Table<?>> tables;
  private final Consumer<String> warnings;
  private final Map<Table<?>, DeltaTable> opened = new HashMap<>();
  private final Map<Table<?>, PartitionChange> changes = new HashMap<>();
  private final Set<String> warned = new HashSet<>();

  /**
   * Checks the options.
   *
   * @param tables all that the command may write, in this run or any other
   */
  public DeltaTables(TableOptions options, List<Table<?>> tables, Console console) {
    this(
        options.getTableFormat() == TableOptions.TableFormat.DELTA,
        isStated(options),
        options.getRetentionDays(),
        tables,
        console::warn);
    if (retentionDays != null && !chosen) {
      throw new UnusableInputException(
          "--retentionDays belongs to Delta tables. Add --tableFormat=delta.");
    }
    if (retentionDays != null && (retentionDays < 0 || retentionDays > MAX_RETENTION_DAYS)) {
      throw new UnusableInputException(
          "--retentionDays must be from 0 to %d, not %d."
              .formatted(MAX_RETENTION_DAYS, retentionDays));
    }
  }

  /** For a command that keeps these tables in the format that they have. */
  public static DeltaTables keeping(boolean isDelta, List<Table<?>> tables, Console console) {
    return new DeltaTables(isDelta, true, null, tables, console::warn);
  }

  /** Whether anybody named a format. Beam displays only the options that were set. */
  public static boolean isStated(TableOptions options) {
    return DisplayData.from(options).items().stream()
        .anyMatch(item -> item.getKey().equals("tableFormat"));
  }

  private DeltaTables(
      boolean chosen,
      boolean formatIsStated,
      @Nullable Integer retentionDays,
      List<Table<?>> tables,
      Consumer<String> warnings) {
    this.chosen = chosen;
    this.formatIsStated = formatIsStated;
    this.retentionDays = retentionDays;
    this.tables = tables.stream().filter(t -> t.formats().contains(FileFormat.PARQUET)).toList();
    this.warnings = warnings;
  }

  /** Whether this run writes Delta. */
  public boolean isChosen() {
    return chosen;
  }

  /** Whether this run turns Delta tables into Parquet only because nobody named a format. */
  boolean leavesDeltaUnasked(ResourceId output, JsonNode earlierManifest) throws IOException {
    if (chosen || formatIsStated) {
      return false;
    }
    for (Table<?> table : earlierManifest.isMissingNode() ? tables : List.<Table<?>>of()) {
      if (PublishedTable.hasLog(output, table)) {
        return true;
      }
    }
    return earlierManifest.has(PublishedTable.VERSIONS);
  }

  /** Has this table's commit make this change too, even if no file is staged for it. */
  public void plan(Table<?> table, PartitionChange change) {
    changes.put(table, change);
  }

  /** Where a staged folder or file is published. */
  public String storedAs(String path) {
    return tableOf(path)
        .map(
            table ->
                PublishedTable.deltaFolder(table)
                    + path.substring(table.folder(FileFormat.PARQUET).length()))
        .orElse(path);
  }

  /** The Delta table that a staged folder or file goes to, if any. */
  Optional<Table<?>> tableOf(String path) {
    return tables.stream()
        .filter(table -> chosen && (path + "/").startsWith(table.folder(FileFormat.PARQUET) + "/"))
        .findFirst();
  }

  /** Refuses tables, and stores, that this run could not commit to. */
  void check(ResourceId output, ResourceId staging, Collection<String> folders, Obstacles obstacles)
      throws IOException {
    List<Table<?>> written = folders.stream().flatMap(f -> tableOf(f).stream()).distinct().toList();
    if (written.isEmpty()) {
      return;
    }
    obstacles.checkFolders(
        written.stream().map(table -> PublishedTable.deltaFolder(table) + "/_delta_log").toList());
    checkCreatesOnlyIfAbsent(output, Storage.file(staging, "trial.commit"));
    for (Table<?> table : written) {
      open(output, table).checkWritable();
    }
  }

  private static void checkCreatesOnlyIfAbsent(ResourceId output, ResourceId trial) {
    String fault = "it overwrites a file that it was told to keep";
    try {
      AtomicWrite.put(trial, new byte[] {'1'}, /* overwrite= */ true);
      AtomicWrite.put(
          Storage.file(trial.getCurrentDirectory(), "trial.new"), new byte[] {'2'}, false);
      AtomicWrite.put(trial, new byte[] {'3'}, /* overwrite= */ false);
    } catch (FileAlreadyExistsException asItShould) {
      return;
    } catch (IOException e) {
      fault = String.valueOf(e.getMessage());
    }
    throw new UnusableInputException(
        ("%s cannot take Delta commits: %s. Use a local disk with hard links, Azure Storage or"
                + " HDFS, or pass --tableFormat=parquet.")
            .formatted(output, fault));
  }

  /** Moves in the staged files of Delta tables, and returns each table's new version by its id. */
  Map<String, Long> commit(
      ResourceId output,
      ResourceId staging,
      Collection<String> stagedPaths,
      Publication.Guard guard)
      throws IOException {
    Map<String, Long> versions = new LinkedHashMap<>();
    for (Table<?> table : chosen ? tables : List.<Table<?>>of()) {
      String prefix = table.folder(FileFormat.PARQUET) + "/";
      List<String> staged = stagedPaths.stream().filter(path -> path.startsWith(prefix)).toList();
      if (staged.isEmpty() && !changes.containsKey(table)) {
        continue;
      }
      List<String> files = staged.stream().map(path -> path.substring(prefix.length())).toList();
      guard.check();
      new Arrivals(output, table).announce(files);
      FileSystems.rename(
          staged.stream().map(path -> Storage.file(staging, path)).toList(),
          staged.stream().map(path -> Storage.file(output, storedAs(path))).toList());
      versions.put(
          table.id(), open(output, table).replace(files, retentionDays, changes.get(table)));
    }
    return versions;
  }

  /**
   * Makes each table agree with the manifest that is stored, if there is one. It never fails: our
   * readers go by the manifest, and the next run tries again.
   *
   * @param published whether this run wrote that manifest; only then are expired files deleted
   */
  void follow(ResourceId output, String manifestPath, boolean published, Publication.Guard guard) {
    JsonNode manifest = null;
    for (Table<?> table : tables) {
      try {
        if (!published && new Arrivals(output, table).arePending()) {
          guard.check();
          open(output, table).withdrawArrivals();
        }
        if (!PublishedTable.hasLog(output, table)) {
          continue;
        }
        guard.check();
        if (manifest == null) {
          manifest = Manifests.ifOurs(Storage.file(output, manifestPath));
        }
        long named = PublishedTable.in(output, table, manifest).version();
        if (published && !manifest.isMissingNode()) {
          open(output, table).tidy(named);
        } else if (!manifest.isMissingNode()) {
          open(output, table).takeBackTo(named);
        }
      } catch (IOException | RuntimeException e) {
        LOG.warn("Could not make {} follow its manifest", table.id(), e);
        if (warned.add(table.id())) {
          warnings.accept(
              "%s may keep rows or files of another run until the next one: %s"
                  .formatted(
                      Storage.folder(output, PublishedTable.deltaFolder(table)), e.getMessage()));
        }
      }
    }
  }

  private DeltaTable open(ResourceId output, Table<?> table) {
    return opened.computeIfAbsent(table, any -> new DeltaTable(output, table));
  }
}
