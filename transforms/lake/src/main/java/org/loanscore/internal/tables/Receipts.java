package org.loanscore.internal.tables;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.SortedMap;
import org.loanscore.internal.totals.Subtotal;
import org.loanscore.internal.totals.Totals;

/** The files that a pipeline's {@link WriteTables} steps wrote, with their rows. */
public final class Receipts {
  private final SortedMap<String, Long> rowsByPath;

  /** Takes the receipts, and writes an empty file for each table that got no rows. */
  public Receipts(Totals counts, Destination destination, List<Table<?>> tables)
      throws IOException {
    rowsByPath = counts.byKey(WriteTables.WRITTEN);
    for (Table<?> table : tables) {
      for (FileFormat format : destination.formats(table)) {
        if (paths(List.of(table.folder(format))).isEmpty()) {
          Subtotal empty = new TableFile(destination, table, format).finish();
          rowsByPath.put(empty.key(), empty.count());
        }
      }
    }
  }

  /** The files in these table folders, relative to the destination. */
  public List<String> paths(Collection<String> folders) {
    return rowsByPath.keySet().stream()
        .filter(path -> folders.contains(path.substring(0, path.lastIndexOf('/'))))
        .toList();
  }

  public long rows(String folder) {
    return paths(List.of(folder)).stream()
        .mapToLong(path -> rowsByPath.getOrDefault(path, 0L))
        .sum();
  }
}
