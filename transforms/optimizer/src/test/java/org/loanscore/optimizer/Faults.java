package org.loanscore.optimizer;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.CoderException;
import org.apache.beam.sdk.coders.CustomCoder;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.VarLongCoder;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.DoFn.OutputReceiver;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.WithKeys;
import org.apache.beam.sdk.transforms.windowing.GlobalWindow;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.TimestampedValue;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.joda.time.Instant;

/** Steps and coders that throw at one number, and steps that catch all that they can. */
final class Faults {
  static final String PLANNED = "as planned";

  /** What a step gives in place of a number that it caught a failure for. */
  static final long MADE_UP = -1;

  private Faults() {}

  static final class ThrowFn extends DoFn<Long, Long> {
    private final long bad;

    ThrowFn(long bad) {
      this.bad = bad;
    }

    @ProcessElement
    public void process(@Element Long number, OutputReceiver<Long> out) {
      if (number == bad) {
        throw new IllegalStateException(PLANNED);
      }
      out.output(number);
    }
  }

  /** Passes even numbers on at once, and odd ones as its bundle ends. */
  static final class CatchFn extends DoFn<Long, Long> {
    private final List<TimestampedValue<Long>> held = new ArrayList<>();

    @ProcessElement
    public void process(@Element Long number, @Timestamp Instant time, OutputReceiver<Long> out) {
      if (number % 2 == 0) {
        giveOrMakeUp(number, out::output);
      } else {
        held.add(TimestampedValue.of(number, time));
      }
    }

    @FinishBundle
    public void finish(FinishBundleContext context) {
      for (TimestampedValue<Long> each : held) {
        giveOrMakeUp(
            each.getValue(), n -> context.output(n, each.getTimestamp(), GlobalWindow.INSTANCE));
      }
      held.clear();
    }
  }

  /** Of the plain kind that is called directly. */
  static final class CatchAtOnceFn extends DoFn<Long, Long> {
    @ProcessElement
    public void process(@Element Long number, OutputReceiver<Long> out) {
      giveOrMakeUp(number, out::output);
    }
  }

  /** Gives each group's values, as far as they can be read. */
  static final class CatchReadingFn extends DoFn<KV<Long, Iterable<Long>>, Long> {
    @ProcessElement
    public void process(@Element KV<Long, Iterable<Long>> group, OutputReceiver<Long> out) {
      try {
        group.getValue().forEach(out::output);
      } catch (RuntimeException e) {
        out.output(MADE_UP);
      }
    }
  }

  private static void giveOrMakeUp(long number, Consumer<Long> out) {
    try {
      out.accept(number);
    } catch (RuntimeException | Error e) {
      out.accept(MADE_UP);
    }
  }

  /** Fails after the number's bytes, either as it writes or as it reads them. */
  static final class FailingCoder extends CustomCoder<Long> {
    private final long bad;
    private final boolean writing;

    FailingCoder(long bad, boolean writing) {
      this.bad = bad;
      this.writing = writing;
    }

    @Override
    public void encode(Long number, OutputStream out) throws IOException {
      VarLongCoder.of().encode(number, out);
      if (writing && number == bad) {
        throw new CoderException(PLANNED);
      }
    }

    @Override
    public Long decode(InputStream in) throws IOException {
      long number = VarLongCoder.of().decode(in);
      if (number == bad) {
        throw new CoderException(PLANNED);
      }
      return number;
    }
  }

  /** The numbers after a shuffle that has them in this coder. */
  static PCollection<Long> shuffled(PCollection<Long> numbers, Coder<Long> coder) {
    return numbers
        .apply(WithKeys.of((Long n) -> n % 3).withKeyType(TypeDescriptors.longs()))
        .setCoder(KvCoder.of(VarLongCoder.of(), coder))
        .apply(GroupByKey.create())
        .apply(ParDo.of(new CatchReadingFn()))
        .setCoder(VarLongCoder.of());
  }

  /** What a pipeline collects, sorted; or nothing if it fails as planned. */
  static Optional<List<String>> outcome(Pipeline pipeline) {
    try {
      return Optional.of(Collect.run(pipeline).stream().sorted().toList());
    } catch (RuntimeException failure) {
      for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
        if (String.valueOf(cause.getMessage()).contains(PLANNED)) {
          return Optional.empty();
        }
      }
      throw failure;
    }
  }
}
