package org.loanscore.job;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Iterator;
import java.util.Map;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.DoFn.OutputReceiver;
import org.apache.beam.sdk.transforms.Filter;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.apache.beam.sdk.transforms.display.DisplayData;
import org.apache.beam.sdk.transforms.join.CoGbkResult;
import org.apache.beam.sdk.transforms.join.CoGroupByKey;
import org.apache.beam.sdk.transforms.join.KeyedPCollectionTuple;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PValue;
import org.apache.beam.sdk.values.TupleTag;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.RecordCoder;
import org.loanscore.internal.losses.JudgedLoan;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.internal.scoring.LoanState;
import org.loanscore.internal.tables.LoanMonth;
import org.loanscore.internal.values.ExtraValues;
import org.loanscore.internal.values.Payments;
import org.loanscore.records.LoanRow;
import org.loanscore.records.LoanScore;
import org.loanscore.records.SourceColumn;

/**
 * One month of loan_history: each loan that has a status and is not in conflict, with its balance
 * and any score. A loan that cannot be scored is still on the book, so it starts from the rows.
 */
final class LoansOfMonth extends PTransform<PCollection<LoanRow>, PCollection<LoanMonth>> {
  private static final TupleTag<Standing> STANDINGS = new TupleTag<>("Standings");
  private static final TupleTag<Grade> GRADES = new TupleTag<>("Grades");
  private static final TupleTag<JudgedLoan> RESERVES = new TupleTag<>("Reserves");
  private static final BigDecimal NOTHING = new BigDecimal("0.00");

  private final transient PCollection<LoanScore> scores;
  private final transient @Nullable PCollection<KV<String, JudgedLoan>> reserves;
  private final YearMonth month;
  private final @Nullable String policy;

  record Standing(String status, @Nullable BigDecimal balance, Map<String, String> extras) {
    static Standing of(LoanRow row) {
      return new Standing(
          requireNonNull(row.text(SourceColumn.LOAN_STATUS)),
          LoansOfMonth.balance(row),
          row.extras());
    }

    /** The first day of its month in a panel; else null. */
    @Nullable LocalDate asOf() {
      String day = extras.get(Extra.AS_OF);
      return day == null ? null : ExtraValues.date(day).withDayOfMonth(1);
    }
  }

  record Grade(String grade, BigDecimal score) {}

  LoansOfMonth(
      PCollection<LoanScore> scores,
      @Nullable PCollection<KV<String, JudgedLoan>> reserves,
      YearMonth month,
      @Nullable String policy) {
    this.scores = scores;
    this.reserves = reserves;
    this.month = month;
    this.policy = policy;
  }

  static boolean isOnTheBook(LoanRow row) {
    return row.has(SourceColumn.LOAN_STATUS) && !row.isInConflict();
  }

  /** What is still owed; null for an open loan whose amounts are missing or not to be trusted. */
  static @Nullable BigDecimal balance(LoanRow row) {
    if (LoanState.of(requireNonNull(row.text(SourceColumn.LOAN_STATUS))).isClosed()) {
      return NOTHING;
    }
    BigDecimal funded = row.number(SourceColumn.FUNDED_AMNT);
    BigDecimal repaid = row.number(SourceColumn.TOTAL_REC_PRNCP);
    if (funded == null
        || funded.signum() <= 0
        || repaid == null
        || Payments.isNegative(repaid)
        || row.isRejected()) {
      return null;
    }
    return cents(funded).subtract(cents(repaid)).max(NOTHING);
  }

  private static BigDecimal cents(BigDecimal dollars) {
    return dollars.setScale(2, RoundingMode.HALF_UP);
  }

  @Override
  public Map<TupleTag<?>, PValue> getAdditionalInputs() {
    return reserves == null ? Map.of(GRADES, scores) : Map.of(GRADES, scores, RESERVES, reserves);
  }

  @Override
  public PCollection<LoanMonth> expand(PCollection<LoanRow> distinct) {
    PCollection<LoanRow> loans = distinct.apply("OnTheBook", Filter.by(LoansOfMonth::isOnTheBook));
    return KeyedPCollectionTuple.of(
            STANDINGS, keyed(loans, Standing.class, row -> KV.of(row.loanId(), Standing.of(row))))
        .and(
            GRADES,
            keyed(
                scores,
                Grade.class,
                score ->
                    KV.of(score.loanId(), new Grade(score.loanFinalGrade(), score.loanScore()))))
        .and(RESERVES, reserves != null ? reserves : noReserves(loans.getPipeline()))
        .apply(CoGroupByKey.create())
        .apply(ParDo.of(new AssembleFn(month.atDay(1), policy)))
        .setCoder(RecordCoder.of(LoanMonth.class));
  }

  private static PCollection<KV<String, JudgedLoan>> noReserves(Pipeline pipeline) {
    return pipeline.apply(
        "NoReserves",
        Create.empty(KvCoder.of(StringUtf8Coder.of(), RecordCoder.of(JudgedLoan.class))));
  }

  private static <T, V extends Record> PCollection<KV<String, V>> keyed(
      PCollection<T> rows, Class<V> value, SerializableFunction<T, KV<String, V>> part) {
    Coder<KV<String, V>> coder = KvCoder.of(StringUtf8Coder.of(), RecordCoder.of(value));
    return rows.apply(
            "Key" + value.getSimpleName(),
            MapElements.into(coder.getEncodedTypeDescriptor()).via(part))
        .setCoder(coder);
  }

  @Override
  public void populateDisplayData(DisplayData.Builder builder) {
    builder.add(DisplayData.item("asOf", month.toString()).withLabel("Month"));
  }

  private static final class AssembleFn extends DoFn<KV<String, CoGbkResult>, LoanMonth> {
    private final LocalDate asOf;
    private final @Nullable String policy;

    AssembleFn(LocalDate asOf, @Nullable String policy) {
      this.asOf = asOf;
      this.policy = policy;
    }

    @ProcessElement
    public void process(@Element KV<String, CoGbkResult> id, OutputReceiver<LoanMonth> out) {
      Iterator<Grade> grades = id.getValue().getAll(GRADES).iterator();
      Iterator<JudgedLoan> losses = id.getValue().getAll(RESERVES).iterator();
      LocalDate latest = LocalDate.MIN;
      JudgedLoan judged = losses.hasNext() ? losses.next() : null;
      // Only rows without an id of their own can share one and not be in conflict.
      for (Standing loan : id.getValue().getAll(STANDINGS)) {
        latest = monthOf(loan);
        out.output(row(id.getKey(), loan, grades.hasNext() ? grades.next() : null, judged));
      }
      // The losses read fewer columns, so they may have a row that the scores could not read.
      if (judged != null) {
        Standing loan = new Standing(judged.status(), judged.balance(), judged.extras());
        if (monthOf(loan).isAfter(latest)) {
          out.output(row(id.getKey(), loan, null, judged));
        }
      }
    }

    private LocalDate monthOf(Standing loan) {
      return requireNonNullElse(loan.asOf(), asOf);
    }

    private LoanMonth row(
        String id, Standing loan, @Nullable Grade grade, @Nullable JudgedLoan judged) {
      return new LoanMonth(
          monthOf(loan),
          id,
          loan.status(),
          loan.balance(),
          grade == null ? null : grade.score(),
          grade == null ? null : grade.grade(),
          policy,
          judged == null ? null : judged.reserve(),
          loan.extras());
    }
  }
}
