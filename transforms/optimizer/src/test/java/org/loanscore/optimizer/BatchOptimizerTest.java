package org.loanscore.optimizer;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.hasItems;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.coders.AtomicCoder;
import org.apache.beam.sdk.coders.ByteArrayCoder;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.NullableCoder;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.io.GenerateSequence;
import org.apache.beam.sdk.io.range.OffsetRange;
import org.apache.beam.sdk.metrics.MetricNameFilter;
import org.apache.beam.sdk.metrics.MetricResult;
import org.apache.beam.sdk.metrics.Metrics;
import org.apache.beam.sdk.metrics.MetricsFilter;
import org.apache.beam.sdk.runners.TransformHierarchy;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.schemas.transforms.Convert;
import org.apache.beam.sdk.schemas.transforms.Select;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.DoFn.MultiOutputReceiver;
import org.apache.beam.sdk.transforms.DoFn.OutputReceiver;
import org.apache.beam.sdk.transforms.Filter;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.Impulse;
import org.apache.beam.sdk.transforms.Keys;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.Mean;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.Values;
import org.apache.beam.sdk.transforms.WithKeys;
import org.apache.beam.sdk.transforms.WithTimestamps;
import org.apache.beam.sdk.transforms.splittabledofn.RestrictionTracker;
import org.apache.beam.sdk.transforms.windowing.AfterPane;
import org.apache.beam.sdk.transforms.windowing.BoundedWindow;
import org.apache.beam.sdk.transforms.windowing.GlobalWindow;
import org.apache.beam.sdk.transforms.windowing.Repeatedly;
import org.apache.beam.sdk.transforms.windowing.Window;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.Row;
import org.apache.beam.sdk.values.TimestampedValue;
import org.apache.beam.sdk.values.TupleTag;
import org.apache.beam.sdk.values.TupleTagList;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.joda.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class BatchOptimizerTest {
  @Test
  void theStepsBetweenTwoShufflesBecomeOneParDo() {
    Pipeline pipeline = Runners.DIRECT.pipeline();
    grouped(pipeline.apply(Create.of(1, 2, 3))).apply(ParDo.of(new Collect<>("")));

    assertThat(
        doFns(BatchOptimizer.optimize(pipeline)).stream().filter("FusedFn"::equals).count(),
        is(2L));
    assertThat(doFns(pipeline), not(hasItem("Collect")));
  }

  @Test
  void shufflesThatOneStageFeedsBecomeOneSoThatNothingIsStored() {
    Pipeline pipeline = Runners.SPARK.pipeline("--buckets=2");
    PCollection<Integer> numbers = pipeline.apply(Create.of(1, 2, 3));
    for (int key = 0; key < 3; key++) {
      numbers
          .apply(WithKeys.of(key))
          .apply(GroupByKey.create())
          .apply(Values.create())
          .apply(Flatten.iterables())
          .apply(ParDo.of(new Collect<>("key" + key)));
    }
    List<Integer> outputs = new ArrayList<>();
    BatchOptimizer.optimize(pipeline)
        .traverseTopologically(
            new Pipeline.PipelineVisitor.Defaults() {
              @Override
              public void visitPrimitiveTransform(TransformHierarchy.Node node) {
                if (node.getFullName().startsWith("Fused")) {
                  outputs.add(node.getOutputs().size());
                }
              }
            });

    assertThat(outputs, contains(1, 1));
    assertThat(Set.copyOf(Collect.run(pipeline)), hasSize(9));
  }

  @ParameterizedTest
  @EnumSource
  void onlyAccumulatorsLeaveAStageForAGlobalCombine(Runners runner) {
    Pipeline pipeline = runner.pipeline();
    pipeline
        .apply(Create.of(1L, 2L, 6L))
        .apply(Filter.by(number -> true))
        .setCoder(new UnusableCoder())
        .apply(Mean.globally())
        .apply(ParDo.of(new Collect<>("mean")));

    assertThat(Collect.run(BatchOptimizer.optimize(pipeline)), contains(containsString("3.0")));
  }

  private static final class UnusableCoder extends AtomicCoder<Long> {
    @Override
    public void encode(Long value, OutputStream out) {
      throw new UnsupportedOperationException();
    }

    @Override
    public Long decode(InputStream in) {
      throw new UnsupportedOperationException();
    }
  }

  @Test
  void theFlagTurnsItOffAndAnUnboundedPipelineIsLeftAsItIs() {
    Pipeline off = Runners.DIRECT.pipeline("--optimize=false");
    grouped(off.apply(Create.of(1, 2, 3)));
    Pipeline unbounded = Runners.DIRECT.pipeline();
    grouped(unbounded.apply(Create.of(1, 2, 3)));
    unbounded.apply(GenerateSequence.from(0));

    for (Pipeline pipeline : List.of(off, unbounded)) {
      List<String> before = doFns(pipeline);
      assertThat(doFns(BatchOptimizer.optimize(pipeline)), is(before));
    }
  }

  @ParameterizedTest
  @EnumSource
  void triggersAndSplittableDoFnsAreLeftAlone(Runners runner) {
    Pipeline pipeline = runner.pipeline();
    PCollection<Long> numbers = pipeline.apply(Create.of(2L, 3L)).apply(ParDo.of(new CountUpFn()));
    numbers
        .apply(
            Window.<Long>configure()
                .triggering(Repeatedly.forever(AfterPane.elementCountAtLeast(1)))
                .discardingFiredPanes())
        .apply(ParDo.of(new Collect<>("triggered")));
    PAssert.that(numbers.apply(Filter.greaterThan(0L))).containsInAnyOrder(1L, 1L, 2L);

    assertThat(
        doFns(BatchOptimizer.optimize(pipeline)), hasItems("CountUpFn", "Collect", "FusedFn"));
    assertThat(Collect.run(pipeline), hasSize(5));
  }

  @ParameterizedTest
  @EnumSource
  void aGroupOfManyBlocksIsWholeAndCanBeReadTwiceAndKeysAreEqualByTheirBytes(Runners runner) {
    Pipeline pipeline = runner.pipeline("--buckets=3");
    PCollection<String> sizes =
        pipeline
            .apply(GenerateSequence.from(0).to(600))
            .apply(
                MapElements.into(
                        TypeDescriptors.kvs(
                            TypeDescriptor.of(byte[].class), TypeDescriptors.strings()))
                    .via(n -> KV.of(n % 3 == 0 ? null : new byte[] {7}, "x".repeat(1000))))
            .setCoder(KvCoder.of(NullableCoder.of(ByteArrayCoder.of()), StringUtf8Coder.of()))
            .apply(GroupByKey.create())
            .apply(
                MapElements.into(TypeDescriptors.strings())
                    .via(
                        group ->
                            Arrays.toString(group.getKey())
                                + " "
                                + length(group.getValue())
                                + " "
                                + length(group.getValue())));

    PAssert.that(sizes).containsInAnyOrder("null 200000 200000", "[7] 400000 400000");
    BatchOptimizer.optimize(pipeline).run().waitUntilFinish();
  }

  @Test
  void eachUseOfADoFnHasItsWholeLifeCycle() {
    Pipeline pipeline = Runners.SPARK.pipeline();
    LifeCycleFn twice = new LifeCycleFn(false);
    pipeline.apply(Impulse.create()).apply(ParDo.of(twice)).apply(ParDo.of(twice));

    assertThat(
        Collect.run(BatchOptimizer.optimize(pipeline)),
        contains(
            "setup start process finish teardown",
            // The second also gets what the first gave as its bundle ended.
            "setup start process process finish teardown"));
  }

  @Test
  void aFailureEndsThePipelineAndEveryStepIsTornDown() {
    Pipeline pipeline = Runners.SPARK.pipeline();
    pipeline
        .apply(Impulse.create())
        .apply(ParDo.of(new LifeCycleFn(true)))
        .apply(ParDo.of(new LifeCycleFn(true)));
    BatchOptimizer.optimize(pipeline);

    Exception failure =
        assertThrows(Pipeline.PipelineExecutionException.class, () -> Collect.run(pipeline));

    assertThat(failure.getMessage(), containsString("as planned"));
    assertThat(Collect.seen(), contains("setup start process teardown", "setup start teardown"));
  }

  @Test
  void aTimestampBeforeTheInputsIsStillRefused() {
    Pipeline pipeline = Runners.DIRECT.pipeline();
    pipeline
        .apply(Create.timestamped(TimestampedValue.of(1, new Instant(5))))
        .apply(WithTimestamps.of(any -> new Instant(4)));
    BatchOptimizer.optimize(pipeline);

    Exception failure = assertThrows(Pipeline.PipelineExecutionException.class, pipeline::run);

    assertThat(failure.getMessage(), containsString("Cannot output with timestamp"));
  }

  @Test
  void fieldsOfASchemaCanBeTakenAndGiven() {
    Schema schema = Schema.builder().addStringField("name").addInt32Field("age").build();
    Row row = Row.withSchema(schema).addValues("x", 3).build();
    Pipeline pipeline = Runners.DIRECT.pipeline();
    PCollection<Row> copied =
        pipeline
            .apply(Create.of(row).withRowSchema(schema))
            .apply(ParDo.of(new CopyRowFn()).withOutputTags(CopyRowFn.ROWS, TupleTagList.empty()))
            .get(CopyRowFn.ROWS)
            .setRowSchema(schema);

    PAssert.that(copied.apply(Select.fieldNames("age")).apply(Convert.to(Integer.class)))
        .containsInAnyOrder(3);
    BatchOptimizer.optimize(pipeline).run();
  }

  @Test
  void metricsKeepTheirTotals() {
    Pipeline pipeline = Runners.DIRECT.pipeline();
    pipeline
        .apply(Impulse.create())
        .apply(ParDo.of(new LifeCycleFn(false)))
        .apply(ParDo.of(new LifeCycleFn(false)));

    MetricsFilter processed =
        MetricsFilter.builder()
            .addNameFilter(MetricNameFilter.named(LifeCycleFn.class, "processed"))
            .build();
    long total = 0;
    for (MetricResult<Long> each :
        BatchOptimizer.optimize(pipeline).run().metrics().queryMetrics(processed).getCounters()) {
      total += each.getCommitted();
    }
    assertThat(total, is(3L));
  }

  private static PCollection<Integer> grouped(PCollection<Integer> numbers) {
    return numbers
        .apply(Filter.greaterThan(1))
        .apply(WithKeys.of(0))
        .apply(GroupByKey.create())
        .apply(Keys.create());
  }

  private static int length(Iterable<String> texts) {
    return String.join("", texts).length();
  }

  private static List<String> doFns(Pipeline pipeline) {
    List<String> names = new ArrayList<>();
    pipeline.traverseTopologically(
        new Pipeline.PipelineVisitor.Defaults() {
          @Override
          public void visitPrimitiveTransform(TransformHierarchy.Node node) {
            if (node.getTransform() instanceof ParDo.MultiOutput<?, ?> parDo) {
              names.add(parDo.getFn().getClass().getSimpleName());
            }
          }
        });
    return names;
  }

  static final class CopyRowFn extends DoFn<Row, Row> {
    static final TupleTag<Row> ROWS = new TupleTag<>("rows");

    @ProcessElement
    public void process(@Element Row row, MultiOutputReceiver out) {
      out.getRowReceiver(ROWS).output(row);
    }
  }

  static final class CountUpFn extends DoFn<Long, Long> {
    @GetInitialRestriction
    public OffsetRange range(@Element Long end) {
      return new OffsetRange(0, end);
    }

    @ProcessElement
    public void process(RestrictionTracker<OffsetRange, Long> tracker, OutputReceiver<Long> out) {
      for (long i = tracker.currentRestriction().getFrom(); tracker.tryClaim(i); i++) {
        out.output(i);
      }
    }
  }

  static final class LifeCycleFn extends DoFn<byte[], byte[]> {
    private final StringBuilder calls = new StringBuilder();
    private final boolean fails;

    LifeCycleFn(boolean fails) {
      this.fails = fails;
    }

    @Setup
    public void setUp() {
      calls.append("setup");
    }

    @StartBundle
    public void start() {
      calls.append(" start");
    }

    @ProcessElement
    public void process(@Element byte[] element, OutputReceiver<byte[]> out) {
      calls.append(" process");
      Metrics.counter(LifeCycleFn.class, "processed").inc();
      if (fails) {
        throw new IllegalStateException("as planned");
      }
      out.output(element);
    }

    @FinishBundle
    public void finish(FinishBundleContext context) {
      calls.append(" finish");
      context.output(new byte[0], BoundedWindow.TIMESTAMP_MIN_VALUE, GlobalWindow.INSTANCE);
    }

    @Teardown
    public void tearDown() {
      Collect.note(calls + " teardown");
    }
  }
}
