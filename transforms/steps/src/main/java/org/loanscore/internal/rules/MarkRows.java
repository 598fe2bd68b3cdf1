package org.loanscore.internal.rules;

import java.util.List;
import java.util.stream.Stream;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.DoFn.MultiOutputReceiver;
import org.apache.beam.sdk.transforms.Filter;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionTuple;
import org.apache.beam.sdk.values.TupleTag;
import org.apache.beam.sdk.values.TupleTagList;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.apache.commons.lang3.StringUtils;
import org.loanscore.internal.codec.RecordCoder;
import org.loanscore.internal.steps.SeveralOutputs;
import org.loanscore.internal.steps.SideOutput;
import org.loanscore.records.BadRecord;
import org.loanscore.records.LoanRow;
import org.loanscore.records.Outcome;
import org.loanscore.records.RuleBreach;

/** Applies rules to each row, and marks the rejected ones rather than dropping them. */
public final class MarkRows extends PTransform<PCollection<LoanRow>, MarkRows.Result> {
  private static final TupleTag<LoanRow> ROWS = new TupleTag<>("Rows");
  private static final TupleTag<RuleBreach> BREACHES = new TupleTag<>("Breaches");
  private static final int MAX_SHOWN_VALUE = 200;

  private final List<RowRule> rules;

  /** The built-in rules, and then these. */
  public MarkRows(List<RowRule> own) {
    this.rules = Stream.concat(BuiltInRules.ALL.stream(), own.stream()).toList();
  }

  @Override
  public Result expand(PCollection<LoanRow> rows) {
    PCollectionTuple outputs =
        rows.apply(ParDo.of(new MarkFn(rules)).withOutputTags(ROWS, TupleTagList.of(BREACHES)));
    PCollection<RuleBreach> breaches =
        SideOutput.of(outputs, BREACHES, RecordCoder.of(RuleBreach.class));
    return new Result(
        outputs.get(ROWS).setCoder(LoanRow.coder()),
        breaches,
        breaches.apply("Warnings", Filter.by(breach -> !breach.rejected())),
        breaches
            .apply("Rejections", Filter.by(RuleBreach::rejected))
            .apply(MapElements.into(TypeDescriptor.of(BadRecord.class)).via(MarkRows::badRecord))
            .setCoder(RecordCoder.of(BadRecord.class)));
  }

  private static BadRecord badRecord(RuleBreach breach) {
    return new BadRecord(
        breach.origin(),
        breach.loanId(),
        null,
        "source",
        Outcome.RULE_FAILED,
        breach.column(),
        breach.value(),
        breach.detail());
  }

  private static final class MarkFn extends DoFn<LoanRow, LoanRow> {
    private final List<RowRule> rules;

    MarkFn(List<RowRule> rules) {
      this.rules = rules;
    }

    @ProcessElement
    public void process(@Element LoanRow row, MultiOutputReceiver out) {
      boolean rejected = false;
      for (RowRule rule : rules) {
        RowRule.Fault fault = rule.finder().in(row);
        if (fault != null) {
          rejected |= rule.rejects();
          String detail = "breaks the rule %s: %s".formatted(rule.name(), rule.demand());
          String value = StringUtils.left(fault.value(), MAX_SHOWN_VALUE);
          out.get(BREACHES)
              .output(
                  new RuleBreach(
                      row.origin(),
                      row.loanId(),
                      rule.name(),
                      fault.column(),
                      value,
                      detail,
                      rule.rejects()));
        }
      }
      out.get(ROWS).output(rejected ? row.markedRejected() : row);
    }
  }

  /** Every row, and what was found. */
  public static final class Result extends SeveralOutputs {
    public final PCollection<LoanRow> rows;
    public final PCollection<RuleBreach> breaches;
    public final PCollection<RuleBreach> warnings;
    public final PCollection<BadRecord> badRecords;

    private Result(
        PCollection<LoanRow> rows,
        PCollection<RuleBreach> breaches,
        PCollection<RuleBreach> warnings,
        PCollection<BadRecord> badRecords) {
      super(rows, breaches, warnings, badRecords);
      this.rows = rows;
      this.breaches = breaches;
      this.warnings = warnings;
      this.badRecords = badRecords;
    }
  }
}
