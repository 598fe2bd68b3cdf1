package org.loanscore.loss;

import java.time.YearMonth;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.SerializableCoder;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.transforms.Combine;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.Filter;
import org.apache.beam.sdk.transforms.FlatMapElements;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.display.DisplayData;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.apache.beam.sdk.values.PCollectionTuple;
import org.apache.beam.sdk.values.PCollectionView;
import org.apache.beam.sdk.values.TupleTagList;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.jspecify.annotations.Nullable;
import org.loanscore.identity.DropDuplicates;
import org.loanscore.internal.codec.RecordCoder;
import org.loanscore.internal.groups.NameLargestGroups;
import org.loanscore.internal.losses.Account;
import org.loanscore.internal.losses.Book;
import org.loanscore.internal.losses.Cures;
import org.loanscore.internal.losses.JudgedLoan;
import org.loanscore.internal.losses.LoanMoney;
import org.loanscore.internal.losses.LossFigures;
import org.loanscore.internal.losses.LossSums;
import org.loanscore.internal.losses.Scenario;
import org.loanscore.internal.steps.SeveralOutputs;
import org.loanscore.internal.steps.SideOutput;
import org.loanscore.internal.totals.SumFn;
import org.loanscore.internal.totals.Totals;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.BadRecord;
import org.loanscore.records.Checked;
import org.loanscore.records.LoanLoss;
import org.loanscore.records.LoanRow;
import org.loanscore.records.LossGroup;
import org.loanscore.records.Outcome;
import org.loanscore.records.SourceColumn;

/**
 * Measures what each loan and each group of loans lost and earned, and estimates from the same
 * loans' history what the open ones will still lose.
 *
 * <p>Each row becomes one {@link LoanLoss} or one {@link BadRecord}: a further copy of a row is a
 * {@link Outcome#DUPLICATE}, different rows with one id are each a {@link
 * Outcome#CONFLICTING_LOAN_ID}, and a row that lacks a needed value or was issued after the as-of
 * month is an {@link Outcome#INVALID_LOAN}. One with receipts below -1 dollar is an {@link
 * Outcome#INVALID_REPAYMENT}.
 *
 * <p>The input must be bounded and in the global window, and need not be hashed. Memory follows the
 * months that the loans span, not their number.
 *
 * <pre>{@code
 * MeasureLosses.Result losses =
 *     pipeline
 *         .apply(
 *             ReadLoanFiles.from("loans.csv")
 *                 .withColumns(MeasureLosses.requiredColumns(), MeasureLosses.optionalColumns()))
 *         .rows()
 *         .apply(MeasureLosses.create());
 * }</pre>
 */
public final class MeasureLosses extends PTransform<PCollection<LoanRow>, MeasureLosses.Result> {
  private static final int MAX_CHARGE_OFF_LAG = 24;

  /** The columns that the figures come from. */
  static final Set<SourceColumn> USED = usedColumns();

  private final @Nullable YearMonth asOf;
  private final int chargeOffLag;

  private final List<Scenario> scenarios;
  private final transient @Nullable PCollectionView<Totals> rolls;
  private final boolean givesReserves;
  private final List<String> groups;

  private MeasureLosses(
      @Nullable YearMonth asOf,
      int chargeOffLag,
      List<Scenario> scenarios,
      @Nullable PCollectionView<Totals> rolls,
      boolean givesReserves,
      List<String> groups) {
    this.groups = groups;
    this.asOf = asOf;
    this.chargeOffLag = chargeOffLag;
    this.scenarios = scenarios;
    this.rolls = rolls;
    this.givesReserves = givesReserves;
  }

  public static MeasureLosses create() {
    return new MeasureLosses(null, LoanMoney.CHARGE_OFF_LAG, List.of(), null, false, List.of());
  }

  /** The month of the download. Default: the latest month of any issue or payment. */
  public MeasureLosses withAsOf(YearMonth month) {
    return new MeasureLosses(month, chargeOffLag, scenarios, rolls, givesReserves, groups);
  }

  /**
   * Months from a loan's last payment to its charge-off, for which a file has no date. Default: 5.
   *
   * @throws UnusableInputException unless it is from 0 to 24
   */
  public MeasureLosses withChargeOffLag(int months) {
    if (months < 0 || months > MAX_CHARGE_OFF_LAG) {
      throw new UnusableInputException(
          "The charge-off lag must be from 0 to %d months, not %d."
              .formatted(MAX_CHARGE_OFF_LAG, months));
    }
    return new MeasureLosses(asOf, months, scenarios, rolls, givesReserves, groups);
  }

  /**
   * Also groups the loans by each of these extra columns of a mapping: the 20 commonest values, and
   * the rest. Name {@code grade} or {@code purpose} to keep a lender's own values of those.
   */
  public MeasureLosses withGroupsBy(List<String> columns) {
    return new MeasureLosses(
        asOf, chargeOffLag, scenarios, rolls, givesReserves, columns.stream().distinct().toList());
  }

  /** Has the figures give the expected loss in each of these too. */
  @Internal
  public MeasureLosses withScenarios(List<Scenario> all) {
    return new MeasureLosses(asOf, chargeOffLag, List.copyOf(all), rolls, givesReserves, groups);
  }

  /** Measures how many late loans catch up, from what {@link Cures#count} counted. */
  @Internal
  public MeasureLosses withRolls(PCollectionView<Totals> counted) {
    return new MeasureLosses(asOf, chargeOffLag, scenarios, counted, givesReserves, groups);
  }

  /** Fills {@link Result#reserves}. */
  @Internal
  public MeasureLosses withReserves() {
    return new MeasureLosses(asOf, chargeOffLag, scenarios, rolls, true, groups);
  }

  /** The columns that a file must have. */
  public static Set<SourceColumn> requiredColumns() {
    Set<SourceColumn> columns = EnumSet.copyOf(Account.NEEDED);
    columns.add(SourceColumn.LAST_PYMNT_D);
    return columns;
  }

  /**
   * The columns to read where a file has them. They include the score job's, which tell one loan
   * from another, and give a row without an id the one that it has in that job's tables.
   */
  public static Set<SourceColumn> optionalColumns() {
    Set<SourceColumn> columns = usedColumns();
    columns.addAll(SourceColumn.required());
    columns.addAll(SourceColumn.optional());
    columns.removeAll(requiredColumns());
    return columns;
  }

  /** Those of the {@link #optionalColumns} that no figure comes from. */
  @Internal
  public static Set<SourceColumn> unusedColumns() {
    Set<SourceColumn> columns = optionalColumns();
    columns.removeAll(USED);
    columns.remove(SourceColumn.ID);
    return columns;
  }

  private static Set<SourceColumn> usedColumns() {
    Set<SourceColumn> columns = requiredColumns();
    columns.addAll(LoanMoney.OPTIONAL);
    columns.addAll(List.of(SourceColumn.GRADE, SourceColumn.PURPOSE));
    return columns;
  }

  @Override
  public Result expand(PCollection<LoanRow> rows) {
    Checked<LoanRow> distinct = rows.apply(DropDuplicates.create());
    Result measured = distinct.output().apply("Measure", ofDistinctRows());
    // A row in conflict is reported where it is left out.
    PCollection<BadRecord> copies =
        distinct.badRecords().apply("Copies", Filter.by(bad -> bad.reason() == Outcome.DUPLICATE));
    return measured.withBadRecords(
        PCollectionList.of(copies)
            .and(measured.badRecords())
            .apply("AllBadRecords", Flatten.pCollections()));
  }

  /** The same transform, for rows that have been through {@link DropDuplicates}. */
  @Internal
  public PTransform<PCollection<LoanRow>, Result> ofDistinctRows() {
    return new PTransform<>("MeasureLosses") {
      @Override
      public Result expand(PCollection<LoanRow> distinct) {
        return measure(distinct);
      }
    };
  }

  private Result measure(PCollection<LoanRow> distinct) {
    PCollection<LoanRow> rows =
        groups.isEmpty() ? distinct : distinct.apply(new NameLargestGroups(groups));
    List<String> extras =
        groups.stream().filter(name -> !List.of("grade", "purpose").contains(name)).toList();
    PCollectionTuple checked =
        rows.apply(
            "ToAccounts",
            ParDo.of(new ToAccountFn(asOf, chargeOffLag))
                .withOutputTags(ToAccountFn.ACCOUNTS, TupleTagList.of(ToAccountFn.BAD)));
    PCollection<Account> accounts =
        checked.get(ToAccountFn.ACCOUNTS).setCoder(RecordCoder.of(Account.class));
    PCollectionView<Book> book =
        accounts.apply("SumBook", Combine.globally(sumBook(chargeOffLag)).asSingletonView());
    Appraiser appraiser = new Appraiser(book, rolls, asOf, chargeOffLag, scenarios);
    PCollectionTuple judged =
        accounts.apply(
            "JudgeLoans",
            ParDo.of(new JudgeLoansFn(appraiser, givesReserves, extras))
                .withSideInputs(appraiser.sideInputs())
                .withOutputTags(
                    JudgeLoansFn.LOANS,
                    TupleTagList.of(JudgeLoansFn.SUMS).and(JudgeLoansFn.RESERVES)));
    PCollection<LossFigures> figures =
        judged
            .get(JudgeLoansFn.SUMS)
            .setCoder(SerializableCoder.of(LossSums.class))
            .apply("MergeSums", Combine.globally(mergeSums()))
            .apply(
                "Figures",
                ParDo.of(new FiguresFn(appraiser)).withSideInputs(appraiser.sideInputs()))
            .setCoder(SerializableCoder.of(LossFigures.class));
    return new Result(
        SideOutput.of(judged, JudgeLoansFn.LOANS, RecordCoder.of(LoanLoss.class)),
        figures
            .apply(
                "Groups",
                FlatMapElements.into(TypeDescriptor.of(LossGroup.class))
                    .via((LossFigures each) -> each.groups()))
            .setCoder(RecordCoder.of(LossGroup.class)),
        SideOutput.of(checked, ToAccountFn.BAD, RecordCoder.of(BadRecord.class)),
        figures,
        SideOutput.of(
            judged,
            JudgeLoansFn.RESERVES,
            KvCoder.of(StringUtf8Coder.of(), RecordCoder.of(JudgedLoan.class))));
  }

  @Override
  public void populateDisplayData(DisplayData.Builder builder) {
    builder
        .addIfNotNull(DisplayData.item("asOf", asOf == null ? null : asOf.toString()))
        .add(DisplayData.item("chargeOffLag", chargeOffLag));
  }

  private static SumFn<Account, Book> sumBook(int chargeOffLag) {
    return new SumFn<>(
        Book.class, Book::new, (book, loan) -> book.add(loan, chargeOffLag), Book::addAll);
  }

  private static SumFn<LossSums, LossSums> mergeSums() {
    return new SumFn<>(LossSums.class, LossSums::new, LossSums::addAll, LossSums::addAll);
  }

  private static final class FiguresFn extends DoFn<LossSums, LossFigures> {
    private final Appraiser appraiser;

    FiguresFn(Appraiser appraiser) {
      this.appraiser = appraiser;
    }

    @ProcessElement
    public void process(@Element LossSums sums, ProcessContext context) {
      if (!context.sideInput(appraiser.book()).isEmpty()) {
        context.output(appraiser.in(context).figures(sums));
      }
    }
  }

  /** The loans, their groups, and the rows that are in neither. */
  public static final class Result extends SeveralOutputs {
    private final PCollection<LoanLoss> loans;
    private final PCollection<LossGroup> groups;
    private final PCollection<BadRecord> badRecords;
    private final PCollection<LossFigures> figures;
    private final PCollection<KV<String, JudgedLoan>> reserves;

    private Result(
        PCollection<LoanLoss> loans,
        PCollection<LossGroup> groups,
        PCollection<BadRecord> badRecords,
        PCollection<LossFigures> figures,
        PCollection<KV<String, JudgedLoan>> reserves) {
      super(loans, groups, badRecords, figures, reserves);
      this.reserves = reserves;
      this.loans = loans;
      this.groups = groups;
      this.badRecords = badRecords;
      this.figures = figures;
    }

    private Result withBadRecords(PCollection<BadRecord> all) {
      return new Result(loans, groups, all, figures, reserves);
    }

    public PCollection<LoanLoss> loans() {
      return loans;
    }

    /** The whole book, and each year, grade, term and purpose; none if there is no loan. */
    public PCollection<LossGroup> groups() {
      return groups;
    }

    /** One record for each row that is left out. */
    public PCollection<BadRecord> badRecords() {
      return badRecords;
    }

    /** One element, or none if there is no loan. */
    @Internal
    public PCollection<LossFigures> figures() {
      return figures;
    }

    /** What a month keeps of each loan, by its id; empty without {@link #withReserves}. */
    @Internal
    public PCollection<KV<String, JudgedLoan>> reserves() {
      return reserves;
    }
  }
}
