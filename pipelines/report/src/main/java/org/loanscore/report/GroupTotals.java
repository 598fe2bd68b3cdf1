package org.loanscore.report;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.Serializable;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;

/** The totals of one group of loans. */
final class GroupTotals implements Serializable {
  /** The normal quantile of a two-sided 95% interval. */
  private static final double Z = 1.959964;

  private final @Nullable Sketch amounts;
  private final @Nullable Sketch rates;
  private final @Nullable Groups split;
  private long loans;
  private long repaid;
  private long chargedOff;
  private long upToDate;
  private long behind;
  private BigDecimal amount = BigDecimal.ZERO;

  /** A tally that also feeds those of these that are not null. */
  GroupTotals(@Nullable Sketch amounts, @Nullable Sketch rates, @Nullable Groups split) {
    this.amounts = amounts;
    this.rates = rates;
    this.split = split;
  }

  long loans() {
    return loans;
  }

  void add(Facts loan) {
    loans++;
    amount = amount.add(loan.amount());
    switch (loan.state()) {
      case REPAID -> repaid++;
      case CHARGED_OFF -> chargedOff++;
      case UP_TO_DATE -> upToDate++;
      case BEHIND -> behind++;
      case UNKNOWN, SOLD -> {}
    }
    if (amounts != null && loan.cutAmount() != null) {
      amounts.add(loan.cutAmount(), 1);
    }
    if (rates != null && loan.cutRate() != null) {
      rates.add(loan.cutRate(), 1);
    }
    if (split != null) {
      split.add(loan);
    }
  }

  void merge(GroupTotals other) {
    loans += other.loans;
    amount = amount.add(other.amount);
    repaid += other.repaid;
    chargedOff += other.chargedOff;
    upToDate += other.upToDate;
    behind += other.behind;
    if (amounts != null) {
      amounts.merge(requireNonNull(other.amounts));
    }
    if (rates != null) {
      rates.merge(requireNonNull(other.rates));
    }
    if (split != null) {
      split.merge(requireNonNull(other.split));
    }
  }

  void writeTo(ObjectNode json) {
    json.put("loans", loans).put("amount", Decimals.plain(amount));
    if (amounts != null) {
      amounts.writeTo(json, "amount");
    }
    if (rates != null) {
      rates.writeTo(json, "rate");
    }
    long finished = repaid + chargedOff;
    long open = upToDate + behind;
    writeDefaults(json, "", chargedOff + behind, finished + open);
    writeDefaults(json.put("finished_loans", finished), "finished_", chargedOff, finished);
    writeDefaults(json.put("open_loans", open), "open_", behind, open);
    if (split != null) {
      split.writeCounts(json);
    }
  }

  /** Wilson's interval, which stays wide for a few loans even if none or all defaulted. */
  private static void writeDefaults(ObjectNode json, String prefix, long defaults, long of) {
    json.put(prefix + "defaults", defaults);
    if (of > 0) {
      double rate = (double) defaults / of;
      double centre = (defaults + Z * Z / 2) / (of + Z * Z);
      double margin = Z * Math.sqrt(of * rate * (1 - rate) + Z * Z / 4) / (of + Z * Z);
      json.put(prefix + "default_rate", Decimals.rounded(rate))
          .put(prefix + "default_low", Decimals.rounded(centre - margin))
          .put(prefix + "default_high", Decimals.rounded(centre + margin));
    }
  }
}
