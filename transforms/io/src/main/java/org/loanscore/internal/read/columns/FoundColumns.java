package org.loanscore.internal.read.columns;

import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.util.Collection;
import java.util.Set;
import java.util.TreeSet;
import org.loanscore.records.SourceColumn;

/**
 * Which of our columns a file has.
 *
 * @param present those in its header, and a mapping's constants
 * @param declaredAbsent those that a mapping says it is to be read without
 */
public record FoundColumns(
    Set<SourceColumn> present, Set<SourceColumn> declaredAbsent, boolean isMapped)
    implements Serializable {
  /** Without one of these, cleaning would refuse every row. */
  private static final Set<SourceColumn> DEMANDED =
      Set.of(
          SourceColumn.ANNUAL_INC,
          SourceColumn.LOAN_AMNT,
          SourceColumn.FUNDED_AMNT,
          SourceColumn.TERM,
          SourceColumn.INT_RATE,
          SourceColumn.INSTALLMENT,
          SourceColumn.ISSUE_D,
          SourceColumn.LOAN_STATUS,
          SourceColumn.PURPOSE,
          SourceColumn.TOTAL_REC_PRNCP,
          SourceColumn.TOTAL_REC_INT,
          SourceColumn.TOTAL_REC_LATE_FEE,
          SourceColumn.TOTAL_PYMNT,
          SourceColumn.LAST_PYMNT_AMNT);

  /** Whether a job that requires this column can run once it is declared absent. */
  public static boolean canBeAbsent(SourceColumn column) {
    return !DEMANDED.contains(column);
  }

  /** Those of the required columns that keep a job from reading the file. */
  public Set<SourceColumn> lacking(Set<SourceColumn> required) {
    Set<SourceColumn> lacking = new TreeSet<>(required);
    lacking.removeAll(present);
    lacking.removeIf(column -> declaredAbsent.contains(column) && canBeAbsent(column));
    return lacking;
  }

  public static String listed(Collection<SourceColumn> columns) {
    return columns.stream().map(Object::toString).collect(joining(", "));
  }
}
