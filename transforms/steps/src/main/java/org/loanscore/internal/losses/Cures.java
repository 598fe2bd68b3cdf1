package org.loanscore.internal.losses;

import static java.util.Objects.requireNonNull;

import java.time.YearMonth;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.loanscore.internal.scoring.LoanState;
import org.loanscore.internal.totals.Totals;

/**
 * The chance that a late loan is charged off before it catches up. It is measured from how loans
 * moved between kept months where there are enough, and otherwise assumed.
 */
public final class Cures {
  /** The kept months before the as-of month that count. */
  public static final int WINDOW = 12;

  /** The fewest steps from one month to the next that show a late loan's whole way. */
  public static final int MIN_STEPS = 3;

  /** A status is measured once so many loans have left it. */
  private static final int MIN_EXITS = 30;

  private static final int ROUNDS = 1000;
  private static final String CHARGED_OFF = LoanState.CHARGED_OFF.name();

  private final Map<Arrears, Double> lost = new EnumMap<>(Arrears.class);
  private final Set<Arrears> measured = EnumSet.noneOf(Arrears.class);
  private final Totals moves = new Totals();
  private int steps;

  /** Counts one loan's step into a month, from the month before. */
  public static void count(Totals rolls, YearMonth month, String before, String after) {
    Arrears from = Arrears.of(before);
    if (from == Arrears.NONE) {
      return;
    }
    String to =
        switch (LoanState.of(after)) {
          case CHARGED_OFF -> CHARGED_OFF;
          case REPAID, UP_TO_DATE, BEHIND -> Arrears.of(after).name();
          default -> null; // What became of it is not known.
        };
    if (to != null) {
      rolls.add(key(month, from), to, 1);
    }
  }

  private static String key(YearMonth month, Arrears from) {
    return month + " " + from;
  }

  /**
   * From the steps that {@link #count} counted. Those into the as-of month or later are left out.
   */
  Cures(Totals rolls, YearMonth asOf) {
    for (int ago = 1; ago < WINDOW; ago++) {
      boolean seen = false;
      for (Arrears from : Arrears.LATE) {
        Map<String, Long> loans = rolls.byKey(key(asOf.minusMonths(ago), from));
        loans.forEach((to, count) -> moves.add(from.name(), to, count));
        seen |= !loans.isEmpty();
      }
      steps += seen ? 1 : 0;
    }
    Stream.of(Arrears.values()).forEach(each -> lost.put(each, each.assumedChance()));
    Arrears.LATE.stream()
        .filter(from -> steps >= MIN_STEPS && exits(from) >= MIN_EXITS)
        .forEach(measured::add);
    // A status's chance is the mean of those that its loans move to, so the chances settle
    // together.
    for (int round = 0; round < ROUNDS; round++) {
      measured.forEach(from -> lost.put(from, afterLeaving(from)));
      raiseAssumedChances();
    }
  }

  /** A loan that falls further behind must not look safer for lack of data. */
  private void raiseAssumedChances() {
    double milder = 0;
    for (Arrears status : Arrears.LATE) {
      if (!measured.contains(status)) {
        lost.put(status, Math.max(status.assumedChance(), milder));
      }
      milder = chanceLost(status);
    }
  }

  private long exits(Arrears from) {
    return moves.total(from.name()) - moves.byKey(from.name()).getOrDefault(from.name(), 0L);
  }

  private double afterLeaving(Arrears from) {
    Map<String, Long> loans = moves.byKey(from.name());
    double sum = loans.getOrDefault(CHARGED_OFF, 0L).doubleValue();
    for (Arrears to : Arrears.LATE) {
      sum += to == from ? 0 : loans.getOrDefault(to.name(), 0L) * chanceLost(to);
    }
    return sum / exits(from);
  }

  double chanceLost(Arrears arrears) {
    return requireNonNull(lost.get(arrears));
  }

  /** The statuses whose chance is measured. */
  List<String> measured() {
    return measured.stream().map(Arrears::status).toList();
  }

  /** The steps from month to month that they were measured on. */
  int steps() {
    return measured.isEmpty() ? 0 : steps;
  }
}
