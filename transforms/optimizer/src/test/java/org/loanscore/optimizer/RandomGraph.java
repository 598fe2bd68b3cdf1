package org.loanscore.optimizer;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.coders.VarLongCoder;
import org.apache.beam.sdk.state.StateSpec;
import org.apache.beam.sdk.state.StateSpecs;
import org.apache.beam.sdk.state.ValueState;
import org.apache.beam.sdk.transforms.Combine;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.DoFn.MultiOutputReceiver;
import org.apache.beam.sdk.transforms.DoFn.OutputReceiver;
import org.apache.beam.sdk.transforms.Filter;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.Sum;
import org.apache.beam.sdk.transforms.Values;
import org.apache.beam.sdk.transforms.View;
import org.apache.beam.sdk.transforms.WithKeys;
import org.apache.beam.sdk.transforms.join.CoGroupByKey;
import org.apache.beam.sdk.transforms.join.KeyedPCollectionTuple;
import org.apache.beam.sdk.transforms.windowing.FixedWindows;
import org.apache.beam.sdk.transforms.windowing.GlobalWindow;
import org.apache.beam.sdk.transforms.windowing.GlobalWindows;
import org.apache.beam.sdk.transforms.windowing.PaneInfo;
import org.apache.beam.sdk.transforms.windowing.Window;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.apache.beam.sdk.values.PCollectionTuple;
import org.apache.beam.sdk.values.PCollectionView;
import org.apache.beam.sdk.values.TimestampedValue;
import org.apache.beam.sdk.values.TupleTag;
import org.apache.beam.sdk.values.TupleTagList;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.joda.time.Duration;
import org.joda.time.Instant;

/** A seeded graph over numbers, whose results do not depend on order or on bundles. */
final class RandomGraph {
  private static final int STEPS = 12;

  private final Random random;
  private final List<PCollection<Long>> made = new ArrayList<>();

  /** Whether elements may be behind the watermark, where a window drops them or not, by timing. */
  private boolean mayBeLate;

  private RandomGraph(long seed) {
    this.random = new Random(seed);
  }

  static void build(Pipeline pipeline, long seed) {
    build(pipeline, seed, false);
  }

  /** With faults, a third of the steps catch, and then throw or encode badly at some number. */
  static void build(Pipeline pipeline, long seed, boolean faults) {
    RandomGraph graph = new RandomGraph(seed);
    graph.made.add(graph.source(pipeline));
    graph.made.add(graph.source(pipeline));
    for (int i = 0; i < STEPS; i++) {
      PCollection<Long> next = faults && i % 3 == 0 ? graph.faultyStep() : graph.step();
      graph.made.add(next.setCoder(VarLongCoder.of()));
    }
    for (int i = 0; i < graph.made.size(); i++) {
      graph.made.get(i).apply(ParDo.of(new Collect<>("c" + i)));
    }
  }

  private PCollection<Long> source(Pipeline pipeline) {
    List<TimestampedValue<Long>> numbers =
        random
            .longs(random.nextInt(20), 0, 50)
            .mapToObj(number -> TimestampedValue.of(number, new Instant(number % 7)))
            .toList();
    return pipeline.apply(Create.timestamped(numbers).withCoder(VarLongCoder.of()));
  }

  /** One of the latest, so that graphs are deep as well as wide. */
  private PCollection<Long> any() {
    return made.get(made.size() - 1 - random.nextInt(Math.min(5, made.size())));
  }

  private PCollection<KV<Long, Long>> keyed() {
    long keys = 1 + random.nextInt(9);
    return any().apply(WithKeys.of((Long n) -> n % keys).withKeyType(TypeDescriptors.longs()));
  }

  private PCollection<Long> step() {
    return switch (random.nextInt(13)) {
      case 0, 1 -> sideOutputs();
      case 2, 3 -> PCollectionList.of(any()).and(any()).apply(Flatten.pCollections());
      case 4 -> sums(keyed());
      case 5 -> coGroup();
      case 6 -> plusAll(any().apply(View.asIterable()));
      case 7 -> combined();
      case 8 -> keyed().apply(Sum.longsPerKey()).apply(Values.create());
      case 9 -> any().apply(ParDo.of(new DelayFn()));
      case 10 -> keyed().apply(ParDo.of(new NumberFn()));
      case 11 -> earlier();
      default -> mayBeLate ? sums(keyed()) : windowedSums();
    };
  }

  private PCollection<Long> combined() {
    PCollection<Long> some = random.nextInt(4) == 0 ? any().apply(Filter.by(n -> false)) : any();
    Combine.Globally<Long, Long> sum = Sum.longsGlobally();
    PCollection<Long> total = some.apply(random.nextBoolean() ? sum : sum.withoutDefaults());
    return random.nextBoolean() ? total : plusAll(total.apply(View.asIterable()));
  }

  private PCollection<Long> faultyStep() {
    DoFn<Long, Long> catching =
        random.nextBoolean() ? new Faults.CatchFn() : new Faults.CatchAtOnceFn();
    PCollection<Long> numbers = any().apply(ParDo.of(catching));
    long bad = random.nextInt(50);
    return random.nextBoolean()
        ? numbers.apply(ParDo.of(new Faults.ThrowFn(bad)))
        : Faults.shuffled(numbers, new Faults.FailingCoder(bad, random.nextBoolean()));
  }

  private PCollection<Long> sideOutputs() {
    PCollectionTuple parts =
        any()
            .apply(
                ParDo.of(new ParityFn())
                    .withOutputTags(ParityFn.EVEN, TupleTagList.of(ParityFn.ODD)));
    made.add(parts.get(ParityFn.ODD).setCoder(VarLongCoder.of()));
    return parts.get(ParityFn.EVEN);
  }

  private static PCollection<Long> sums(PCollection<KV<Long, Long>> keyed) {
    return keyed
        .apply(GroupByKey.create())
        .apply(
            MapElements.into(TypeDescriptors.longs())
                .via(group -> 100 * group.getKey() + sum(group.getValue())));
  }

  private PCollection<Long> coGroup() {
    TupleTag<Long> left = new TupleTag<>("left");
    TupleTag<Long> right = new TupleTag<>("right");
    return KeyedPCollectionTuple.of(left, keyed())
        .and(right, keyed())
        .apply(CoGroupByKey.create())
        .apply(
            MapElements.into(TypeDescriptors.longs())
                .via(
                    both ->
                        sum(both.getValue().getAll(left))
                            + 3 * sum(both.getValue().getAll(right))));
  }

  private PCollection<Long> plusAll(PCollectionView<Iterable<Long>> view) {
    return any().apply(ParDo.of(new AddFn()).withSideInput("all", view));
  }

  private PCollection<Long> earlier() {
    mayBeLate = true;
    return any().apply(ParDo.of(new EarlierFn()));
  }

  private PCollection<Long> windowedSums() {
    return sums(keyed()
            .apply(ParDo.of(new EarlyOnlyFn()))
            .apply(Window.into(FixedWindows.of(Duration.millis(3)))))
        .apply(Window.into(new GlobalWindows()));
  }

  private static long sum(Iterable<Long> numbers) {
    long sum = 0;
    for (long number : numbers) {
      sum += number;
    }
    return sum;
  }

  private static final class ParityFn extends DoFn<Long, Long> {
    static final TupleTag<Long> EVEN = new TupleTag<>("even");
    static final TupleTag<Long> ODD = new TupleTag<>("odd");

    @ProcessElement
    public void process(@Element Long number, MultiOutputReceiver out) {
      out.get(number % 2 == 0 ? EVEN : ODD).output(number / 2);
    }
  }

  private static final class AddFn extends DoFn<Long, Long> {
    @ProcessElement
    public void process(
        @Element Long number, @SideInput("all") Iterable<Long> all, OutputReceiver<Long> out) {
      out.output(number + sum(all));
    }
  }

  private static final class EarlierFn extends DoFn<Long, Long> {
    @ProcessElement
    public void process(@Element Long number, OutputReceiver<Long> out) {
      out.outputWithTimestamp(number, new Instant(number % 5));
    }

    @Override
    public Duration getAllowedTimestampSkew() {
      return Duration.millis(Long.MAX_VALUE);
    }
  }

  /** Holds its elements back until the bundle ends. */
  private static final class DelayFn extends DoFn<Long, Long> {
    private final List<TimestampedValue<Long>> held = new ArrayList<>();

    @ProcessElement
    public void process(@Element Long number, @Timestamp Instant time) {
      held.add(TimestampedValue.of(number + 1, time));
    }

    @FinishBundle
    public void finish(FinishBundleContext context) {
      held.forEach(
          each -> context.output(each.getValue(), each.getTimestamp(), GlobalWindow.INSTANCE));
      held.clear();
    }
  }

  /** Numbers each key's elements with state, all at one time, as their order is open. */
  private static final class NumberFn extends DoFn<KV<Long, Long>, Long> {
    @StateId("seen")
    private final StateSpec<ValueState<Long>> seenSpec = StateSpecs.value(VarLongCoder.of());

    @ProcessElement
    public void process(@StateId("seen") ValueState<Long> seen, OutputReceiver<Long> out) {
      seen.write(requireNonNullElse(seen.read(), 0L) + 1);
      out.outputWindowedValue(
          seen.read(),
          GlobalWindow.INSTANCE.maxTimestamp(),
          List.of(GlobalWindow.INSTANCE),
          PaneInfo.NO_FIRING);
    }
  }

  /** A fixed window at the very end of time cannot be grouped. */
  private static final class EarlyOnlyFn extends DoFn<KV<Long, Long>, KV<Long, Long>> {
    @ProcessElement
    public void process(
        @Element KV<Long, Long> each, @Timestamp Instant time, OutputReceiver<KV<Long, Long>> out) {
      if (time.getMillis() < 1000) {
        out.output(each);
      }
    }
  }
}
