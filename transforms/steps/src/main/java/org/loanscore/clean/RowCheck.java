package org.loanscore.clean;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.values.Payments;
import org.loanscore.records.BadRecord;
import org.loanscore.records.Origin;
import org.loanscore.records.Outcome;
import org.loanscore.records.SourceColumn;

/**
 * Checks what a table demands of one row, and reports every demand it fails. A failed check returns
 * a stand-in, so that the checks after it still run; {@link #orNothing} then discards the record.
 */
final class RowCheck {

  private final BadRecord template;
  private final Consumer<BadRecord> problems;
  private boolean failed;

  RowCheck(
      String table,
      Outcome reason,
      Origin origin,
      String loanId,
      String memberId,
      Consumer<BadRecord> problems) {
    this.template = new BadRecord(origin, loanId, memberId, table, reason, null, null, "");
    this.problems = problems;
  }

  /** Money and rates have two places, rounded half up. */
  static @Nullable BigDecimal money(@Nullable BigDecimal value) {
    return value == null ? null : value.setScale(2, RoundingMode.HALF_UP);
  }

  /** The first whole number in a text such as {@code 10+ years}. */
  static @Nullable Integer numberIn(@Nullable String text) {
    Integer number = null;
    for (int i = 0; text != null && i < text.length(); i++) {
      char next = text.charAt(i);
      if (next >= '0' && next <= '9') {
        number = (number == null ? 0 : number * 10) + (next - '0');
        if (number > 999) {
          return null;
        }
      } else if (number != null) {
        break;
      }
    }
    return number;
  }

  <T> T present(SourceColumn column, @Nullable T value, T standIn) {
    if (value == null) {
      fail(column, null, "is missing");
      return standIn;
    }
    return value;
  }

  BigDecimal amount(SourceColumn column, @Nullable BigDecimal value) {
    return present(column, money(value), BigDecimal.ONE);
  }

  BigDecimal receipt(SourceColumn column, @Nullable BigDecimal value) {
    if (Payments.isNegative(value)) {
      fail(column, requireNonNull(value).toPlainString(), Payments.NEGATIVE);
    }
    return amount(column, value);
  }

  BigDecimal amountAboveZero(SourceColumn column, @Nullable BigDecimal value) {
    BigDecimal amount = amount(column, value);
    if (amount.signum() <= 0) {
      fail(column, requireNonNull(value).toPlainString(), "is not above 0");
    }
    return amount;
  }

  <T> Optional<T> orNothing(T record) {
    return failed ? Optional.empty() : Optional.of(record);
  }

  private void fail(SourceColumn column, @Nullable String value, String fault) {
    failed = true;
    problems.accept(
        new BadRecord(
            template.origin(),
            template.loanId(),
            template.memberId(),
            template.table(),
            template.reason(),
            column.toString(),
            value,
            column + " " + fault));
  }
}
