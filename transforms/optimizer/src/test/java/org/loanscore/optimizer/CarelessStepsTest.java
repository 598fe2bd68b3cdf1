package org.loanscore.optimizer;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;

import java.util.List;
import java.util.Optional;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.DoFn.OutputReceiver;
import org.apache.beam.sdk.transforms.FlatMapElements;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.Reshuffle;
import org.apache.beam.sdk.transforms.windowing.AfterPane;
import org.apache.beam.sdk.transforms.windowing.Repeatedly;
import org.apache.beam.sdk.transforms.windowing.Window;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Steps that catch too much, refill a key, or leave an output unread. */
class CarelessStepsTest {
  private final Pipeline pipeline = Runners.SPARK.pipeline("--buckets=1");
  private final PCollection<Long> numbers =
      pipeline
          .apply(Create.of(0L))
          .apply(
              FlatMapElements.into(TypeDescriptors.longs())
                  .via(any -> List.of(1L, 2L, 3L, 4L, 5L)));

  @ParameterizedTest
  @ValueSource(longs = {2, 3})
  void aLaterStepsFailureCannotBeCaught(long bad) {
    PCollection<Long> caught = numbers.apply(ParDo.of(new Faults.CatchFn()));
    caught.apply(ParDo.of(new Faults.ThrowFn(bad))).apply(ParDo.of(new FinishFn()));
    caught.apply(ParDo.of(new Collect<>("")));

    assertFailsWithNothingMadeUp();
    assertThat(Collect.seen(), not(hasItem("finished")));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aCodersFailureInAShuffleCannotBeCaught(boolean writing) {
    Faults.shuffled(
            numbers.apply(ParDo.of(new Faults.CatchAtOnceFn())),
            new Faults.FailingCoder(3, writing))
        .apply(ParDo.of(new Collect<>("")));

    assertFailsWithNothingMadeUp();
  }

  @Test
  void aCodersFailureOnTheWayOutOfAStageCannotBeCaught() {
    numbers
        .apply(ParDo.of(new Faults.CatchAtOnceFn()))
        .setCoder(new Faults.FailingCoder(3, true))
        .apply(Reshuffle.viaRandomKey())
        .apply(ParDo.of(new Collect<>("")));

    assertFailsWithNothingMadeUp();
  }

  @Test
  void aTriggerWhoseOutputNobodyReadsDoesNoHarm() {
    numbers.apply(ParDo.of(new Collect<>("")));
    numbers.apply(
        Window.<Long>configure()
            .triggering(Repeatedly.forever(AfterPane.elementCountAtLeast(1)))
            .discardingFiredPanes());

    assertThat(Collect.run(BatchOptimizer.optimize(pipeline)), hasSize(5));
  }

  @Test
  void aKeyThatIsRefilledGroupsByWhatItHeld() {
    PAssert.that(
            numbers
                .apply(ParDo.of(new RefillFn()))
                .apply(GroupByKey.create())
                .apply(
                    MapElements.into(TypeDescriptors.strings())
                        .via(group -> group.getKey()[0] + " " + group.getValue())))
        .containsInAnyOrder("0 [2, 4]", "1 [1, 3, 5]");

    BatchOptimizer.optimize(pipeline).run().waitUntilFinish();
  }

  private void assertFailsWithNothingMadeUp() {
    assertThat(Faults.outcome(BatchOptimizer.optimize(pipeline)), is(Optional.empty()));
    assertThat(Collect.seen(), not(hasItem(startsWith(" " + Faults.MADE_UP + " "))));
  }

  static final class RefillFn extends DoFn<Long, KV<byte[], Long>> {
    private final byte[] key = new byte[1];

    @ProcessElement
    public void process(@Element Long number, OutputReceiver<KV<byte[], Long>> out) {
      key[0] = (byte) (number % 2);
      out.output(KV.of(key, number));
    }
  }

  /** Like a sink, which commits as its bundle ends. */
  static final class FinishFn extends DoFn<Long, Void> {
    private boolean hasRows;

    @ProcessElement
    public void process() {
      hasRows = true;
    }

    @StartBundle
    public void start() {
      hasRows = false;
    }

    @FinishBundle
    public void finish() {
      if (hasRows) {
        Collect.note("finished");
      }
    }
  }
}
