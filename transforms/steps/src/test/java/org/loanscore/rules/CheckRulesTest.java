package org.loanscore.rules;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.testing.TestStream;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loanscore.internal.rules.RowRule;
import org.loanscore.options.Rules;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;
import org.loanscore.testing.TestLoan;

class CheckRulesTest {
  private static Rules rule(String check) {
    return Rules.parse("mine", "rules: [{name: r, action: reject, check: " + check + "}]");
  }

  @Test
  void aStreamIsCheckedByDataAndByPredicates() {
    Pipeline pipeline = Pipeline.create();
    TestStream<LoanRow> stream =
        TestStream.create(LoanRow.coder())
            .addElements(
                TestLoan.withId("1").row(), TestLoan.withId("2").with("int_rate", "36.01").row())
            .addElements(
                TestLoan.withId("3").with("title", "").row(),
                TestLoan.withId("4").with("total_rec_prncp", "100000").row(),
                TestLoan.withId("5").with("addr_state", "PR").row())
            .advanceWatermarkToInfinity();
    CheckRules.Result checked =
        pipeline
            .apply(stream)
            .apply(
                CheckRules.create()
                    .withRules(rule("{column: int_rate, at_most: 36}"))
                    .warnUnless("titled", row -> row.has(SourceColumn.TITLE))
                    .rejectUnless("state", row -> !"PR".equals(row.text(SourceColumn.ADDR_STATE))));

    TypeDescriptor<String> text = TypeDescriptors.strings();
    PAssert.that(checked.output().apply("Ids", MapElements.into(text).via(LoanRow::loanId)))
        .containsInAnyOrder("1", "3", "4");
    PAssert.that(
            checked
                .badRecords()
                .apply(
                    "Bad",
                    MapElements.into(text)
                        .via(bad -> bad.loanId() + " " + bad.reason() + " " + bad.value())))
        .containsInAnyOrder("2 rule_failed 36.01", "5 rule_failed null");
    PAssert.that(
            checked
                .warnings()
                .apply(
                    "Warned",
                    MapElements.into(text).via(each -> each.loanId() + " " + each.rule())))
        .containsInAnyOrder("3 titled", "4 principal_above_funded");
    pipeline.run();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {column: home_ownership, one_of: [rent]}           | home_ownership | RENT           | false
      {column: addr_state, one_of: [ON, NY]}             | addr_state     | ON             | false
      {column: term, at_most: 36}                        | term           | 60 months      | true
      {column: term, one_of: [36, 60]}                   | term           | 5 years        | false
      {column: int_rate, at_least: 0.5}                  | int_rate       | 0.9%           | false
      {column: issue_d, at_least: 2016-02}               | issue_d        | Jan-2016       | true
      {column: sub_grade, below: C1}                     | sub_grade      | B5             | false
      {column: emp_length, at_least: 1}                  | emp_length     | < 1 year       | true
      {column: id, present: true}                        | id             | ''             | true
      {column: zip_code, matches: "[0-9]{3}"}            | zip_code       | 100xx          | true
      {column: title, matches: "(a+)+b"}                 | title          | aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa | true
      """)
  void valuesAreComparedAsTheReaderSpellsThem(
      String check, String column, String value, boolean breaks) {
    LoanRow row = TestLoan.withId("1").with(column, value).row();
    assertThat(RowRule.of(rule(check), null).get(0).finder().in(row) != null, is(breaks));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      {column: rate, at_most: 36}                        | rules[0].check.column names rate
      {column: int_rate, at_mots: 36}                    | rules[0].check.at_mots is an unknown key
      {column: int_rate}                                 | rules[0].check needs a test
      {at_most: 36}                                      | rules[0].check.column is missing
      {column: int_rate, at_most: high}                  | at_most has the value high, which is not a number
      {column: purpose, above: car}                      | above needs a column of numbers
      {column: int_rate, above: {column: issue_d}}       | above needs two columns
      {any: [{column: title, matches: "(?=a)"}]}         | check.any[0].matches is not a regular expression
      {column: title, matches: "((a{900}){900}){900}"}   | matches is past the limit
      {all: []}                                          | check.all must be a list
      {column: title, present: maybe}                    | present must be true or false
      """)
  void aFaultIsRefusedByItsKey(String check, String message) {
    assertThat(
        assertThrows(UnusableInputException.class, () -> CheckRules.create().withRules(rule(check)))
            .getMessage(),
        containsString(message));
  }
}
