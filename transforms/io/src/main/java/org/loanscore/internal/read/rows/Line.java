package org.loanscore.internal.read.rows;

import java.io.Serializable;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.loanscore.records.BadRecord;
import org.loanscore.records.LoanRow;

/**
 * What one record of a file turned out to be: a row, an unreadable row with its problems, or, with
 * neither, a line to skip.
 *
 * @param leftOut whether it is a row that a mapping leaves out, which has neither too
 * @param missing the places in {@code header} of a row's missing cells, when columns are profiled
 * @param header the header names that the row was read under, when columns are profiled
 * @param view which of several readings of one pass over the file it belongs to
 */
public record Line(
    String file,
    @Nullable LoanRow row,
    List<BadRecord> problems,
    boolean windows1252,
    BitSet missing,
    List<String> header,
    boolean leftOut,
    int view)
    implements Serializable {

  public Line(
      String file,
      @Nullable LoanRow row,
      List<BadRecord> problems,
      boolean windows1252,
      BitSet missing,
      List<String> header) {
    this(file, row, problems, windows1252, missing, header, false, 0);
  }

  public Line inView(int other) {
    return other == view
        ? this
        : new Line(file, row, problems, windows1252, missing, header, leftOut, other);
  }

  public static Line skipped(String file) {
    return unreadable(file, List.of());
  }

  static Line leftOut(String file) {
    return new Line(file, null, List.of(), false, new BitSet(0), List.of(), true, 0);
  }

  Line withRow(LoanRow other) {
    return new Line(file, other, problems, windows1252, missing, header);
  }

  public static Line unreadable(String file, List<BadRecord> problems) {
    return new Line(file, null, problems, false, new BitSet(0), List.of());
  }
}
