package org.loanscore.it;

import static java.util.stream.Collectors.joining;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.schemas.transforms.SchemaTransformProvider;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.apache.beam.sdk.values.PCollectionRowTuple;
import org.apache.beam.sdk.values.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.loanscore.clean.CleanCustomers;
import org.loanscore.clean.CleanDefaulters;
import org.loanscore.clean.CleanLoans;
import org.loanscore.clean.CleanRepayments;
import org.loanscore.composite.CleanAndScore;
import org.loanscore.identity.DropDuplicates;
import org.loanscore.identity.HashMembers;
import org.loanscore.join.JoinOneBigTable;
import org.loanscore.loss.MeasureLosses;
import org.loanscore.optimizer.BatchOptimizer;
import org.loanscore.options.InputOptions;
import org.loanscore.options.Rules;
import org.loanscore.predict.PredictDefault;
import org.loanscore.read.CollectBadRecords;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.records.BadRecord;
import org.loanscore.records.Checked;
import org.loanscore.records.Customer;
import org.loanscore.records.Loan;
import org.loanscore.records.LoanRow;
import org.loanscore.records.Repayment;
import org.loanscore.records.SourceColumn;
import org.loanscore.rules.CheckRules;
import org.loanscore.score.ScoreLoans;
import org.loanscore.split.SplitDomains;

/**
 * One graph is built twice: from the library's steps, and from their providers, between any two of
 * which every record crosses as a Row. {@code -Dloanscore.seed} tries other tapes.
 */
class RowCrossingTest {
  private static final long SEED = Long.getLong("loanscore.seed", 1);
  private static final String AS_OF = "2019-03";
  private static final String BAD = "bad";
  private static final String RULES =
      "rules: [{name: cap, check: {column: int_rate, at_most: 19}, action: reject},"
          + " {name: small, check: {column: funded_amnt, below: 20000}, action: warn}]";
  private static final String MODEL =
      """
      {"format_version": 1, "model": {
        "inputs": [
          {"type": "scaled", "feature": "inq_last_6mths", "fill": 0, "low": 0, "high": 9, "logarithm": false},
          {"type": "binned", "bins": {"feature": "purpose", "cuts": [], "levels": ["car"]}, "values": [0, 1]}],
        "predictor": {"type": "linear", "intercept": -2, "weights": [0.3, 1], "means": [0, 0]},
        "calibration": {"slope": 1, "intercept": 0}}}
      """;

  /** Static, because the runner copies the DoFns that fill them. */
  private static final Map<String, List<String>> PLAIN = new ConcurrentHashMap<>();

  private static final Map<String, List<String>> CROSSED = new ConcurrentHashMap<>();

  @TempDir Path folder;

  /** One bucket, as DirectRunner takes time by the square of the bundles that reach a Combine. */
  private final Pipeline pipeline =
      Pipeline.create(
          PipelineOptionsFactory.fromArgs(
                  "--enforceImmutability=false",
                  "--enforceEncodability=false",
                  "--targetParallelism=1",
                  "--buckets=1")
              .create());

  @Test
  void everyStepGivesTheSameFromRowsAsFromRecords() throws IOException {
    OddTapes tapes = new OddTapes(SEED);
    Path input = tapes.fourTables(folder.resolve("in"));
    tapes.withIds(input.resolve("with-ids.csv"));
    tapes.withoutIds(input.resolve("without-ids.csv"));
    String rules = Files.writeString(folder.resolve("rules.yaml"), RULES).toString();
    Files.writeString(folder.resolve("model.json"), MODEL);

    applySteps(input.toString(), rules);
    applyProviders(input.toString(), rules);
    BatchOptimizer.optimize(pipeline).run().waitUntilFinish();

    assertThat("Every output has rows", PLAIN.keySet(), hasSize(14));
    PLAIN.forEach(
        (output, rows) ->
            assertThat(
                output + " of seed " + SEED,
                CROSSED.getOrDefault(output, List.of()).stream().sorted().toList(),
                is(rows.stream().sorted().toList())));
  }

  private void applySteps(String input, String rules) {
    InputOptions options = PipelineOptionsFactory.as(InputOptions.class);
    options.setInput(List.of(input));
    ReadLoanFiles.Result read =
        pipeline.apply(
            ReadLoanFiles.of(options).withColumns(Set.of(), Set.of(SourceColumn.values())));
    Checked<LoanRow> distinct =
        read.rows().apply(HashMembers.create()).apply(DropDuplicates.create());
    CheckRules.Result checked =
        distinct.output().apply(CheckRules.create().withRules(Rules.load(rules)));
    SplitDomains.Result raw = checked.output().apply(SplitDomains.create());
    Checked<Customer> customers = raw.customers().apply(CleanCustomers.create());
    Checked<Loan> loans = raw.loans().apply(CleanLoans.create());
    Checked<Repayment> repayments = raw.repayments().apply(CleanRepayments.create());
    PCollection<BadRecord> bad =
        PCollectionList.of(read.badRecords())
            .and(List.of(distinct.badRecords(), checked.badRecords(), customers.badRecords()))
            .and(List.of(loans.badRecords(), repayments.badRecords()))
            .apply(CollectBadRecords.create());
    JoinOneBigTable.Result join =
        loans
            .output()
            .apply(
                JoinOneBigTable.with(
                        customers.output(),
                        repayments.output(),
                        raw.defaulters().apply(CleanDefaulters.create()))
                    .withBadRecords(List.of(bad)));
    CleanAndScore.Result whole = read.rows().apply(CleanAndScore.create());
    MeasureLosses.Result losses =
        read.rows()
            .apply(MeasureLosses.create().withAsOf(YearMonth.parse(AS_OF)).withChargeOffLag(4));

    keep(false, "checked", checked.output());
    keep(false, "warnings", checked.warnings());
    keep(false, BAD, bad);
    keep(false, "joined", join.joined());
    keep(false, "unscored", join.unscored());
    keep(false, "bad_members", join.badMembers());
    keep(false, "scores", join.joined().apply(ScoreLoans.create()).scores());
    keep(false, "whole scores", whole.scores());
    keep(false, "whole unscored", whole.unscored());
    keep(false, "whole bad", whole.badRecords());
    keep(false, "losses loans", losses.loans());
    keep(false, "losses groups", losses.groups());
    keep(false, "losses bad", losses.badRecords());
    keep(
        false,
        "risks",
        read.rows()
            .apply(
                PredictDefault.withModel(folder.toString())
                    .withAsOf(YearMonth.parse(AS_OF))
                    .explained()));
  }

  private void applyProviders(String input, String rules) {
    PCollectionRowTuple read =
        call(
            "read_loan_files",
            Map.of("path", input, "columns", "all"),
            PCollectionRowTuple.empty(pipeline));
    PCollection<Row> rows = read.get("output");
    PCollectionRowTuple distinct =
        call("drop_duplicates", call("hash_members", rows).get("output"));
    PCollectionRowTuple checked =
        call("check_rules", Map.of("rules", rules), distinct.get("output"));
    PCollectionRowTuple raw = call("split_domains", checked.get("output"));
    PCollectionRowTuple customers = call("clean_customers", raw.get("customers"));
    PCollectionRowTuple loans = call("clean_loans", raw.get("loans"));
    PCollectionRowTuple repayments = call("clean_repayments", raw.get("repayments"));
    List<PCollection<Row>> problems = new ArrayList<>();
    List.of(read, distinct, checked, customers, loans, repayments)
        .forEach(step -> problems.add(step.get(BAD)));
    PCollection<Row> bad =
        call("collect_bad_records", PCollectionList.of(problems).apply(Flatten.pCollections()))
            .get("output");
    PCollectionRowTuple join =
        call(
            "join_one_big_table",
            Map.of(),
            PCollectionRowTuple.of("loans", loans.get("output"))
                .and("customers", customers.get("output"))
                .and("repayments", repayments.get("output"))
                .and("defaulters", call("clean_defaulters", raw.get("defaulters")).get("output"))
                .and("bad_records", bad));
    PCollectionRowTuple whole = call("clean_and_score", rows);
    PCollectionRowTuple losses =
        call("measure_losses", Map.of("as_of", AS_OF, "charge_off_lag", 4L), rows);
    Map<String, Object> model =
        Map.of("model", folder.toString(), "as_of", AS_OF, "explained", true);

    keep(true, "checked", checked.get("output"));
    keep(true, "warnings", checked.get("warnings"));
    keep(true, BAD, bad);
    join.getAll().forEach((name, output) -> keep(true, name, output));
    keep(true, "scores", call("score_loans", join.get("joined")).get("scores"));
    whole.getAll().forEach((name, output) -> keep(true, "whole " + name, output));
    losses.getAll().forEach((name, output) -> keep(true, "losses " + name, output));
    keep(true, "risks", call("predict_default", model, rows).get("output"));
  }

  private static PCollectionRowTuple call(String step, PCollection<Row> input) {
    return call(step, Map.of(), input);
  }

  private static PCollectionRowTuple call(
      String step, Map<String, Object> settings, PCollection<Row> input) {
    return call(step, settings, PCollectionRowTuple.of("input", input));
  }

  private static PCollectionRowTuple call(
      String step, Map<String, Object> settings, PCollectionRowTuple inputs) {
    SchemaTransformProvider provider =
        ServiceLoader.load(SchemaTransformProvider.class).stream()
            .map(ServiceLoader.Provider::get)
            .filter(each -> each.identifier().endsWith("org.loanscore:" + step + ":v1"))
            .findAny()
            .orElseThrow();
    Schema schema = provider.configurationSchema();
    Map<String, Object> all = new HashMap<>(settings);
    if (schema.hasField("error_handling")) {
      Schema handling = schema.getField("error_handling").getType().getRowSchema();
      all.put("error_handling", Row.withSchema(handling).addValue(BAD).build());
    }
    Row configuration =
        Row.withSchema(schema)
            .addValues(schema.getFieldNames().stream().map(all::get).toList())
            .build();
    return inputs.apply(step, provider.from(configuration));
  }

  private static <T> void keep(boolean crossed, String name, PCollection<T> output) {
    output.apply(
        name + " " + crossed, ParDo.of(new KeepFn<>(crossed, name, output.getToRowFunction())));
  }

  /** The same for a value and its portable form. */
  private static String text(Object value) {
    if (value instanceof Row row) {
      return row.getValues().stream().map(RowCrossingTest::text).collect(joining("|", "(", ")"));
    }
    if (value instanceof Map<?, ?> map) {
      return new TreeMap<>(map).toString();
    }
    return value instanceof BigDecimal number ? number.toPlainString() : String.valueOf(value);
  }

  private static final class KeepFn<T> extends DoFn<T, Void> {
    private final boolean crossed;
    private final String name;
    private final SerializableFunction<T, Row> toRow;

    KeepFn(boolean crossed, String name, SerializableFunction<T, Row> toRow) {
      this.crossed = crossed;
      this.name = name;
      this.toRow = toRow;
    }

    @ProcessElement
    public void process(@Element T element) {
      (crossed ? CROSSED : PLAIN)
          .computeIfAbsent(name, any -> Collections.synchronizedList(new ArrayList<>()))
          .add(text(toRow.apply(element)));
    }
  }
}
