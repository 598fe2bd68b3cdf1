package org.loanscore.job;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.math.BigDecimal;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loanscore.options.UnusableInputException;
import org.loanscore.testing.TestLoan;

class MonthRulesTest {
  @ParameterizedTest
  @CsvSource({
    "Current, 400.25, 599.75",
    "Default, 400.25, 599.75",
    "Current, 1000.01, 0.00",
    "Current, , ",
    "Current, -400, ",
    "Fully Paid, 999.00, 0.00",
    "Charged Off, , 0.00",
    "Does not meet the credit policy. Status:Charged Off, 400.25, 0.00"
  })
  void theBalanceIsWhatIsStillOwed(String status, String repaid, BigDecimal balance) {
    TestLoan loan = TestLoan.withId("1").with("funded_amnt", "1000").with("loan_status", status);
    assertThat(LoansOfMonth.balance(loan.with("total_rec_prncp", repaid).row()), is(balance));
  }

  @ParameterizedTest
  @CsvSource({
    "2018-13, not a month",
    "2018-3, not a month",
    "Mar-2018, not a month",
    "'', not a month",
    "2198-03, in the future"
  })
  void whatIsNoPastMonthIsRefused(String stated, String reason) {
    assertThat(
        assertThrows(UnusableInputException.class, () -> TapeMonth.parse(stated)).getMessage(),
        containsString(reason));
  }
}
