package org.loanscore.runtime;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.stream.Stream;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.deltalog.PublishedTable;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.Owner;
import org.loanscore.internal.tables.TableFile;
import org.loanscore.options.UnusableInputException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Replaces one command's results in an output folder, wholly or not at all, and touches nothing
 * else there.
 *
 * <p>A run locks the folder, writes to a staging folder, and publishes by a {@link Swap}. A folder
 * with a manifest (such as run.json) is whole. A swap that fails is undone at once, and failing
 * that by the next command that opens the folder. {@link DeltaTables} are committed before the
 * swap, and stand or fall with it.
 */
public final class Publication implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Publication.class);
  private static final String FAILED_RUN = "failed_run";
  private static final DateTimeFormatter RUN_TIME =
      DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss-SSS").withZone(ZoneOffset.UTC);

  /**
   * What a command owns in an output folder.
   *
   * @param manifest its JSON file that is written last, and has a {@code format_version}
   * @param tableFolders folders in which it owns the files that {@link TableFile} names
   * @param files other files that it owns
   */
  public record Owned(
      String command, String manifest, List<String> tableFolders, List<String> files) {
    /** An owner's manifest, its tables in every format, and its other files. */
    public static Owned by(Owner owner) {
      return new Owned(
          owner.id(),
          owner.manifest(),
          owner.tables().stream()
              .flatMap(table -> Stream.of(FileFormat.values()).map(table::folder))
              .toList(),
          owner.files());
    }

    String workFolder() {
      return "_loanscore/" + command;
    }

    /** Release 1 left this, and no journal, when it died while publishing. */
    String releaseOneMark() {
      return workFolder() + "/publishing";
    }

    List<String> fixedPaths() {
      return Stream.concat(Stream.of(manifest, releaseOneMark()), files.stream()).toList();
    }
  }

  private final ResourceId output;
  private Owned owned;
  private final String runId;
  private final String stagingPath;
  private final String lockPath;
  private final Swap swap;
  private final FolderLock lock;
  private final DeltaTables delta;
  private boolean keepStaging;
  private @Nullable Results results;

  /** A check that fails if the results may no longer be published. */
  public interface Guard {
    void check() throws IOException;
  }

  private record Results(List<String> stagedPaths, ObjectNode manifest, Guard guard) {}

  private Publication(ResourceId output, Owned owned, DeltaTables delta) throws IOException {
    this.runId =
        RUN_TIME.format(Instant.now()) + "-" + UUID.randomUUID().toString().substring(0, 8);
    this.output = output;
    this.owned = owned;
    this.delta = delta;
    this.stagingPath = owned.workFolder() + "/staging/" + runId;
    this.swap = new Swap(output, owned);
    this.lockPath = owned.workFolder() + "/locks/" + runId + ".lock";
    this.lock = FolderLock.acquire(Storage.file(output, lockPath), output.toString());
  }

  /** As {@link #begin(String, Owned, Collection)}, for a run that fills all its table folders. */
  public static Publication begin(String outputFolder, Owned owned) throws IOException {
    return begin(outputFolder, owned, owned.tableFolders());
  }

  /** As {@link #begin(String, Owned, Collection, DeltaTables)}, for a command without Delta. */
  public static Publication begin(String outputFolder, Owned owned, Collection<String> tableFolders)
      throws IOException {
    return begin(outputFolder, owned, tableFolders, DeltaTables.NONE);
  }

  /**
   * Locks the folder for this command, and undoes what a dead run left there.
   *
   * @param tableFolders those that this run will fill
   * @throws UnusableInputException if something would stop the run from publishing
   */
  public static Publication begin(
      String outputFolder, Owned owned, Collection<String> tableFolders, DeltaTables delta)
      throws IOException {
    ResourceId output = Storage.resolve(outputFolder, true);
    if (!Storage.isLocal(output) && FileSystems.hasGlobWildcard(outputFolder)) {
      throw new UnusableInputException(
          "%s has *, ?, { or } in it, which a store would read as a pattern. Choose another --output."
              .formatted(output));
    }
    Publication publication;
    try {
      publication = new Publication(output, owned, delta);
    } catch (IOException e) {
      throw cannotWrite(output, e);
    }
    try {
      publication.clearUpAfterDeadRun();
      publication.refuseObstacles(tableFolders);
      publication.followManifest(/* published= */ false);
      return publication;
    } catch (IOException | RuntimeException e) {
      publication.close();
      throw e;
    }
  }

  /**
   * Brings back the results that an interrupted run had set aside, for a command that reads them.
   * It writes nothing to a folder that is whole, and needs no {@link Owned#tableFolders}.
   */
  public static void recover(ResourceId output, Owned owned) throws IOException {
    if (new Swap(output, owned).hidesResults()) {
      try (Publication publication = new Publication(output, owned, DeltaTables.NONE)) {
        publication.clearUpAfterDeadRun();
      } catch (IOException e) {
        throw notUndone(output, owned, e);
      }
    }
  }

  public ResourceId output() {
    return output;
  }

  /** Where to write, under the same relative paths as in the output. */
  public ResourceId staging() {
    return Storage.folder(output, stagingPath);
  }

  /** The manifest that this run will replace; a missing node if there is none. */
  public JsonNode earlierManifest() throws IOException {
    return Manifests.ifOurs(Storage.file(output, owned.manifest()));
  }

  /** A warning, if publishing will turn Delta tables into Parquet though nobody asked for it. */
  public List<String> formatWarnings() throws IOException {
    ResourceId manifest = Storage.file(output, owned.manifest());
    return delta.leavesDeltaUnasked(output, earlierManifest())
        ? List.of(
            ("The tables of %s are Delta, and become Parquet because --tableFormat was left out."
                    + " Pass --tableFormat=delta to keep them Delta.")
                .formatted(manifest))
        : List.of();
  }

  private void clearUpAfterDeadRun() throws IOException {
    try {
      if (swap.undo()) {
        LOG.warn("Undid an interrupted `loanscore {}` in {}", owned.command(), output);
      }
    } catch (IOException e) {
      throw notUndone(output, owned, e);
    }
    try {
      swap.discard();
      Decision.clearSettled(output);
      Storage.clear(Storage.folder(output, Obstacles.parent(stagingPath)));
    } catch (IOException e) {
      throw cannotWrite(output, e);
    }
  }

  /** Owns and fills these table folders, for a run that learns them only after it began. */
  public void own(List<String> tableFolders) throws IOException {
    owned = new Owned(owned.command(), owned.manifest(), tableFolders, owned.files());
    refuseObstacles(tableFolders);
  }

  private void refuseObstacles(Collection<String> tableFolders) throws IOException {
    Set<String> folders = new HashSet<>();
    tableFolders.forEach(folder -> folders.add(delta.storedAs(folder)));
    folders.addAll(underFailedRun(tableFolders));
    earlierResults().keySet().forEach(path -> folders.add(Obstacles.parent(path)));
    Obstacles obstacles = new Obstacles(output, owned);
    obstacles.checkListable(owned.tableFolders());
    obstacles.checkFolders(folders);
    obstacles.checkFiles();
    obstacles.checkOwnership();
    // Only trying shows whether a store lets this user copy and delete.
    ResourceId trial = Storage.file(staging(), "trial");
    ResourceId moved = Storage.file(staging(), "trial.moved");
    try {
      Storage.write(trial, new byte[] {'\n'});
      FileSystems.rename(List.of(trial), List.of(moved));
    } catch (IOException e) {
      throw cannotWrite(output, e);
    }
    delta.check(output, staging(), tableFolders, obstacles);
  }

  /** Names the staged files and the manifest that are to replace the earlier results. */
  public void stage(Collection<String> stagedPaths, ObjectNode manifest) {
    stage(stagedPaths, manifest, () -> {});
  }

  /** As {@link #stage(Collection, ObjectNode)}, with a last check before they do. */
  public void stage(Collection<String> stagedPaths, ObjectNode manifest, Guard guard) {
    results = new Results(List.copyOf(stagedPaths), manifest, guard);
  }

  /** The manifest that was staged, to add to. */
  public ObjectNode stagedManifest() {
    return results().manifest();
  }

  /** Stages these results, and publishes them alone. */
  public void publish(Collection<String> stagedPaths, ObjectNode manifest) throws IOException {
    stage(stagedPaths, manifest);
    publishTogether(List.of(this));
  }

  /**
   * Publishes the staged results of all these publications of one folder, or of none. Each manifest
   * gains the versions of its Delta tables.
   */
  public static void publishTogether(List<Publication> all) throws IOException {
    for (Publication each : all) {
      each.checkStaged(each.results().stagedPaths());
      new Obstacles(each.output, each.owned).checkOwnership();
      each.results().guard().check();
    }
    Publication first = all.get(0);
    Decision decision =
        all.size() == 1
            ? null
            : Decision.of(first.runId, all.stream().map(each -> each.owned.command()).toList());
    boolean published = false;
    try {
      List<Exchange.Member> members = new ArrayList<>();
      for (Publication each : all) {
        members.add(each.prepare(decision));
      }
      new Exchange(first.output, members, decision).run();
      published = true;
    } finally {
      for (Publication each : all) {
        each.followManifest(published);
      }
    }
  }

  private Results results() {
    return requireNonNull(results, "nothing is staged");
  }

  private Exchange.Member prepare(@Nullable Decision decision) throws IOException {
    commitDeltaTables(results().stagedPaths(), results().manifest());
    Storage.write(
        Storage.file(staging(), owned.manifest()), Manifests.toBytes(results().manifest()));
    List<String> incoming = new ArrayList<>(results().stagedPaths());
    incoming.removeIf(path -> delta.tableOf(path).isPresent());
    incoming.add(owned.manifest());
    return new Exchange.Member(this, swap, new Journal(earlierResults(), incoming, decision));
  }

  private void commitDeltaTables(Collection<String> stagedPaths, ObjectNode manifest) {
    try {
      delta
          .commit(output, staging(), stagedPaths, this::checkLock)
          .forEach(
              (table, version) ->
                  manifest.withObjectProperty(PublishedTable.VERSIONS).put(table, version));
    } catch (IOException e) {
      throw new RunFailedException(
          ("The new results could not be committed in %s: %s. The earlier ones stand, and nothing"
                  + " was deleted. Run again.")
              .formatted(output, reason(e)),
          e);
    }
  }

  private void followManifest(boolean published) {
    delta.follow(output, owned.manifest(), published, this::checkLock);
  }

  /** Keeps staged tables of a failed run apart from the results, and returns where. */
  public ResourceId keepFromFailedRun(Collection<String> stagedPaths) throws IOException {
    checkStaged(stagedPaths);
    List<String> incoming = underFailedRun(stagedPaths);
    FileSystems.rename(
        stagedPaths.stream().map(path -> Storage.file(staging(), path)).toList(),
        incoming.stream().map(path -> Storage.file(staging(), path)).toList());
    Journal journal = new Journal(tableFiles(underFailedRun(owned.tableFolders())), incoming, null);
    new Exchange(output, List.of(new Exchange.Member(this, swap, journal)), null).run();
    return Storage.folder(output, FAILED_RUN);
  }

  /** Undoing failed, so the next command needs what is there. */
  void keepStaging() {
    keepStaging = true;
  }

  void checkLock() throws IOException {
    if (!lock.isHeld()) {
      throw new RunFailedException(
          "This run stalled, and another took over %s. Run again.".formatted(output));
    }
  }

  private void checkStaged(Collection<String> paths) throws IOException {
    checkLock();
    Set<String> present = new HashSet<>();
    Storage.list(staging(), true).forEach(entry -> present.add(entry.id().toString()));
    for (String path : paths) {
      if (!present.contains(Storage.file(staging(), path).toString())) {
        throw new RunFailedException(
            ("%s was written but is not there. Nothing was replaced. On a cluster, --output must be"
                    + " storage that all machines share.")
                .formatted(Storage.file(staging(), path)));
      }
    }
  }

  /** The sizes, by path, of all that the command has in the folder. */
  private Map<String, Long> earlierResults() throws IOException {
    Map<String, Long> files = tableFiles(owned.tableFolders());
    files.putAll(tableFiles(underFailedRun(owned.tableFolders())));
    for (String path : owned.fixedPaths()) {
      Storage.stat(Storage.file(output, path).toString())
          .ifPresent(file -> files.put(path, file.bytes()));
    }
    return files;
  }

  private Map<String, Long> tableFiles(List<String> folders) throws IOException {
    Map<String, Long> files = new LinkedHashMap<>();
    for (String folder : folders) {
      for (Storage.Entry entry : Storage.list(Storage.folder(output, folder), false)) {
        if (TableFile.isOurs(entry.name())) {
          files.put(folder + "/" + entry.name(), entry.bytes());
        }
      }
    }
    return files;
  }

  private static List<String> underFailedRun(Collection<String> paths) {
    return paths.stream().map(path -> FAILED_RUN + "/" + path).toList();
  }

  private static UnusableInputException cannotWrite(ResourceId output, IOException cause) {
    return new UnusableInputException(
        "Cannot write to %s: %s. Give --output a folder that you may write to."
            .formatted(output, reason(cause)),
        cause);
  }

  private static RunFailedException notUndone(ResourceId output, Owned owned, IOException cause) {
    return new RunFailedException(
        ("An interrupted `loanscore %s` left %s incomplete, and undoing it failed: %s. Nothing was"
                + " deleted. Mend that, and run this again as a user who may write there.")
            .formatted(owned.command(), output, reason(cause)),
        cause);
  }

  static String reason(Exception failure) {
    String message = String.valueOf(failure.getMessage()).replaceFirst("\\.$", "");
    return failure instanceof AccessDeniedException ? message + ": permission denied" : message;
  }

  /** Never fails: the results are settled, a lock lapses, and the next run clears staging. */
  @Override
  public void close() {
    try (lock) {
      if (!keepStaging) {
        Storage.clear(staging());
      }
    } catch (IOException | RuntimeException e) {
      LOG.warn("Could not clear up in {}", output, e);
    }
    Folders.removeIfEmpty(output, List.of(stagingPath, lockPath));
  }
}
