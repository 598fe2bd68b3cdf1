package org.loanscore.it;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.loanscore.examples.GeneratedLoans;
import org.loanscore.testing.TestLoan;

/** A seeded book whose loans are issued, fall late, catch up, close, vanish and reopen. */
final class MonthlyTapes {
  static final YearMonth FIRST = YearMonth.of(2018, 1);

  private static final List<String> LADDER =
      List.of("Current", "Late (16-30 days)", "Late (31-120 days)", "Charged Off");

  private final Random random;
  private final Map<String, Loan> loans = new LinkedHashMap<>();
  private YearMonth month = FIRST.minusMonths(1);

  private static final class Loan {
    TestLoan row;
    String status = "Current";
    int payments;
    boolean isListed = true;
  }

  MonthlyTapes(long seed, int size) {
    random = new Random(seed);
    for (int i = 0; i < size; i++) {
      issue(random.nextInt(24));
    }
  }

  private void issue(int age) {
    String id = Integer.toString(5000 + loans.size());
    Loan loan = new Loan();
    loan.payments = age;
    loan.row =
        TestLoan.withId(id)
            .with("funded_amnt", "3600")
            .with("term", "36 months")
            .with("recoveries", "0")
            .with("grade", "ABCD".substring(loans.size() % 4).substring(0, 1))
            .with("issue_d", month.minusMonths(age).toString())
            .with("last_pymnt_d", month.toString());
    loans.put(id, loan);
  }

  /** Writes the next month's tape. */
  Path next(Path folder) throws IOException {
    month = month.plusMonths(1);
    loans.values().forEach(this::age);
    for (int i = 0; i < 10; i++) {
      issue(0);
    }
    List<Map<String, String>> rows = new ArrayList<>();
    for (Loan loan : loans.values()) {
      String prefix = loan.payments % 7 == 0 ? Downloads.OFF_POLICY : "";
      if (loan.isListed) {
        rows.add(
            loan.row
                .with("loan_status", prefix + loan.status)
                .with("total_rec_prncp", 93 * loan.payments + ".37")
                .cells());
      }
    }
    return Files.writeString(folder.resolve(month + ".csv"), GeneratedLoans.csv(rows));
  }

  private void age(Loan loan) {
    loan.isListed = random.nextInt(60) > 0;
    int step = LADDER.indexOf(loan.status);
    int dice = random.nextInt(100);
    if (step < 0 || step == LADDER.size() - 1) {
      loan.status = dice < 5 ? "Current" : loan.status;
    } else if (dice < (step == 0 ? 12 : 50)) {
      loan.status = LADDER.get(step + 1);
    } else {
      loan.status = dice < 97 ? "Current" : "Fully Paid";
      loan.payments++;
      loan.row = loan.row.with("last_pymnt_d", month.toString());
    }
  }
}
