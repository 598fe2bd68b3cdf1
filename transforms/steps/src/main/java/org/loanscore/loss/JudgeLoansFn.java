package org.loanscore.loss;

import java.util.List;
import org.apache.beam.sdk.metrics.Counter;
import org.apache.beam.sdk.metrics.Metrics;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.windowing.BoundedWindow;
import org.apache.beam.sdk.transforms.windowing.GlobalWindow;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.TupleTag;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.losses.Account;
import org.loanscore.internal.losses.Appraisal;
import org.loanscore.internal.losses.JudgedLoan;
import org.loanscore.internal.losses.LossSums;
import org.loanscore.records.LoanLoss;

/** Judges each loan by the whole book's history, and sums each bundle's loans into their groups. */
final class JudgeLoansFn extends DoFn<Account, LoanLoss> {
  static final TupleTag<LoanLoss> LOANS = new TupleTag<>("Loans");
  static final TupleTag<LossSums> SUMS = new TupleTag<>("Sums");
  static final TupleTag<KV<String, JudgedLoan>> RESERVES = new TupleTag<>("Reserves");

  private final Counter loans = Metrics.counter(MeasureLosses.class, "loans");
  private final Appraiser appraiser;
  private final boolean givesReserves;
  private final List<String> extras;

  /** There is one book, in the global window, so its forecasts are fitted once. */
  private transient @Nullable Appraisal appraisal;

  private LossSums sums = new LossSums();

  JudgeLoansFn(Appraiser appraiser, boolean givesReserves, List<String> extras) {
    this.extras = extras;
    this.appraiser = appraiser;
    this.givesReserves = givesReserves;
  }

  @StartBundle
  public void start() {
    sums = new LossSums();
  }

  @ProcessElement
  public void process(@Element Account loan, ProcessContext context) {
    if (appraisal == null) {
      appraisal = appraiser.in(context);
    }
    LoanLoss judged = appraisal.judge(loan, sums, extras);
    context.output(judged);
    if (givesReserves) {
      JudgedLoan kept =
          new JudgedLoan(
              loan.status(), judged.balance(), judged.extras(), appraisal.reserve(loan, judged));
      context.output(RESERVES, KV.of(loan.loanId(), kept));
    }
    loans.inc();
  }

  @FinishBundle
  public void finish(FinishBundleContext context) {
    context.output(SUMS, sums, BoundedWindow.TIMESTAMP_MIN_VALUE, GlobalWindow.INSTANCE);
  }
}
