package org.loanscore.internal.read.files;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.commons.io.function.IOFunction;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.storage.Storage;

/**
 * What took a pass over a file to make. It is kept for a minute after its last use, unless the file
 * changes, or an archive would be gone through once for each file in it.
 */
final class Kept<T> {
  private static final Executor IN_A_MINUTE =
      CompletableFuture.delayedExecutor(1, TimeUnit.MINUTES);

  private record Source(Location location, long bytes, long modifiedMillis) {}

  private final Map<Source, Slot> slots = new ConcurrentHashMap<>();
  private final Consumer<T> discard;

  Kept(Consumer<T> discard) {
    this.discard = discard;
  }

  /** The outermost file. */
  static Storage.Entry stored(Location location) throws IOException {
    return Storage.stat(location.path())
        .orElseThrow(() -> new FileNotFoundException(location.path()));
  }

  /** It is not discarded while {@code use} runs. */
  <R> R use(Location location, IOSupplier<T> make, IOFunction<T, R> use) throws IOException {
    Storage.Entry file = stored(location);
    return slots
        .computeIfAbsent(new Source(location, file.bytes(), file.modifiedMillis()), Slot::new)
        .use(make, use);
  }

  private final class Slot {
    private final Source source;
    private @Nullable T value;
    private long uses;

    Slot(Source source) {
      this.source = source;
    }

    synchronized <R> R use(IOSupplier<T> make, IOFunction<T, R> use) throws IOException {
      long turn = ++uses;
      try {
        if (value == null) {
          value = make.get();
        }
        return use.apply(value);
      } finally {
        IN_A_MINUTE.execute(() -> discardIfLast(turn));
      }
    }

    private synchronized void discardIfLast(long turn) {
      if (turn == uses) {
        slots.remove(source, this);
        if (value != null) {
          discard.accept(value);
          value = null;
        }
      }
    }
  }
}
