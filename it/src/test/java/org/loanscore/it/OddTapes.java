package org.loanscore.it;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.loanscore.examples.GeneratedLoans;
import org.loanscore.internal.read.rows.Domain;

/** Made-up tapes whose results depend on what the reader knows beside a row's values. */
final class OddTapes {
  private static final int LOANS = 40;
  private static final List<String> ODD_CELLS =
      List.of(
          "annual_inc=",
          "annual_inc=1e+05",
          "emp_length=n/a",
          "emp_title=None",
          "title= é😀, \"so\" ",
          "home_ownership=NONE",
          "purpose=Boat",
          "int_rate=0.5%",
          "revol_util=0.4%",
          "funded_amnt=0",
          "loan_amnt=ten",
          "issue_d=",
          "earliest_cr_line=Jan-1950",
          "total_pymnt=",
          "total_rec_int=714.5422032180000000001",
          "total_rec_late_fee=-9.5e-09");

  private final Random random;
  private final GeneratedLoans loans;

  OddTapes(long seed) {
    this.random = new Random(seed);
    this.loans = new GeneratedLoans(seed);
  }

  /** With a copy, and two rows in conflict. */
  Path withIds(Path file) throws IOException {
    List<Map<String, String>> rows = rows();
    rows.add(rows.get(0));
    rows.add(changed(rows.get(1), "total_rec_prncp", "1"));
    return Files.writeString(file, GeneratedLoans.csv(rows));
  }

  /** With a copy, and two rows that differ only in a column that nothing reads. */
  Path withoutIds(Path file) throws IOException {
    List<Map<String, String>> rows = rows();
    rows.forEach(row -> row.put("branch", "B" + row.remove("id")));
    rows.add(rows.get(0));
    rows.add(changed(rows.get(1), "branch", "another"));
    return Files.writeString(file, GeneratedLoans.csv(rows));
  }

  /**
   * With two members whom the hash would take for one, a member with two customer rows, a loan with
   * two repayments, and one that lacks a row in each other table.
   */
  Path fourTables(Path folder) throws IOException {
    List<Map<String, String>> rows = rows();
    rows.set(1, changed(rows.get(0), "id", rows.get(1).get("id")));
    Files.createDirectories(folder);
    int lacking = 4;
    for (Domain domain : Domain.values()) {
      List<Map<String, String>> table = new ArrayList<>();
      rows.forEach(row -> table.add(share(domain, row)));
      if (domain == Domain.CUSTOMERS) {
        table.add(changed(table.get(2), "annual_inc", "1"));
      } else if (domain == Domain.REPAYMENTS) {
        table.add(changed(table.get(3), "total_rec_prncp", "1"));
      }
      if (domain != Domain.LOANS) {
        table.remove(lacking++);
      }
      Files.writeString(folder.resolve(domain + ".csv"), GeneratedLoans.csv(table));
    }
    return folder;
  }

  private static Map<String, String> share(Domain domain, Map<String, String> row) {
    Map<String, String> cells = new LinkedHashMap<>();
    if (domain == Domain.LOANS || domain == Domain.REPAYMENTS) {
      cells.put("loan_id", row.get("id"));
    }
    if (domain != Domain.REPAYMENTS) {
      cells.put("member_id", "m" + row.get("id"));
    }
    domain.columns().forEach(column -> cells.put(column.toString(), row.get(column.toString())));
    return cells;
  }

  /** The first ten stay valid, for the cases above. */
  private List<Map<String, String>> rows() {
    List<Map<String, String>> rows = loans.next(LOANS);
    for (String cell : ODD_CELLS) {
      String[] columnAndValue = cell.split("=", 2);
      rows.get(random.nextInt(10, LOANS)).put(columnAndValue[0], columnAndValue[1]);
    }
    return rows;
  }

  private static Map<String, String> changed(Map<String, String> row, String column, String value) {
    Map<String, String> copy = new LinkedHashMap<>(row);
    copy.put(column, value);
    return copy;
  }
}
