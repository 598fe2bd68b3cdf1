package org.loanscore.internal.losses;

import java.io.Serializable;
import java.time.YearMonth;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.loanscore.records.LoanLoss;

/**
 * What a forecast needs to know of all loans. Its size follows the months that they span, and
 * neither their number nor their terms. It holds only exact sums, so it is the same in whatever
 * order they come.
 */
public final class Book implements Serializable {
  /** Sorted, so that sums of doubles over the grades are repeatable too. */
  final SortedMap<String, Experience> byGrade = new TreeMap<>();

  // Loans that were charged off, by the month of their last payment.
  final Series chargeOffs = new Series();
  final Series writtenOffCents = new Series();
  final Series netLossCents = new Series();

  final Map<Arrears, Long> lateCents = new EnumMap<>(Arrears.class);
  final Map<Integer, Integer> firstIssueByTerm = new HashMap<>();
  long lateLoans;

  /** Open loans that are not in arrears, by the month of their last payment. */
  private final Series current = new Series();

  private int latestMonth;

  public void add(Account loan, int chargeOffLag) {
    experience(loan.grade()).add(loan, chargeOffLag);
    firstIssueByTerm.merge(loan.term(), loan.issued(), Math::min);
    int lastSeen = loan.issued() + loan.lastPayment();
    Integer seenAt = loan.mapped().seenAt();
    latestMonth = Math.max(latestMonth, seenAt == null ? lastSeen : loan.issued() + seenAt);
    if (loan.state() == LoanLoss.State.CHARGED_OFF) {
      chargeOffs.add(lastSeen, 1);
      writtenOffCents.add(lastSeen, Rounding.cents(loan.money().writtenOff()));
      netLossCents.add(lastSeen, Rounding.cents(loan.money().netLoss()));
    } else if (loan.arrears() != Arrears.NONE) {
      lateLoans++;
      lateCents.merge(loan.arrears(), Rounding.cents(loan.money().balance()), Long::sum);
    } else if (loan.state() == LoanLoss.State.OPEN) {
      current.add(lastSeen, 1);
    }
  }

  public void addAll(Book other) {
    other.byGrade.forEach((grade, experience) -> experience(grade).addAll(experience));
    chargeOffs.addAll(other.chargeOffs);
    writtenOffCents.addAll(other.writtenOffCents);
    netLossCents.addAll(other.netLossCents);
    other.lateCents.forEach((arrears, cents) -> lateCents.merge(arrears, cents, Long::sum));
    other.firstIssueByTerm.forEach((term, month) -> firstIssueByTerm.merge(term, month, Math::min));
    lateLoans += other.lateLoans;
    current.addAll(other.current);
    latestMonth = Math.max(latestMonth, other.latestMonth);
  }

  private Experience experience(String grade) {
    return byGrade.computeIfAbsent(grade, any -> new Experience());
  }

  public boolean isEmpty() {
    return byGrade.isEmpty();
  }

  long lateCents() {
    return lateCents.values().stream().mapToLong(Long::longValue).sum();
  }

  /** The latest month of any issue or payment. */
  YearMonth latestMonth() {
    return Timeline.month(latestMonth);
  }

  /** The month by which half of the current loans had made their last payment, if there are any. */
  @Nullable YearMonth usualLastPayment() {
    long loans = current.sum();
    long later = 0;
    for (int month = current.last(); month >= 0; month--) {
      later += current.at(month);
      if (later > loans / 2) {
        return Timeline.month(month);
      }
    }
    return null;
  }
}
