package org.loanscore.job;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiConsumer;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.values.KV;
import org.jspecify.annotations.Nullable;
import org.loanscore.history.MonthRows;
import org.loanscore.internal.codec.RecordCoder;
import org.loanscore.internal.deltalog.PublishedTable.DataFile;
import org.loanscore.internal.scoring.LoanState;
import org.loanscore.internal.totals.Totals;
import org.loanscore.run.Tally;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.Engine;
import org.loanscore.runtime.Handoff;
import org.loanscore.runtime.MergeParts;

/** Counts how a tape's loans differ from those of other months, which are numbered from 1. */
final class CompareMonths {
  /** How a loan of another month stands in the tape. */
  enum Change {
    /** Counted for every open loan of that month. */
    OPEN,
    VANISHED,
    REOPENED,
    /** Charged off then, and no longer listed. */
    LOSS_DROPPED,
    /**
     * Open then with a known balance, and still there; and of those, with neither balance nor
     * status changed.
     */
    CONTINUING,
    UNMOVED;

    String key(int month) {
      return month + " " + this;
    }
  }

  static final String CHANGES = "changes";

  record Seen(int month, String status, String balance) {
    boolean isOpen() {
      return !LoanState.of(status).isClosed();
    }
  }

  private CompareMonths() {}

  /** Runs a pipeline over the months' files, of which the tape's come first. */
  static Totals run(
      List<List<DataFile>> months, PipelineOptions options, ResourceId staging, Console console)
      throws IOException {
    try (Engine engine = Engine.start(options, MonthRows.estimatedBytes(months), console)) {
      Pipeline pipeline = Pipeline.create(options);
      Handoff<Totals> totals = new Handoff<>(staging, "changes");
      totals.save(
          pipeline
              .apply(
                  new MonthRows<>(
                      months,
                      List.of("loan_status", "balance"),
                      RecordCoder.of(Seen.class),
                      (month, cells) -> new Seen(month, cells.get(0), cells.get(1))))
              .apply(GroupByKey.create())
              .apply(new Tally<KV<String, Iterable<Seen>>>(CHANGES, CompareMonths::count))
              .apply(MergeParts.totals()));
      engine.run(pipeline);
      return totals.get();
    }
  }

  static void count(KV<String, Iterable<Seen>> loan, BiConsumer<String, String> tally) {
    List<Seen> months = new ArrayList<>();
    loan.getValue().forEach(months::add);
    Seen now = months.stream().filter(seen -> seen.month() == 0).findFirst().orElse(null);
    for (Seen then : months) {
      if (then.month() > 0) {
        changes(then, now).forEach(change -> tally.accept(change.key(then.month()), loan.getKey()));
      }
    }
  }

  private static List<Change> changes(Seen then, @Nullable Seen now) {
    if (!then.isOpen()) {
      if (now == null) {
        return LoanState.of(then.status()) == LoanState.CHARGED_OFF
            ? List.of(Change.LOSS_DROPPED)
            : List.of();
      }
      return now.isOpen() ? List.of(Change.REOPENED) : List.of();
    }
    List<Change> changes = new ArrayList<>(List.of(Change.OPEN));
    if (now == null) {
      changes.add(Change.VANISHED);
    } else if (!then.balance().isEmpty()) {
      changes.add(Change.CONTINUING);
      if (then.balance().equals(now.balance()) && then.status().equals(now.status())) {
        changes.add(Change.UNMOVED);
      }
    }
    return changes;
  }
}
