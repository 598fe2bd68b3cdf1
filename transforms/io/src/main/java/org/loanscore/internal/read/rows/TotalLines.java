package org.loanscore.internal.read.rows;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.loanscore.internal.read.cells.Records;
import org.loanscore.internal.values.Text;
import org.loanscore.internal.values.ValueKind;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;

/**
 * Tells a line of totals or subtotals from a loan. It has amounts, but lacks what describes one
 * loan, such as a status, a term or a date. It need not say "Total", and a job title may.
 */
final class TotalLines {
  private static final Pattern LABEL =
      Pattern.compile(
          "(?is)(.*\\W)?(sub-?)?(totals?|totale|totaal|sum|summe|gesamt|average|count)(\\W.*)?");

  /** With fewer describing columns, a line that has none of them may be a loan. */
  private static final int ENOUGH_BLANKS = 3;

  private final int idCell;
  private final boolean hasLoanTerms;
  private final List<Integer> describing = new ArrayList<>();
  private final List<Integer> freeText = new ArrayList<>();

  TotalLines(Layout layout) {
    this.idCell = layout.indexes().getOrDefault(SourceColumn.ID, -1);
    this.hasLoanTerms =
        layout.indexes().keySet().containsAll(List.of(SourceColumn.INT_RATE, SourceColumn.ISSUE_D));
    layout
        .indexes()
        .forEach(
            (column, cell) -> {
              if (!column.kind().isNumeric()) {
                describing.add(cell);
              }
              if (column.kind() == ValueKind.FREE_TEXT) {
                freeText.add(cell);
              }
            });
  }

  /** A cheap test for rows that lack nothing: in a file of amounts alone, only the id can tell. */
  boolean mayBeLabelled(Records records) {
    if (idCell < 0 || describing.size() > ENOUGH_BLANKS) {
      return false;
    }
    return LABEL.matcher(Text.trim(records.cell(idCell).toString())).matches();
  }

  boolean isTotal(List<String> cells) {
    int label =
        IntStream.range(0, cells.size())
            .filter(
                i ->
                    cells.get(i).length() < 100 && LABEL.matcher(Text.trim(cells.get(i))).matches())
            .findFirst()
            .orElse(-1);
    List<Integer> others = describing.stream().filter(cell -> cell != label).toList();
    long blanks =
        others.stream().filter(cell -> cell >= cells.size() || isBlank(cells.get(cell))).count();
    if (label < 0) {
      return blanks == others.size()
          && blanks >= ENOUGH_BLANKS
          && others.stream().allMatch(cell -> cell < cells.size());
    }
    // A subtotal keeps its group's values, and may have a count where the id is.
    boolean hasId =
        idCell >= 0 && idCell != label && idCell < cells.size() && !isBlank(cells.get(idCell));
    boolean mayBeEmployer = freeText.contains(label) || !describing.contains(label);
    if (hasId || (mayBeEmployer && idCell < 0)) {
      return blanks >= ENOUGH_BLANKS && blanks >= others.size() - 1;
    }
    return 2 * blanks >= others.size();
  }

  /**
   * Whether a row has a loan's amount and nothing that describes one, as totals beside a count do.
   */
  boolean mayBeCountedTotal(LoanRow row, Records records) {
    return hasLoanTerms
        && !row.has(SourceColumn.INT_RATE)
        && row.has(SourceColumn.FUNDED_AMNT)
        && describing.stream()
            .allMatch(cell -> cell == idCell || isBlank(records.cell(cell).toString()));
  }

  private static boolean isBlank(String cell) {
    String text = Text.trim(cell);
    return Text.isMissing(text) || text.equals("-") || text.equals("0");
  }
}
