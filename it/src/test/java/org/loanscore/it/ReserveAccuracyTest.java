package org.loanscore.it;

import static java.math.BigDecimal.ZERO;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.lessThanOrEqualTo;

import java.math.BigDecimal;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.loanscore.internal.losses.Account;
import org.loanscore.internal.losses.Appraisal;
import org.loanscore.internal.losses.Arrears;
import org.loanscore.internal.losses.Book;
import org.loanscore.internal.losses.LoanMoney;
import org.loanscore.internal.losses.LossSums;
import org.loanscore.internal.totals.Totals;
import org.loanscore.records.LoanLoss;
import org.loanscore.records.LossGroup;

/**
 * The expected loss at each quarter's end of two real books, against what their loans then lost.
 */
@Tag("slow")
class ReserveAccuracyTest {
  private static final int LAG = LoanMoney.CHARGE_OFF_LAG;
  private static final int FEW_CHARGE_OFFS = 30;

  private static final String FINISHED =
      """
      select 12 * year(issued) + month(issued) - 1,
        coalesce(datediff('month', issued, strptime(last_pymnt_d, '%%b-%%Y')), 0),
        regexp_extract(term, '\\d+'), grade, loan_status like '%%Charged Off',
        rtrim(int_rate, '%%'), funded_amnt, installment, total_rec_prncp,
        recoveries::double - collection_recovery_fee::double
      from (select *, strptime(issue_d, '%%b-%%Y') as issued from %s)""";

  /** A loan that has ended. Months are counted from the year 0. */
  private record Finished(
      int issued,
      int lastPayment,
      int term,
      String grade,
      boolean chargedOff,
      double rate,
      double funded,
      double installment,
      double repaid,
      double recovered) {

    static Finished of(String row) {
      String[] cells = row.split("\\|");
      return new Finished(
          Integer.parseInt(cells[0]),
          Integer.parseInt(cells[1]),
          Integer.parseInt(cells[2]),
          cells[3],
          Boolean.parseBoolean(cells[4]),
          Double.parseDouble(cells[5]),
          Double.parseDouble(cells[6]),
          Double.parseDouble(cells[7]),
          Double.parseDouble(cells[8]),
          Double.parseDouble(cells[9]));
    }

    double netLoss() {
      return chargedOff ? Math.max(0, funded - repaid) - recovered : 0;
    }

    boolean isOpenIn(int month) {
      return month >= issued && month - issued < lastPayment + (chargedOff ? LAG : 0);
    }

    /** It is on its schedule up to its last payment, and late from then until it is charged off. */
    Account in(int month) {
      if (!isOpenIn(month)) {
        return chargedOff
            ? account(
                "Charged Off",
                LoanLoss.State.CHARGED_OFF,
                lastPayment,
                0,
                netLoss() + recovered,
                netLoss())
            : account("Fully Paid", LoanLoss.State.PAID, lastPayment, 0, 0, 0);
      }
      int made = Math.min(month - issued, lastPayment);
      int missed = month - issued - made;
      double monthly = rate / 1200;
      double principal = (installment / monthly - funded) * (Math.pow(1 + monthly, made) - 1);
      double balance = Math.max(1, funded - Math.min(Math.max(0, principal), repaid));
      String status =
          missed == 0 ? "Current" : missed == 1 ? "Late (16-30 days)" : "Late (31-120 days)";
      return account(status, LoanLoss.State.OPEN, made, balance, 0, 0);
    }

    private Account account(
        String status, LoanLoss.State state, int paid, double balance, double unpaid, double lost) {
      LoanMoney money =
          new LoanMoney(
              cents(funded), ZERO, cents(balance), cents(unpaid), cents(lost), ZERO, ZERO);
      return new Account(
          "",
          status,
          state,
          Arrears.of(status),
          issued,
          paid,
          term,
          grade,
          "other",
          cents(rate),
          money,
          Account.Mapped.NOTHING);
    }

    private static BigDecimal cents(double amount) {
      return BigDecimal.valueOf(Math.round(100 * amount), 2);
    }
  }

  private record Quarter(YearMonth month, LossGroup expected, double lost) {
    double error() {
      return expected.expectedLoss().doubleValue() / lost - 1;
    }

    boolean isInRange() {
      return expected.expectedLossLow().doubleValue() <= lost
          && lost <= expected.expectedLossHigh().doubleValue();
    }
  }

  /** Those with enough charge-offs behind them to learn from, and ahead to judge by. */
  private static List<Quarter> quartersOf(String files) {
    String query = FINISHED.formatted(Lake.csv(Product.realData("") + "/" + files));
    List<Finished> loans = Lake.query(query).stream().map(Finished::of).toList();
    List<Quarter> quarters = new ArrayList<>();
    for (int month = 12 * 2007 + 2; month < 12 * 2021; month += 3) {
      int now = month;
      List<Finished> bad =
          loans.stream().filter(loan -> loan.chargedOff && loan.issued <= now).toList();
      List<Finished> ahead = bad.stream().filter(loan -> loan.isOpenIn(now)).toList();
      if (Math.min(ahead.size(), bad.size() - ahead.size()) >= FEW_CHARGE_OFFS) {
        YearMonth asOf = YearMonth.of(now / 12, now % 12 + 1);
        List<Account> tape =
            loans.stream().filter(loan -> loan.issued <= now).map(loan -> loan.in(now)).toList();
        Quarter quarter =
            new Quarter(
                asOf, estimate(tape, asOf), ahead.stream().mapToDouble(Finished::netLoss).sum());
        System.out.printf(
            Locale.ROOT,
            "%s %+.1f%% in range: %s%n",
            asOf,
            100 * quarter.error(),
            quarter.isInRange());
        quarters.add(quarter);
      }
    }
    return quarters;
  }

  private static LossGroup estimate(List<Account> tape, YearMonth asOf) {
    Book book = new Book();
    tape.forEach(loan -> book.add(loan, LAG));
    Appraisal appraisal = new Appraisal(book, asOf, LAG, new Totals(), List.of());
    LossSums judged = new LossSums();
    tape.forEach(loan -> appraisal.judge(loan, judged));
    return appraisal.figures(judged).all();
  }

  @Test
  void theMeanErrorIsAtMostTwelvePercentAndTheRangeHoldsAboutFourInFive() {
    List<Quarter> all = new ArrayList<>();
    for (String book : List.of("loans-20*.csv.gz", "outcomes-2015.csv.gz")) {
      List<Quarter> quarters = quartersOf(book);
      double error =
          quarters.stream().mapToDouble(each -> Math.abs(each.error())).average().orElseThrow();
      System.out.printf(Locale.ROOT, "%s: mean absolute error %.1f%%%n", book, 100 * error);
      assertThat(book, error, lessThanOrEqualTo(0.12));
      all.addAll(quarters);
    }

    assertThat(all, hasSize(43));
    assertThat(all.stream().filter(Quarter::isInRange).count() / 43.0, closeTo(0.8, 0.1));
  }
}
