package org.loanscore.internal.read.files;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import org.apache.commons.io.function.IORunnable;
import org.apache.commons.io.input.ProxyInputStream;
import org.jspecify.annotations.Nullable;

/**
 * An archive's unpacked bytes, held to the limit of {@link Expansion}.
 *
 * <p>Parsing up to that limit could take many minutes, and merely unpacking takes a moment. So at
 * the first stretch that expands as no loans do, a look-ahead unpacks the whole file.
 */
final class Unpacking extends ProxyInputStream {
  private static final int SUSPICIOUS_TIMES = 50;
  private static final long STRETCH_BYTES = 1 << 20;

  private final LongSupplier packedBytes;
  private final Location location;
  private final Closeable owner;
  private @Nullable IORunnable lookAhead;
  private @Nullable LongAdder progress;
  private boolean sizeIsEstimated;
  private long packed;
  private long unpacked;
  private long unsuspicious = STRETCH_BYTES;

  Unpacking(InputStream in, LongSupplier packedBytes, Location location, Closeable owner) {
    super(in);
    this.packedBytes = packedBytes;
    this.location = location;
    this.owner = owner;
  }

  long packedBytes() {
    return packedBytes.getAsLong();
  }

  void whenSuspicious(IORunnable readToTheEnd) {
    lookAhead = readToTheEnd;
  }

  /** By its end, it will have added about the file's estimated size. */
  void countInto(LongAdder total) {
    progress = total;
    sizeIsEstimated = location.entry() == null || FileNames.isCompressed(location.name());
  }

  @Override
  protected void afterRead(int count) throws IOException {
    long taken = packedBytes() - packed;
    if (taken > 0) {
      // Sound rows earlier in the file must not hide what follows them.
      unsuspicious = Math.min(unsuspicious, STRETCH_BYTES) + SUSPICIOUS_TIMES * taken;
      packed += taken;
    }
    if (progress != null) {
      progress.add(sizeIsEstimated ? Expansion.estimate(taken) : Math.max(count, 0));
    }
    unpacked += Math.max(count, 0);
    unsuspicious -= Math.max(count, 0);
    Expansion.check(location, packed, (double) unpacked);
    if (unsuspicious < 0 && lookAhead != null) {
      lookAhead.run();
      lookAhead = null;
    }
  }

  @Override
  public void close() throws IOException {
    try (owner) {
      super.close();
    }
  }
}
