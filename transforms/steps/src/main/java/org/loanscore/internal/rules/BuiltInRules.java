package org.loanscore.internal.rules;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.internal.values.Annuity;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;

/** The warnings that every lender wants: values that can be read, and cannot be true. */
public final class BuiltInRules {
  public static final List<RowRule> ALL =
      List.of(
          new RowRule(
              "principal_above_funded",
              false,
              "no more principal is received than was lent",
              BuiltInRules::principal),
          new RowRule(
              "payment_before_issue",
              false,
              "no payment comes before the loan's issue",
              BuiltInRules::payment),
          new RowRule(
              "rate_in_other_unit",
              false,
              "the rate is in the unit of the rest of its file",
              BuiltInRules::rate),
          new RowRule(
              "impossible_write_off",
              false,
              "no write-off is far above what was lent, or before the loan's issue",
              BuiltInRules::writeOff));

  /** Of the amount lent. Some lenders write off unpaid fees and interest with the principal. */
  private static final BigDecimal MOST_WRITTEN_OFF = new BigDecimal("1.25");

  private BuiltInRules() {}

  /** Real files are some cents over, from rounding. A loan of nothing is refused elsewhere. */
  private static RowRule.@Nullable Fault principal(LoanRow row) {
    BigDecimal received = row.number(SourceColumn.TOTAL_REC_PRNCP);
    BigDecimal funded = row.number(SourceColumn.FUNDED_AMNT);
    return received != null
            && funded != null
            && funded.signum() > 0
            && received.compareTo(funded.add(BigDecimal.ONE)) > 0
        ? RowRule.Fault.in(row, SourceColumn.TOTAL_REC_PRNCP)
        : null;
  }

  private static RowRule.@Nullable Fault payment(LoanRow row) {
    LocalDate issued = row.month(SourceColumn.ISSUE_D);
    LocalDate paid = row.month(SourceColumn.LAST_PYMNT_D);
    return issued != null && paid != null && paid.isBefore(issued)
        ? RowRule.Fault.in(row, SourceColumn.LAST_PYMNT_D)
        : null;
  }

  private static RowRule.@Nullable Fault writeOff(LoanRow row) {
    String amount = row.extras().get(Extra.WRITTEN_OFF);
    BigDecimal funded = amount == null ? null : row.number(SourceColumn.FUNDED_AMNT);
    if (funded != null && new BigDecimal(amount).compareTo(funded.multiply(MOST_WRITTEN_OFF)) > 0) {
      return new RowRule.Fault(Extra.WRITTEN_OFF, amount);
    }
    YearMonth month = row.extraMonth(Extra.CHARGE_OFF_D);
    LocalDate issued = month == null ? null : row.month(SourceColumn.ISSUE_D);
    return month != null && issued != null && month.atDay(1).isBefore(issued)
        ? new RowRule.Fault(Extra.CHARGE_OFF_D, month.toString())
        : null;
  }

  /** The reader takes a file's unit from its first rows, and later ones may have another. */
  private static RowRule.@Nullable Fault rate(LoanRow row) {
    BigDecimal rate = row.number(SourceColumn.INT_RATE);
    double percent = rate == null ? 0 : rate.doubleValue();
    if (percent == 0 || (percent >= 1 && percent < 40)) {
      return null;
    }
    Annuity loan = annuity(row);
    boolean isOther =
        loan == null
            ? Annuity.looksLikeFraction(requireNonNull(rate))
            : loan.fitsBetter(percent < 1 ? percent * 100 : percent / 100, percent);
    return isOther ? RowRule.Fault.in(row, SourceColumn.INT_RATE) : null;
  }

  /** Null unless the row has all three values. */
  private static @Nullable Annuity annuity(LoanRow row) {
    BigDecimal amount = row.number(SourceColumn.FUNDED_AMNT);
    BigDecimal installment = row.number(SourceColumn.INSTALLMENT);
    String term = row.text(SourceColumn.TERM);
    return amount == null || installment == null || term == null
        ? null
        : new Annuity(
            amount.doubleValue(),
            Integer.parseInt(term, 0, term.indexOf(' '), 10),
            installment.doubleValue());
  }
}
