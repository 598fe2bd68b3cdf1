package org.loanscore.losses;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.losses.LossFigures;
import org.loanscore.records.LoanLoss;
import org.loanscore.records.LossGroup;
import org.loanscore.records.Outcome;
import org.loanscore.runtime.Console;

/** The headline figures, for the terminal. */
final class LossSummary {
  private LossSummary() {}

  static void print(LossFigures figures, boolean asOfGiven, LossRows rows, Console console) {
    LossGroup all = figures.all();
    long sold = rows.ledger().rows(LoanLoss.State.SOLD);
    console.print(
        "Read %,d rows: %,d charged off, %,d paid, %,d open, %s%,d left out.%s",
        rows.ledger().rows(),
        all.chargedOff(),
        rows.ledger().rows(LoanLoss.State.PAID),
        all.open(),
        sold == 0 ? "" : String.format(Locale.ROOT, "%,d sold, ", sold),
        rows.leftOut() + rows.ledger().rows(Outcome.LEFT_OUT),
        rows.ledger().rows(Outcome.EARLIER_MONTH) == 0 ? "" : " The others are of earlier months.");
    console.print("As of %s, %s:", figures.asOf(), Caveats.asOfSource(asOfGiven));
    line(console, "funded", dollars(all.funded()), "");
    line(console, "net loss", dollars(all.netLoss()), percent(all.netLossRate()) + " of funded");
    line(console, "loss given default", percent(all.lossGivenDefault()), "");
    line(console, "annual return", percent(all.annualReturn()), "before the service fee");
    line(console, "open balance", dollars(all.balance()), "");
    line(console, "expected loss", dollars(all.expectedLoss()), "estimated, still to come");
    line(
        console,
        "  80% range from",
        dollars(requireNonNull(all.expectedLossLow())),
        "to " + dollars(requireNonNull(all.expectedLossHigh())));
    line(console, "  in 12 months", dollars(requireNonNull(all.expectedLoss12m())), "");
    for (LossFigures.Stress stress : figures.scenarios()) {
      line(console, "  in scenario", dollars(stress.expectedLoss()), stress.scenario().name());
    }
  }

  private static void line(Console console, String name, String value, String note) {
    console.print("%s", "  %-19s %16s  %s".formatted(name, value, note).stripTrailing());
  }

  private static String dollars(BigDecimal amount) {
    return String.format(Locale.ROOT, "%s$%,.0f", amount.signum() < 0 ? "-" : "", amount.abs());
  }

  private static String percent(@Nullable BigDecimal rate) {
    return rate == null ? "unknown" : rate.movePointRight(2).toPlainString() + "%";
  }
}
