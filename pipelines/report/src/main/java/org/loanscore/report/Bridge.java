package org.loanscore.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.losses.Arrears;
import org.loanscore.internal.losses.LoanReserve;
import org.loanscore.internal.scoring.LoanState;
import org.loanscore.internal.totals.Totals;
import org.loanscore.runtime.Manifests;

/** Why the expected loss moved into the latest month: that month's lines of reserve_bridge. */
final class Bridge {
  /** The columns of loan_history that {@link #read} takes, in its order. */
  static final List<String> COLUMNS =
      Stream.concat(
              Stream.of("expected_loss", "net_loss"),
              Stream.of(Arrears.values()).map(Arrears::rateColumn))
          .toList();

  private static final List<String> LINES =
      List.of(
          "opening",
          "new_loans",
          "paid_off",
          "charged_off",
          "left_the_book",
          "ageing",
          "status",
          "re_estimation",
          "closing");

  private static final String CENTS = "bridge_cents";
  private static final String NET_LOSS = "net_loss";

  // Loans of either month, by "opening" or "closing".
  private static final String ESTIMATED = "bridge_estimated";
  private static final String OWING = "bridge_owing";

  /**
   * What a month kept of a loan.
   *
   * @param balance null if it is not known
   */
  record Kept(Arrears arrears, LoanState state, @Nullable BigDecimal balance, LoanReserve losses) {}

  private Bridge() {}

  static Kept read(String status, String balance, List<String> cells) {

    return new Kept(
        Arrears.of(status),
        LoanState.of(status),
        number(balance),
        new LoanReserve(
            number(cells.get(0)),
            number(cells.get(1)),
            number(cells.get(2)),
            number(cells.get(3)),
            number(cells.get(4)),
            number(cells.get(5)),
            number(cells.get(6))));
  }

  private static @Nullable BigDecimal number(String cell) {
    return cell.isEmpty() ? null : new BigDecimal(cell);
  }

  /** Adds one loan, which may be absent from either month. */
  static void count(@Nullable Kept before, @Nullable Kept now, Totals totals) {
    BigDecimal opening = note("opening", before, totals);
    BigDecimal closing = note("closing", now, totals);
    if (before == null || opening == null) {
      add(totals, "new_loans", closing);
    } else if (now == null || closing == null) {
      LoanState state = now == null ? LoanState.UNKNOWN : now.state();
      String line =
          switch (state) {
            case REPAID -> "paid_off";
            case CHARGED_OFF -> "charged_off";
            default -> "left_the_book";
          };
      add(totals, line, opening.negate());
      add(totals, NET_LOSS, now == null ? null : now.losses().netLoss());
    } else {
      BigDecimal aged = valued(now, before.losses().nextRate(before.arrears()), opening);
      BigDecimal restated = valued(now, before.losses().nextRate(now.arrears()), opening);
      add(totals, "ageing", aged.subtract(opening));
      add(totals, "status", restated.subtract(aged));
      add(totals, "re_estimation", closing.subtract(restated));
    }
  }

  /** Adds a month's side of a loan, and returns its expected loss. */
  private static @Nullable BigDecimal note(String side, @Nullable Kept loan, Totals totals) {
    if (loan == null) {
      return null;
    }
    BigDecimal expected = loan.losses().expectedLoss();
    totals.add(ESTIMATED, side, expected == null ? 0 : 1);
    totals.add(OWING, side, loan.balance() == null || loan.balance().signum() != 0 ? 1 : 0);
    add(totals, side, expected);
    return expected;
  }

  private static BigDecimal valued(Kept loan, @Nullable BigDecimal rate, BigDecimal ifUnknown) {
    return loan.balance() == null || rate == null
        ? ifUnknown
        : loan.balance().multiply(rate).setScale(2, RoundingMode.HALF_UP);
  }

  private static void add(Totals totals, String line, @Nullable BigDecimal dollars) {
    if (dollars != null) {
      totals.add(CENTS, line, dollars.movePointRight(2).longValue());
    }
  }

  /** Empty unless both months were kept with their losses. */
  static Optional<ObjectNode> json(Totals totals) {
    for (String side : List.of("opening", "closing")) {
      if (totals.byKey(ESTIMATED).getOrDefault(side, 0L) == 0
          && totals.byKey(OWING).getOrDefault(side, 1L) > 0) {
        return Optional.empty();
      }
    }
    Map<String, Long> cents = totals.byKey(CENTS);
    ObjectNode json = Manifests.JSON.createObjectNode();
    ArrayNode lines = json.putArray("lines");
    for (String line : LINES) {
      lines.addObject().put("line", line).put("amount", dollars(cents, line));
    }
    return Optional.of(json.put("charged_off_net_loss", dollars(cents, NET_LOSS)));
  }

  private static BigDecimal dollars(Map<String, Long> cents, String line) {
    return Decimals.ofHundredths(cents.getOrDefault(line, 0L));
  }
}
