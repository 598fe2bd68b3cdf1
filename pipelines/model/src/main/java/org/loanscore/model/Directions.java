package org.loanscore.model;

import static java.util.Collections.nCopies;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.loanscore.internal.model.Bins;
import org.loanscore.internal.model.Feature;
import org.loanscore.internal.model.Input;
import org.loanscore.internal.model.Model;
import org.loanscore.internal.model.Predictor;

/**
 * Keeps a model from holding a strength against an applicant, so that its true reasons can be sent.
 * Risk moves only in a number's {@link Feature#direction}, a category's strengths are its safest
 * levels, and leaving a value out earns nothing.
 *
 * <p>MLlib can bound the weights of a regression. It cannot bound naive Bayes or trees, so those
 * are corrected after each fit, before they are validated.
 */
final class Directions {
  private Directions() {}

  /** How an input of {@link Encoding#NUMBERS} may move the risk: 1 up, -1 down, 0 either way. */
  static int of(Input input) {
    if (input instanceof Input.Binned flag) {
      // A flag is for a missing number, or for a level that is no strength.
      return flag.feature().isCategory() && strengths(flag.bins()).isEmpty() ? 0 : 1;
    }
    return input.feature().direction();
  }

  /** The bins of a category that are strengths. */
  static List<Integer> strengths(Bins bins) {
    return IntStream.range(0, bins.levels().size())
        .filter(bin -> bins.feature().isStrength(bins.levels().get(bin)))
        .boxed()
        .toList();
  }

  /** The risks of bins that hold so many loans, pooled or raised where they go the wrong way. */
  static List<Double> held(Bins bins, List<Double> risks, List<Long> loans) {
    Pools pools = new Pools(new ArrayList<>(risks), loans);
    Feature feature = bins.feature();
    if (feature.isCategory()) {
      List<Integer> strengths = strengths(bins);
      if (!strengths.isEmpty()) {
        double safest = pools.pool(strengths);
        pools.risks().replaceAll(risk -> Math.max(risk, safest));
      }
      return pools.risks();
    }
    List<List<Integer>> ranges = new ArrayList<>();
    IntStream.range(0, bins.last()).forEach(bin -> ranges.add(List.of(bin)));
    if (feature.isMissingWhenClean()) {
      ranges.set(bins.last() - 1, List.of(bins.last() - 1, bins.last()));
    } else {
      double known = pools.mean(IntStream.range(0, bins.last()).boxed().toList());
      pools.risks().set(bins.last(), Math.max(known, risks.get(bins.last())));
    }
    pools.order(ranges, feature.direction());
    return pools.risks();
  }

  private record Pools(List<Double> risks, List<Long> loans) {
    /** An empty bin counts as one loan, so that any bins have a mean. */
    double mean(List<Integer> bins) {
      ToDoubleFunction<Integer> size = bin -> Math.max(1, loans.get(bin));
      double first = risks.get(bins.get(0));
      // Summed as differences, equal risks have exactly that mean.
      return first
          + bins.stream().mapToDouble(i -> size.applyAsDouble(i) * (risks.get(i) - first)).sum()
              / bins.stream().mapToDouble(size).sum();
    }

    double pool(List<Integer> bins) {
      double mean = mean(bins);
      bins.forEach(bin -> risks.set(bin, mean));
      return mean;
    }

    /** Pools neighbours until none go against the direction. */
    void order(List<List<Integer>> ranges, int direction) {
      int i = 0;
      while (i + 1 < ranges.size()) {
        if (direction * (mean(ranges.get(i + 1)) - mean(ranges.get(i))) >= 0) {
          i++;
        } else {
          List<Integer> both = new ArrayList<>(ranges.get(i));
          both.addAll(ranges.remove(i + 1));
          ranges.set(i, both);
          i = Math.max(0, i - 1);
        }
      }
      ranges.forEach(this::pool);
    }
  }

  /** A model of this kind, fitted on these loans, as it may be used. */
  static Model hold(Kind kind, Model model, List<Example> loans) {
    if (model.predictor() instanceof Predictor.Trees fitted) {
      List<List<Predictor.Node>> trees =
          fitted.trees().stream().map(tree -> new Pruning(model.inputs(), tree).held()).toList();
      return new Model(
          model.inputs(),
          new Predictor.Trees(fitted.sumIsProbability(), trees),
          model.calibration());
    }
    return kind.encoding == Encoding.ONE_HOT ? holdFlags(model, loans) : model;
  }

  /** Turns each feature's flags into one input, whose values are their weights once held. */
  private static Model holdFlags(Model model, List<Example> loans) {
    Predictor.Linear linear = (Predictor.Linear) model.predictor();
    Map<Bins, List<Double>> risks = new LinkedHashMap<>();
    for (int i = 0; i < model.inputs().size(); i++) {
      Input.Binned flag = (Input.Binned) model.inputs().get(i);
      risks
          .computeIfAbsent(flag.bins(), bins -> new ArrayList<>(nCopies(bins.count(), 0.0)))
          .set(flag.values().indexOf(1.0), linear.weights().get(i));
    }
    ValueCounts counts = ValueCounts.of(model.features(), loans);
    List<Input> inputs = new ArrayList<>();
    List<Double> means = new ArrayList<>();
    risks.forEach(
        (bins, fitted) -> {
          List<Long> sizes = counts.sizes(bins);
          List<Double> held = held(bins, fitted, sizes);
          inputs.add(new Input.Binned(bins, held));
          means.add(new Pools(held, sizes).mean(IntStream.range(0, bins.count()).boxed().toList()));
        });
    return new Model(
        inputs,
        new Predictor.Linear(linear.intercept(), nCopies(inputs.size(), 1.0), means),
        model.calibration());
  }

  /**
   * Cuts off each fork that goes the wrong way. Below one that goes the right way, no leaf on the
   * safer side may be riskier than the fork, and none on the other side safer.
   */
  private record Pruning(List<Input> inputs, List<Predictor.Node> fitted) {
    List<Predictor.Node> held() {
      List<Predictor.Node> nodes = new ArrayList<>();
      copy(fitted.get(0), Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY, nodes);
      return nodes;
    }

    /** Adds a node and all below it, with values between the limits, and returns its place. */
    private int copy(Predictor.Node node, double low, double high, List<Predictor.Node> nodes) {
      int place = nodes.size();
      double value = Math.max(low, Math.min(high, node.value()));
      nodes.add(Predictor.Node.leaf(value));
      if (node.input() < 0) {
        return place;
      }
      Predictor.Node left = fitted.get(node.left());
      Predictor.Node right = fitted.get(node.right());
      int direction = of(inputs.get(node.input()));
      if (direction * (right.value() - left.value()) < 0) {
        return place;
      }
      int first = copy(left, direction < 0 ? value : low, direction > 0 ? value : high, nodes);
      int second = copy(right, direction > 0 ? value : low, direction < 0 ? value : high, nodes);
      // A fork's value stays the mean over its loans, which reasons and absent features rely on.
      double share = Predictor.Trees.shareThatWentLeft(node, left, right);
      double ofRight = nodes.get(second).value();
      double mean = ofRight + share * (nodes.get(first).value() - ofRight);
      nodes.set(place, new Predictor.Node(node.input(), node.threshold(), first, second, mean));
      return place;
    }
  }
}
