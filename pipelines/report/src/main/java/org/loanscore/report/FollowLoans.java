package org.loanscore.report;

import java.math.BigDecimal;
import java.time.YearMonth;
import java.util.List;
import java.util.SortedMap;
import java.util.stream.Stream;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.windowing.BoundedWindow;
import org.apache.beam.sdk.transforms.windowing.GlobalWindow;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollection;
import org.jspecify.annotations.Nullable;
import org.loanscore.history.MonthRows;
import org.loanscore.internal.codec.RecordCoder;
import org.loanscore.internal.deltalog.PublishedTable.DataFile;
import org.loanscore.internal.scoring.LoanState;
import org.loanscore.internal.totals.Subtotal;
import org.loanscore.internal.totals.Totals;

/**
 * Follows each loan through the months of loan_history, and counts what {@link MonthFigures} lays
 * out.
 */
final class FollowLoans extends PTransform<PBegin, PCollection<Subtotal>> {
  /**
   * A loan in one month.
   *
   * @param month its place among the months that are kept
   * @param kept only in the two months of the bridge
   */
  record Seen(int month, String status, long cents, String grade, Bridge.@Nullable Kept kept) {}

  /** What a status of none of Lending Club's kinds is counted as, so that junk makes few cells. */
  static final String OTHER_STATUS = Dimension.OTHERS;

  static final String NO_SCORE = "no score";

  private static final List<String> READ = List.of("loan_status", "balance", "loan_final_grade");

  private final List<YearMonth> months;
  private final transient List<List<DataFile>> files;

  FollowLoans(SortedMap<YearMonth, List<DataFile>> history) {
    this.months = List.copyOf(history.keySet());
    this.files = List.copyOf(history.values());
  }

  @Override
  public PCollection<Subtotal> expand(PBegin begin) {
    int bridgeFrom = months.size() - 2;
    List<String> columns = Stream.concat(READ.stream(), Bridge.COLUMNS.stream()).toList();
    return begin
        .apply(
            new MonthRows<>(
                files,
                columns,
                RecordCoder.of(Seen.class),
                (month, cells) -> seen(month, cells, month >= bridgeFrom)))
        .apply(GroupByKey.create())
        .apply("CountMoves", ParDo.of(new CountFn(months)))
        .setCoder(RecordCoder.of(Subtotal.class));
  }

  /** Without the prefix of loans outside the credit policy. */
  static String plainStatus(String status) {
    String prefix = LoanState.OUTSIDE_POLICY;
    if (LoanState.of(status) == LoanState.UNKNOWN) {
      return OTHER_STATUS;
    }
    return status.regionMatches(true, 0, prefix, 0, prefix.length())
        ? status.substring(prefix.length()).strip()
        : status;
  }

  /** Counts one loan's months. A loan rolls only between two consecutive calendar months. */
  static void count(Iterable<Seen> loan, List<YearMonth> months, Totals totals) {
    @Nullable Seen[] byMonth = new Seen[months.size()];
    loan.forEach(seen -> byMonth[seen.month()] = seen);
    Seen before = null;
    for (int i = 0; i < byMonth.length; i++) {
      Seen now = byMonth[i];
      if (now != null) {
        MonthFigures.add(totals, MonthFigures.STATUSES, now.cents(), i, now.status());
      }
      if (before == null && now != null && i > 0) {
        MonthFigures.add(totals, MonthFigures.APPEARED, now.cents(), i);
      } else if (before != null && now == null) {
        MonthFigures.add(totals, MonthFigures.VANISHED, before.cents(), i);
      } else if (before != null
          && now != null
          && months.get(i - 1).plusMonths(1).equals(months.get(i))) {
        MonthFigures.add(
            totals, MonthFigures.ROLLS, before.cents(), i, before.status(), now.status());
        MonthFigures.add(
            totals, MonthFigures.GRADES, before.cents(), i, before.grade(), now.grade());
      }
      before = now;
    }
    int last = months.size() - 1;
    if (months.get(last - 1).plusMonths(1).equals(months.get(last))) {
      Bridge.count(kept(byMonth[last - 1]), kept(byMonth[last]), totals);
    }
  }

  private static Bridge.@Nullable Kept kept(@Nullable Seen loan) {
    return loan == null ? null : loan.kept();
  }

  private static Seen seen(int month, List<String> cells, boolean inBridge) {
    String balance = cells.get(1);
    return new Seen(
        month,
        plainStatus(cells.get(0)),
        balance.isEmpty() ? 0 : new BigDecimal(balance).movePointRight(2).longValue(),
        cells.get(2).isEmpty() ? NO_SCORE : cells.get(2),
        inBridge
            ? Bridge.read(cells.get(0), balance, cells.subList(READ.size(), cells.size()))
            : null);
  }

  private static final class CountFn extends DoFn<KV<String, Iterable<Seen>>, Subtotal> {
    private final List<YearMonth> months;
    private final Totals totals = new Totals();

    CountFn(List<YearMonth> months) {
      this.months = months;
    }

    @ProcessElement
    public void process(@Element KV<String, Iterable<Seen>> loan) {
      count(loan.getValue(), months, totals);
    }

    @FinishBundle
    public void finish(FinishBundleContext context) {
      for (Subtotal count : totals.take()) {
        context.output(count, BoundedWindow.TIMESTAMP_MIN_VALUE, GlobalWindow.INSTANCE);
      }
    }
  }
}
