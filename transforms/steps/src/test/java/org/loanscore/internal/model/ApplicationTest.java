package org.loanscore.internal.model;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loanscore.testing.TestLoan;

class ApplicationTest {
  private static Application of(TestLoan loan) {
    return Application.of(loan.row(), null);
  }

  @ParameterizedTest
  @CsvSource({
    "earliest_cr_line, Jan-06, CREDIT_AGE, 120",
    "earliest_cr_line, Jan-68, CREDIT_AGE, 576",
    "earliest_cr_line, Jan-46, CREDIT_AGE, 840",
    "earliest_cr_line, Jan-16, CREDIT_AGE, 0",
    "issue_d, '', CREDIT_AGE, NaN",
    "emp_length, 10+ years, EMP_LENGTH, 10",
    "emp_length, n/a, EMP_LENGTH, NaN",
    "term, 60, TERM, 60",
    "annual_inc, 40000, LOAN_TO_INCOME, 0.25",
    "annual_inc, 0, LOAN_TO_INCOME, 10000",
    "earliest_cr_line, Feb-16, CREDIT_AGE, 0",
    "dti, -1, DTI, NaN",
    "mths_since_last_delinq, 0, MTHS_SINCE_LAST_DELINQ, NaN",
    "mths_since_last_delinq, 7, MTHS_SINCE_LAST_DELINQ, 7",
    "sub_grade, G5, SUB_GRADE, 35",
    "sub_grade, H1, SUB_GRADE, NaN"
  })
  void aCellBecomesAFeature(String column, String cell, Feature feature, double expected) {
    TestLoan loan = TestLoan.withId("1").with("earliest_cr_line", "Jan-2000").with(column, cell);
    assertThat(of(loan).number(feature), is(expected));
  }

  @Test
  void noFeatureReadsWhereABorrowerLivesOrHowTheLoanWent() {
    List<String> columns =
        Stream.of(Feature.values())
            .flatMap(f -> f.columns().stream())
            .map(Object::toString)
            .toList();
    String forbidden =
        "zip_code|addr_state|loan_status|funded_amnt|total_(rec|pymnt).*|.*_pymnt_.*";
    assertThat(columns.stream().filter(name -> name.matches(forbidden)).toList(), is(empty()));
  }
}
