package org.loanscore.optimizer;

import static java.util.Objects.requireNonNull;

import java.util.function.Consumer;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.transforms.windowing.GlobalWindow;
import org.apache.beam.sdk.transforms.windowing.PaneInfo;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.WindowedValue;
import org.apache.beam.sdk.values.WindowedValues;
import org.joda.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * Elements with their timestamps and panes, for a consumer that is not in their stage. Most share
 * both with the element before them, which one byte says.
 */
record ElementBlocks<T>(Coder<T> coder) implements BlockFormat<T> {
  private static final int WHOLE = 0;
  private static final int VALUE_ONLY = 1;

  private Coder<WindowedValue<T>> windowedCoder() {
    return WindowedValues.getFullCoder(coder, GlobalWindow.Coder.INSTANCE);
  }

  @Override
  public Packer<T> packer(Consumer<KV<Integer, byte[]>> blocks) {
    Coder<WindowedValue<T>> windowed = windowedCoder();
    BlockOutput block = new BlockOutput();
    return new Packer<>() {
      private @Nullable Instant timestamp;
      private @Nullable PaneInfo pane;

      @Override
      public void add(WindowedValue<T> element) {
        if (element.getTimestamp().equals(timestamp) && element.getPaneInfo().equals(pane)) {
          block.write(VALUE_ONLY);
          block.encode(coder, element.getValue());
        } else {
          block.write(WHOLE);
          block.encode(windowed, element);
          timestamp = element.getTimestamp();
          pane = element.getPaneInfo();
        }
        if (block.size() >= MAX_BLOCK_BYTES) {
          flush();
        }
      }

      @Override
      public void flush() {
        timestamp = null;
        if (block.size() > 0) {
          blocks.accept(KV.of(0, block.take()));
        }
      }
    };
  }

  void unpack(byte[] block, Consumer<WindowedValue<T>> elements) {
    Coder<WindowedValue<T>> windowed = windowedCoder();
    WindowedValue<T> element = null;
    for (BlockInput in = new BlockInput(block, 0); in.available() > 0; ) {
      element =
          in.read() == WHOLE
              ? in.decode(windowed)
              : requireNonNull(element).withValue(in.decode(coder));
      elements.accept(element);
    }
  }
}
