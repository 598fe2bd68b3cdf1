package org.loanscore.rules;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.containsString;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.transforms.Count;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.loanscore.options.Rules;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.records.SourceColumn;
import org.loanscore.testing.TestLoan;

class RulesOnFilesTest {
  private static final Rules LOW_DTI =
      Rules.parse("mine", "rules: [{name: r, action: reject, check: {column: dti, at_most: 20}}]");

  @Test
  void aRuleOnAColumnThatWasNotReadIsRefusedWithTheWayOut(@TempDir Path folder) throws IOException {
    Map<String, String> cells = TestLoan.withId("1").with("dti", "30").cells();
    Path file =
        Files.write(
            folder.resolve("tape.csv"),
            List.of(String.join(",", cells.keySet()), String.join(",", cells.values())));
    ReadLoanFiles files = ReadLoanFiles.from(file.toString());
    CheckRules check = CheckRules.create().withRules(LOW_DTI);

    Pipeline unread = Pipeline.create();
    unread.apply(files).rows().apply(check);
    Pipeline read = Pipeline.create();
    CheckRules.Result checked =
        read.apply(files.withColumns(Set.of(), Set.of(SourceColumn.DTI))).rows().apply(check);
    PAssert.thatSingleton(checked.badRecords().apply(Count.globally())).isEqualTo(1L);

    assertThat(
        assertThrows(Pipeline.PipelineExecutionException.class, unread::run).getMessage(),
        allOf(containsString("[dti]"), containsString("columns: all")));
    read.run();
  }
}
