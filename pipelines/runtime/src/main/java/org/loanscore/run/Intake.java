package org.loanscore.run;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.Filter;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.apache.beam.sdk.transforms.windowing.BoundedWindow;
import org.apache.beam.sdk.transforms.windowing.GlobalWindow;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.apache.commons.lang3.ObjectUtils;
import org.jspecify.annotations.Nullable;
import org.loanscore.identity.DropDuplicates;
import org.loanscore.identity.HashMembers;
import org.loanscore.internal.codec.RecordCoder;
import org.loanscore.internal.composite.ScoreDistinctRows;
import org.loanscore.internal.losses.AsOf;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.internal.rules.MarkRows;
import org.loanscore.internal.rules.RowRule;
import org.loanscore.internal.tables.Destination;
import org.loanscore.internal.tables.WriteTables;
import org.loanscore.internal.totals.Subtotal;
import org.loanscore.internal.totals.Totals;
import org.loanscore.options.Policy;
import org.loanscore.read.CollectBadRecords;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.records.BadRecord;
import org.loanscore.records.LoanRow;
import org.loanscore.records.Outcome;
import org.loanscore.records.RuleBreach;
import org.loanscore.records.Sorted;
import org.loanscore.runtime.Handoff;
import org.loanscore.runtime.MergeParts;

/**
 * The rows of one reading of the input, and the steps on them that products share. Each step is
 * added to the pipeline when it is first asked for, and counts the rows that end there.
 */
public final class Intake {
  private final String name;
  private final List<RowRule> rules;
  private final boolean isPanel;
  private final ResourceId staging;
  private final List<PCollection<Subtotal>> counts = new ArrayList<>();
  private final List<PCollection<BadRecord>> setAside = new ArrayList<>();
  private PCollection<LoanRow> rows;
  private @Nullable PCollection<LoanRow> distinct;
  private @Nullable PCollection<RuleBreach> warnings;
  private @Nullable PCollection<LoanRow> usable;
  private @Nullable PCollection<LoanRow> earlierMonths;
  private ScoreDistinctRows.@Nullable Steps scored;
  private @Nullable PCollection<BadRecord> badRecords;
  private boolean findsLatestMonth;

  /** The name tells its steps from those of another intake in the same pipeline. */
  Intake(String name, ReadLoanFiles.Result read, ReadLoanFiles files, ResourceId staging) {
    this.name = name;
    this.rows = read.rows();
    this.rules = files.boundRules();
    this.isPanel = files.mapping().has(Extra.AS_OF);
    this.staging = staging;
    counts.add(read.counts());
    setAside.add(read.badRecords());
  }

  /** Every readable row, copies included. Once they are scored, they have their member ids. */
  public PCollection<LoanRow> rows() {
    return rows;
  }

  /** The first copy of each row. One that is in conflict, or that a rule rejects, is marked so. */
  public PCollection<LoanRow> distinct() {
    return distinct == null ? check(withoutCopies(rows)) : distinct;
  }

  /**
   * As {@link #distinct}, for a product that knows better which rows can be copies. The first to
   * ask decides.
   */
  public PCollection<LoanRow> distinctAmong(SerializableFunction<LoanRow, Boolean> mayBeCopy) {
    if (distinct != null) {
      return distinct;
    }
    PCollection<LoanRow> others =
        rows.apply(name + "NoCopies", Filter.by(row -> !mayBeCopy.apply(row)));
    return check(
        PCollectionList.of(withoutCopies(rows.apply(name + "MayBeCopies", Filter.by(mayBeCopy))))
            .and(others)
            .apply(name + "Distinct", Flatten.pCollections()));
  }

  /** The distinct rows that are neither in conflict nor rejected. The others end here. */
  public PCollection<LoanRow> usable() {
    if (usable == null) {
      countOutcomes(
          "Conflicts",
          distinct(),
          row -> row.isInConflict() ? Outcome.CONFLICTING_LOAN_ID.toString() : Ledger.NO_OUTCOME);
      usable =
          accepted(
              distinct().apply(name + "WithoutConflicts", Filter.by(row -> !row.isInConflict())));
    }
    return usable;
  }

  /**
   * Every row that no rule rejects, for a product in which a copy is one more row; of a panel, the
   * usable ones.
   */
  public PCollection<LoanRow> acceptedWithCopies() {
    return isPanel ? usable() : accepted(check(rows));
  }

  /** Those of these checked rows that did not fail a rule. The others end here. */
  public PCollection<LoanRow> accepted(PCollection<LoanRow> checked) {
    countOutcomes(
        "Rejected",
        checked,
        row -> row.failedRule() ? Outcome.RULE_FAILED.toString() : Ledger.NO_OUTCOME);
    return checked.apply(name + "Accepted", Filter.by(row -> !row.failedRule()));
  }

  /** The rows cleaned, joined and scored. The products of one run have one policy. */
  public ScoreDistinctRows.Steps scored(Policy policy) {
    if (scored == null) {
      rows = rows.apply(HashMembers.create());
      scored = check(withoutCopies(rows)).apply(new ScoreDistinctRows(policy)).steps();
      setAside(scored.badRecords(), Set.of());
      countOutcomes("Unscored", scored.unscored(), loan -> loan.reason().toString());
      countOutcomes("Scored", scored.scored().scores(), score -> Outcome.SCORED.toString());
    }
    return scored;
  }

  /** The distinct rows of a panel that are not their loans' latest. Ask for those first. */
  public Optional<PCollection<LoanRow>> earlierMonths() {
    return Optional.ofNullable(earlierMonths);
  }

  /** What the rules that only warn found in the rows that were asked for. */
  public PCollection<RuleBreach> warnings() {
    return requireNonNull(warnings);
  }

  private PCollection<LoanRow> withoutCopies(PCollection<LoanRow> some) {
    Sorted<LoanRow, LoanRow> first =
        some.apply(name + "DropDuplicates", new DropDuplicates.KeepingEarlierMonths());
    setAside(first.checked().badRecords(), Set.of(Outcome.DUPLICATE));
    if (isPanel) {
      earlierMonths = first.setAside();
      count(
          "EarlierRows",
          earlierMonths,
          Ledger.EARLIER_ROWS,
          row -> String.valueOf(row.extraMonth(Extra.AS_OF)));
      countOutcomes(
          "EarlierMonths",
          earlierMonths,
          row ->
              (row.isInConflict() ? Outcome.CONFLICTING_LOAN_ID : Outcome.EARLIER_MONTH)
                  .toString());
    }
    return first.checked().output();
  }

  private PCollection<LoanRow> check(PCollection<LoanRow> some) {
    if (distinct != null) {
      throw new IllegalStateException("The rows have been checked already.");
    }
    MarkRows.Result marked = some.apply(name + "CheckRules", new MarkRows(rules));
    setAside(marked.badRecords, Set.of());
    tally(
        "Breaches",
        marked.breaches,
        RuleCounts.BROKEN,
        (breach, count) -> count.accept(breach.rule(), breach.loanId()));
    warnings = marked.warnings;
    distinct = marked.rows;
    return distinct;
  }

  /**
   * Adds a step's bad records.
   *
   * @param outcomes the reasons for which one record is one row's end
   */
  public void setAside(PCollection<BadRecord> bad, Set<Outcome> outcomes) {
    if (badRecords != null) {
      throw new IllegalStateException("The bad records have been collected already.");
    }
    setAside.add(bad);
    if (!outcomes.isEmpty()) {
      countOutcomes(
          "SetAside" + setAside.size(),
          bad,
          each -> outcomes.contains(each.reason()) ? each.reason().toString() : Ledger.NO_OUTCOME);
    }
  }

  /** The bad records of the reader and of every step, with their text, for a sink. */
  public PCollection<BadRecord> badRecords() {
    if (badRecords == null) {
      badRecords =
          PCollectionList.of(setAside)
              .apply(name + "CollectBadRecords", CollectBadRecords.create());
      count(
          "Problems", badRecords, Ledger.PROBLEMS, bad -> Ledger.keyOf(bad.reason(), bad.detail()));
    }
    return badRecords;
  }

  /** Counts each element as the end of one row. */
  public <T> void countOutcomes(
      String step, PCollection<T> elements, SerializableFunction<T, String> outcome) {
    count(step, elements, Ledger.OUTCOMES, outcome);
  }

  /** Counts elements by a key, for {@link Ledger#counts}. */
  public <T> void count(
      String step, PCollection<T> elements, String what, SerializableFunction<T, String> key) {
    Destination noTables = new Destination(staging, Set.of(), Instant.EPOCH);
    add(elements.apply(name + "Count" + step, WriteTables.<T>to(noTables).counting(what, key)));
  }

  /** Counts loans by a key, with a few of their ids. */
  public <T> void tally(String step, PCollection<T> elements, String what, Tally.Keys<T> keys) {
    add(elements.apply(name + "Tally" + step, new Tally<>(what, keys)));
  }

  /** Writes tables, unless none of them is wanted, and takes in the receipts. */
  public <T> void write(String step, PCollection<T> rows, WriteTables<T> tables) {
    if (!tables.isIdle()) {
      add(rows.apply(name + "Write" + step, tables));
    }
  }

  /** Takes in counts or receipts. */
  public void add(PCollection<Subtotal> subtotals) {
    counts.add(subtotals);
  }

  /** Has the ledger know its {@link Ledger#latestMonth}. */
  public void findLatestMonth() {
    if (!findsLatestMonth) {
      findsLatestMonth = true;
      add(
          rows()
              .apply(name + "LatestMonth", ParDo.of(new LatestMonthFn()))
              .setCoder(RecordCoder.of(Subtotal.class)));
    }
  }

  /** Brings all counts back to the launching program. */
  Handoff<Totals> total() {
    Handoff<Totals> total = new Handoff<>(staging, name + "counts");
    total.save(
        PCollectionList.of(counts)
            .apply(name + "Counts", Flatten.pCollections())
            .apply(name + "Total", MergeParts.totals()));
    return total;
  }

  private static final class LatestMonthFn extends DoFn<LoanRow, Subtotal> {
    private @Nullable YearMonth latest;

    @ProcessElement
    public void process(@Element LoanRow row) {
      latest = ObjectUtils.max(latest, AsOf.latestIn(row));
    }

    @FinishBundle
    public void finish(FinishBundleContext context) {
      if (latest != null) {
        context.output(
            new Subtotal(Ledger.LATEST_MONTHS, latest.toString(), 1),
            BoundedWindow.TIMESTAMP_MIN_VALUE,
            GlobalWindow.INSTANCE);
      }
      latest = null;
    }
  }
}
