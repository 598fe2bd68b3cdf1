package org.loanscore.optimizer;

import java.io.Serializable;
import java.util.function.Consumer;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.WindowedValue;

/** Turns an element of a fused ParDo's input into those that its first steps expect. */
@SuppressWarnings("unchecked") // The planner pairs each inlet with its kind of input.
interface Inlet extends Serializable {
  /** Returns false for a bucket of another shuffle, which it leaves closed. */
  boolean open(WindowedValue<?> input, Consumer<WindowedValue<?>> steps, FirstFailure failure);

  static Inlet elements() {
    return (input, steps, failure) -> {
      steps.accept(input);
      return true;
    };
  }

  static Inlet blocks(ElementBlocks<?> format) {
    return (input, steps, failure) -> {
      format.unpack(((KV<Integer, byte[]>) input.getValue()).getValue(), steps::accept);
      return true;
    };
  }

  /** Each group has the timestamp and pane that the runner gave its bucket. */
  static Inlet groups(GroupBlocks<?, ?> format) {
    return (input, steps, failure) -> {
      KV<Integer, Iterable<byte[]>> bucket = (KV<Integer, Iterable<byte[]>>) input.getValue();
      if (!format.hasBucket(bucket.getKey())) {
        return false;
      }
      format.regroup(bucket.getValue(), failure, group -> steps.accept(input.withValue(group)));
      return true;
    };
  }
}
