package org.loanscore.internal.losses;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * What open loans will still lose, judged by what the book had shown by one month.
 *
 * <p>A loan is charged off some months after it stops paying, for its balance then. So its loss has
 * two parts: it may have stopped already, and if not it may stop in any month that is left.
 *
 * <p>The monthly chances say how many dollars have stopped too lately to be charged off. Those are
 * looked for among the late loans first, and then among all others. So the total changes little
 * with how many of its late loans a tape marks.
 */
final class Forecast {
  /** Late balances may fall short of what is due by chance. Only beyond this are some unmarked. */
  private static final double SHORTFALL_BY_CHANCE = 1.25;

  /** The share of the reserve that is worth a warning. */
  private static final double MATERIAL = 0.05;

  private static final int SOON = 12;

  private final Book book;
  private final int month;
  private final int lag;
  private final Cures cures;
  private final Chances ofBook;
  private final Map<String, Chances> byGrade = new HashMap<>();
  private final long chargeOffsSeen;
  private final double lossGivenDefault;

  /** How far the assumed chances of late loans are raised toward 1. */
  private double raised;

  /** The share of their usual stops that unmarked loans are taken to hide. */
  private double hidden;

  /** The cents by which the late balance falls short of what is due, if not by chance. */
  private double shortfall;

  /** The forecast of so many months before the as-of month. Only today's arrears are known. */
  Forecast(Book book, Timeline timeline, int monthsAgo, Cures cures) {
    this.book = book;
    this.cures = cures;
    month = timeline.asOf() - monthsAgo;
    lag = timeline.chargeOffLag();
    ofBook = Chances.ofBook(book, month, lag);
    book.byGrade.forEach(
        (grade, loans) -> byGrade.put(grade, ofBook.narrowedTo(loans, month, lag)));
    int seen = monthsAgo == 0 ? Integer.MAX_VALUE : month - lag;
    chargeOffsSeen = book.chargeOffs.sum(0, seen);
    long writtenOff = book.writtenOffCents.sum(0, seen);
    lossGivenDefault =
        writtenOff > 0 ? within0And1((double) book.netLossCents.sum(0, seen) / writtenOff) : 1;
    if (monthsAgo == 0) {
      placeWhatIsDue();
    }
  }

  private void placeWhatIsDue() {
    double due =
        lately(loans -> loans.scheduledCents)
            - (double) book.writtenOffCents.sum(month - lag + 1, Integer.MAX_VALUE);
    double late = (double) book.lateCents();
    double lost = 0;
    for (Map.Entry<Arrears, Long> cents : book.lateCents.entrySet()) {
      lost += cents.getValue() * cures.chanceLost(cents.getKey());
    }
    raised = cures.measured().isEmpty() && late > 0 ? within0And1((due - lost) / (late - lost)) : 0;
    double unmarked = lately(loans -> loans.unmarkedCents);
    hidden = unmarked > 0 ? Math.max(0, due - SHORTFALL_BY_CHANCE * late) / unmarked : 0;
    shortfall = hidden > 0 ? due - late : 0;
  }

  /** The cents among these that are expected to have stopped too lately to be charged off. */
  private double lately(Function<Experience, Series> cents) {
    double sum = 0;
    for (Map.Entry<String, Experience> grade : book.byGrade.entrySet()) {
      sum +=
          chances(grade.getKey()).stop()
              * (double) cents.apply(grade.getValue()).sum(month - lag + 1, month - 1);
    }
    return sum;
  }

  /** The rest of an open loan's life. */
  Outlook of(Account loan, Scenario scenario) {
    int age = month - loan.issued();
    return ifPaying(loan, age, scenario)
        .orStopped(
            Math.min(1, scenario.chargeOff() * chanceStopped(loan, age, loan.arrears())),
            Math.min(1, scenario.lossGivenDefault() * lossGivenDefault));
  }

  /**
   * The loss for each dollar of balance a month from now, by the arrears then, at these chances.
   */
  ToDoubleFunction<Arrears> nextMonth(Account loan) {
    int age = month - loan.issued() + 1;
    Outlook paying = ifPaying(loan, age, Scenario.AS_MEASURED);
    return arrears -> paying.orStopped(chanceStopped(loan, age, arrears), lossGivenDefault).loss();
  }

  /**
   * The charge-offs of so many months, for each dollar lent, of a loan that was on its schedule.
   */
  Outlook next(int months, Account loan) {
    int age = month - loan.issued();
    int from = Math.max(0, age - lag + 1);
    double owed = Schedule.of(1, loan.monthlyRate(), loan.term()).balanceAfter(from);
    return project(loan, from, age + months - lag, owed, Scenario.AS_MEASURED);
  }

  /** A loan that is open past its term still has a payment to make. */
  private Outlook ifPaying(Account loan, int age, Scenario scenario) {
    return project(loan, Math.min(age, loan.term() - 1), loan.term() - 1, 1, scenario);
  }

  /** Sums, over these ages: chance still paying, times chance of stopping, times what is lost. */
  private Outlook project(Account loan, int from, int to, double balance, Scenario scenario) {
    Chances chances = chances(loan.grade());
    Seasoning seasoning = Seasoning.of(loan.term());
    Schedule schedule = Schedule.of(balance, loan.monthlyRate(), Math.max(1, loan.term() - from));
    int oldestSeen = month - lag - requireNonNull(book.firstIssueByTerm.get(loan.term()));
    // The loan is open now, so it was not paid off at any earlier age.
    int canPayOff = month - loan.issued();
    double owed = balance;
    double paying = 1;
    double chance = 0;
    double loss = 0;
    double soon = 0;
    double unseen = 0;
    double square = 0;
    for (int age = from; age <= Math.min(to, loan.term() - 1); age++) {
      Scenario now = age - from < scenario.months() ? scenario : Scenario.AS_MEASURED;
      double stop = Math.min(1, now.chargeOff() * chances.stop() * seasoning.at(age));
      double lost = owed * Math.min(1, now.lossGivenDefault() * lossGivenDefault);
      double expected = paying * stop * lost;
      chance += paying * stop;
      loss += expected;
      soon += age - from + lag <= SOON ? expected : 0;
      unseen += age > oldestSeen ? expected : 0;
      square += expected * lost;
      double payOff = age < canPayOff ? 0 : Math.min(1, now.payOff() * chances.payOff());
      paying *= (1 - stop) * (1 - payOff);
      owed = schedule.next(owed);
    }
    return new Outlook(chance, loss, soon, loss, unseen, square);
  }

  private double chanceStopped(Account loan, int age, Arrears arrears) {
    if (arrears != Arrears.NONE || hidden == 0) {
      return chanceStopped(arrears);
    }
    Seasoning seasoning = Seasoning.of(loan.term());
    double months = 0;
    for (int then = Math.max(0, age - lag + 1); then < Math.min(age, loan.term()); then++) {
      months += seasoning.at(then);
    }
    return Math.min(1, hidden * chances(loan.grade()).stop() * months);
  }

  /** The chance that a loan so far behind is charged off without paying again. */
  double chanceStopped(Arrears arrears) {
    double lost = cures.chanceLost(arrears);
    return arrears == Arrears.NONE ? 0 : lost + (1 - lost) * raised;
  }

  private Chances chances(String grade) {
    return requireNonNull(byGrade.get(grade));
  }

  private static double within0And1(double value) {
    return Math.max(0, Math.min(1, value));
  }

  int month() {
    return month;
  }

  long chargeOffsSeen() {
    return chargeOffsSeen;
  }

  /** How many stops the chances rest on, the older ones counted in part. */
  double evidence() {
    return ofBook.evidence();
  }

  /** The book's own, or 1 while nothing has been written off. */
  double lossGivenDefault() {
    return lossGivenDefault;
  }

  /** Whether so few loans are marked late that it matters to a reserve of so many dollars. */
  boolean marksTooFew(double reserve) {
    return shortfall / 100 * lossGivenDefault > MATERIAL * reserve;
  }
}
