package org.loanscore.model;

import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.annotation.JsonNaming;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.model.Bins;
import org.loanscore.internal.model.Calibration;
import org.loanscore.internal.model.Feature;
import org.loanscore.internal.model.Input;
import org.loanscore.internal.model.Model;
import org.loanscore.internal.model.Predictor;
import org.loanscore.internal.tables.ColumnType;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.Table;

/**
 * The scorecard as points: 600 at odds of 50 paid loans to one default, and 20 more each time those
 * odds double. Points are not rounded, so that the table, the SQL and the model agree.
 */
final class Scorecard {
  private static final double PER_LOG_ODDS = 20 / Math.log(2);
  private static final double AT_EVEN_ODDS = 600 - PER_LOG_ODDS * Math.log(50);
  private static final String BASE = "base";

  /** Gives the probability from the points with their sign turned. */
  static final Calibration OF_NEGATED_POINTS =
      new Calibration(1 / PER_LOG_ODDS, AT_EVEN_ODDS / PER_LOG_ODDS);

  /** A row of the table. A range includes {@code atLeast} and stops short of {@code below}. */
  @JsonNaming(PropertyNamingStrategies.SnakeCaseStrategy.class)
  record Line(
      String feature,
      String bin,
      @Nullable BigDecimal atLeast,
      @Nullable BigDecimal below,
      long loans,
      long defaults,
      BigDecimal points) {}

  static final Table<Line> TABLE =
      Table.of("model/scorecard", Line.class, "Points for each bin.", FileFormat.CSV)
          .withDecimals(ColumnType.NUMBER_AS_READ);

  private final double base;
  private final List<Input.Binned> points = new ArrayList<>();

  /** Takes a model of {@link Kind#SCORECARD}. */
  Scorecard(Model model) {
    Predictor.Linear linear = (Predictor.Linear) model.predictor();
    Calibration calibration = model.calibration();
    base =
        AT_EVEN_ODDS
            - PER_LOG_ODDS * (calibration.slope() * linear.intercept() + calibration.intercept());
    for (int i = 0; i < model.inputs().size(); i++) {
      Input.Binned evidence = (Input.Binned) model.inputs().get(i);
      double factor = -PER_LOG_ODDS * calibration.slope() * linear.weights().get(i);
      if (factor != 0) {
        points.add(
            new Input.Binned(
                evidence.bins(), evidence.values().stream().map(value -> factor * value).toList()));
      }
    }
  }

  double base() {
    return base;
  }

  /** The points of each bin of each feature that has any. */
  List<Input.Binned> points() {
    return points;
  }

  /** The base points and then each bin's, with how many of these loans fall in it. */
  List<Line> lines(ValueCounts loans) {
    List<Line> lines = new ArrayList<>();
    LoanCount all = loans.total();
    lines.add(new Line(BASE, "all", null, null, all.loans(), all.defaults(), plain(base)));
    for (Input.Binned feature : points) {
      Bins bins = feature.bins();
      List<LoanCount> tallies = loans.tally(bins);
      List<Double> cuts = bins.cuts();
      for (int bin = 0; bin < bins.count(); bin++) {
        BigDecimal atLeast = bin > 0 && bin <= cuts.size() ? plain(cuts.get(bin - 1)) : null;
        BigDecimal below = bin < cuts.size() ? plain(cuts.get(bin)) : null;
        lines.add(
            new Line(
                bins.feature().toString(),
                label(bins, bin, atLeast, below),
                atLeast,
                below,
                tallies.get(bin).loans(),
                tallies.get(bin).defaults(),
                plain(feature.values().get(bin))));
      }
    }
    return lines;
  }

  private static BigDecimal plain(double value) {
    return new BigDecimal(BigDecimal.valueOf(value).stripTrailingZeros().toPlainString());
  }

  private static String label(
      Bins bins, int bin, @Nullable BigDecimal atLeast, @Nullable BigDecimal below) {
    if (bins.feature().isCategory()) {
      return bin == bins.last() ? "any other, or missing" : bins.levels().get(bin);
    }
    if (atLeast == null && below == null) {
      return bin == bins.last() ? "missing" : "any";
    }
    return atLeast == null
        ? "below " + below
        : below == null ? atLeast + " or more" : atLeast + " to below " + below;
  }

  /** One query that Spark SQL and DuckDB both run. */
  String sql() {
    StringBuilder features = new StringBuilder();
    StringBuilder sum = new StringBuilder(number(base));
    for (Input.Binned feature : points) {
      features.append(",\n    %s AS %s".formatted(feature.feature().sql(), feature.feature()));
      sum.append("\n    + ").append(cases(feature));
    }
    return """
        -- A loanscore scorecard, format_version 1, for Spark SQL and DuckDB. It reads a table or view
        -- named applications that has Lending Club's columns, with numbers as numbers and dates as DATE.
        WITH features AS (
          SELECT id AS loan_id%s
          FROM applications
        ), scored AS (
          SELECT loan_id, %s AS points
          FROM features
        )
        SELECT loan_id, points, 1 / (1 + EXP((points - %s) / %s)) AS default_probability
        FROM scored
        """
        .formatted(features, sum, number(AT_EVEN_ODDS), number(PER_LOG_ODDS));
  }

  private static String cases(Input.Binned points) {
    Bins bins = points.bins();
    Feature feature = bins.feature();
    List<String> values = points.values().stream().map(Scorecard::number).toList();
    StringJoiner sql = new StringJoiner("\n        ", "CASE\n        ", "\n      END");
    if (feature.isCategory()) {
      for (int bin = 0; bin < bins.last(); bin++) {
        sql.add(
            "WHEN %s = %s THEN %s"
                .formatted(feature, text(bins.levels().get(bin)), values.get(bin)));
      }
    } else {
      for (int bin = bins.cuts().size(); bin >= 0; bin--) {
        double atLeast = bin == 0 ? 0 : bins.cuts().get(bin - 1);
        sql.add("WHEN %s >= %s THEN %s".formatted(feature, number(atLeast), values.get(bin)));
      }
    }
    return sql.add("ELSE " + values.get(bins.last())).toString();
  }

  /** With an exponent, a literal is a double; Spark would round a sum of decimals. */
  private static String number(double value) {
    return plain(value).toPlainString() + "E0";
  }

  /** Dialects escape quotes differently and Spark expands variables, so those go by their codes. */
  private static String text(String value) {
    return Pattern.compile("['\\\\$;\\p{Cntrl}]")
        .matcher(value)
        .replaceAll(found -> "' || CHR(" + (int) found.group().charAt(0) + ") || '")
        .transform(inner -> "'" + inner + "'");
  }
}
