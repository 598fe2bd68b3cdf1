package org.loanscore.internal.tables;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Writes rows to one file, a batch at a time. */
interface RowWriter extends Closeable {
  /**
   * Writes the first so many rows.
   *
   * @param places where each column's value is in a row
   */
  void write(@Nullable Object[][] rows, int count, int[] places) throws IOException;
}
