package org.loanscore.runtime;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.is;

import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.metrics.MetricName;
import org.apache.beam.sdk.transforms.Create;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loanscore.identity.DropDuplicates;
import org.loanscore.join.JoinOneBigTable;
import org.loanscore.loss.MeasureLosses;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.records.LoanRow;

class ProgressTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          5   | 0    | 0   | 0   | 0   | 5 s: reading
          10  | 500  | 50  | 0   | 0   | 10 s: reading, 16%, about 50 s left
          20  | 990  | 100 | 0   | 0   | 20 s: dropping duplicates and cleaning, 33%, about 40 s left
          600 | 800  | 100 | 50  | 0   | 10 min: dropping duplicates and cleaning, 50%, about 10 min left
          30  | 1000 | 100 | 100 | 25  | 30 s: joining and scoring, 75%, about 10 s left
          40  | 1000 | 100 | 300 | 150 | 40 s: finishing
          """)
  void itNamesTheStepWithAPercentageAndTheTimeLeft(
      long seconds, long bytes, long rows, long compared, long members, String expected) {
    Map<MetricName, Long> counted =
        Map.of(
            MetricName.named(ReadLoanFiles.class, "bytes"), bytes,
            MetricName.named(ReadLoanFiles.class, "rows"), rows,
            MetricName.named(DropDuplicates.class, "rows"), compared,
            MetricName.named(JoinOneBigTable.class, "members"), members);

    List<Progress.Step> ofScore =
        List.of(Progress.Step.READ, Progress.Step.CLEAN, Progress.Step.JOIN);
    assertThat(
        new Progress(ofScore, 1000).describe(seconds, name -> counted.getOrDefault(name, 0L)),
        is(expected));
  }

  @Test
  void aPackedFileHasAPercentageBeforeItsTaskEnds() {
    Progress progress = new Progress(List.of(Progress.Step.READ, Progress.Step.CLEAN), 1000);

    assertThat(
        progress.describe(5, name -> name.equals(Progress.PACKED_TEXT) ? 200 : 0),
        is("5 s: reading, 10%, about 45 s left"));
  }

  @Test
  void aJobHasOnlyTheStepsThatItApplies() {
    Pipeline pipeline = Pipeline.create();
    pipeline.apply(Create.empty(LoanRow.coder())).apply(DropDuplicates.create());

    assertThat(Progress.stepsOf(pipeline), contains(Progress.Step.CLEAN));
  }

  @Test
  void stepsCountInTheFormsInWhichTheJobsApplyThem() {
    Pipeline pipeline = Pipeline.create();
    pipeline
        .apply(Create.empty(LoanRow.coder()))
        .apply(new DropDuplicates.KeepingEarlierMonths())
        .checked()
        .output()
        .apply(MeasureLosses.create().ofDistinctRows());

    assertThat(Progress.stepsOf(pipeline), contains(Progress.Step.CLEAN, Progress.Step.MEASURE));
  }
}
