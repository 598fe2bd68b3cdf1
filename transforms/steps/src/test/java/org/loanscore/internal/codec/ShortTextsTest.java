package org.loanscore.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.util.Random;
import org.junit.jupiter.api.Test;

class ShortTextsTest {
  /** So few kinds of byte give many texts that differ only in length, or in their last byte. */
  @Test
  void everyStretchOfBytesDecodesAsItDoesAlone() {
    Random random = new Random(3);
    byte[] kinds = {0, 0, 0, 0, 0, 0, 'a', (byte) 0xC3, (byte) 0xA9};
    for (int round = 0; round < 300; round++) {
      byte[] bytes = new byte[40];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = kinds[random.nextInt(kinds.length)];
      }
      for (int from = 0; from <= bytes.length; from++) {
        for (int length = 0; length <= Math.min(17, bytes.length - from); length++) {
          assertThat(
              ShortTexts.decode(bytes, from, length), is(new String(bytes, from, length, UTF_8)));
        }
      }
    }
  }
}
