package org.loanscore.report;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.beam.sdk.coders.ByteArrayCoder;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.DelegateCoder;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.windowing.BoundedWindow;
import org.apache.beam.sdk.transforms.windowing.GlobalWindow;
import org.apache.beam.sdk.util.SerializableUtils;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.loanscore.internal.composite.ScoreDistinctRows;
import org.loanscore.internal.groups.NameLargestGroups;
import org.loanscore.options.Policy;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;
import org.loanscore.run.Intake;
import org.loanscore.runtime.MergeParts;

/** The report's graph: the score job's steps, each folded into {@link Figures}, then merged. */
final class ReportPipeline {
  /** Adds one element to the figures. */
  private interface Adder<T> extends BiConsumer<Figures, T>, Serializable {}

  /** Java serialisation, compressed: sketches are mostly zero bytes. */
  private static final Coder<Figures> CODER =
      DelegateCoder.of(
          ByteArrayCoder.of(),
          SerializableUtils::serializeToByteArray,
          bytes ->
              (Figures) SerializableUtils.deserializeFromByteArray(bytes, "the report's figures"));

  private final List<PCollection<Figures>> parts = new ArrayList<>();

  private ReportPipeline() {}

  /** Returns one element. */
  static PCollection<Figures> on(Intake intake, ReportPlan plan, List<String> groups) {
    ReportPipeline report = new ReportPipeline();
    Policy compared = plan.compared();
    SourceColumn amountColumn = plan.amountColumn();
    PCollection<LoanRow> loans;
    if (plan.canScore()) {
      ScoreDistinctRows.Steps steps = intake.scored(plan.policy());
      loans = steps.accepted();
      report.fold("Scores", steps.scored().rated(), (to, loan) -> to.addScore(loan, compared));
    } else {
      loans = withoutScores(intake);
    }
    report.fold("Loans", loans, (to, row) -> to.addLoan(row, amountColumn));
    if (!groups.isEmpty()) {
      report.fold(
          "Extras",
          loans.apply("ReportGroups", new NameLargestGroups(groups)),
          (to, row) -> to.addToGroups(row, amountColumn, groups));
    }
    report.fold("BadRecords", intake.badRecords(), (to, bad) -> to.problems().add(bad));
    return PCollectionList.of(report.parts)
        .apply("Parts", Flatten.pCollections())
        .apply("Merge", new MergeParts<>(Figures::of, CODER));
  }

  /** With few columns, different loans look alike: only a row with its own id can be a copy. */
  private static PCollection<LoanRow> withoutScores(Intake intake) {
    PCollection<LoanRow> loans = intake.accepted(intake.distinctAmong(LoanRow::hasOwnId));
    intake.countOutcomes("Reported", loans, row -> "reported");
    return loans;
  }

  private <T> void fold(String name, PCollection<T> input, Adder<T> adder) {
    parts.add(input.apply("Fold" + name, ParDo.of(new FoldFn<>(adder))).setCoder(CODER));
  }

  /** Combines a bundle, so that inputs of every type can share one merge. */
  private static final class FoldFn<T> extends DoFn<T, Figures> {
    private final Adder<T> adder;
    private Figures figures = new Figures();

    FoldFn(Adder<T> adder) {
      this.adder = adder;
    }

    @ProcessElement
    public void process(@Element T element) {
      adder.accept(figures, element);
    }

    @FinishBundle
    public void finish(FinishBundleContext context) {
      context.output(figures, BoundedWindow.TIMESTAMP_MIN_VALUE, GlobalWindow.INSTANCE);
      figures = new Figures();
    }
  }
}
