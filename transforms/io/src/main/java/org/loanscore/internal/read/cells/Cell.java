package org.loanscore.internal.read.cells;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.values.Text;

/** A view of one cell's bytes. Readers reuse it, so it holds only until the next cell is taken. */
public final class Cell {
  public byte[] bytes = new byte[0];
  public int from;
  public int to;

  public Cell set(byte[] source, int start, int end) {
    bytes = source;
    from = start;
    to = end;
    return this;
  }

  public Cell copy() {
    return new Cell().set(Arrays.copyOfRange(bytes, from, to), 0, length());
  }

  public int length() {
    return to - from;
  }

  public boolean isAscii() {
    int all = 0;
    for (int i = from; i < to; i++) {
      all |= bytes[i];
    }
    return all >= 0;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Cell cell
        && Arrays.equals(bytes, from, to, cell.bytes, cell.from, cell.to);
  }

  @Override
  public int hashCode() {
    int hash = 0;
    for (int i = from; i < to; i++) {
      hash = 31 * hash + bytes[i];
    }
    return hash;
  }

  @Override
  public String toString() {
    return isAscii() ? new String(bytes, from, length(), US_ASCII) : Text.decode(bytes, from, to);
  }
}
