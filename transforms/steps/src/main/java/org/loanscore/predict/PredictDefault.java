package org.loanscore.predict;

import static java.util.stream.Collectors.joining;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.display.DisplayData;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.RecordCoder;
import org.loanscore.internal.model.Application;
import org.loanscore.internal.model.Feature;
import org.loanscore.internal.model.ModelFile;
import org.loanscore.internal.model.ReasonWords;
import org.loanscore.internal.model.SavedModel;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;

/**
 * Gives every row its chance of default, by a model that {@code loanscore train} wrote. It uses
 * only what is known at application, and treats missing and unseen values as training did. A column
 * that the row's file lacks altogether is different: it counts as it did for the average training
 * loan, and is never a reason. A file that lacks most of the model's weight is refused.
 *
 * <p>Works row by row, on bounded and unbounded input and on any runner, and keeps windows and
 * timestamps. The model is read once, while the pipeline is built.
 *
 * <pre>{@code
 * PredictDefault predict = PredictDefault.withModel("out/model");
 * PCollection<DefaultRisk> risks =
 *     pipeline
 *         .apply(ReadLoanFiles.from("new.csv").withColumns(Set.of(), predict.columns()))
 *         .rows()
 *         .apply(predict);
 * }</pre>
 */
public final class PredictDefault
    extends PTransform<PCollection<LoanRow>, PCollection<DefaultRisk>> {
  private static final int PLACES = 6;
  private static final int REASONS = 3;
  private static final int REASONS_IN_WORDS = 4;

  /** A file with the loan's terms and the income, but no credit report, lacks just over half. */
  private static final double MAX_ABSENT_WEIGHT = 2.0 / 3;

  private final SavedModel saved;
  private final ReasonWords words;
  private final Map<Feature, Double> weights;
  private final Set<SourceColumn> needed;
  private final @Nullable YearMonth asOf;

  private PredictDefault(SavedModel saved, @Nullable YearMonth asOf) {
    this.saved = saved;
    this.words = new ReasonWords(saved.model());
    this.weights = saved.weights();
    this.needed = columns();
    needed.remove(SourceColumn.ID);
    this.asOf = asOf;
  }

  /**
   * Loads a model folder, or a model's JSON file, from any of Beam's file systems.
   *
   * @throws UnusableInputException if there is no model there, or it is damaged or too new
   */
  public static PredictDefault withModel(String path) {
    return new PredictDefault(ModelFile.load(path), null);
  }

  /** The month at which to take the credit age of a row with no issue_d. Default: the present. */
  public PredictDefault withAsOf(YearMonth month) {
    return new PredictDefault(saved, month);
  }

  /** The share of the model's weight that rests on some columns. */
  @Internal
  public double weightOf(Predicate<SourceColumn> columns) {
    double weight = 0;
    for (Feature feature : Feature.needing(columns)) {
      weight += weights.getOrDefault(feature, 0.0);
    }
    return weight;
  }

  /** Refuses a file whose absent columns carry most of the model's weight. */
  @Internal
  public void checkColumns(String file, Predicate<SourceColumn> lacks) {
    double weight = weightOf(lacks);
    if (weight > MAX_ABSENT_WEIGHT) {
      throw new UnusableInputException(
          ("%s lacks columns that carry %d%% of the model's weight, so its predictions would say"
                  + " little: %s. Add them, name them in a --mapping, or train a model with"
                  + " --features that the file has.")
              .formatted(
                  file,
                  Math.round(100 * weight),
                  needed.stream()
                      .filter(column -> lacks.test(column) && column != SourceColumn.ISSUE_D)
                      .map(Object::toString)
                      .collect(joining(", "))));
    }
  }

  /** The columns to read. Ask for them: by default, {@code ReadLoanFiles} skips some. */
  public Set<SourceColumn> columns() {
    Set<SourceColumn> columns = EnumSet.of(SourceColumn.ID, SourceColumn.ISSUE_D);
    saved.model().features().forEach(feature -> columns.addAll(feature.columns()));
    return columns;
  }

  /** What the model file holds. */
  @Internal
  public SavedModel saved() {
    return saved;
  }

  /** A row as the model sees it. */
  @Internal
  public Application application(LoanRow row) {
    row.requireRead(
        needed,
        "withColumns(Set.of(), predict.columns()), or from Python or YAML with columns: all");
    checkColumns(row.origin().file(), row::sourceLacks);
    return Application.of(
        row,
        asOf == null ? YearMonth.now(ZoneOffset.UTC) : asOf,
        Feature.needing(row::sourceLacks));
  }

  /**
   * One row's risk, without a pipeline.
   *
   * @throws UnusableInputException if the row's source has one of the {@link #columns}, unread, or
   *     lacks those that carry most of the model's weight
   */
  public DefaultRisk predict(LoanRow row) {
    Application application = application(row);
    return risk(row, application, raising(application));
  }

  /** As {@link #predict}, with the reasons in words and the row's place. */
  public ExplainedRisk explain(LoanRow row) {
    Application application = application(row);
    List<Feature> raising = raising(application);
    return new ExplainedRisk(
        risk(row, application, raising),
        raising.stream()
            .flatMap(feature -> words.of(feature, application, row).stream())
            .limit(REASONS_IN_WORDS)
            .collect(joining("; ")),
        row.origin().file(),
        row.origin().position());
  }

  /** The features that raise the risk, largest first. */
  private List<Feature> raising(Application application) {
    return saved.model().contributions(application).entrySet().stream()
        .filter(feature -> feature.getValue() > 0)
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .map(Map.Entry::getKey)
        .toList();
  }

  private DefaultRisk risk(LoanRow row, Application application, List<Feature> raising) {
    BigDecimal probability = BigDecimal.valueOf(saved.model().probability(application));
    return new DefaultRisk(
        row.loanId(),
        probability.setScale(PLACES, RoundingMode.HALF_UP),
        raising.stream().limit(REASONS).map(Feature::toString).collect(joining(";")));
  }

  @Override
  public PCollection<DefaultRisk> expand(PCollection<LoanRow> rows) {
    return rows.apply(MapElements.into(TypeDescriptor.of(DefaultRisk.class)).via(this::predict))
        .setCoder(RecordCoder.of(DefaultRisk.class));
  }

  /** This transform, giving what {@link #explain} does. */
  public PTransform<PCollection<LoanRow>, PCollection<ExplainedRisk>> explained() {
    return new Explain(this);
  }

  @Override
  public void populateDisplayData(DisplayData.Builder builder) {
    builder
        .add(DisplayData.item("features", saved.model().features().toString()))
        .addIfNotNull(DisplayData.item("asOf", asOf == null ? null : asOf.toString()));
  }

  private static final class Explain
      extends PTransform<PCollection<LoanRow>, PCollection<ExplainedRisk>> {
    private final PredictDefault predict;

    Explain(PredictDefault predict) {
      this.predict = predict;
    }

    @Override
    public PCollection<ExplainedRisk> expand(PCollection<LoanRow> rows) {
      return rows.apply(
              MapElements.into(TypeDescriptor.of(ExplainedRisk.class)).via(predict::explain))
          .setCoder(RecordCoder.of(ExplainedRisk.class));
    }

    @Override
    public void populateDisplayData(DisplayData.Builder builder) {
      builder.delegate(predict);
    }
  }
}
