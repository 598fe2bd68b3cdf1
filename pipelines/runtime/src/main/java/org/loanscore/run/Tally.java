package org.loanscore.run;

import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.util.HashMap;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Predicate;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.windowing.BoundedWindow;
import org.apache.beam.sdk.transforms.windowing.GlobalWindow;
import org.apache.beam.sdk.values.PCollection;
import org.loanscore.internal.codec.RecordCoder;
import org.loanscore.internal.totals.Subtotal;
import org.loanscore.internal.totals.Totals;

/** Counts loans by a key, and keeps the first few ids of each key for a message. */
public final class Tally<T> extends PTransform<PCollection<T>, PCollection<Subtotal>> {
  private static final int EXAMPLES = 3;
  private static final String SEPARATOR = "\0";

  /** Gives an element's key and loan id to the consumer, as often as it is to be counted. */
  public interface Keys<T> extends Serializable {
    void of(T element, BiConsumer<String, String> keyAndLoanId);
  }

  private final String what;
  private final Keys<T> keys;

  public Tally(String what, Keys<T> keys) {
    this.what = what;
    this.keys = keys;
  }

  /** Such as {@code 17, 23, 40}: the first ids that were counted under any of these keys. */
  public static String examples(Totals counts, String what, Predicate<String> keys) {
    return counts.byKey(what + SEPARATOR).keySet().stream()
        .map(example -> example.split(SEPARATOR, 2))
        .filter(example -> keys.test(example[0]))
        .map(example -> example[1])
        .sorted()
        .distinct()
        .limit(EXAMPLES)
        .collect(joining(", "));
  }

  @Override
  public PCollection<Subtotal> expand(PCollection<T> elements) {
    return elements
        .apply(ParDo.of(new TallyFn<>(what, keys)))
        .setCoder(RecordCoder.of(Subtotal.class));
  }

  private static final class TallyFn<T> extends DoFn<T, Subtotal> {
    private final String what;
    private final Keys<T> keys;
    private final Totals totals = new Totals();
    private final Map<String, NavigableSet<String>> firstIds = new HashMap<>();

    TallyFn(String what, Keys<T> keys) {
      this.what = what;
      this.keys = keys;
    }

    @ProcessElement
    public void process(@Element T element) {
      keys.of(element, this::add);
    }

    private void add(String key, String loanId) {
      totals.add(what, key, 1);
      NavigableSet<String> ids = firstIds.computeIfAbsent(key, any -> new TreeSet<>());
      if ((ids.size() < EXAMPLES || loanId.compareTo(ids.last()) < 0)
          && ids.add(loanId)
          && ids.size() > EXAMPLES) {
        ids.pollLast();
      }
    }

    @FinishBundle
    public void finish(FinishBundleContext context) {
      firstIds.forEach(
          (key, ids) -> ids.forEach(id -> totals.add(what + SEPARATOR, key + SEPARATOR + id, 1)));
      firstIds.clear();
      for (Subtotal count : totals.take()) {
        context.output(count, BoundedWindow.TIMESTAMP_MIN_VALUE, GlobalWindow.INSTANCE);
      }
    }
  }
}
