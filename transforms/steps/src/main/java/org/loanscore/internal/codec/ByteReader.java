package org.loanscore.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** Reads what one {@link ByteWriter} wrote. */
public final class ByteReader {
  private final byte[] bytes;
  private int position;

  public ByteReader(byte[] bytes) {
    this.bytes = bytes;
  }

  public boolean hasMore() {
    return position < bytes.length;
  }

  public long readNumber() {
    byte first = bytes[position++];
    return first >= 0 ? first : readLonger(first & 0x7F);
  }

  private long readLonger(long lowBits) {
    long value = lowBits;
    for (int shift = 7; ; shift += 7) {
      byte next = bytes[position++];
      value |= (next & 0x7FL) << shift;
      if (next >= 0) {
        return value;
      }
    }
  }

  public byte[] readBytes() {
    int length = (int) readNumber();
    position += length;
    return Arrays.copyOfRange(bytes, position - length, position);
  }

  public @Nullable String readText() {
    int length = (int) readNumber() - 1;
    if (length < 0) {
      return null;
    }
    position += length;
    return new String(bytes, position - length, length, UTF_8);
  }
}
