package org.loanscore.internal.totals;

import java.io.Serializable;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.CoderRegistry;
import org.apache.beam.sdk.coders.SerializableCoder;
import org.apache.beam.sdk.transforms.Combine;

/** Adds elements to a mutable sum, which is also the result. */
public final class SumFn<T, S extends Serializable> extends Combine.CombineFn<T, S, S> {
  /** Adds something to a sum. */
  public interface Adder<S, T> extends BiConsumer<S, T>, Serializable {}

  /** Makes an empty sum. */
  public interface Zero<S> extends Supplier<S>, Serializable {}

  private final Class<S> type;
  private final Zero<S> zero;
  private final Adder<S, T> add;
  private final Adder<S, S> addAll;

  public SumFn(Class<S> type, Zero<S> zero, Adder<S, T> add, Adder<S, S> addAll) {
    this.type = type;
    this.zero = zero;
    this.add = add;
    this.addAll = addAll;
  }

  @Override
  public S createAccumulator() {
    return zero.get();
  }

  @Override
  public S addInput(S sum, T element) {
    add.accept(sum, element);
    return sum;
  }

  @Override
  public S mergeAccumulators(Iterable<S> parts) {
    S sum = zero.get();
    parts.forEach(part -> addAll.accept(sum, part));
    return sum;
  }

  @Override
  public S extractOutput(S sum) {
    return sum;
  }

  @Override
  public Coder<S> getAccumulatorCoder(CoderRegistry registry, Coder<T> input) {
    return SerializableCoder.of(type);
  }

  @Override
  public Coder<S> getDefaultOutputCoder(CoderRegistry registry, Coder<T> input) {
    return SerializableCoder.of(type);
  }
}
