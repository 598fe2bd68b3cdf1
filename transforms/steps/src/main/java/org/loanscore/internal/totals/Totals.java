package org.loanscore.internal.totals;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.beam.sdk.transforms.Combine;
import org.jspecify.annotations.Nullable;

/** Adds up {@link Subtotal}s. */
public final class Totals implements Serializable {
  private final Map<String, Map<String, long[]>> totals = new HashMap<>();

  public static Totals of(Iterable<Subtotal> parts) {
    Totals totals = new Totals();
    parts.forEach(totals::add);
    return totals;
  }

  public void add(String what, String key, long count) {
    totals.computeIfAbsent(what, w -> new HashMap<>()).computeIfAbsent(key, k -> new long[1])[0] +=
        count;
  }

  public void add(Subtotal count) {
    add(count.what(), count.key(), count.count());
  }

  /** The totals of one measure, by key. */
  public SortedMap<String, Long> byKey(String what) {
    SortedMap<String, Long> sorted = new TreeMap<>();
    totals.getOrDefault(what, Map.of()).forEach((key, total) -> sorted.put(key, total[0]));
    return sorted;
  }

  public long total(String what, String key) {
    long[] total = totals.getOrDefault(what, Map.of()).get(key);
    return total == null ? 0 : total[0];
  }

  public long total(String what) {
    long sum = 0;
    for (long[] total : totals.getOrDefault(what, Map.of()).values()) {
      sum += total[0];
    }
    return sum;
  }

  public List<Subtotal> counts() {
    List<Subtotal> counts = new ArrayList<>();
    for (String what : totals.keySet()) {
      byKey(what).forEach((key, total) -> counts.add(new Subtotal(what, key, total)));
    }
    return counts;
  }

  /** Returns the totals, and starts again. */
  public List<Subtotal> take() {
    List<Subtotal> counts = counts();
    totals.clear();
    return counts;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Totals counter
        && Set.copyOf(counts()).equals(Set.copyOf(counter.counts()));
  }

  @Override
  public int hashCode() {
    return Set.copyOf(counts()).hashCode();
  }

  /** Adds up a whole PCollection under one key, so that one attempt of each task is counted. */
  public static Combine.Globally<Subtotal, Totals> sum() {
    return Combine.globally(
        new SumFn<Subtotal, Totals>(
            Totals.class,
            Totals::new,
            Totals::add,
            (sum, part) -> part.counts().forEach(sum::add)));
  }
}
