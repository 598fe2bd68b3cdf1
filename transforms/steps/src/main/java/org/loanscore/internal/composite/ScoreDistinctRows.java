package org.loanscore.internal.composite;

import java.util.List;
import java.util.stream.Stream;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.transforms.Filter;
import org.apache.beam.sdk.transforms.FlatMapElements;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.apache.beam.sdk.values.PCollectionView;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.loanscore.clean.CleanCustomers;
import org.loanscore.clean.CleanDefaulters;
import org.loanscore.clean.CleanLoans;
import org.loanscore.clean.CleanRepayments;
import org.loanscore.clean.ImputeEmployment;
import org.loanscore.internal.codec.RecordCoder;
import org.loanscore.internal.join.Exclusion;
import org.loanscore.internal.steps.DistinctRows;
import org.loanscore.internal.steps.SeveralOutputs;
import org.loanscore.join.JoinOneBigTable;
import org.loanscore.options.Policy;
import org.loanscore.records.BadMember;
import org.loanscore.records.BadRecord;
import org.loanscore.records.Checked;
import org.loanscore.records.Customer;
import org.loanscore.records.Defaulter;
import org.loanscore.records.JoinedLoan;
import org.loanscore.records.Loan;
import org.loanscore.records.LoanRow;
import org.loanscore.records.RawLoan;
import org.loanscore.records.Repayment;
import org.loanscore.records.Sorted;
import org.loanscore.records.UnscoredLoan;
import org.loanscore.score.ScoreLoans;
import org.loanscore.split.SplitDomains;

/** Splits, cleans, joins and scores rows that are hashed and distinct, and heeds their marks. */
public final class ScoreDistinctRows
    extends PTransform<PCollection<LoanRow>, ScoreDistinctRows.Result> {
  private final Policy policy;

  public ScoreDistinctRows(Policy policy) {
    this.policy = policy;
  }

  @Override
  public Result expand(PCollection<LoanRow> rows) {
    PCollection<LoanRow> accepted = rows.apply("Accepted", Filter.by(row -> !row.failedRule()));
    SplitDomains.Result raw = accepted.apply(SplitDomains.create());

    Checked<Customer> customers =
        raw.customers().apply("CleanCustomers", new CleanCustomers.EachRow());
    Sorted<RawLoan, Loan> sorted = raw.loans().apply("CleanLoans", new CleanLoans.KeepingRefused());
    Checked<Loan> loans = sorted.checked();
    Checked<Repayment> repayments = raw.repayments().apply(CleanRepayments.create());
    PCollection<Defaulter> defaulters = raw.defaulters().apply(CleanDefaulters.create());

    JoinOneBigTable.Result join =
        loans
            .output()
            .apply(
                JoinOneBigTable.with(customers.output(), repayments.output(), defaulters)
                    .excluding(exclusions(rows, sorted.setAside())));
    Imputed imputed = Imputed.of(join);
    ScoreLoans.Result scored = imputed.joined().apply(ScoreLoans.create().withPolicy(policy));

    return new Result(
        new Steps(
            accepted,
            imputed.customers(),
            loans.output(),
            repayments.output(),
            defaulters,
            join.badMembers(),
            imputed.finalCustomers(),
            join.defaulters(),
            imputed.joined(),
            scored,
            both("Unscored", join.unscored(), scored.unscored()),
            PCollectionList.of(
                    Stream.of(customers, loans, repayments).map(Checked::badRecords).toList())
                .apply("BadRecords", Flatten.pCollections())));
  }

  /**
   * The join's customers, with missing employment lengths filled in. The join has made most of them
   * distinct, so imputing after it saves the shuffle that {@link CleanCustomers} alone needs.
   */
  private record Imputed(
      PCollection<Customer> customers,
      PCollection<Customer> finalCustomers,
      PCollection<JoinedLoan> joined) {
    static Imputed of(JoinOneBigTable.Result join) {
      PCollection<Customer> setAside = join.customersSetAside().apply(new DistinctRows<>());
      PCollectionView<Double> years =
          ImputeEmployment.meanOf(both("Distinct", join.customers(), setAside));
      PCollection<Customer> kept =
          join.customers().apply("ImputeKept", ImputeEmployment.ofCustomers(years));
      return new Imputed(
          both(
              "Customers",
              kept,
              setAside.apply("ImputeSetAside", ImputeEmployment.ofCustomers(years))),
          kept,
          join.joined().apply("ImputeJoined", ImputeEmployment.ofLoans(years)));
    }
  }

  /**
   * The join must know of rows that are in conflict or rejected, and of a member's loans that are
   * invalid.
   */
  private static List<PCollection<Exclusion>> exclusions(
      PCollection<LoanRow> rows, PCollection<RawLoan> invalid) {
    TypeDescriptor<Exclusion> type = TypeDescriptor.of(Exclusion.class);
    Coder<Exclusion> coder = RecordCoder.of(Exclusion.class);
    return List.of(
        rows.apply("Marked", FlatMapElements.into(type).via(Exclusion::ofMarks)).setCoder(coder),
        invalid.apply("Invalid", MapElements.into(type).via(Exclusion::ofInvalid)).setCoder(coder));
  }

  private static <T> PCollection<T> both(String name, PCollection<T> one, PCollection<T> other) {
    return PCollectionList.of(one).and(other).apply(name, Flatten.pCollections());
  }

  /** What each step gave, from which the score job writes its tables. */
  public record Steps(
      PCollection<LoanRow> accepted,
      PCollection<Customer> customers,
      PCollection<Loan> loans,
      PCollection<Repayment> repayments,
      PCollection<Defaulter> defaulters,
      PCollection<BadMember> badMembers,
      PCollection<Customer> finalCustomers,
      PCollection<Defaulter> finalDefaulters,
      PCollection<JoinedLoan> joined,
      ScoreLoans.Result scored,
      PCollection<UnscoredLoan> unscored,
      PCollection<BadRecord> badRecords) {}

  /** The steps, as a transform's output. */
  public static final class Result extends SeveralOutputs {
    private final Steps steps;

    private Result(Steps steps) {
      super(steps.scored().scores(), steps.joined(), steps.unscored(), steps.badRecords());
      this.steps = steps;
    }

    public Steps steps() {
      return steps;
    }
  }
}
