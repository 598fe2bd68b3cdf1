package org.loanscore.optimizer;

import java.io.Serializable;
import java.util.function.Consumer;
import org.apache.beam.sdk.transforms.windowing.BoundedWindow;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.WindowedValue;
import org.joda.time.Duration;

/** A way for elements to leave a stage: many to a block of bytes, under a bucket's number. */
interface BlockFormat<T> extends Serializable {
  int MAX_BLOCK_BYTES = 64 << 10;

  /**
   * Lets a block or its elements be emitted at any time. With {@code Long.MAX_VALUE}, Beam's check
   * would throw and catch an overflow for each.
   */
  Duration ANY_SKEW =
      new Duration(BoundedWindow.TIMESTAMP_MIN_VALUE, BoundedWindow.TIMESTAMP_MAX_VALUE);

  /** Fills blocks, and hands on each as it is full. */
  interface Packer<T> {
    void add(WindowedValue<T> element);

    /** Hands on the unfinished blocks. */
    void flush();
  }

  Packer<T> packer(Consumer<KV<Integer, byte[]>> blocks);
}
