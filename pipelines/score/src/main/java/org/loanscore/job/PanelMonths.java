package org.loanscore.job;

import static java.util.Objects.requireNonNull;

import java.util.Map;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.DoFn.OutputReceiver;
import org.apache.beam.sdk.transforms.Filter;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.Max;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.Values;
import org.apache.beam.sdk.transforms.WithKeys;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.apache.beam.sdk.values.PCollectionView;
import org.apache.beam.sdk.values.PValue;
import org.apache.beam.sdk.values.TupleTag;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.loanscore.internal.codec.RecordCoder;
import org.loanscore.internal.tables.LoanMonth;
import org.loanscore.records.LoanRow;

/** All months of a panel: the loans' latest rows and their earlier ones, a month at a time. */
final class PanelMonths extends PTransform<PCollection<LoanMonth>, PCollection<LoanMonth>> {
  /** Of the input; a month's share of that is what one task sorts out and one file holds. */
  private static final long BYTES_PER_SHARD = 256 << 20;

  private final transient PCollection<LoanRow> earlier;
  private final int shards;

  PanelMonths(PCollection<LoanRow> earlier, long inputBytes) {
    this.earlier = earlier;
    this.shards = (int) (1 + inputBytes / BYTES_PER_SHARD);
  }

  @Override
  public Map<TupleTag<?>, PValue> getAdditionalInputs() {
    return Map.of(new TupleTag<>("Earlier"), earlier);
  }

  @Override
  public PCollection<LoanMonth> expand(PCollection<LoanMonth> latest) {
    Coder<LoanMonth> coder = RecordCoder.of(LoanMonth.class);
    PCollectionView<Long> lastDay =
        latest
            .apply(
                "Days",
                MapElements.into(TypeDescriptors.longs()).via(loan -> loan.asOf().toEpochDay()))
            .apply(Max.longsGlobally().asSingletonView());
    int parts = shards;
    return PCollectionList.of(
            latest
                .apply(ParDo.of(new ReservesOfLastMonthFn()).withSideInput("lastDay", lastDay))
                .setCoder(coder))
        .and(
            earlier
                .apply(Filter.by(LoansOfMonth::isOnTheBook))
                .apply(
                    "Unscored",
                    MapElements.into(TypeDescriptor.of(LoanMonth.class)).via(PanelMonths::unscored))
                .setCoder(coder))
        .apply(Flatten.pCollections())
        .apply(
            WithKeys.of(
                    (LoanMonth loan) ->
                        loan.asOf() + " " + Math.floorMod(loan.loanId().hashCode(), parts))
                .withKeyType(TypeDescriptors.strings()))
        .apply(GroupByKey.create())
        .apply(Values.create())
        .apply(Flatten.iterables())
        .setCoder(coder);
  }

  private static LoanMonth unscored(LoanRow row) {
    LoansOfMonth.Standing loan = LoansOfMonth.Standing.of(row);
    return new LoanMonth(
        requireNonNull(loan.asOf()),
        row.loanId(),
        loan.status(),
        loan.balance(),
        null,
        null,
        null,
        null,
        loan.extras());
  }

  /** An earlier month with the reserves of a few loans would pass for one that was estimated. */
  private static final class ReservesOfLastMonthFn extends DoFn<LoanMonth, LoanMonth> {
    @ProcessElement
    public void process(
        @Element LoanMonth loan,
        @SideInput("lastDay") Long lastDay,
        OutputReceiver<LoanMonth> out) {
      out.output(
          new LoanMonth(
              loan.asOf(),
              loan.loanId(),
              loan.loanStatus(),
              loan.balance(),
              loan.loanScore(),
              loan.loanFinalGrade(),
              loan.policy(),
              loan.asOf().toEpochDay() == lastDay ? loan.reserve() : null,
              loan.extras()));
    }
  }
}
