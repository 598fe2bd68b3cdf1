package org.loanscore.composite;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.testing.TestPipeline;
import org.apache.beam.sdk.testing.TestPipelineExtension;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.windowing.AfterPane;
import org.apache.beam.sdk.transforms.windowing.FixedWindows;
import org.apache.beam.sdk.transforms.windowing.Repeatedly;
import org.apache.beam.sdk.transforms.windowing.Window;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.joda.time.Duration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.loanscore.clean.CleanCustomers;
import org.loanscore.identity.DropDuplicates;
import org.loanscore.join.JoinOneBigTable;
import org.loanscore.options.Policy;
import org.loanscore.records.LoanRow;
import org.loanscore.records.Outcome;
import org.loanscore.records.UnscoredLoan;
import org.loanscore.score.ScoreLoans;
import org.loanscore.split.SplitDomains;
import org.loanscore.testing.TestLoan;

@ExtendWith(TestPipelineExtension.class)
class CleanAndScoreTest {
  @Test
  void eachDistinctRowEndsAsAScoreOrAnUnscoredLoan(TestPipeline pipeline) {
    TestLoan valid = TestLoan.withId("1");
    TestLoan noTerm = TestLoan.withId("2").with("term", "");
    Policy strict = Policy.parse("strict", "grades: {A: 9000}");

    CleanAndScore.Result result =
        pipeline
            .apply(Create.of(valid.row(), valid.row(), noTerm.row()))
            .apply(CleanAndScore.create().withPolicy(strict));

    PAssert.that(result.scores())
        .containsInAnyOrder(ScoreLoans.score(valid.joined(), strict).orElseThrow());
    PAssert.that(result.joined()).containsInAnyOrder(valid.joined());
    PAssert.that(result.unscored())
        .containsInAnyOrder(new UnscoredLoan("2", noTerm.row().memberId(), Outcome.INVALID_LOAN));
    PAssert.that(
            result
                .badRecords()
                .apply(
                    MapElements.into(TypeDescriptors.strings())
                        .via(bad -> bad.loanId() + " " + bad.reason())))
        .containsInAnyOrder("1 duplicate", "2 invalid_loan");
    pipeline.run();
  }

  @Test
  void aMemberIdOfTheUsersOwnIsKept(TestPipeline pipeline) {
    PCollection<String> members =
        pipeline
            .apply(Create.of(TestLoan.withId("1").row().withMemberId("keyed")))
            .apply(CleanAndScore.create())
            .scores()
            .apply(MapElements.into(TypeDescriptors.strings()).via(score -> score.memberId()));

    PAssert.that(members).containsInAnyOrder("keyed");
    pipeline.run();
  }

  @Test
  void aMissingEmploymentLengthTakesTheMeanOfDistinctCustomersBadMembersIncluded(
      TestPipeline pipeline) {
    TestLoan repeated = TestLoan.withId("1").with("emp_length", "10+ years");
    TestLoan stating = TestLoan.withId("3").with("emp_length", "1 year");
    TestLoan silent = TestLoan.withId("4").with("emp_length", "");

    PCollection<String> lengths =
        pipeline
            .apply(
                Create.of(
                    repeated.row(), repeated.with("id", "2").row(), stating.row(), silent.row()))
            .apply(CleanAndScore.create())
            .joined()
            .apply(
                MapElements.into(TypeDescriptors.strings())
                    .via(
                        loan ->
                            loan.customer().empLength()
                                + " "
                                + loan.customer().empLengthImputed()));

    PAssert.that(lengths).containsInAnyOrder("1 false", "5 true");
    pipeline.run();
  }

  @Test
  void aTriggerThatFiresEarlyChangesNoResult(TestPipeline pipeline) {
    List<TestLoan> loans = IntStream.range(0, 40).mapToObj(i -> TestLoan.withId("" + i)).toList();
    List<LoanRow> rows = loans.stream().map(TestLoan::row).toList();
    PCollection<LoanRow> doubled =
        early("Rows", pipeline, Stream.concat(rows.stream(), rows.stream()).toList());

    PAssert.that(doubled.apply(DropDuplicates.create()).output()).containsInAnyOrder(rows);
    PAssert.that(
            doubled
                .apply(SplitDomains.create())
                .customers()
                .apply(CleanCustomers.create())
                .output())
        .containsInAnyOrder(loans.stream().map(TestLoan::customer).toList());
    PAssert.that(
            early("Loans", pipeline, loans.stream().map(TestLoan::loan).toList())
                .apply(
                    JoinOneBigTable.with(
                        early(
                            "Customers", pipeline, loans.stream().map(TestLoan::customer).toList()),
                        early(
                            "Repayments",
                            pipeline,
                            loans.stream().map(TestLoan::repayment).toList()),
                        early(
                            "Defaulters",
                            pipeline,
                            loans.stream().map(TestLoan::defaulter).toList())))
                .joined())
        .containsInAnyOrder(loans.stream().map(TestLoan::joined).toList());
    pipeline.run();
  }

  @Test
  void windowedInputIsRefused() {
    PCollection<LoanRow> windowed =
        Pipeline.create()
            .apply(Create.empty(LoanRow.coder()))
            .apply(Window.into(FixedWindows.of(Duration.millis(5))));

    Exception refusal =
        assertThrows(IllegalArgumentException.class, () -> windowed.apply(CleanAndScore.create()));

    assertThat(refusal.getMessage(), containsString("bounded and in the global window"));
  }

  private static <T> PCollection<T> early(String name, Pipeline pipeline, List<T> elements) {
    return pipeline
        .apply(name, Create.of(elements))
        .apply(
            "Early" + name,
            Window.<T>configure()
                .triggering(Repeatedly.forever(AfterPane.elementCountAtLeast(1)))
                .discardingFiredPanes());
  }
}
