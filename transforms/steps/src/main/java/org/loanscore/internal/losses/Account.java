package org.loanscore.internal.losses;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.groups.NameLargestGroups;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.internal.scoring.LoanState;
import org.loanscore.internal.values.Vocabulary;
import org.loanscore.records.LoanLoss;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;

/**
 * What losses need of one loan. None of it depends on the as-of month, which by default is known
 * only once every loan has been seen.
 *
 * @param issued the month of issue, counted from the year 0
 * @param lastPayment the loan's age at its last payment, or 0 if it made none
 * @param rate the yearly interest rate, in percent
 */
public record Account(
    String loanId,
    String status,
    LoanLoss.State state,
    Arrears arrears,
    int issued,
    int lastPayment,
    int term,
    String grade,
    String purpose,
    BigDecimal rate,
    LoanMoney money,
    Mapped mapped) {
  /**
   * What only a mapping can say of a loan.
   *
   * @param chargedOffAt its age when it was charged off, if that is stated
   * @param seenAt its age in the month of its row, if that is stated
   */
  public record Mapped(
      @Nullable Integer chargedOffAt,
      @Nullable Integer seenAt,
      boolean lacksInterest,
      Map<String, String> extras) {
    public static final Mapped NOTHING = new Mapped(null, null, false, Map.of());
  }

  /** A row needs a value in each of these. */
  public static final List<SourceColumn> NEEDED =
      Stream.concat(LoanMoney.NEEDED.stream(), Stream.of(SourceColumn.TERM, SourceColumn.ISSUE_D))
          .toList();

  /** Any other grade or purpose, or none. So there are few groups, whatever a file holds. */
  private static final String OTHER = "other";

  /** What keeps a row from being an account, by column; empty if nothing does. */
  public static Map<SourceColumn, String> faults(LoanRow row, @Nullable YearMonth asOf) {
    Map<SourceColumn, String> faults = new LinkedHashMap<>();
    for (SourceColumn column : NEEDED) {
      if (!row.has(column) && !(column == SourceColumn.TOTAL_REC_INT && row.sourceLacks(column))) {
        faults.put(column, "is missing");
      }
    }
    if (!faults.isEmpty()) {
      return faults;
    }
    if (requireNonNull(row.number(SourceColumn.FUNDED_AMNT)).signum() <= 0) {
      faults.put(SourceColumn.FUNDED_AMNT, "is not above 0");
    }
    if (requireNonNull(row.number(SourceColumn.INT_RATE)).signum() < 0) {
      faults.put(SourceColumn.INT_RATE, "is below 0");
    }
    if (LoanMoney.hasNegativeWriteOff(row)) {
      faults.put(SourceColumn.LOAN_STATUS, "is Charged Off, and written_off is below 0");
    }
    if (termOf(row) == 0) {
      faults.put(SourceColumn.TERM, "is not above 0");
    }
    if (asOf != null && issuedOf(row).isAfter(asOf)) {
      faults.put(SourceColumn.ISSUE_D, "is after the as-of month, " + asOf);
    }
    return faults;
  }

  /** The account of a row that has no {@link #faults}. */
  public static Account of(LoanRow row, int chargeOffLag) {
    String status = requireNonNull(row.text(SourceColumn.LOAN_STATUS));
    int issued = Timeline.number(issuedOf(row));
    LoanState state = LoanState.of(status);
    Integer seenAt = age(row.extraMonth(Extra.AS_OF), issued);
    Integer chargedOffAt = age(row.extraMonth(Extra.CHARGE_OFF_D), issued);
    LocalDate paid = row.month(SourceColumn.LAST_PYMNT_D);
    Integer lastPayment = age(paid == null ? null : YearMonth.from(paid), issued);
    if (state != LoanState.CHARGED_OFF) {
      chargedOffAt = null;
      lastPayment = lastPayment == null ? seenAt : lastPayment;
    } else if (lastPayment == null) {
      // A panel's last row of a loan is the best sign of its end.
      chargedOffAt = chargedOffAt == null ? seenAt : chargedOffAt;
      lastPayment = chargedOffAt == null ? 0 : Math.max(0, chargedOffAt - chargeOffLag);
    }
    return new Account(
        row.loanId(),
        status,
        switch (state) {
          case SOLD -> LoanLoss.State.SOLD;
          case CHARGED_OFF -> LoanLoss.State.CHARGED_OFF;
          case REPAID -> LoanLoss.State.PAID;
          case UP_TO_DATE, BEHIND, UNKNOWN -> LoanLoss.State.OPEN;
        },
        Arrears.of(status),
        issued,
        requireNonNullElse(lastPayment, 0),
        termOf(row),
        category(row, SourceColumn.GRADE),
        category(row, SourceColumn.PURPOSE),
        requireNonNull(row.number(SourceColumn.INT_RATE)),
        LoanMoney.of(row, chargeOffLag),
        new Mapped(chargedOffAt, seenAt, !row.has(SourceColumn.TOTAL_REC_INT), row.extras()));
  }

  private static @Nullable Integer age(@Nullable YearMonth month, int issued) {
    return month == null ? null : Integer.valueOf(Math.max(0, Timeline.number(month) - issued));
  }

  /** Its age when it was charged off, as stated or else so many months after its last payment. */
  int chargedOffAt(int chargeOffLag) {
    return requireNonNullElse(mapped.chargedOffAt(), lastPayment + chargeOffLag);
  }

  private static YearMonth issuedOf(LoanRow row) {
    return YearMonth.from(requireNonNull(row.month(SourceColumn.ISSUE_D)));
  }

  /** The reader spells every term as {@code 36 months}. */
  private static int termOf(LoanRow row) {
    String term = requireNonNull(row.text(SourceColumn.TERM));
    return Integer.parseInt(term, 0, term.indexOf(' '), 10);
  }

  private static String category(LoanRow row, SourceColumn column) {
    String value = row.text(column);
    if (value != null && requireNonNull(Vocabulary.of(column.kind())).knows(value)) {
      return value;
    }
    String own = NameLargestGroups.groupOf(row.extras(), column.toString());
    return own.equals(NameLargestGroups.MISSING) || own.equals(NameLargestGroups.OTHERS)
        ? OTHER
        : own;
  }

  double monthlyRate() {
    return rate.doubleValue() / 1200;
  }

  Schedule schedule() {
    return Schedule.of(money.funded().doubleValue(), monthlyRate(), term);
  }
}
