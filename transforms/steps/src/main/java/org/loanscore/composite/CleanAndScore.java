package org.loanscore.composite;

import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.display.DisplayData;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.loanscore.identity.DropDuplicates;
import org.loanscore.identity.HashMembers;
import org.loanscore.internal.composite.ScoreDistinctRows;
import org.loanscore.internal.steps.SeveralOutputs;
import org.loanscore.internal.steps.WholeInput;
import org.loanscore.options.Policy;
import org.loanscore.records.BadRecord;
import org.loanscore.records.Checked;
import org.loanscore.records.JoinedLoan;
import org.loanscore.records.LoanRow;
import org.loanscore.records.LoanScore;
import org.loanscore.records.UnscoredLoan;

/**
 * The score job's steps, from rows to scores: it hashes members, drops duplicates, splits, cleans,
 * joins and scores. Each distinct row comes out as either a score or an unscored loan.
 *
 * <p>The input must be bounded and in the global window. A column that was not read counts as
 * missing.
 *
 * <pre>{@code
 * PCollection<LoanScore> scores =
 *     pipeline.apply(ReadLoanFiles.from("loans.csv")).rows().apply(CleanAndScore.create()).scores();
 * }</pre>
 */
public final class CleanAndScore extends PTransform<PCollection<LoanRow>, CleanAndScore.Result> {
  private final Policy policy;

  private CleanAndScore(Policy policy) {
    this.policy = policy;
  }

  /** Scores under the standard policy. */
  public static CleanAndScore create() {
    return new CleanAndScore(Policy.standard());
  }

  public CleanAndScore withPolicy(Policy other) {
    return new CleanAndScore(other);
  }

  @Override
  public Result expand(PCollection<LoanRow> rows) {
    Checked<LoanRow> distinct =
        WholeInput.of("Rows", rows).apply(HashMembers.create()).apply(DropDuplicates.create());
    ScoreDistinctRows.Steps steps = distinct.output().apply(new ScoreDistinctRows(policy)).steps();
    return new Result(
        steps,
        PCollectionList.of(distinct.badRecords())
            .and(steps.badRecords())
            .apply("BadRecords", Flatten.pCollections()));
  }

  @Override
  public void populateDisplayData(DisplayData.Builder builder) {
    builder.add(DisplayData.item("policy", policy.name()).withLabel("Scoring policy"));
  }

  /** The scores, and an account of every row that has none. */
  public static final class Result extends SeveralOutputs {
    private final ScoreDistinctRows.Steps steps;
    private final PCollection<BadRecord> badRecords;

    private Result(ScoreDistinctRows.Steps steps, PCollection<BadRecord> badRecords) {
      super(steps.scored().scores(), steps.joined(), steps.unscored(), badRecords);
      this.steps = steps;
      this.badRecords = badRecords;
    }

    public PCollection<LoanScore> scores() {
      return steps.scored().scores();
    }

    /** The One Big Table. */
    public PCollection<JoinedLoan> joined() {
      return steps.joined();
    }

    /** Each distinct row that has no score, with the reason. */
    public PCollection<UnscoredLoan> unscored() {
      return steps.unscored();
    }

    /** One record per problem. {@code CollectBadRecords} adds each row's text. */
    public PCollection<BadRecord> badRecords() {
      return badRecords;
    }
  }
}
