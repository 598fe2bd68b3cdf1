package org.loanscore.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import org.jspecify.annotations.Nullable;

/**
 * Decodes UTF-8, and gives one String for each short text that keeps coming, such as a grade or a
 * state. That String is not made again, knows its hash, and equals itself at a glance.
 */
public final class ShortTexts {
  private static final int MAX_BYTES = 2 * Long.BYTES - 1;
  private static final int SLOT_BITS = 12;

  /** Threads share it without a lock, as an entry is immutable and any of them is right. */
  private static final @Nullable Entry[] KNOWN = new Entry[1 << SLOT_BITS];

  /** The text's bytes as two words, with its length in the last byte. */
  private record Entry(long head, long tail, String text) {}

  private ShortTexts() {}

  public static String decode(byte[] utf8, int from, int length) {
    if (length > MAX_BYTES || from > utf8.length - 2 * Long.BYTES) {
      return new String(utf8, from, length, UTF_8);
    }
    long head = firstBytes(ByteSearch.at(utf8, from), length);
    long tail =
        firstBytes(ByteSearch.at(utf8, from + Long.BYTES), length - Long.BYTES)
            | (long) length << (Long.SIZE - Byte.SIZE);
    int slot = (int) (((31 * tail + head) * 0x9E3779B97F4A7C15L) >>> (Long.SIZE - SLOT_BITS));
    Entry known = KNOWN[slot];
    if (known != null && known.head == head && known.tail == tail) {
      return known.text;
    }
    String text = new String(utf8, from, length, UTF_8);
    // The first to come stays, since writes would have the cores fight. Ids do not come again.
    if (known == null && !mayBeId(text)) {
      KNOWN[slot] = new Entry(head, tail, text);
    }
    return text;
  }

  private static boolean mayBeId(String text) {
    return text.length() > 2 && Character.isDigit(text.charAt(text.length() - 1));
  }

  private static long firstBytes(long word, int count) {
    return count >= Long.BYTES ? word : word & ~(-1L << (Byte.SIZE * Math.max(0, count)));
  }
}
