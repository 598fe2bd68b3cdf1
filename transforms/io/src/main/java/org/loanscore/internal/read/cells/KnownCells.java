package org.loanscore.internal.read.cells;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What one column's first few thousand distinct cells were read as, so that none is read twice. */
public final class KnownCells<V> {
  private static final int MAX_CELLS = 8192;
  private static final int MAX_BYTES = 100;

  private final Map<Cell, V> values = new HashMap<>();

  public @Nullable V get(Cell cell) {
    return values.get(cell);
  }

  /** Only ASCII is kept, as a reader counts the cells in other encodings. */
  public void offer(Cell cell, V value) {
    if (values.size() < MAX_CELLS && cell.length() < MAX_BYTES && cell.isAscii()) {
      values.put(cell.copy(), value);
    }
  }
}
