package org.loanscore.model;

import java.util.List;
import java.util.Locale;
import org.apache.spark.ml.classification.GBTClassifier;
import org.apache.spark.ml.classification.LogisticRegression;
import org.apache.spark.ml.classification.NaiveBayes;
import org.apache.spark.ml.linalg.Matrices;
import org.apache.spark.ml.linalg.Matrix;
import org.apache.spark.ml.regression.RandomForestRegressor;
import org.jspecify.annotations.Nullable;
import org.loanscore.options.UnusableInputException;

/**
 * The kinds of model: what each takes as inputs, its grid, and how MLlib fits it. On small data a
 * fit costs by the Spark job, of which there is one per iteration or level of a tree.
 */
enum Kind {
  LOGISTIC_REGRESSION("Logistic regression", Encoding.NUMBERS) {
    @Override
    List<Settings> grid() {
      return Settings.grid("penalty", 0.005, 0.02, 0.08).all();
    }

    @Override
    Fitted fit(Frame frame, Settings settings, long seed) {
      return Fitted.of(
          frame,
          new LogisticRegression()
              .setWeightCol(Frame.CLASS_WEIGHT)
              .setRegParam(settings.get("penalty"))
              .setLowerBoundsOnCoefficients(bounds(frame, -1))
              .setUpperBoundsOnCoefficients(bounds(frame, 1))
              .setMaxIter(MAX_ITERATIONS)
              .setTol(TOLERANCE)
              .fit(frame.rows()));
    }
  },

  NAIVE_BAYES("Naive Bayes", Encoding.ONE_HOT) {
    @Override
    List<Settings> grid() {
      return Settings.grid("smoothing", 1, 30).all();
    }

    @Override
    Fitted fit(Frame frame, Settings settings, long seed) {
      return Fitted.of(
          frame, new NaiveBayes().setSmoothing(settings.get("smoothing")).fit(frame.rows()));
    }
  },

  RANDOM_FOREST("Random forest", Encoding.NUMBERS) {
    @Override
    List<Settings> grid() {
      return Settings.grid("depth", 6, 8).by("trees", 30).all();
    }

    @Override
    Fitted fit(Frame frame, Settings settings, long seed) {
      // On labels of 0 and 1 this chooses the splits that Gini would. MLlib's classifier then
      // merges leaves that vote for the same class, which with few defaults is nearly all of them.
      return Fitted.of(
          new RandomForestRegressor()
              .setMaxDepth((int) settings.get("depth"))
              .setNumTrees((int) settings.get("trees"))
              .setFeatureSubsetStrategy("sqrt")
              .setMinInstancesPerNode(MIN_LOANS_IN_LEAF)
              .setSeed(seed)
              .fit(frame.rows()));
    }
  },

  BOOSTED_TREES("Boosted trees", Encoding.NUMBERS) {
    @Override
    List<Settings> grid() {
      return Settings.grid("depth", 1, 2).by("trees", 30).by("step", 0.3).all();
    }

    @Override
    Fitted fit(Frame frame, Settings settings, long seed) {
      return Fitted.of(
          new GBTClassifier()
              .setMaxDepth((int) settings.get("depth"))
              .setMaxIter((int) settings.get("trees"))
              .setStepSize(settings.get("step"))
              .setMinInstancesPerNode(MIN_LOANS_IN_LEAF)
              .setSeed(seed)
              .fit(frame.rows()));
    }
  },

  SCORECARD("Scorecard", Encoding.EVIDENCE) {
    @Override
    List<Settings> grid() {
      return Settings.grid("penalty", 0.002, 0.02).all();
    }

    @Override
    Fitted fit(Frame frame, Settings settings, long seed) {
      // With no weight below 0, a riskier bin can never earn more points.
      return Fitted.of(
          frame,
          new LogisticRegression()
              .setLowerBoundsOnCoefficients(Matrices.zeros(1, frame.inputs().size()))
              .setRegParam(settings.get("penalty"))
              .setMaxIter(MAX_ITERATIONS)
              .setTol(TOLERANCE)
              .fit(frame.rows()));
    }
  };

  private static final int MAX_ITERATIONS = 20;
  private static final double TOLERANCE = 1e-4;
  private static final int MIN_LOANS_IN_LEAF = 30;

  final String title;
  final Encoding encoding;

  Kind(String title, Encoding encoding) {
    this.title = title;
    this.encoding = encoding;
  }

  abstract List<Settings> grid();

  abstract Fitted fit(Frame frame, Settings settings, long seed);

  /** How far each weight may go to one side of 0: not at all, against its input's direction. */
  private static Matrix bounds(Frame frame, int side) {
    double[] bounds =
        frame.inputs().stream()
            .mapToDouble(in -> Directions.of(in) == -side ? 0 : side * Double.POSITIVE_INFINITY)
            .toArray();
    return Matrices.dense(1, bounds.length, bounds);
  }

  /** The kinds that --models names; all, if it names none. */
  static List<Kind> chosen(@Nullable List<String> flag) {
    List<Kind> all = List.of(values());
    List<String> names = FlagValues.names(flag);
    for (String name : names) {
      if (all.stream().noneMatch(kind -> kind.toString().equals(name))) {
        throw new UnusableInputException(
            "--models: there is no model %s. Choose from %s."
                .formatted(name, FlagValues.listed(all)));
      }
    }
    return all.stream().filter(kind -> names.isEmpty() || names.contains(kind.toString())).toList();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
