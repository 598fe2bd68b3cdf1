package org.loanscore.identity;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.metrics.Counter;
import org.apache.beam.sdk.metrics.Metrics;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.DoFn.MultiOutputReceiver;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionTuple;
import org.apache.beam.sdk.values.TupleTag;
import org.apache.beam.sdk.values.TupleTagList;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.RecordCoder;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.internal.steps.SideOutput;
import org.loanscore.internal.steps.WholeInput;
import org.loanscore.records.BadRecord;
import org.loanscore.records.Checked;
import org.loanscore.records.LoanRow;
import org.loanscore.records.Origin;
import org.loanscore.records.Outcome;
import org.loanscore.records.Sorted;

/**
 * Keeps the first copy of each row, by file name and position, and reports the others as {@link
 * Outcome#DUPLICATE}. Different rows that share a loan id all go on, and each is reported as {@link
 * Outcome#CONFLICTING_LOAN_ID}, which tells {@code JoinOneBigTable} to leave them out.
 *
 * <p>Rows without an id are copies only if every cell of their source is equal, read or not, and
 * are never in conflict.
 *
 * <p>In a panel, which a mapping's {@code as_of} declares, only rows of one month can be copies or
 * in conflict, and only each loan's latest month goes on.
 *
 * <p>The input must be bounded and in the global window, and hashed if a join follows. The rows of
 * one loan id are held in memory.
 *
 * <pre>{@code
 * Checked<LoanRow> distinct = hashed.apply(DropDuplicates.create());
 * }</pre>
 */
public final class DropDuplicates extends PTransform<PCollection<LoanRow>, Checked<LoanRow>> {
  private static final TupleTag<LoanRow> DISTINCT = new TupleTag<>("Distinct");
  private static final TupleTag<LoanRow> EARLIER = new TupleTag<>("EarlierMonths");
  private static final TupleTag<BadRecord> BAD = new TupleTag<>("BadRecords");

  private DropDuplicates() {}

  public static DropDuplicates create() {
    return new DropDuplicates();
  }

  @Override
  public Checked<LoanRow> expand(PCollection<LoanRow> rows) {
    return new KeepingEarlierMonths().expand(rows).checked();
  }

  /** The same step, with the distinct rows of a panel's earlier months as a further output. */
  @Internal
  public static final class KeepingEarlierMonths
      extends PTransform<PCollection<LoanRow>, Sorted<LoanRow, LoanRow>> {
    @Override
    public Sorted<LoanRow, LoanRow> expand(PCollection<LoanRow> rows) {
      PCollectionTuple outputs =
          WholeInput.keyed("Rows", rows, LoanRow::copyKey)
              .apply(GroupByKey.create())
              .apply(
                  ParDo.of(new KeepFirstCopiesFn())
                      .withOutputTags(DISTINCT, TupleTagList.of(BAD).and(EARLIER)));
      return new Sorted<>(
          new Checked<>(
              outputs.get(DISTINCT).setCoder(LoanRow.coder()),
              SideOutput.of(outputs, BAD, RecordCoder.of(BadRecord.class))),
          SideOutput.of(outputs, EARLIER, LoanRow.coder()));
    }
  }

  private static final class KeepFirstCopiesFn
      extends DoFn<KV<String, Iterable<LoanRow>>, LoanRow> {
    private final Counter compared = Metrics.counter(DropDuplicates.class, "rows");
    private final Counter duplicates = Metrics.counter(DropDuplicates.class, "duplicates");

    @ProcessElement
    public void process(@Element KV<String, Iterable<LoanRow>> sameId, MultiOutputReceiver out) {
      // Some runners allow only one pass over a group.
      List<LoanRow> rows = new ArrayList<>();
      sameId.getValue().forEach(rows::add);
      compared.inc(rows.size());
      if (rows.size() == 1) {
        out.get(DISTINCT).output(rows.get(0));
        return;
      }

      rows.sort(Comparator.comparing(LoanRow::origin, Origin.ORDER));
      TreeMap<String, List<LoanRow>> byMonth = new TreeMap<>();
      for (LoanRow row : rows) {
        byMonth
            .computeIfAbsent(
                Objects.toString(row.extraMonth(Extra.AS_OF), ""), any -> new ArrayList<>())
            .add(row);
      }
      byMonth.forEach(
          (month, some) ->
              keepFirstCopies(some, month.equals(byMonth.lastKey()) ? DISTINCT : EARLIER, out));
    }

    private void keepFirstCopies(
        List<LoanRow> rows, TupleTag<LoanRow> kept, MultiOutputReceiver out) {
      Map<String, LoanRow> firstCopies = new LinkedHashMap<>();
      for (LoanRow row : rows) {
        LoanRow first = firstCopies.putIfAbsent(row.fingerprint(), row);
        if (first != null) {
          duplicates.inc();
          out.get(BAD).output(duplicate(row, first.origin()));
        }
      }
      for (LoanRow row : firstCopies.values()) {
        boolean inConflict = firstCopies.size() > 1 && row.hasOwnId();
        out.get(kept).output(inConflict ? row.markedInConflict() : row);
        if (inConflict) {
          out.get(BAD).output(conflict(row));
        }
      }
    }
  }

  private static BadRecord duplicate(LoanRow row, Origin first) {
    String where = first.file() + ":" + first.position();
    return bad(row, Outcome.DUPLICATE, null, where, "a copy of the row named in value");
  }

  private static BadRecord conflict(LoanRow row) {
    String detail = "a different row has the same id, as in two downloads of the same loans";
    return bad(row, Outcome.CONFLICTING_LOAN_ID, "id", row.loanId(), detail);
  }

  private static BadRecord bad(
      LoanRow row, Outcome reason, @Nullable String column, String value, String detail) {
    return new BadRecord(
        row.origin(),
        row.loanId(),
        row.memberIdIfHashed(),
        "source",
        reason,
        column,
        value,
        detail);
  }
}
