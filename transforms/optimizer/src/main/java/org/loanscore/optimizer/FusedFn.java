package org.loanscore.optimizer;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.beam.runners.core.DoFnRunner;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.display.DisplayData;
import org.apache.beam.sdk.transforms.reflect.DoFnInvokers;
import org.apache.beam.sdk.transforms.windowing.BoundedWindow;
import org.apache.beam.sdk.transforms.windowing.GlobalWindow;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.TupleTag;
import org.apache.beam.sdk.values.WindowedValue;
import org.apache.beam.sdk.values.WindowedValues;
import org.joda.time.Duration;
import org.jspecify.annotations.Nullable;

/** Runs a stage's steps, each through its whole life cycle, and emits their results as blocks. */
final class FusedFn extends DoFn<Object, KV<Integer, byte[]>> {
  /** An output of the fused ParDo, for the elements on some wires. */
  record Outlet(TupleTag<KV<Integer, byte[]>> tag, List<Integer> wires, BlockFormat<?> format)
      implements Serializable {}

  /** By the wire that each fills. */
  private final Map<Integer, Inlet> inlets;

  /** Each comes after the steps that feed it. */
  private final List<FusedStep<?, ?>> steps;

  private final List<Outlet> outlets;

  private final Deque<DoFn<?, ?>> setUp = new ArrayDeque<>();
  private final List<DoFnRunner<?, ?>> runners = new ArrayList<>();
  private final List<BlockFormat.Packer<?>> packers = new ArrayList<>();
  private final FirstFailure failure = new FirstFailure();
  private final List<Predicate<WindowedValue<?>>> openers = new ArrayList<>();
  private transient @Nullable ProcessContext processing;
  private transient @Nullable FinishBundleContext finishing;

  FusedFn(Map<Integer, Inlet> inlets, List<FusedStep<?, ?>> steps, List<Outlet> outlets) {
    this.inlets = Map.copyOf(inlets);
    this.steps = List.copyOf(steps);
    this.outlets = List.copyOf(outlets);
  }

  /** Connects the wires from the outlets backwards, so that a step's readers exist before it. */
  @Setup
  public void setUp(PipelineOptions options) {
    Wires wires = new Wires(failure);
    for (Outlet outlet : outlets) {
      connect(outlet, outlet.format(), wires);
    }
    for (int i = steps.size() - 1; i >= 0; i--) {
      connect(steps.get(i), options, wires);
    }
    inlets.forEach(
        (wire, inlet) -> {
          Wires.Wire firstSteps = wires.get(wire);
          openers.add(input -> inlet.open(input, firstSteps, failure));
        });
  }

  private <T> void connect(Outlet outlet, BlockFormat<T> format, Wires wires) {
    BlockFormat.Packer<T> packer = format.packer(block -> emit(outlet.tag(), block));
    packers.add(packer);
    wires.connect(outlet.wires(), packer::add);
  }

  private <I> void connect(FusedStep<I, ?> step, PipelineOptions options, Wires wires) {
    setUp.push(step.fn());
    DoFnInvokers.tryInvokeSetupFor(step.fn(), options);
    Map<TupleTag<?>, Consumer<WindowedValue<?>>> readers = new HashMap<>();
    step.outputs().forEach((tag, wire) -> readers.put(tag, wires.get(wire)));
    DoFnRunner<I, ?> runner = step.runner(options, () -> requireNonNull(processing), readers);
    runners.add(0, runner);
    wires.<I>connect(
        step.inputs(),
        DirectCall.suits(step.fn())
            ? new DirectCall<>(step, readers)::process
            : runner::processElement);
  }

  @StartBundle
  public void start() {
    finishing = null;
    runners.forEach(DoFnRunner::startBundle);
  }

  @ProcessElement
  public void process(ProcessContext context) {
    processing = context;
    WindowedValue<?> input =
        WindowedValues.of(
            context.element(), context.timestamp(), GlobalWindow.INSTANCE, context.pane());
    for (Predicate<WindowedValue<?>> opener : openers) {
      if (opener.test(input)) {
        failure.throwIfAny();
        return;
      }
    }
    passOn((KV<?, ?>) input.getValue());
  }

  /** The bucket is on its way to a later shuffle. */
  private void passOn(KV<?, ?> bucket) {
    int number = (Integer) requireNonNull(bucket.getKey());
    for (Outlet outlet : outlets) {
      if (outlet.format() instanceof GroupBlocks<?, ?> groups && groups.hasBucket(number)) {
        for (Object block : (Iterable<?>) requireNonNull(bucket.getValue())) {
          emit(outlet.tag(), KV.of(number, (byte[]) block));
        }
      }
    }
  }

  @FinishBundle
  public void finish(FinishBundleContext context) {
    finishing = context;
    // A step may commit its work as its bundle ends, so none finishes after a failure.
    runners.forEach(runner -> failure.runOrThrow(runner::finishBundle));
    packers.forEach(BlockFormat.Packer::flush);
  }

  /** One step's failure must not keep the others from letting go of what they hold. */
  @Teardown
  public void tearDown() {
    if (!setUp.isEmpty()) {
      try {
        DoFnInvokers.invokerFor(setUp.pop()).invokeTeardown();
      } finally {
        tearDown();
      }
    }
  }

  /** A block must hold the watermark back for its earliest element, whichever one filled it. */
  private void emit(TupleTag<KV<Integer, byte[]>> tag, KV<Integer, byte[]> block) {
    if (finishing == null) {
      requireNonNull(processing).outputWithTimestamp(tag, block, BoundedWindow.TIMESTAMP_MIN_VALUE);
    } else {
      finishing.output(tag, block, BoundedWindow.TIMESTAMP_MIN_VALUE, GlobalWindow.INSTANCE);
    }
  }

  @Override
  @SuppressWarnings("deprecation") // Beam has no other way to emit at an earlier time.
  public Duration getAllowedTimestampSkew() {
    return BlockFormat.ANY_SKEW;
  }

  @Override
  public void populateDisplayData(DisplayData.Builder builder) {
    builder.add(DisplayData.item("steps", steps.stream().map(FusedStep::name).toList().toString()));
    for (int i = 0; i < steps.size(); i++) {
      builder.include("step" + i, steps.get(i).fn());
    }
  }
}
