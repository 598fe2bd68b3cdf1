package org.loanscore.optimizer;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.beam.sdk.coders.CannotProvideCoderException;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.CoderRegistry;
import org.apache.beam.sdk.transforms.Combine;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.DoFnSchemaInformation;
import org.apache.beam.sdk.transforms.windowing.BoundedWindow;
import org.apache.beam.sdk.transforms.windowing.GlobalWindow;
import org.apache.beam.sdk.util.SerializableUtils;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.TupleTag;
import org.jspecify.annotations.Nullable;

/**
 * A global Combine in two halves. Each bundle of a stage adds up its own elements, so that only
 * accumulators leave the stage, and the runner's Combine merges those.
 */
record LiftedCombine<I, A, O>(
    String name,
    PCollection<?> input,
    PCollection<?> output,
    Combine.CombineFn<I, A, O> fn,
    Coder<A> accumulators,
    boolean hasDefault) {

  /** Empty if its function takes a context, or its accumulators have no coder. */
  static Optional<LiftedCombine<?, ?, ?>> of(
      String name, Combine.Globally<?, ?> combine, PCollection<?> input, PCollection<?> output) {
    return combine.getFn() instanceof Combine.CombineFn<?, ?, ?> fn
            && combine.getSideInputs().isEmpty()
        ? of(name, fn, input, output, combine.isInsertDefault())
        : Optional.empty();
  }

  @SuppressWarnings("unchecked") // The function was applied to this input.
  private static <I, A, O> Optional<LiftedCombine<?, ?, ?>> of(
      String name,
      Combine.CombineFn<I, A, O> fn,
      PCollection<?> input,
      PCollection<?> output,
      boolean hasDefault) {
    try {
      Coder<A> coder =
          fn.getAccumulatorCoder(
              input.getPipeline().getCoderRegistry(), (Coder<I>) input.getCoder());
      return Optional.of(new LiftedCombine<>(name, input, output, fn, coder, hasDefault));
    } catch (CannotProvideCoderException e) {
      return Optional.empty();
    }
  }

  FusedStep<I, A> firstHalf(List<Integer> inputs, int outputWire) {
    TupleTag<A> tag = new TupleTag<>("accumulators");
    return new FusedStep<>(
        name,
        new AccumulateFn<>(SerializableUtils.clone(fn)),
        inputs,
        tag,
        Map.of(tag, outputWire),
        Map.of(tag, accumulators),
        DoFnSchemaInformation.create(),
        Map.of());
  }

  @SuppressWarnings("unchecked") // It is the function's output.
  Combine.Globally<A, O> secondHalf() {
    Combine.Globally<A, O> merge =
        Combine.globally(new MergeFn<>(fn, accumulators, (Coder<O>) output.getCoder()));
    return hasDefault ? merge : merge.withoutDefaults();
  }

  private static final class AccumulateFn<I, A> extends DoFn<I, A> {
    private final Combine.CombineFn<I, A, ?> fn;
    private transient @Nullable A sum;
    private transient boolean begun;

    AccumulateFn(Combine.CombineFn<I, A, ?> fn) {
      this.fn = fn;
    }

    @ProcessElement
    @SuppressWarnings("NullAway") // Once begun, it is null only if the function made it so.
    public void process(@Element I element) {
      sum = fn.addInput(begun ? sum : fn.createAccumulator(), element);
      begun = true;
    }

    @FinishBundle
    @SuppressWarnings("NullAway") // As above.
    public void finish(FinishBundleContext context) {
      if (begun) {
        context.output(fn.compact(sum), BoundedWindow.TIMESTAMP_MIN_VALUE, GlobalWindow.INSTANCE);
      }
      sum = null;
      begun = false;
    }
  }

  private static final class MergeFn<A, O> extends Combine.CombineFn<A, A, O> {
    private final Combine.CombineFn<?, A, O> fn;
    private final Coder<A> accumulators;
    private final Coder<O> results;

    MergeFn(Combine.CombineFn<?, A, O> fn, Coder<A> accumulators, Coder<O> results) {
      this.fn = fn;
      this.accumulators = accumulators;
      this.results = results;
    }

    @Override
    public A createAccumulator() {
      return fn.createAccumulator();
    }

    @Override
    public A addInput(A sum, A part) {
      return fn.mergeAccumulators(Arrays.asList(sum, part));
    }

    @Override
    public A mergeAccumulators(Iterable<A> parts) {
      return fn.mergeAccumulators(parts);
    }

    @Override
    public O extractOutput(A sum) {
      return fn.extractOutput(sum);
    }

    @Override
    public O defaultValue() {
      return fn.defaultValue();
    }

    @Override
    public Coder<A> getAccumulatorCoder(CoderRegistry registry, Coder<A> input) {
      return accumulators;
    }

    @Override
    public Coder<O> getDefaultOutputCoder(CoderRegistry registry, Coder<A> input) {
      return results;
    }
  }
}
