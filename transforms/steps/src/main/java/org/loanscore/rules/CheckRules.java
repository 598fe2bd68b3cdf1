package org.loanscore.rules;

import static java.util.stream.Collectors.joining;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.beam.sdk.transforms.Filter;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.apache.beam.sdk.transforms.display.DisplayData;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.rules.MarkRows;
import org.loanscore.internal.rules.RowRule;
import org.loanscore.internal.steps.SeveralOutputs;
import org.loanscore.options.Mapping;
import org.loanscore.options.Rules;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.BadRecord;
import org.loanscore.records.LoanRow;
import org.loanscore.records.Outcome;
import org.loanscore.records.RuleBreach;
import org.loanscore.records.SourceColumn;

/**
 * Checks each row against rules. A row that breaks a rule which rejects is reported as {@link
 * Outcome#RULE_FAILED}; one that breaks only rules which warn goes on. The built-in warnings always
 * apply, and a rule's {@code max_percent} is left to the caller. The pipeline fails if a rule that
 * is data tests a column which the reader skipped; to a predicate, such a column is missing.
 *
 * <p>Works row by row, on bounded and unbounded input. Put it after {@code DropDuplicates}:
 * otherwise a rejected row leaves its conflicting twin, or a panel's earlier month, to be scored.
 *
 * <pre>{@code
 * CheckRules.Result checked =
 *     rows.apply(
 *         CheckRules.create()
 *             .withRules(Rules.load("rules.yaml"))
 *             .warnUnless("has_title", row -> row.has(SourceColumn.TITLE)));
 * }</pre>
 */
public final class CheckRules extends PTransform<PCollection<LoanRow>, CheckRules.Result> {
  private static final String REMEDY =
      "withColumns that include them, or from Python or YAML with columns: all";

  private final List<RowRule> rules;
  private final Set<SourceColumn> tested;

  private CheckRules(List<RowRule> rules, Set<SourceColumn> tested) {
    this.rules = rules;
    this.tested = tested;
  }

  /** The built-in warnings alone. */
  public static CheckRules create() {
    return new CheckRules(List.of(), Set.of());
  }

  /**
   * Adds rules that are data.
   *
   * @throws UnusableInputException naming the key of a column or a value that cannot be tested
   */
  public CheckRules withRules(Rules more) {
    return withStated(more, null);
  }

  /** As {@link #withRules(Rules)}, for rules that may test this mapping's extra columns too. */
  public CheckRules withRules(Rules more, Mapping mapping) {
    return withStated(more, mapping);
  }

  /** Adds a rule that rejects each row for which the predicate is false. */
  public CheckRules rejectUnless(String name, SerializableFunction<LoanRow, Boolean> predicate) {
    return with(name, true, predicate);
  }

  /** Adds a rule that warns of each row for which the predicate is false. */
  public CheckRules warnUnless(String name, SerializableFunction<LoanRow, Boolean> predicate) {
    return with(name, false, predicate);
  }

  private CheckRules withStated(Rules more, @Nullable Mapping mapping) {
    Set<SourceColumn> columns = RowRule.columnsOf(more.stated().stream());
    columns.addAll(tested);
    return with(RowRule.of(more, mapping), columns);
  }

  private CheckRules with(
      String name, boolean rejects, SerializableFunction<LoanRow, Boolean> predicate) {
    RowRule.Finder finder = row -> predicate.apply(row) ? null : new RowRule.Fault(null, null);
    return with(List.of(new RowRule(name, rejects, "its predicate holds", finder)), tested);
  }

  private CheckRules with(List<RowRule> more, Set<SourceColumn> columns) {
    return new CheckRules(Stream.concat(rules.stream(), more.stream()).toList(), columns);
  }

  @Override
  public Result expand(PCollection<LoanRow> rows) {
    MarkRows.Result marked =
        rows.apply(
                "RequireColumns",
                MapElements.into(TypeDescriptor.of(LoanRow.class)).via(this::withColumnsRead))
            .setCoder(LoanRow.coder())
            .apply(new MarkRows(rules));
    return new Result(
        marked.rows.apply("Passed", Filter.by(row -> !row.isRejected())),
        marked.badRecords,
        marked.warnings);
  }

  private LoanRow withColumnsRead(LoanRow row) {
    row.requireRead(tested, REMEDY);
    return row;
  }

  @Override
  public void populateDisplayData(DisplayData.Builder builder) {
    builder.add(
        DisplayData.item("rules", rules.stream().map(RowRule::name).collect(joining(", "))));
  }

  /** The rows that no rule rejected, and what the rules found. */
  public static final class Result extends SeveralOutputs {
    private final PCollection<LoanRow> output;
    private final PCollection<BadRecord> badRecords;
    private final PCollection<RuleBreach> warnings;

    private Result(
        PCollection<LoanRow> output,
        PCollection<BadRecord> badRecords,
        PCollection<RuleBreach> warnings) {
      super(output, badRecords, warnings);
      this.output = output;
      this.badRecords = badRecords;
      this.warnings = warnings;
    }

    public PCollection<LoanRow> output() {
      return output;
    }

    /** One record for each rejecting rule that a row broke. */
    public PCollection<BadRecord> badRecords() {
      return badRecords;
    }

    /** One record for each warning rule that a row broke. */
    public PCollection<RuleBreach> warnings() {
      return warnings;
    }
  }
}
