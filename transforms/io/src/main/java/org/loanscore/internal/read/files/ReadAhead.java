package org.loanscore.internal.read.files;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.nio.ByteBuffer;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/**
 * Reads a stream's next chunk on another thread, so that unpacking and parsing take a core each.
 * The first chunk is read directly, as most readers want only a file's head.
 *
 * <p>Commons IO has such a stream, but it takes the EOFException of a cut file for its end.
 */
final class ReadAhead extends InputStream {
  private final InputStream in;
  private final int chunkBytes;
  private long readDirectly;
  private ByteBuffer chunk = ByteBuffer.allocate(0);
  private @Nullable Future<ByteBuffer> next;

  ReadAhead(InputStream in, int chunkBytes) {
    this.in = in;
    this.chunkBytes = chunkBytes;
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 1 ? Byte.toUnsignedInt(one[0]) : -1;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (readDirectly < chunkBytes) {
      int count = in.read(into, offset, length);
      readDirectly += Math.max(count, 0);
      return count;
    }
    if (!chunk.hasRemaining()) {
      byte[] spent = chunk.capacity() == 0 ? new byte[chunkBytes] : chunk.array();
      chunk = await(next == null ? fill(new byte[chunkBytes]) : next);
      if (!chunk.hasRemaining()) {
        return -1;
      }
      next = fill(spent);
    }
    int count = Math.min(length, chunk.remaining());
    chunk.get(into, offset, count);
    return count;
  }

  private Future<ByteBuffer> fill(byte[] bytes) {
    FutureTask<ByteBuffer> task =
        new FutureTask<>(() -> ByteBuffer.wrap(bytes, 0, in.readNBytes(bytes, 0, bytes.length)));
    Thread thread = new Thread(task, "read-ahead");
    thread.setDaemon(true);
    thread.start();
    return task;
  }

  private static ByteBuffer await(Future<ByteBuffer> filled) throws IOException {
    try {
      return filled.get();
    } catch (ExecutionException e) {
      // As it was thrown, because its type and message choose the refusal.
      return ExceptionUtils.rethrow(requireNonNull(e.getCause()));
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException();
    }
  }

  @Override
  public void close() throws IOException {
    try (in) {
      if (next != null) {
        next.get();
      }
    } catch (ExecutionException ofBytesThatNobodyWanted) {
      // The stream is free to be closed.
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
