package org.loanscore.history;

import static org.loanscore.history.HistoryFile.MONTHS;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.loanscore.internal.deltalog.DeltaTable;
import org.loanscore.internal.deltalog.PublishedTable;
import org.loanscore.internal.deltalog.PublishedTable.DataFile;
import org.loanscore.internal.tables.Tables;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.Manifests;
import org.loanscore.runtime.Publication;

/**
 * A load that died after its Delta commit, and whose rows another writer has changed since. Taking
 * it back would undo that writer's change, so it is finished instead, and keeps what it replaced.
 */
final class OvertakenLoad {
  private OvertakenLoad() {}

  /** Returns whether there was one. */
  static boolean finish(History history, Console console) throws IOException {
    PublishedTable table = history.table();
    DeltaTable.Overtaken load =
        table.isDelta() ? table.delta().overtaken(table.version()).orElse(null) : null;
    if (load == null) {
      return false;
    }
    Map<YearMonth, List<DataFile>> replaced = History.byMonth(load.replaced());
    replaced.keySet().removeAll(History.byMonth(table.missing(load.replaced())).keySet());
    List<String> folders =
        replaced.keySet().stream()
            .map(month -> MonthChange.folderOf(Tables.REPLACED_MONTHS, month))
            .toList();
    HistoryFile earlier = history.manifest();
    HistoryFile.Draft draft = earlier.withoutMonths().atVersion(load.version());
    History.byMonth(table.delta().filesAt(load.version()).orElseThrow())
        .forEach(
            (month, files) -> {
              ObjectNode about =
                  replaced.containsKey(month)
                      ? Manifests.JSON.createObjectNode()
                      : earlier.about(MONTHS, month);
              draft.keep(month, HistoryFile.withFiles(about, history.sizes(files)));
            });
    try (Publication publication =
        Publication.begin(table.lake().toString(), HistoryFile.owned(folders))) {
      List<String> staged = new ArrayList<>();
      for (Map.Entry<YearMonth, List<DataFile>> month : replaced.entrySet()) {
        staged.addAll(
            MonthChange.copy(
                month.getValue(), Tables.REPLACED_MONTHS, month.getKey(), publication));
        draft.replace(month.getKey(), History.loansIn(month.getValue()));
      }
      publication.publish(staged, draft.json());
    }
    console.warn(
        "An interrupted run's change to loan_history stands, as those rows or their files have changed since.%s"
            .formatted(
                replaced.isEmpty()
                    ? ""
                    : " It replaced %s; `loanscore months --restore` puts that back."
                        .formatted(replaced.keySet())));
    return true;
  }
}
