package org.loanscore.model;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Map;
import org.loanscore.internal.losses.LoanMoney;

/** What would have followed from approving only the safest loans, by one ranking. */
final class CutOffs {
  private static final int STEPS = 10;

  private CutOffs() {}

  /** Adds a row for each tenth approved. {@code money} is empty if no payments are known. */
  static void addTo(ArrayNode rows, Histogram risks, Map<Double, LoanMoney> money) {
    for (int tenths = 1; tenths <= STEPS; tenths++) {
      addRow(rows.addObject(), tenths, risks, money);
    }
  }

  /** Of the loans that tie at the cut-off, an even share is approved. */
  private static void addRow(
      ObjectNode row, int tenths, Histogram risks, Map<Double, LoanMoney> money) {
    double wanted = (double) (tenths * risks.total().loans()) / STEPS;
    double approved = 0;
    double defaults = 0;
    LoanMoney dollars = LoanMoney.NONE;
    row.put("approval_rate", (double) tenths / STEPS);
    for (Map.Entry<Double, LoanCount> tied : risks.rising().entrySet()) {
      double share = Math.min(1, (wanted - approved) / tied.getValue().loans());
      approved += tied.getValue().loans();
      defaults += share * tied.getValue().defaults();
      dollars = dollars.plus(part(money.getOrDefault(tied.getKey(), LoanMoney.NONE), share));
      if (approved >= wanted) {
        row.put("highest_risk", tied.getKey());
        break;
      }
    }
    row.put("default_rate", defaults / wanted);
    if (!money.isEmpty()) {
      row.put("funded", dollars.funded().setScale(2, RoundingMode.HALF_UP))
          .put("net_loss", dollars.netLoss().setScale(2, RoundingMode.HALF_UP))
          .put("net_loss_rate", dollars.netLossRate())
          .put("annual_return", dollars.annualReturn())
          .put("profit", dollars.gain().setScale(2, RoundingMode.HALF_UP));
    }
  }

  private static LoanMoney part(LoanMoney whole, double share) {
    BigDecimal factor = BigDecimal.valueOf(share);
    return new LoanMoney(
        whole.funded().multiply(factor),
        whole.yearOfInterest().multiply(factor),
        whole.balance().multiply(factor),
        whole.writtenOff().multiply(factor),
        whole.netLoss().multiply(factor),
        whole.gain().multiply(factor),
        whole.monthlyBalances().multiply(factor));
  }
}
