package org.loanscore.internal.tables;

import java.io.Closeable;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Writes rows to one file, a batch at a time. */
interface RowWriter extends Closeable {
  /** Writes so many rows, given as an array of values for each column. */
  void write(@Nullable Object[][] columns, int rows) throws IOException;
}
