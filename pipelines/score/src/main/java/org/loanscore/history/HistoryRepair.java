package org.loanscore.history;

import static org.loanscore.history.HistoryFile.LOANS;
import static org.loanscore.history.HistoryFile.MONTHS;

import java.io.IOException;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.loanscore.internal.deltalog.PublishedTable;
import org.loanscore.internal.deltalog.PublishedTable.DataFile;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.TableFile;
import org.loanscore.internal.tables.Tables;
import org.loanscore.options.UnusableInputException;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.Publication;

/**
 * Saves the months of a Delta history whose log cannot be used, by copying the files that the
 * manifest lists to Parquet. It deletes nothing: the Delta table is set aside.
 */
final class HistoryRepair {
  private final ResourceId output;
  private final ResourceId table;
  private final HistoryFile manifest;

  private HistoryRepair(ResourceId output) throws IOException {
    this.output = output;
    this.table = Storage.folder(output, PublishedTable.deltaFolder(Tables.HISTORY));
    this.manifest = HistoryFile.in(output);
  }

  static void run(ResourceId output, Console console) throws IOException {
    new HistoryRepair(output).run(console);
  }

  private void run(Console console) throws IOException {
    checkNeeded();
    List<Storage.Entry> found = Storage.list(table, true);
    SortedMap<YearMonth, List<DataFile>> months = new TreeMap<>();
    for (YearMonth month : manifest.listed(MONTHS)) {
      List<DataFile> files = filesOf(month, found);
      if (files.isEmpty()) {
        console.warn("%s is left out: its files are not all in %s.".formatted(month, table));
      } else {
        months.put(month, files);
      }
    }
    if (months.isEmpty()) {
      throw new UnusableInputException(
          "%s has none of the months that history.json lists. Put them back, or move %s away to begin a new history."
              .formatted(table, Storage.folder(output, "history")));
    }
    publish(months);
    ResourceId aside = setAside(found);
    console.print(
        "Saved %s as Parquet, as the last load, drop or restore left them.", months.keySet());
    console.print(
        "What other programs changed since then is not in them. The Delta table's files are in %s.",
        aside);
    console.print("The next load with --tableFormat=delta makes the history Delta again.");
  }

  private void checkNeeded() throws IOException {
    PublishedTable published = PublishedTable.in(output, Tables.HISTORY, manifest.json());
    if (!manifest.exists() && !Storage.list(table, true).isEmpty()) {
      throw new UnusableInputException(
          ("%s is gone, and a repair goes by it. Put it back. Or copy each as_of= folder of %s, with"
                  + " only the files of its last load, into history/loan_history_parquet, and move"
                  + " the Delta folder away.")
              .formatted(Storage.file(output, HistoryFile.PATH), table));
    }
    if (!published.isDelta() || isUsable()) {
      throw new UnusableInputException(
          "%s has no Delta history that needs repair. Leave out --repair.".formatted(output));
    }
    ResourceId plain = Storage.folder(output, Tables.HISTORY.folder(FileFormat.PARQUET));
    if (Storage.list(plain, true).stream().anyMatch(file -> TableFile.isOurs(file.name()))) {
      throw new UnusableInputException(
          "%s has files, and the months must be saved there. Move it away.".formatted(plain));
    }
  }

  private boolean isUsable() throws IOException {
    try {
      History history = History.in(output);
      history.months();
      history.table().delta().checkWritable();
      return true;
    } catch (UnusableInputException refused) {
      return false;
    }
  }

  /** None unless they are all there. */
  private List<DataFile> filesOf(YearMonth month, List<Storage.Entry> found) throws IOException {
    Map<String, Long> listed = manifest.files(month);
    if (listed.isEmpty()) {
      return newestFilesOf(month, found);
    }
    List<DataFile> files =
        found.stream()
            .filter(file -> listed.getOrDefault(pathOf(file), -1L) == file.bytes())
            .map(this::dataFile)
            .toList();
    return files.size() == listed.size() ? files : List.of();
  }

  /** Release 2 listed a month's loans but not its files, and replaced ones may lie beside them. */
  private List<DataFile> newestFilesOf(YearMonth month, List<Storage.Entry> found)
      throws IOException {
    String folder = Tables.HISTORY.partitionOf(month.atDay(1)).partition() + "/";
    List<DataFile> newestFirst =
        found.stream()
            .filter(file -> pathOf(file).startsWith(folder) && TableFile.isOurs(file.name()))
            .sorted(Comparator.comparingLong(Storage.Entry::modifiedMillis).reversed())
            .map(this::dataFile)
            .toList();
    long missing = manifest.about(MONTHS, month).path(LOANS).asLong(-1);
    int files = 0;
    for (; missing > 0 && files < newestFirst.size(); files++) {
      missing -= History.loansIn(List.of(newestFirst.get(files)));
    }
    return missing == 0 ? newestFirst.subList(0, files) : List.of();
  }

  private void publish(SortedMap<YearMonth, List<DataFile>> months) throws IOException {
    List<String> folders =
        months.keySet().stream().map(month -> MonthChange.folderOf(Tables.HISTORY, month)).toList();
    try (Publication publication =
        Publication.begin(output.toString(), HistoryFile.owned(folders))) {
      HistoryFile.Draft draft = manifest.next(Tables.HISTORY.folder(FileFormat.PARQUET));
      List<String> staged = new ArrayList<>();
      for (Map.Entry<YearMonth, List<DataFile>> month : months.entrySet()) {
        List<String> paths =
            MonthChange.copy(month.getValue(), Tables.HISTORY, month.getKey(), publication);
        staged.addAll(paths);
        draft.keep(
            month.getKey(),
            HistoryFile.withFiles(
                manifest.about(MONTHS, month.getKey()), publication.staging(), paths));
      }
      publication.publish(staged, draft.json());
    }
  }

  private ResourceId setAside(List<Storage.Entry> files) throws IOException {
    ResourceId aside = Storage.folder(output, "history/damaged_" + System.currentTimeMillis());
    FileSystems.rename(
        files.stream().map(Storage.Entry::id).toList(),
        files.stream().map(file -> Storage.file(aside, pathOf(file))).toList());
    if (Storage.list(table, true).isEmpty()) {
      Storage.clear(table);
    }
    return aside;
  }

  private String pathOf(Storage.Entry file) {
    return file.id().toString().substring(table.toString().length());
  }

  private DataFile dataFile(Storage.Entry file) {
    return new DataFile(file.id(), file.bytes(), "");
  }
}
