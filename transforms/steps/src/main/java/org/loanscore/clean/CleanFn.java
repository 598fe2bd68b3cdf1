package org.loanscore.clean;

import java.io.Serializable;
import java.util.Optional;
import java.util.function.Consumer;
import org.apache.beam.sdk.metrics.Counter;
import org.apache.beam.sdk.metrics.Metrics;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.DoFn.MultiOutputReceiver;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionTuple;
import org.apache.beam.sdk.values.TupleTag;
import org.apache.beam.sdk.values.TupleTagList;
import org.loanscore.internal.codec.RecordCoder;
import org.loanscore.internal.steps.SideOutput;
import org.loanscore.records.BadRecord;
import org.loanscore.records.Checked;
import org.loanscore.records.Sorted;

/** Applies a cleaning rule to each record, with its problems as a side output. */
final class CleanFn<R, T extends Record> extends DoFn<R, T> {
  private static final TupleTag<BadRecord> BAD = new TupleTag<>("BadRecords");

  /** Cleans one record, or reports why it cannot. */
  interface CleaningRule<R, T> extends Serializable {
    Optional<T> clean(R raw, Consumer<BadRecord> problems);
  }

  private final TupleTag<T> valid = new TupleTag<>("Valid");
  private final TupleTag<R> refusedRecords = new TupleTag<>("Refused");
  private final CleaningRule<R, T> rule;
  private final Counter refused;

  /** Refused records are counted in the namespace of {@code step}. */
  CleanFn(Class<?> step, CleaningRule<R, T> rule) {
    this.rule = rule;
    this.refused = Metrics.counter(step, "refused");
  }

  Checked<T> applyTo(PCollection<R> records, Class<T> cleaned) {
    return sort(records, cleaned).checked();
  }

  Sorted<R, T> sort(PCollection<R> records, Class<T> cleaned) {
    PCollectionTuple outputs =
        records.apply(
            "Clean",
            ParDo.of(this).withOutputTags(valid, TupleTagList.of(BAD).and(refusedRecords)));
    return new Sorted<>(
        new Checked<>(
            outputs.get(valid).setCoder(RecordCoder.of(cleaned)),
            SideOutput.of(outputs, BAD, RecordCoder.of(BadRecord.class))),
        SideOutput.of(outputs, refusedRecords, records.getCoder()));
  }

  @ProcessElement
  public void process(@Element R raw, MultiOutputReceiver out) {
    Optional<T> cleaned = rule.clean(raw, problem -> out.get(BAD).output(problem));
    if (cleaned.isPresent()) {
      out.get(valid).output(cleaned.get());
    } else {
      refused.inc();
      out.get(refusedRecords).output(raw);
    }
  }
}
