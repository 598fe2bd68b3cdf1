package org.loanscore.model;

import java.time.YearMonth;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.loanscore.internal.model.Application;
import org.loanscore.internal.model.Feature;
import org.loanscore.read.LoanRows;
import org.loanscore.records.LoanRow;
import org.loanscore.records.Origin;
import org.loanscore.records.SourceColumn;
import org.loanscore.testing.TestLoan;

/** Loans in which every feature varies and bears on the outcome, with gaps and awkward text. */
final class MadeUpLoans {
  private static final List<String> PURPOSES =
      List.of("car", "it's a \\ trap'); --", "${env:x}", "=1+1<&>");
  private static final Application TYPICAL = Application.of(TestLoan.withId("1").row(), null);

  private MadeUpLoans() {}

  static List<LoanRow> rows(int count, long seed) {
    Random random = new Random(seed);
    return IntStream.range(0, count).mapToObj(id -> row(id, random)).toList();
  }

  static List<Example> examples(List<LoanRow> rows) {
    return rows.stream().map(Example::of).toList();
  }

  static ValueCounts counts(List<Example> loans) {
    return ValueCounts.of(List.of(Feature.values()), loans);
  }

  /** A loan of which only the outcome and the month matter. */
  static Example example(boolean defaulted, YearMonth issued) {
    return new Example(TYPICAL, defaulted, issued, null);
  }

  private static LoanRow row(int id, Random random) {
    return LoanRows.of(Origin.of("test", id), cells(id, random));
  }

  static Map<String, String> cells(int id, Random random) {
    boolean defaulted = random.nextInt(5) == 0;
    Map<String, String> cells = new HashMap<>();
    for (SourceColumn column : LoanFiles.columnsOf(List.of(Feature.values()))) {
      int level = Math.max(random.nextInt(40), defaulted ? random.nextInt(30) : 0);
      String cell =
          switch (column) {
            case PURPOSE -> random.nextInt(300) == 0 ? "rare " + id : PURPOSES.get(level / 10);
            case EMP_LENGTH -> level / 4 + " years";
            case SUB_GRADE -> (char) ('A' + level / 5) + "" + (1 + level % 5);
            case EARLIEST_CR_LINE -> "Mar-" + (30 + level);
            case FICO_RANGE_LOW -> String.valueOf(800 - 5 * level);
            case TERM -> 12 + level + " months";
            case DTI -> String.valueOf(level - 1);
            case ANNUAL_INC -> String.valueOf(3000 * (39 - level));
            case HOME_OWNERSHIP -> List.of("OTHER", "RENT", "MORTGAGE", "OWN").get(level / 10);
            case GRADE, APPLICATION_TYPE, VERIFICATION_STATUS -> "K" + level / 10;
            default -> String.valueOf(level);
          };
      cells.put(column.toString(), random.nextInt(20) == 0 ? "" : cell);
    }
    cells.put("id", "L" + id);
    cells.put("issue_d", "Jan-2016");
    cells.put("loan_status", defaulted ? "Charged Off" : "Fully Paid");
    return cells;
  }
}
