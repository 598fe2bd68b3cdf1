package org.loanscore.read;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import org.apache.beam.sdk.metrics.Counter;
import org.apache.beam.sdk.metrics.Metrics;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.DoFn.MultiOutputReceiver;
import org.apache.beam.sdk.transforms.windowing.BoundedWindow;
import org.apache.beam.sdk.transforms.windowing.GlobalWindow;
import org.apache.beam.sdk.values.TupleTag;
import org.loanscore.internal.read.columns.UnknownValues;
import org.loanscore.internal.read.detect.Corrections;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.internal.read.rows.Line;
import org.loanscore.internal.totals.Subtotal;
import org.loanscore.internal.totals.Totals;
import org.loanscore.records.BadRecord;
import org.loanscore.records.LoanRow;

/** Sorts a file's lines into rows and problems, and counts each kind of line. */
final class SortLinesFn extends DoFn<Line, LoanRow> {
  static final TupleTag<LoanRow> ROWS = new TupleTag<>("Rows");
  static final TupleTag<BadRecord> BAD = new TupleTag<>("BadRecords");
  static final TupleTag<Subtotal> COUNTS = new TupleTag<>("Counts");

  private final Counter rows = Metrics.counter(ReadLoanFiles.class, "rows");
  private final Counter bytes = Metrics.counter(ReadLoanFiles.class, "bytes");
  private final Counter unreadable = Metrics.counter(ReadLoanFiles.class, "unreadable");
  private final Totals totals = new Totals();
  private final UnknownValues unknown = new UnknownValues();

  /** The header last seen, which changes seldom, and its rows and missing cells. */
  private List<String> header = List.of();

  private long rowsUnderHeader;
  private long[] missing = new long[0];

  private final Corrections corrections;

  SortLinesFn(Corrections corrections) {
    this.corrections = corrections;
  }

  @ProcessElement
  public void process(@Element Line line, MultiOutputReceiver out) {
    String corrected = corrections.replacing(line);
    if (corrected != null) {
      totals.add(Corrections.REPLACED, corrected, 1);
      return;
    }
    boolean skipped = line.row() == null && line.problems().isEmpty() && !line.leftOut();
    totals.add(skipped ? Inspection.SKIPPED_LINES : Inspection.ROWS, line.file(), 1);
    if (line.windows1252()) {
      totals.add(Inspection.WINDOWS_1252_ROWS, line.file(), 1);
    }
    if (line.row() != null) {
      // Progress goes by these, and a file is read once however many views it has.
      if (line.view() == 0) {
        rows.inc();
        bytes.inc(line.row().origin().byteLength());
      }
      profile(line);
      unknown.count(line.row(), totals);
      out.get(ROWS).output(line.row());
    } else if (line.leftOut()) {
      totals.add(Inspection.LEFT_OUT_ROWS, line.file(), 1);
    } else if (!skipped) {
      unreadable.inc();
      totals.add(Inspection.UNREADABLE_ROWS, line.file(), 1);
      line.problems().forEach(out.get(BAD)::output);
    }
  }

  @FinishBundle
  public void finish(FinishBundleContext context) {
    countHeader();
    for (Subtotal count : totals.take()) {
      context.output(COUNTS, count, BoundedWindow.TIMESTAMP_MIN_VALUE, GlobalWindow.INSTANCE);
    }
  }

  private void profile(Line line) {
    if (!line.header().equals(header)) {
      countHeader();
      header = line.header();
      missing = new long[header.size()];
    }
    rowsUnderHeader++;
    BitSet cells = line.missing();
    for (int i = cells.nextSetBit(0); i >= 0; i = cells.nextSetBit(i + 1)) {
      missing[i]++;
    }
  }

  private void countHeader() {
    for (int i = 0; i < header.size(); i++) {
      totals.add(Inspection.COLUMN_ROWS, header.get(i), rowsUnderHeader);
      totals.add(Inspection.COLUMN_MISSING, header.get(i), missing[i]);
    }
    Arrays.fill(missing, 0);
    rowsUnderHeader = 0;
  }
}
