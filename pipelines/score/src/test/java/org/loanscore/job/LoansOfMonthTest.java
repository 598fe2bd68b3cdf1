package org.loanscore.job;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.not;

import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.runners.TransformHierarchy;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PValue;
import org.junit.jupiter.api.Test;
import org.loanscore.composite.CleanAndScore;
import org.loanscore.records.LoanRow;

class LoansOfMonthTest {
  /** Beam falls back on it silently, and it is many times slower than a coder. */
  @Test
  void nothingFromRowsToTheMonthUsesJavaSerialisation() {
    Pipeline pipeline = Pipeline.create();
    PCollection<LoanRow> rows = pipeline.apply(Create.empty(LoanRow.coder()));
    rows.apply(
        new LoansOfMonth(
            rows.apply(CleanAndScore.create()).scores(), null, YearMonth.of(2018, 3), "standard"));
    List<String> coders = new ArrayList<>();
    pipeline.traverseTopologically(
        new Pipeline.PipelineVisitor.Defaults() {
          @Override
          public void visitValue(PValue value, TransformHierarchy.Node producer) {
            coders.add(value.getName() + ": " + ((PCollection<?>) value).getCoder());
          }
        });

    assertThat(coders, hasItem(containsString("KeyStanding")));
    assertThat(coders, everyItem(not(containsString("SerializableCoder"))));
  }
}
