package org.loanscore.internal.read.tables;

import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;

/**
 * What a key's loans may take from other tables: for each column, the first value that all of one
 * table's rows agree on. Each is found once, however many loans there are.
 */
@SuppressWarnings("EnumOrdinal") // It indexes arrays that live for one key.
final class AgreedValues {
  private static final int COLUMNS = SourceColumn.values().length;

  private final List<List<LoanRow>> tables;
  private final @Nullable String[] values = new String[COLUMNS];
  private final boolean[] known = new boolean[COLUMNS];

  AgreedValues(List<List<LoanRow>> tables) {
    this.tables = tables;
  }

  @Nullable String of(SourceColumn column) {
    int at = column.ordinal();
    for (int i = 0; !known[at] && values[at] == null && i < tables.size(); i++) {
      values[at] = agreed(tables.get(i), column);
    }
    known[at] = true;
    return values[at];
  }

  private static @Nullable String agreed(List<LoanRow> rows, SourceColumn column) {
    String value = rows.isEmpty() ? null : KeyRows.text(rows.get(0), column);
    for (int i = 1; i < rows.size(); i++) {
      if (!Objects.equals(value, KeyRows.text(rows.get(i), column))) {
        return null;
      }
    }
    return value;
  }
}
