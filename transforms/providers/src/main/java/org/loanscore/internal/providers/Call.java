package org.loanscore.internal.providers;

import java.util.Optional;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.schemas.SchemaCoder;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionRowTuple;
import org.apache.beam.sdk.values.Row;
import org.loanscore.internal.codec.RecordCoder;
import org.loanscore.records.BadRecord;
import org.loanscore.records.Checked;
import org.loanscore.records.LoanRow;

/** One use of a step: its settings, and its inputs and outputs as records, which cross as Rows. */
final class Call {
  private final String step;
  private final Row settings;
  private final PCollectionRowTuple inputs;
  private PCollectionRowTuple outputs;

  Call(String step, Row settings, PCollectionRowTuple inputs) {
    this.step = step;
    this.settings = settings;
    this.inputs = inputs;
    this.outputs = PCollectionRowTuple.empty(inputs.getPipeline());
  }

  Pipeline pipeline() {
    return inputs.getPipeline();
  }

  <T> Optional<T> get(Setting<T> setting) {
    return setting.in(settings);
  }

  <T> T require(Setting<T> setting) {
    Schema.Field field = setting.field();
    return get(setting)
        .orElseThrow(
            () -> new Refusal("Give it %s: %s".formatted(field.getName(), field.getDescription())));
  }

  boolean has(String input) {
    return inputs.has(input);
  }

  /** An input as it came. */
  PCollection<Row> rows(String input) {
    if (!has(input)) {
      throw new Refusal("Give it the input %s.".formatted(input));
    }
    PCollection<Row> rows = inputs.get(input);
    if (!rows.hasSchema()) {
      throw new Refusal(
          "Its %s has no schema. In Python, give the step before it with_output_types, and register a NamedTuple with RowCoder."
              .formatted(input));
    }
    return rows;
  }

  PCollection<LoanRow> loanRows() {
    return PortableRows.toRecords(
        StepProvider.INPUT, rows(StepProvider.INPUT), (SchemaCoder<LoanRow>) LoanRow.coder());
  }

  <T extends Record> PCollection<T> input(String name, Class<T> type) {
    return PortableRows.toRecords(name, rows(name), RecordCoder.of(type));
  }

  void output(String name, PCollection<?> records) {
    if (outputs.has(name)) {
      throw new Refusal(
          "It has an output %s already. Name another in error_handling.".formatted(name));
    }
    outputs = outputs.and(name, PortableRows.fromRecords(name, records));
  }

  void output(Checked<?> checked) {
    output(StepProvider.OUTPUT, checked.output());
    badRecords(checked.badRecords());
  }

  /** Gives them the output that the caller named, and without one fails on the first. */
  void badRecords(PCollection<BadRecord> bad) {
    get(Setting.ERROR_HANDLING)
        .ifPresentOrElse(
            name -> output(name, bad), () -> bad.apply("Fail", ParDo.of(new FailFn(step))));
  }

  PCollectionRowTuple outputs() {
    return outputs;
  }

  private static final class FailFn extends DoFn<BadRecord, Void> {
    private final String step;

    FailFn(String step) {
      this.step = step;
    }

    @ProcessElement
    @SuppressWarnings("DoNotCallSuggester") // Beam calls it, and failing is its job.
    public void process(@Element BadRecord bad) {
      throw new Refusal(
          "%s:%d is a bad record (%s): %s. To set such rows aside, give %s error_handling: {output: bad}."
              .formatted(
                  bad.origin().file(), bad.origin().position(), bad.reason(), bad.detail(), step));
    }
  }
}
