package org.loanscore.history;

import static org.loanscore.history.HistoryFile.MONTHS;
import static org.loanscore.internal.deltalog.PublishedTable.NO_VERSION;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.deltalog.Arrivals;
import org.loanscore.internal.deltalog.DeltaTable;
import org.loanscore.internal.deltalog.PublishedTable;
import org.loanscore.internal.deltalog.PublishedTable.DataFile;
import org.loanscore.internal.read.parquet.ParquetTable;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.Column;
import org.loanscore.internal.tables.Table;
import org.loanscore.internal.tables.Tables;
import org.loanscore.options.UnusableInputException;
import org.loanscore.run.ExtraColumns;
import org.loanscore.runtime.Causes;

/**
 * The months that an output folder keeps. Its manifest says which format holds them; which months
 * there are, the table itself says, so a user may delete one. Any other disagreement between the
 * manifest, the log and the files is refused, since months cannot be made again.
 */
public final class History {
  private static final Pattern FIRST_DAY = Pattern.compile("\\d{4}-(0[1-9]|1[0-2])-01");

  private final ResourceId output;
  private final HistoryFile manifest;
  private final PublishedTable table;
  private @Nullable Contents contents;

  /**
   * What the table holds.
   *
   * @param deleted the months that its log has, and whose folders a user has deleted
   * @param outside another writer's files that are of no month
   */
  record Contents(
      NavigableMap<YearMonth, List<DataFile>> months,
      Set<YearMonth> deleted,
      List<DataFile> outside) {}

  private History(ResourceId output, HistoryFile manifest, long version) {
    this.output = output;
    this.manifest = manifest;
    this.table = new PublishedTable(output, Tables.HISTORY, version);
  }

  /** The history of a folder, which may have no months. Its table is read when first asked for. */
  public static History in(ResourceId output) throws IOException {
    HistoryFile manifest = HistoryFile.in(output);
    long version = PublishedTable.in(output, Tables.HISTORY, manifest.json()).version();
    // Months outlive a manifest that was lost.
    if (!manifest.exists() && PublishedTable.hasLog(output, Tables.HISTORY)) {
      version = new DeltaTable(output, Tables.HISTORY).heldVersion();
    }
    return new History(output, manifest, version);
  }

  static Optional<YearMonth> monthOf(String partition) {
    return FIRST_DAY.matcher(partition).matches()
        ? Optional.of(YearMonth.from(LocalDate.parse(partition)))
        : Optional.empty();
  }

  static String partitionOf(YearMonth month) {
    return month.atDay(1).toString();
  }

  public PublishedTable table() {
    return table;
  }

  HistoryFile manifest() {
    return manifest;
  }

  public KeptMonths kept() throws IOException {
    Map<YearMonth, String> policies = new HashMap<>();
    months().forEach(month -> policies.put(month, about(month).path("policy").asText()));
    return new KeptMonths(files(), policies);
  }

  /** What the manifest says of the run that loaded a month. */
  public JsonNode about(YearMonth month) {
    return manifest.about(MONTHS, month);
  }

  /** The months, which are known even where their rows cannot be read as plain Parquet. */
  public NavigableSet<YearMonth> months() throws IOException {
    return new TreeSet<>(contents().months().keySet());
  }

  /** The columns that mappings have added to any month, or to what one replaced, oldest first. */
  public List<Column> extras() {
    Map<String, Column> extras = new LinkedHashMap<>();
    for (String section : List.of(MONTHS, HistoryFile.REPLACED)) {
      for (YearMonth month : manifest.listed(section)) {
        ExtraColumns.in(manifest.about(section, month))
            .forEach(column -> extras.putIfAbsent(column.name(), column));
      }
    }
    return List.copyOf(extras.values());
  }

  /** Names the months that the manifest lists, and that are no longer there. */
  List<String> warnings() throws IOException {
    Set<YearMonth> gone = manifest.listed(MONTHS);
    gone.removeAll(months());
    return gone.stream()
        .map(
            "%s was deleted from loan_history by hand or by another program, and is no longer kept."
                ::formatted)
        .toList();
  }

  /** The files of all its rows, even of those that another writer gave no month. */
  public List<DataFile> allFiles() throws IOException {
    Set<YearMonth> deleted = contents().deleted();
    return table.files(partition -> monthOf(partition).filter(deleted::contains).isEmpty());
  }

  /** Each month's files. */
  public SortedMap<YearMonth, List<DataFile>> files() throws IOException {
    return files(months());
  }

  SortedMap<YearMonth, List<DataFile>> files(Set<YearMonth> months) throws IOException {
    Set<YearMonth> kept = months();
    kept.retainAll(months);
    return byMonth(table.files(partition -> monthOf(partition).filter(kept::contains).isPresent()));
  }

  /** The files of what the month's last load or drop replaced; none if nothing was. */
  List<DataFile> replaced(YearMonth month) throws IOException {
    return plain(Tables.REPLACED_MONTHS).files(partitionOf(month)::equals);
  }

  SortedMap<YearMonth, List<DataFile>> replaced() throws IOException {
    return byMonth(plain(Tables.REPLACED_MONTHS).files());
  }

  static long loansIn(List<DataFile> files) throws IOException {
    long loans = 0;
    for (DataFile file : files) {
      try (ParquetTable rows = ParquetTable.open(file.id())) {
        loans += rows.rows();
      } catch (IOException | RuntimeException e) {
        throw new UnusableInputException(
            "%s cannot be read: %s. Put it back as it was, or move its folder away."
                .formatted(file.id(), Causes.innermostLine(e)),
            e);
      }
    }
    return loans;
  }

  Contents contents() throws IOException {
    if (contents == null) {
      checkOneFormat();
      List<DataFile> listed = table.listed();
      NavigableMap<YearMonth, List<DataFile>> months = byMonth(listed);
      Set<YearMonth> deleted = new TreeSet<>();
      if (table.isDelta()) {
        checkLog();
        deleted = deletedOf(months, byMonth(table.missing(listed)));
      } else {
        checkFolders(months);
      }
      months.keySet().removeAll(deleted);
      contents =
          new Contents(
              months,
              deleted,
              listed.stream().filter(file -> monthOf(file.partition()).isEmpty()).toList());
    }
    return contents;
  }

  private void checkOneFormat() throws IOException {
    if (table.isDelta() && !plain(Tables.HISTORY).files().isEmpty()) {
      throw twoTables();
    }
    if (!table.isDelta() && !manifest.exists()) {
      checkNothingIsLeftInDelta();
    }
  }

  /** A change of a Parquet history empties the Delta table, which must lose nothing by that. */
  void checkNothingIsLeftInDelta() throws IOException {
    boolean hasLog = PublishedTable.hasLog(output, Tables.HISTORY);
    if (table.isDelta() || !(hasLog || new Arrivals(output, Tables.HISTORY).hasEarlierFiles())) {
      return;
    }
    DeltaTable delta = table.delta();
    boolean inParquet = !table.files().isEmpty();
    if (!hasLog && !inParquet && !manifest.exists()) {
      throw delta.damaged("its log is gone");
    }
    try {
      // Without months in Parquet, the manifest may be an old one, and the Delta table the history.
      if ((inParquet || manifest.listed(MONTHS).isEmpty())
          ? delta.holdsNoMoreThan(manifest.copiedFrom())
          : delta.filesAt(delta.latestVersion()).filter(List::isEmpty).isPresent()) {
        return;
      }
    } catch (UnusableInputException unreadable) {
      throw new UnusableInputException(
          "%s is damaged. The months are kept in Parquet now, so move that folder away."
              .formatted(deltaFolder()),
          unreadable);
    }
    throw twoTables();
  }

  /** The version that the manifest names must have the files that it lists. */
  private void checkLog() throws IOException {
    Optional<List<DataFile>> published = table.asPublished();
    if (published.isEmpty()) {
      return;
    }
    SortedMap<YearMonth, List<DataFile>> logged = byMonth(published.get());
    for (YearMonth month : manifest.listed(MONTHS)) {
      List<DataFile> files = logged.getOrDefault(month, List.of());
      if (files.isEmpty() ? !about(month).isEmpty() : !isAsListed(month, files)) {
        throw table.delta().damaged("its log lacks what history.json lists for " + month);
      }
    }
  }

  private Set<YearMonth> deletedOf(
      Map<YearMonth, List<DataFile>> months, Map<YearMonth, List<DataFile>> missing)
      throws IOException {
    for (Map.Entry<YearMonth, List<DataFile>> month : missing.entrySet()) {
      if (!month.getValue().equals(months.get(month.getKey())) || !isDeleted(month.getKey())) {
        throw damagedMonth(
            month.getKey(), month.getValue().get(0).id() + " is gone or has changed");
      }
    }
    return missing.keySet();
  }

  private boolean isDeleted(YearMonth month) throws IOException {
    ResourceId folder = folderOf(month);
    // An object store has no folders, but for the files in them.
    return Storage.isLocal(folder)
        ? Files.notExists(Path.of(folder.toString()))
        : Storage.list(folder, true).isEmpty();
  }

  private void checkFolders(Map<YearMonth, List<DataFile>> months) throws IOException {
    for (YearMonth month : manifest.listed(MONTHS)) {
      if (!months.containsKey(month) && !manifest.files(month).isEmpty() && !isDeleted(month)) {
        throw damagedMonth(month, "its files are gone");
      }
    }
    months.forEach(
        (month, files) -> {
          if (!isAsListed(month, files) || sizes(files).containsValue(0L)) {
            throw damagedMonth(
                month,
                "its files and their bytes are %s, and history.json lists %s"
                    .formatted(sizes(files), manifest.files(month)));
          }
        });
  }

  private boolean isAsListed(YearMonth month, List<DataFile> files) {
    return manifest.files(month).isEmpty() || manifest.files(month).equals(sizes(files));
  }

  /** As the manifest lists them. */
  Map<String, Long> sizes(List<DataFile> files) {
    String top = Storage.folder(output, table.folder()).toString();
    Map<String, Long> sizes = new TreeMap<>();
    files.forEach(file -> sizes.put(file.id().toString().replace(top, ""), file.bytes()));
    return sizes;
  }

  private UnusableInputException damagedMonth(YearMonth month, String fault) {
    return new UnusableInputException(
        ("%s is not whole: %s. Put its files back as they were. Or move that folder away, which"
                + " drops the month, and load or restore it again.")
            .formatted(folderOf(month), fault));
  }

  private UnusableInputException twoTables() {
    return new UnusableInputException(
        ("%s and %s disagree on the months, and only one can be the history. %s Compare them, and move"
                + " the one that you do not want away, with %s. What only that one holds is then left out.")
            .formatted(
                Storage.folder(output, plain(Tables.HISTORY).folder()),
                deltaFolder(),
                manifest.exists()
                    ? "The last finished run wrote the %s one."
                        .formatted(table.isDelta() ? "Delta" : "Parquet")
                    : "No manifest says which.",
                Storage.file(output, HistoryFile.PATH)));
  }

  private ResourceId folderOf(YearMonth month) {
    return Storage.folder(
        output,
        "%s/%s=%s".formatted(table.folder(), Tables.HISTORY.partitionColumn(), partitionOf(month)));
  }

  private ResourceId deltaFolder() {
    return Storage.folder(output, PublishedTable.deltaFolder(Tables.HISTORY));
  }

  private PublishedTable plain(Table<?> of) {
    return new PublishedTable(output, of, NO_VERSION);
  }

  static NavigableMap<YearMonth, List<DataFile>> byMonth(List<DataFile> files) {
    NavigableMap<YearMonth, List<DataFile>> months = new TreeMap<>();
    for (DataFile file : files) {
      monthOf(file.partition())
          .ifPresent(month -> months.computeIfAbsent(month, any -> new ArrayList<>()).add(file));
    }
    return months;
  }
}
