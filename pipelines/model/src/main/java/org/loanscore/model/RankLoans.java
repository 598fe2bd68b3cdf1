package org.loanscore.model;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.windowing.BoundedWindow;
import org.apache.beam.sdk.transforms.windowing.GlobalWindow;
import org.apache.beam.sdk.values.PCollection;
import org.loanscore.internal.codec.Codec;
import org.loanscore.internal.losses.AsOf;
import org.loanscore.internal.model.Application;
import org.loanscore.internal.model.Feature;
import org.loanscore.internal.totals.Subtotal;
import org.loanscore.internal.totals.Totals;
import org.loanscore.predict.PredictDefault;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;

/**
 * Counts the ended loans of each vintage and outcome at each risk that a model gives, and at each
 * of the lender's grades. Risks are in steps, so the counts do not grow with the loans. It also
 * counts every row as {@link TrainingRows} expects.
 */
final class RankLoans extends PTransform<PCollection<LoanRow>, PCollection<Subtotal>> {
  /** What puts loans in order, safest first. */
  enum By {
    MODEL,
    SUB_GRADE,
    GRADE;

    private String measure(Status outcome) {
      return "ranked/" + this + "/" + outcome;
    }

    /** Reads the counts back. */
    SortedMap<String, Histogram> byVintage(Totals counts) {
      SortedMap<String, Histogram> vintages = new TreeMap<>();
      for (Status outcome : List.of(Status.DEFAULTED, Status.PAID)) {
        for (Map.Entry<String, Long> loans : counts.byKey(measure(outcome)).entrySet()) {
          String[] key = loans.getKey().split("/", -1);
          long defaults = outcome == Status.DEFAULTED ? loans.getValue() : 0;
          vintages
              .computeIfAbsent(key[0], any -> new Histogram())
              .add(Double.parseDouble(key[1]), new LoanCount(loans.getValue(), defaults));
        }
      }
      return vintages;
    }

    long loans(Totals counts) {
      return counts.total(measure(Status.DEFAULTED)) + counts.total(measure(Status.PAID));
    }

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  private final PredictDefault predict;

  RankLoans(PredictDefault predict) {
    this.predict = predict;
  }

  @Override
  public PCollection<Subtotal> expand(PCollection<LoanRow> rows) {
    return rows.apply(ParDo.of(new CountFn(predict))).setCoder(Codec.of(Subtotal.class).coder());
  }

  private static final class CountFn extends DoFn<LoanRow, Subtotal> {
    private static final List<String> GRADES = List.of("A", "B", "C", "D", "E", "F", "G");

    private final PredictDefault predict;
    private final Totals totals = new Totals();

    CountFn(PredictDefault predict) {
      this.predict = predict;
    }

    @ProcessElement
    public void process(@Element LoanRow row) {
      Status status = Status.of(row.text(SourceColumn.LOAN_STATUS));
      IssueGroup cohort = IssueGroup.of(row);
      TrainingRows.count(
          totals,
          status.toString(),
          cohort.key(),
          Objects.toString(AsOf.latestIn(row), ""),
          row.has(SourceColumn.LAST_PYMNT_D));
      if (!status.hasEnded()) {
        return;
      }
      Application loan = predict.application(row);
      for (By by : By.values()) {
        double rank = rank(by, loan);
        if (rank >= 0) {
          totals.add(by.measure(status), cohort.vintage() + "/" + rank, 1);
        }
      }
    }

    /** Negative or NaN if the loan has none. */
    private double rank(By by, Application loan) {
      return switch (by) {
        case MODEL -> TestScores.risk(predict.saved().model(), loan);
        case SUB_GRADE -> loan.number(Feature.SUB_GRADE);
        case GRADE -> GRADES.indexOf(requireNonNullElse(loan.category(Feature.GRADE), ""));
      };
    }

    @FinishBundle
    public void finish(FinishBundleContext context) {
      for (Subtotal count : totals.take()) {
        context.output(count, BoundedWindow.TIMESTAMP_MIN_VALUE, GlobalWindow.INSTANCE);
      }
    }
  }
}
