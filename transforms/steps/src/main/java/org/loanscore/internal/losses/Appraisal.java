package org.loanscore.internal.losses;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.totals.Totals;
import org.loanscore.records.LoanLoss;
import org.loanscore.records.LossGroup;

/** A book at its as-of month: it judges each of the book's loans, and then gives the figures. */
public final class Appraisal {
  /** How many months before the as-of month each back-test starts. */
  private static final List<Integer> BACK_TESTS = List.of(12, 24);

  /** A forecast from fewer charge-offs than this is a guess. */
  private static final int FEW_CHARGE_OFFS = 30;

  private final Book book;
  private final Timeline timeline;
  private final LocalDate asOf;
  private final Cures cures;
  private final List<Scenario> scenarios;
  private final Forecast today;
  private final List<Forecast> earlier;

  /**
   * With no as-of month, it is the latest that the book shows.
   *
   * @param rolls what {@link Cures#count} counted in earlier months, which may be nothing
   */
  public Appraisal(
      Book book,
      @Nullable YearMonth asOf,
      int chargeOffLag,
      Totals rolls,
      List<Scenario> scenarios) {
    YearMonth month = asOf == null ? book.latestMonth() : asOf;
    Timeline timeline = new Timeline(Timeline.number(month), chargeOffLag);
    Cures cures = new Cures(rolls, month);
    this.book = book;
    this.timeline = timeline;
    this.asOf = month.atDay(1);
    this.cures = cures;
    this.scenarios = scenarios;
    this.today = new Forecast(book, timeline, 0, cures);
    this.earlier =
        BACK_TESTS.stream().map(ago -> new Forecast(book, timeline, ago, cures)).toList();
  }

  /** One of the book's loans. It joins the sums, with what is estimated of it. */
  public LoanLoss judge(Account loan, LossSums sums) {
    return judge(loan, sums, List.of());
  }

  /** The same, with groups by these extra columns too. */
  public LoanLoss judge(Account loan, LossSums sums, List<String> extras) {
    BigDecimal chance = null;
    BigDecimal expectedLoss = null;
    Reserve reserve = Reserve.NONE;
    if (loan.state() == LoanLoss.State.OPEN) {
      double balance = loan.money().balance().doubleValue();
      Outlook outlook = today.of(loan, Scenario.AS_MEASURED);
      reserve = Reserve.of(outlook, balance);
      chance = Rounding.probability(balance > 0 ? outlook.chance() : 0);
      expectedLoss = reserve.loss();
      for (Scenario scenario : scenarios) {
        BigDecimal loss = Rounding.money(balance * today.of(loan, scenario).loss());
        sums.lossByScenario.merge(scenario.name(), loss, BigDecimal::add);
      }
    }
    sums.add(loan, timeline, reserve, extras);
    for (Forecast then : earlier) {
      backTest(loan, then, sums);
    }
    return new LoanLoss(
        loan.loanId(),
        loan.state(),
        timeline.age(loan.issued()),
        Rounding.money(loan.money().balance()),
        Rounding.money(loan.money().writtenOff()),
        Rounding.money(loan.money().netLoss()),
        chance,
        expectedLoss,
        asOf,
        Timeline.month(loan.issued()).atDay(1),
        loan.term(),
        loan.grade(),
        loan.purpose(),
        Rounding.money(loan.money().funded()),
        loan.status(),
        loan.mapped().extras());
  }

  /** What the month keeps of a loan that it has judged; null if the loan has no loss either way. */
  public @Nullable LoanReserve reserve(Account loan, LoanLoss judged) {
    if (loan.state() != LoanLoss.State.OPEN) {
      return loan.state() == LoanLoss.State.CHARGED_OFF
          ? new LoanReserve(null, judged.netLoss(), null, null, null, null, null)
          : null;
    }
    ToDoubleFunction<Arrears> rate = today.nextMonth(loan);
    return new LoanReserve(
        judged.expectedLoss(),
        null,
        Rounding.probability(rate.applyAsDouble(Arrears.NONE)),
        Rounding.probability(rate.applyAsDouble(Arrears.GRACE)),
        Rounding.probability(rate.applyAsDouble(Arrears.ONE_MONTH)),
        Rounding.probability(rate.applyAsDouble(Arrears.SEVERAL_MONTHS)),
        Rounding.probability(rate.applyAsDouble(Arrears.DEFAULT)));
  }

  private void backTest(Account loan, Forecast then, LossSums sums) {
    int ageThen = then.month() - loan.issued();
    if (ageThen < 0 || timeline.end(loan) <= ageThen) {
      return;
    }
    int months = timeline.asOf() - then.month();
    Outlook outlook = then.next(months, loan);
    LossSums.Trial trial =
        new LossSums.Trial(
            1,
            Rounding.probability(outlook.chance()),
            Rounding.money(loan.money().funded().doubleValue() * outlook.loss()),
            loan.state() == LoanLoss.State.CHARGED_OFF ? 1 : 0,
            loan.money().netLoss());
    sums.trialsByMonths.merge(months, trial, LossSums.Trial::plus);
  }

  /** The figures, from the sums that judging every loan gave. */
  public LossFigures figures(LossSums sums) {
    List<LossGroup> groups = LossGroups.of(sums, today.evidence());
    return new LossFigures(
        YearMonth.from(asOf),
        book.latestMonth(),
        book.usualLastPayment(),
        groups,
        Curves.vintages(sums),
        Curves.byAge(sums),
        basis(sums, groups.get(0)),
        earlier.stream().map(then -> backTest(then, sums)).toList(),
        scenarios.stream().map(each -> stress(each, sums)).toList());
  }

  private static LossFigures.Stress stress(Scenario scenario, LossSums sums) {
    BigDecimal loss = sums.lossByScenario.getOrDefault(scenario.name(), BigDecimal.ZERO);
    return new LossFigures.Stress(scenario, Rounding.money(loss));
  }

  private LossFigures.Basis basis(LossSums sums, LossGroup all) {
    Map<String, BigDecimal> chances = new LinkedHashMap<>();
    if (book.lateLoans > 0) {
      Arrears.LATE.forEach(
          each -> chances.put(each.status(), Rounding.rate(today.chanceStopped(each))));
    }
    return new LossFigures.Basis(
        timeline.chargeOffLag(),
        today.chargeOffsSeen(),
        today.chargeOffsSeen() < FEW_CHARGE_OFFS,
        Rounding.rate(today.lossGivenDefault()),
        book.lateLoans,
        Rounding.money(sums.lateExpectedLoss),
        chances,
        BigDecimal.valueOf(book.lateCents(), 2),
        cures.measured(),
        cures.steps(),
        today.marksTooFew(all.expectedLoss().doubleValue()));
  }

  private LossFigures.BackTest backTest(Forecast then, LossSums sums) {
    int months = timeline.asOf() - then.month();
    LossSums.Trial trial = sums.trialsByMonths.getOrDefault(months, LossSums.Trial.NONE);
    BigDecimal netLoss = Rounding.money(trial.netLoss());
    return new LossFigures.BackTest(
        months,
        Timeline.month(then.month()).toString(),
        then.chargeOffsSeen(),
        trial.loans(),
        trial.expectedChargeOffs().setScale(1, RoundingMode.HALF_UP),
        trial.chargedOff(),
        Rounding.money(trial.expectedLoss()),
        netLoss,
        netLoss.signum() > 0
            ? Rounding.rate(trial.expectedLoss().doubleValue() / netLoss.doubleValue() - 1)
            : null,
        Math.min(then.chargeOffsSeen(), trial.chargedOff()) < FEW_CHARGE_OFFS);
  }
}
