package org.loanscore.model;

import static org.loanscore.model.PmmlFields.apply;
import static org.loanscore.model.PmmlFields.field;
import static org.loanscore.model.PmmlFields.number;
import static org.loanscore.model.PmmlFields.typed;

import java.util.List;
import java.util.function.UnaryOperator;
import org.loanscore.internal.model.Bins;
import org.loanscore.internal.model.Calibration;
import org.loanscore.internal.model.Input;
import org.loanscore.internal.model.Model;
import org.loanscore.internal.model.Predictor;
import org.loanscore.runtime.Manifests;

/**
 * A model as PMML 4.4, from Lending Club's columns to {@code default_probability}. The standard's
 * own model predicts a sum, and the output turns that into the calibrated probability.
 */
final class Pmml {
  private static final String TARGET = "target";

  private final PmmlFields fields = new PmmlFields();
  private final Xml schema = new Xml("MiningSchema");

  private Pmml() {}

  static String of(Kind kind, Model model) {
    Pmml pmml = new Pmml();
    Xml body =
        model.predictor() instanceof Predictor.Trees trees
            ? pmml.trees(model, trees)
            : pmml.linear(kind, model);
    Xml dictionary = new Xml("DataDictionary");
    pmml.fields.declareIn(dictionary, pmml.schema);
    dictionary.add(typed("DataField", TARGET, "double"));
    pmml.schema.add(new Xml("MiningField").set("name", TARGET).set("usageType", "target"));
    Xml maker = new Xml("Application").set("name", "loanscore").set("version", Manifests.version());
    return new Xml(
            "PMML",
            new Xml("Header", maker).set("description", kind.title + " for the chance of default"),
            dictionary,
            body)
        .set("xmlns", "http://www.dmg.org/PMML-4_4")
        .set("version", "4.4")
        .document();
  }

  private Xml model(String element, Xml output, Xml content) {
    return new Xml(element, schema, output, fields.transformations(), content)
        .set("functionName", "regression");
  }

  /** Names the predicted sum, and calibrates the log-odds that follow from it. */
  private static Xml output(String sum, UnaryOperator<Xml> logOdds, Calibration calibration) {
    Xml against =
        apply(
            "-",
            number(-calibration.intercept()),
            apply("*", number(calibration.slope()), logOdds.apply(field(sum))));
    return new Xml(
        "Output",
        typed("OutputField", sum, "double").set("feature", "predictedValue"),
        typed("OutputField", "default_probability", "double")
            .set("feature", "transformedValue")
            .add(apply("/", number(1), apply("+", number(1), apply("exp", against)))));
  }

  private Xml linear(Kind kind, Model model) {
    Predictor.Linear linear = (Predictor.Linear) model.predictor();
    // The standard has no scorecard without a characteristic.
    if (kind == Kind.SCORECARD && linear.weights().stream().anyMatch(weight -> weight != 0)) {
      return scorecard(new Scorecard(model));
    }
    Xml table = new Xml("RegressionTable").set("intercept", linear.intercept());
    for (int i = 0; i < model.inputs().size(); i++) {
      table.add(
          new Xml("NumericPredictor")
              .set("name", fields.input(i, model.inputs().get(i)))
              .set("coefficient", linear.weights().get(i)));
    }
    return model("RegressionModel", output("raw_score", sum -> sum, model.calibration()), table);
  }

  private Xml scorecard(Scorecard scorecard) {
    Xml characteristics = new Xml("Characteristics");
    for (Input.Binned points : scorecard.points()) {
      Bins bins = points.bins();
      String field = fields.feature(bins.feature());
      Xml characteristic = new Xml("Characteristic").set("name", bins.feature());
      // The first attribute that holds gives the points.
      for (int bin = bins.last() - 1; bin >= 0; bin--) {
        Xml test =
            bins.feature().isCategory()
                ? test(field, "equal", bins.levels().get(bin))
                : test(field, "greaterOrEqual", bin == 0 ? 0 : bins.cuts().get(bin - 1));
        characteristic.add(attribute(test, points, bin));
      }
      characteristics.add(characteristic.add(attribute(new Xml("True"), points, bins.last())));
    }
    Xml output = output("points", sum -> apply("-", number(0), sum), Scorecard.OF_NEGATED_POINTS);
    return model("Scorecard", output, characteristics)
        .set("initialScore", scorecard.base())
        .set("useReasonCodes", false);
  }

  private static Xml attribute(Xml test, Input.Binned points, int bin) {
    return new Xml("Attribute", test).set("partialScore", points.values().get(bin));
  }

  private Xml trees(Model model, Predictor.Trees trees) {
    Xml segments = new Xml("Segmentation").set("multipleModelMethod", "sum");
    for (List<Predictor.Node> tree : trees.trees()) {
      Xml root = node(model, tree, 0, new Xml("True"));
      Xml used = new Xml("MiningSchema");
      tree.stream()
          .mapToInt(Predictor.Node::input)
          .filter(input -> input >= 0)
          .distinct()
          .forEach(
              i ->
                  used.add(
                      new Xml("MiningField").set("name", fields.input(i, model.inputs().get(i)))));
      used.add(new Xml("MiningField").set("name", TARGET).set("usageType", "target"));
      segments.add(
          new Xml(
              "Segment",
              new Xml("True"),
              new Xml("TreeModel", used, root).set("functionName", "regression")));
    }
    UnaryOperator<Xml> logOdds = trees.sumIsProbability() ? Pmml::logit : sum -> sum;
    return model("MiningModel", output("raw_score", logOdds, model.calibration()), segments);
  }

  private static Xml logit(Xml sum) {
    double least = Predictor.Trees.LEAST_PROBABILITY;
    Xml probability = apply("max", number(least), apply("min", number(1 - least), sum));
    return apply("ln", apply("/", probability, apply("-", number(1), probability)));
  }

  private Xml node(Model model, List<Predictor.Node> tree, int at, Xml test) {
    Predictor.Node node = tree.get(at);
    Xml xml = new Xml("Node", test).set("score", node.value());
    if (node.input() >= 0) {
      String field = fields.input(node.input(), model.inputs().get(node.input()));
      xml.add(
          node(model, tree, node.left(), test(field, "lessOrEqual", node.threshold())),
          node(model, tree, node.right(), new Xml("True")));
    }
    return xml;
  }

  private static Xml test(String field, String operator, Object value) {
    return new Xml("SimplePredicate")
        .set("field", field)
        .set("operator", operator)
        .set("value", value);
  }
}
