package org.loanscore.internal.deltalog;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.read.delta.DeltaInput;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.Table;
import org.loanscore.internal.tables.TableFile;
import org.loanscore.options.UnusableInputException;

/**
 * A typed table as a finished run left it: plain Parquet files, or a version of a Delta table. It
 * starts Delta Kernel only for the latter, and reads that table's log and folder once, when first
 * asked.
 */
public final class PublishedTable {
  /** A manifest's object of Delta versions, by table id. */
  public static final String VERSIONS = "versions";

  /** The property that marks a Delta table as this product's, and gives its format's version. */
  public static final String MARK = DeltaInput.MARK;

  public static final long NO_VERSION = -1;

  /**
   * A file of rows.
   *
   * @param partition its value of the partition column; empty if the table has none
   */
  public record DataFile(ResourceId id, long bytes, String partition) {}

  private final ResourceId lake;
  private final Table<?> table;
  private final long version;
  private @Nullable DeltaTable delta;
  private DeltaTable.@Nullable Finished finished;
  private @Nullable Map<String, Long> sizes;

  /** At the Delta version that the run's manifest names, or {@link #NO_VERSION}. */
  public PublishedTable(ResourceId lake, Table<?> table, long version) {
    this.lake = lake;
    this.table = table;
    this.version = version;
  }

  public static PublishedTable in(ResourceId lake, Table<?> table, JsonNode manifest) {
    return new PublishedTable(
        lake, table, manifest.path(VERSIONS).path(table.id()).asLong(NO_VERSION));
  }

  /** Such as {@code cleaned/loans_delta}. */
  public static String deltaFolder(Table<?> table) {
    return table.id() + "_delta";
  }

  /** Whether there may be a Delta table of this name, whoever wrote it. */
  public static boolean hasLog(ResourceId lake, Table<?> table) throws IOException {
    return !Storage.list(Storage.folder(lake, deltaFolder(table) + "/_delta_log"), false).isEmpty();
  }

  public ResourceId lake() {
    return lake;
  }

  public Table<?> table() {
    return table;
  }

  public long version() {
    return version;
  }

  /** The Delta table of this name, whether or not the manifest names a version of it. */
  public DeltaTable delta() {
    if (delta == null) {
      delta = new DeltaTable(lake, table);
    }
    return delta;
  }

  public boolean isDelta() {
    return version != NO_VERSION;
  }

  public String folder() {
    return isDelta() ? deltaFolder(table) : table.folder(FileFormat.PARQUET);
  }

  /** Its files as its log or its folder lists them, even if they are gone or cannot be read. */
  public List<DataFile> listed() throws IOException {
    return isDelta() ? delta().files(finished(), none -> false) : plainFiles();
  }

  /** A Delta table's files at exactly its version, unless the log no longer reaches back to it. */
  public Optional<List<DataFile>> asPublished() throws IOException {
    return finished().latest().getVersion() == version
        ? Optional.of(listed())
        : delta().filesAt(version);
  }

  private DeltaTable.Finished finished() throws IOException {
    if (finished == null) {
      finished = delta().finished(version);
    }
    return finished;
  }

  /**
   * The files that hold its rows.
   *
   * @throws UnusableInputException if they alone do not give a Delta table's rows
   */
  public List<DataFile> files() throws IOException {
    return files(all -> true);
  }

  /** As {@link #files()}, for some partitions. */
  public List<DataFile> files(Predicate<String> partitions) throws IOException {
    List<DataFile> files =
        (isDelta() ? delta().files(finished(), partitions) : plainFiles())
            .stream().filter(file -> partitions.test(file.partition())).toList();
    List<DataFile> missing = missing(files);
    if (!missing.isEmpty()) {
      throw delta().damaged(missing.get(0).id() + " is gone or has changed");
    }
    return files;
  }

  /** Those of its {@link #listed} files that are not there as the log has them. */
  public List<DataFile> missing(List<DataFile> files) throws IOException {
    if (!isDelta()) {
      return List.of();
    }
    List<DataFile> missing = new ArrayList<>();
    for (DataFile file : files) {
      Long bytes = sizes().get(file.id().toString());
      // Delta lets a file lie outside its table's folder.
      if (bytes == null ? !Storage.exists(file.id()) : bytes != file.bytes()) {
        missing.add(file);
      }
    }
    return missing;
  }

  private Map<String, Long> sizes() throws IOException {
    if (sizes == null) {
      Map<String, Long> found = new HashMap<>();
      Storage.list(Storage.folder(lake, folder()), true)
          .forEach(file -> found.put(file.id().toString(), file.bytes()));
      sizes = found;
    }
    return sizes;
  }

  private List<DataFile> plainFiles() throws IOException {
    String column = table.partitionColumn();
    String top = Storage.folder(lake, folder()).toString();
    Pattern place =
        Pattern.compile(Pattern.quote(top) + (column.isEmpty() ? "()" : column + "=([\\w-]+)/"));
    List<DataFile> files = new ArrayList<>();
    for (Storage.Entry file : Storage.list(Storage.folder(lake, folder()), !column.isEmpty())) {
      Matcher inPlace = place.matcher(file.id().getCurrentDirectory().toString());
      if (inPlace.matches() && TableFile.isOurs(file.name()) && file.name().endsWith(".parquet")) {
        files.add(new DataFile(file.id(), file.bytes(), inPlace.group(1)));
      }
    }
    return files;
  }
}
