package org.loanscore.optimizer;

import java.io.Serializable;
import java.util.function.Consumer;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.WindowedValue;

/** Turns an element of a fused ParDo's input into those that its first steps expect. */
@SuppressWarnings("unchecked") // The planner pairs each inlet with its kind of input.
interface Inlet extends Serializable {
  /** Blocks that are only passing through, on their way to a later shuffle, go {@code onward}. */
  void open(
      WindowedValue<?> input,
      Consumer<WindowedValue<?>> steps,
      Consumer<KV<Integer, byte[]>> onward,
      FirstFailure failure);

  static Inlet elements() {
    return (input, steps, onward, failure) -> steps.accept(input);
  }

  static Inlet blocks(ElementBlocks<?> format) {
    return (input, steps, onward, failure) ->
        format.unpack(((KV<Integer, byte[]>) input.getValue()).getValue(), steps::accept);
  }

  /** Each group has the timestamp and pane that the runner gave its bucket. */
  static Inlet groups(GroupBlocks<?, ?> format) {
    return (input, steps, onward, failure) -> {
      KV<Integer, Iterable<byte[]>> bucket = (KV<Integer, Iterable<byte[]>>) input.getValue();
      if (format.hasBucket(bucket.getKey())) {
        format.regroup(bucket.getValue(), failure, group -> steps.accept(input.withValue(group)));
      } else {
        bucket.getValue().forEach(block -> onward.accept(KV.of(bucket.getKey(), block)));
      }
    };
  }
}
