package org.loanscore.internal.losses;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.greaterThanOrEqualTo;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.lessThanOrEqualTo;

import java.math.BigDecimal;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.util.SerializableUtils;
import org.hamcrest.Matcher;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.loanscore.internal.totals.Totals;
import org.loanscore.records.LoanLoss;
import org.loanscore.records.LossGroup;
import org.loanscore.testing.TestLoan;

/** The figures and the forecast, on books whose right answers can be worked out by hand. */
class AppraisalTest {
  private static final YearMonth AS_OF = YearMonth.of(2020, 12);
  private static final int LAG = 5;
  private static final String CHARGED_OFF = "Charged Off";
  private static final String PAID = "Fully Paid";
  private static final String CURRENT = "Current";

  private static final String LATE = "Late (31-120 days)";
  private static final String GRACE = "In Grace Period";

  private final List<Account> loans = new ArrayList<>();
  private final List<Scenario> scenarios = new ArrayList<>();
  private final Totals rolls = new Totals();

  /** 3,600 without interest over 36 months, so that each payment repays 100. */
  private static TestLoan loan(String status, int age, int payments) {
    YearMonth issued = AS_OF.minusMonths(age);
    return TestLoan.withId("1")
        .with("funded_amnt", "3600")
        .with("int_rate", "0")
        .with("loan_status", status)
        .with("issue_d", issued.toString())
        .with("last_pymnt_d", payments == 0 ? "" : issued.plusMonths(payments).toString())
        .with("total_rec_prncp", "" + (status.equals(PAID) ? 3600 : 100 * payments))
        .with("total_rec_int", "0")
        .with("recoveries", "0");
  }

  private Account add(int copies, TestLoan loan) {
    Account account = Account.of(loan.row(), LAG);
    loans.addAll(Collections.nCopies(copies, account));
    return account;
  }

  /** One in a hundred at the peak. */
  private static double chanceOfStopping(int age) {
    return 0.01 * Seasoning.of(36).at(age);
  }

  /** Loans of one age, of which that share stopped paying in each month. */
  private void addSteadyCohort(int age, String grade) {
    int paying = 2000;
    for (int payments = 0; payments < Math.min(age, 36); payments++) {
      int stopped = (int) Math.round(paying * chanceOfStopping(payments));
      String status = payments + LAG <= age ? CHARGED_OFF : "Late (31-120 days)";
      add(stopped, loan(status, age, payments).with("grade", grade));
      paying -= stopped;
    }
    add(paying, loan(age < 36 ? CURRENT : PAID, age, Math.min(age, 36)).with("grade", grade));
  }

  private void addSteadyBook() {
    IntStream.rangeClosed(0, 20).forEach(quarter -> addSteadyCohort(3 * quarter, "B"));
  }

  private Appraisal appraisal() {
    Book book = new Book();
    loans.forEach(loan -> book.add(loan, LAG));
    return new Appraisal(book, AS_OF, LAG, rolls, scenarios);
  }

  private LoanLoss judge(Account loan) {
    return appraisal().judge(loan, new LossSums());
  }

  private LossFigures figures() {
    Appraisal appraisal = appraisal();
    LossSums sums = new LossSums();
    loans.forEach(loan -> appraisal.judge(loan, sums));
    return appraisal.figures(sums);
  }

  @Test
  void lifetimeDefaultCountsOpenLoansAsFarAsTheyAreSeenAndPayOffsAsCompeting() {
    add(2, loan(PAID, 20, 3));
    add(4, loan(CURRENT, 4, 4));
    add(1, loan(CHARGED_OFF, 20, 2));
    add(3, loan(CURRENT, 20, 20));

    LossGroup all = figures().all();

    // Eight in ten outlast month 3, and one of the four seen in month 7 is charged off.
    assertThat(all.lifetimeDefault(), is(new BigDecimal("0.2000")));
    assertThat(all.oldestAge(), is(20));
    assertThat(all.shortOfTerm(), is(true));
    assertThat(all.thin(), is(true));
  }

  @Test
  void aVintagesCurveIsOverAllItFundedAndEndsWithItsYoungestLoan() {
    add(1, loan(CHARGED_OFF, 11, 0));
    add(1, loan(CHARGED_OFF, 11, 4));
    add(2, loan(CURRENT, 6, 6));

    List<String> curve =
        figures().vintages().get(0).netLossRate().stream().map(BigDecimal::toString).toList();

    assertThat(curve, hasSize(7));
    assertThat(curve.subList(4, 7), contains("0.0000", "0.2500", "0.2500"));
  }

  @Test
  void aChargeOffIsNeverLaterThanTheAsOfMonthAndAPayOffAtTheTermIsNotEarly() {
    add(1, loan(CHARGED_OFF, 8, 6));
    add(1, loan(PAID, 40, 36));

    LossFigures.AgeCurve curve = figures().byAge().get(0);

    assertThat(curve.chargeOff().get(8), is(new BigDecimal("0.5000")));
    assertThat(curve.cumulativePayOff().get(36), is(new BigDecimal("0.0000")));
    assertThat(curve.atRisk(), hasSize(37));
  }

  @Test
  void inASteadyBookTheForecastIsTheTrueChanceAndLoss() {
    addSteadyBook();
    double loss = 0;
    double paying = 1;
    for (int payments = 12; payments < 36; payments++) {
      loss += paying * chanceOfStopping(payments) * (3600 - 100 * payments);
      paying *= 1 - chanceOfStopping(payments);
    }

    LoanLoss judged = judge(add(1, loan(CURRENT, 12, 12)));

    assertThat(judged.chargeOffProbability().doubleValue(), closeTo(1 - paying, 0.005));
    assertThat(judged.expectedLoss().doubleValue(), closeTo(loss, 0.03 * loss));
    assertThat(
        "no late loan here catches up",
        figures().basis().lateChances().get("Late (31-120 days)").doubleValue(),
        closeTo(1, 0.03));
    figures().backTests().forEach(test -> assertThat(test.error().doubleValue(), closeTo(0, 0.04)));
  }

  /** Marks so many of every four late loans as current. */
  private void unmark(int ofFour) {
    int[] seen = {0};
    loans.replaceAll(
        each ->
            each.arrears() == Arrears.NONE || seen[0]++ % 4 >= ofFour
                ? each
                : new Account(
                    each.loanId(),
                    CURRENT,
                    each.state(),
                    Arrears.NONE,
                    each.issued(),
                    each.lastPayment(),
                    each.term(),
                    each.grade(),
                    each.purpose(),
                    each.rate(),
                    each.money(),
                    each.mapped()));
  }

  private double reserve() {
    return figures().all().expectedLoss().doubleValue();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void unmarkedLateLoansChangeTheTotalLittleAndAreNoticed(int ofFour) {
    addSteadyBook();
    double allMarked = reserve();
    assertThat(figures().basis().marksTooFew(), is(false));

    unmark(ofFour);

    assertThat(reserve(), closeTo(allMarked, 0.05 * allMarked));
    assertThat(figures().basis().marksTooFew(), is(true));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 2, 4})
  void oneLoanTurningLateMovesTheTotalByLessThanItsBalance(int ofFour) {
    addSteadyBook();
    unmark(ofFour);
    add(1, loan(CURRENT, 12, 10));
    double before = reserve();

    loans.remove(loans.size() - 1);
    add(1, loan(LATE, 12, 10));

    assertThat(reserve(), closeTo(before, 2600));
  }

  @Test
  void theTwelveMonthsAreTheLateLoansAndTheStopsOfTheNextEight() {
    addSteadyBook();
    Account young = add(1, loan(CURRENT, 12, 12).with("purpose", "wedding"));
    double soon = 0;
    double paying = 1;
    for (int payments = 12; payments + LAG <= 24; payments++) {
      soon += paying * chanceOfStopping(payments) * (3600 - 100 * payments);
      paying *= 1 - chanceOfStopping(payments);
    }

    LossGroup alone =
        figures().groups().stream()
            .filter(each -> each.name().equals(young.purpose()))
            .findAny()
            .orElseThrow();
    LossGroup all = figures().all();

    assertThat(alone.expectedLoss12m().doubleValue(), closeTo(soon, 0.03 * soon));
    assertThat("no range exceeds the balance", alone.expectedLossHigh(), is(alone.balance()));
    assertThat(all.expectedLossLow().doubleValue() / reserve(), closeTo(0.85, 0.05));
    assertThat(all.expectedLossHigh().doubleValue() / reserve(), closeTo(1.18, 0.06));
  }

  private void roll(int monthsAgo, String from, String to, int times) {
    for (int i = 0; i < times; i++) {
      Cures.count(rolls, AS_OF.minusMonths(monthsAgo), from, to);
    }
  }

  private void rollAMonth(int monthsAgo) {
    roll(monthsAgo, GRACE, CURRENT, 30);
    roll(monthsAgo, GRACE, LATE, 10);
    roll(monthsAgo, LATE, LATE, 50);
    roll(monthsAgo, LATE, CHARGED_OFF, 12);
    roll(monthsAgo, LATE, PAID, 8);
    roll(monthsAgo, "Default", CURRENT, 1);
  }

  @Test
  void curesAreMeasuredFromThreeEarlierStepsAndAssumedForARareStatus() {
    addSteadyBook();
    IntStream.of(-1, 0, 1, 2, 12).forEach(this::rollAMonth);
    assertThat(figures().basis().lateChancesMeasured(), is(empty()));
    double assumed = reserve();

    rollAMonth(3);

    LossFigures.Basis basis = figures().basis();
    assertThat(basis.lateChancesMeasured(), contains(GRACE, LATE));
    assertThat(basis.lateChances().values().toString(), is("[0.1500, 0.5000, 0.6000, 0.9000]"));
    assertThat(reserve(), lessThan(assumed));
  }

  @Test
  void aScenarioOfOnesChangesNothingAndAHarsherOneNeverLowersTheReserve() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      drawBook(random);
      scenarios.clear();
      double[] factors = {1, 1, 1};
      int months = 1 + random.nextInt(6);
      for (int step = 0; step < 8; step++) {
        scenarios.add(new Scenario("step " + step, factors[0], factors[1], factors[2], months));
        int which = random.nextInt(4);
        if (which == 3) {
          months += 12;
        } else {
          factors[which] *= which == 1 ? random.nextDouble() : 1 + 3 * random.nextDouble();
        }
      }

      LossFigures figures = figures();

      List<BigDecimal> losses =
          figures.scenarios().stream().map(LossFigures.Stress::expectedLoss).toList();
      assertThat("seed " + seed, losses.get(0), is(figures.all().expectedLoss()));
      assertThat("seed " + seed, losses, is(losses.stream().sorted().toList()));
    }
  }

  @Test
  void aScenarioHoldsForItsMonthsOnly() {
    addSteadyBook();
    scenarios.add(new Scenario("a year", 2, 1, 1, 12));
    scenarios.add(new Scenario("for good", 2, 1, 1, Scenario.FOR_GOOD));
    scenarios.add(new Scenario("half recovered", 1, 1, 0.5, Scenario.FOR_GOOD));

    double[] losses =
        figures().scenarios().stream()
            .mapToDouble(each -> each.expectedLoss().doubleValue())
            .toArray();

    assertThat(losses[0], allOf(greaterThan(1.3 * reserve()), lessThan(losses[1])));
    assertThat(losses[2] / reserve(), closeTo(0.5, 0.001));
  }

  @Test
  void theRatesThatAMonthKeepsAreThoseOfTheSameLoanAMonthOlder() {
    addSteadyBook();
    Account now = add(1, loan(CURRENT, 12, 12));
    Account current = add(1, loan(CURRENT, 13, 13));
    Account late = add(1, loan(GRACE, 13, 12));

    LoanReserve kept = appraisal().reserve(now, judge(now));

    assertThat(
        2300 * kept.nextRate(Arrears.NONE).doubleValue(),
        closeTo(judge(current).expectedLoss().doubleValue(), 0.01));
    assertThat(
        2400 * kept.nextRate(Arrears.GRACE).doubleValue(),
        closeTo(judge(late).expectedLoss().doubleValue(), 0.01));
  }

  @Test
  void theBookIsNoLargerForManyTerms() {
    ToIntFunction<Integer> bytes =
        terms -> {
          Book book = new Book();
          for (int i = 0; i < 4 * 73; i++) {
            TestLoan loan =
                loan(CURRENT, i % 4 * 60, 0).with("term", (84 - i / 4 % terms) + " months");
            book.add(Account.of(loan.row(), LAG), LAG);
          }
          return SerializableUtils.serializeToByteArray(book).length;
        };

    assertThat(bytes.applyAsInt(73), lessThan(bytes.applyAsInt(1) + 2000));
  }

  @Test
  void theBackTestKnowsNothingOfWhatCameAfterItsMonth() {
    addSteadyBook();
    int open = loans.size();
    add(5000, loan(CURRENT, 20, 20));
    LossFigures.BackTest calm = figures().backTests().get(0);
    loans.subList(open, loans.size()).clear();
    add(5000, loan(CHARGED_OFF, 20, 6));

    LossFigures.BackTest crash = figures().backTests().get(0);

    assertThat(crash.expectedLoss(), is(calm.expectedLoss()));
    assertThat(crash.netLoss().subtract(calm.netLoss()).intValue(), is(5000 * 3000));
  }

  @Test
  void theLaterALoanIsTheRiskierAndNoneIsSaferThanAssumed() {
    addSteadyCohort(40, "B");
    List<Account> late =
        Stream.of(Arrears.values()).map(each -> add(50, loan(each.status(), 10, 9))).toList();

    List<Double> chances =
        late.stream().map(loan -> judge(loan).chargeOffProbability().doubleValue()).toList();

    for (int i = 1; i < chances.size(); i++) {
      assertThat(chances.get(i), greaterThan(chances.get(i - 1)));
    }
    assertThat(figures().basis().lateChances().get("In Grace Period").doubleValue(), is(0.25));
  }

  @Test
  void aGradeOrTermWithNoHistoryBorrowsTheBooks() {
    addSteadyBook();
    Account usual = add(1, loan(CURRENT, 1, 1));
    Account newGrade = add(1, loan(CURRENT, 1, 1).with("grade", "G"));
    Account newTerm = add(1, loan(CURRENT, 1, 1).with("term", "60"));

    double chance = judge(usual).chargeOffProbability().doubleValue();

    assertThat(judge(newGrade).chargeOffProbability().doubleValue(), closeTo(chance, 0.01));
    assertThat(
        judge(newTerm).chargeOffProbability().doubleValue(),
        closeTo(1 - Math.pow(1 - 0.0088, 59), 0.03));
  }

  @Test
  void withNoChargeOffTheChancesAreTheUsualOnesAndMarkedAsThin() {
    Account current = add(1, loan(CURRENT, 10, 10));
    add(1, loan("Late (16-30 days)", 11, 10));

    assertThat(judge(current).chargeOffProbability().doubleValue(), closeTo(0.115, 0.01));
    assertThat(figures().basis().lossGivenDefault().doubleValue(), is(1.0));
    assertThat(figures().basis().thin(), is(true));
  }

  private void drawBook(Random random) {
    List<String> statuses = List.of(CURRENT, PAID, CHARGED_OFF, "Default", "Unheard of");
    loans.clear();
    for (int i = random.nextInt(30); i >= 0; i--) {
      add(
          1 + random.nextInt(3) * random.nextInt(20),
          loan(statuses.get(random.nextInt(5)), random.nextInt(80), random.nextInt(40))
              .with("term", List.of(1, 6, 36, 60).get(random.nextInt(4)) + " months")
              .with("grade", "" + "ABGZ".charAt(random.nextInt(4)))
              .with("int_rate", "" + random.nextInt(3) * random.nextInt(200))
              .with("recoveries", "" + random.nextInt(2) * random.nextInt(9000)));
    }
  }

  @Test
  void anyBookGivesBoundedEstimatesAndTheSameFiguresInAnyOrder() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      drawBook(random);

      Appraisal appraisal = appraisal();
      for (Account loan : loans) {
        LoanLoss judged = appraisal.judge(loan, new LossSums());
        if (judged.state() == LoanLoss.State.OPEN) {
          assertThat("seed " + seed, judged.chargeOffProbability().doubleValue(), within(1));
          assertThat("seed " + seed, judged.expectedLoss().doubleValue(), within(3600));
        }
      }
      LossFigures figures = figures();
      Collections.shuffle(loans, random);
      assertThat("seed " + seed, figures(), is(figures));
    }
  }

  private static Matcher<Double> within(double most) {
    return allOf(greaterThanOrEqualTo(0.0), lessThanOrEqualTo(most));
  }
}
