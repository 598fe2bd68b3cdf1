package org.loanscore.internal.read.files;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Random;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class ReadAheadTest {
  private final Random random = new Random(1);

  private byte[] anyBytes(int count) {
    byte[] bytes = new byte[count];
    random.nextBytes(bytes);
    return bytes;
  }

  @Test
  void everyByteComesOnceWhereverTheChunksAndReadsEnd() throws IOException {
    for (int size = 0; size < 100; size++) {
      byte[] bytes = anyBytes(size);
      ByteArrayOutputStream read = new ByteArrayOutputStream();
      try (InputStream in = new ReadAhead(new ByteArrayInputStream(bytes), 1 + size % 9)) {
        while (read.size() < size) {
          read.write(in.read());
          read.write(in.readNBytes(random.nextInt(20)));
        }
        assertEquals(-1, in.read());
        assertEquals(-1, in.read());
      }
      assertArrayEquals(bytes, read.toByteArray());
    }
  }

  @Test
  void aCutFileFailsAsItWouldAlone() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(anyBytes(100_000));
    }
    InputStream cut = new ByteArrayInputStream(packed.toByteArray(), 0, 90_000);

    try (InputStream in = new ReadAhead(new GZIPInputStream(cut), 1000)) {
      assertThrows(EOFException.class, in::readAllBytes);
    }
  }
}
