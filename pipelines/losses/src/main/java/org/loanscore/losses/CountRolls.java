package org.loanscore.losses;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.time.YearMonth;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.windowing.BoundedWindow;
import org.apache.beam.sdk.transforms.windowing.GlobalWindow;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollectionView;
import org.jspecify.annotations.Nullable;
import org.loanscore.history.History;
import org.loanscore.history.MonthRows;
import org.loanscore.internal.codec.RecordCoder;
import org.loanscore.internal.deltalog.PublishedTable.DataFile;
import org.loanscore.internal.losses.Cures;
import org.loanscore.internal.totals.Subtotal;
import org.loanscore.internal.totals.Totals;

/** Counts how late loans moved between the latest kept months, for {@link Cures}. */
final class CountRolls extends PTransform<PBegin, PCollectionView<Totals>> {
  /** A loan's status in one month, which is given by its place. */
  record Status(int month, String name) {}

  private final transient SortedMap<YearMonth, List<DataFile>> months;

  private CountRolls(SortedMap<YearMonth, List<DataFile>> months) {
    this.months = months;
  }

  /**
   * Empty if the history has too few months to measure anything.
   *
   * @param asOf null while it is not known; it is then the latest kept month, or a later one
   */
  static Optional<CountRolls> before(@Nullable YearMonth asOf, History history) throws IOException {
    SortedMap<YearMonth, List<DataFile>> months = history.files();
    if (!months.isEmpty()) {
      YearMonth from = requireNonNullElse(asOf, months.lastKey()).minusMonths(Cures.WINDOW);
      months = asOf == null ? months.tailMap(from) : months.subMap(from, asOf);
    }
    return months.size() > Cures.MIN_STEPS ? Optional.of(new CountRolls(months)) : Optional.empty();
  }

  @Override
  public PCollectionView<Totals> expand(PBegin begin) {
    return begin
        .apply(
            new MonthRows<>(
                List.copyOf(months.values()),
                List.of("loan_status"),
                RecordCoder.of(Status.class),
                (month, cells) -> new Status(month, cells.get(0))))
        .apply(GroupByKey.create())
        .apply("Count", ParDo.of(new CountFn(List.copyOf(months.keySet()))))
        .setCoder(RecordCoder.of(Subtotal.class))
        .apply(Totals.sum().asSingletonView());
  }

  private static final class CountFn extends DoFn<KV<String, Iterable<Status>>, Subtotal> {
    private final List<YearMonth> months;
    private final Totals rolls = new Totals();

    CountFn(List<YearMonth> months) {
      this.months = months;
    }

    @ProcessElement
    public void process(@Element KV<String, Iterable<Status>> loan) {
      Map<YearMonth, String> statuses = new HashMap<>();
      loan.getValue().forEach(status -> statuses.put(months.get(status.month()), status.name()));
      statuses.forEach(
          (month, status) -> {
            String before = statuses.get(month.minusMonths(1));
            if (before != null) {
              Cures.count(rolls, month, before, status);
            }
          });
    }

    @FinishBundle
    public void finish(FinishBundleContext context) {
      for (Subtotal count : rolls.take()) {
        context.output(count, BoundedWindow.TIMESTAMP_MIN_VALUE, GlobalWindow.INSTANCE);
      }
    }
  }
}
