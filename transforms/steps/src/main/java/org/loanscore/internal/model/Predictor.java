package org.loanscore.internal.model;

import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;

/**
 * A fitted function from a model's inputs to the log-odds of default, before calibration. An input
 * that is NaN is neutral: it counts as the training loans did on average, and contributes nothing.
 */
@JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "type")
@JsonSubTypes({
  @JsonSubTypes.Type(name = "linear", value = Predictor.Linear.class),
  @JsonSubTypes.Type(name = "trees", value = Predictor.Trees.class)
})
public sealed interface Predictor extends Serializable {
  double logOdds(double[] inputs);

  /** How far each input moves the result from that of the average training loan. */
  double[] contributions(double[] inputs);

  /** Whether it can take this many inputs. */
  boolean takes(int inputs);

  /**
   * A weighted sum: logistic regression, naive Bayes over bins, and the scorecard.
   *
   * @param means each input's mean over the training loans
   */
  record Linear(double intercept, List<Double> weights, List<Double> means) implements Predictor {
    public Linear {
      weights = List.copyOf(weights);
      means = List.copyOf(means);
    }

    @Override
    public double logOdds(double[] inputs) {
      double sum = intercept;
      for (int i = 0; i < inputs.length; i++) {
        sum += weights.get(i) * orMean(inputs, i);
      }
      return sum;
    }

    @Override
    public double[] contributions(double[] inputs) {
      double[] contributions = new double[inputs.length];
      Arrays.setAll(contributions, i -> weights.get(i) * (orMean(inputs, i) - means.get(i)));
      return contributions;
    }

    private double orMean(double[] inputs, int i) {
      return Double.isNaN(inputs[i]) ? means.get(i) : inputs[i];
    }

    @Override
    public boolean takes(int inputs) {
      return weights.size() == inputs && means.size() == inputs;
    }
  }

  /** A tree's node: a leaf if {@code input} is -1, or else go left up to the threshold. */
  record Node(int input, double threshold, int left, int right, double value)
      implements Serializable {
    public static Node leaf(double value) {
      return new Node(-1, 0, 0, 0, value);
    }
  }

  /**
   * The sum of one leaf from each tree, whose first node is its root.
   *
   * @param sumIsProbability true for a forest; false for boosted trees, whose sum is the log-odds
   */
  record Trees(boolean sumIsProbability, List<List<Node>> trees) implements Predictor {
    /** Keeps the log-odds finite where all trees agree. */
    public static final double LEAST_PROBABILITY = 1e-12;

    public Trees {
      trees = trees.stream().map(List::copyOf).toList();
      Model.check(!trees.isEmpty(), "it has no trees");
      for (List<Node> tree : trees) {
        Model.check(!tree.isEmpty(), "a tree has no nodes");
        for (int i = 0; i < tree.size(); i++) {
          Node node = tree.get(i);
          boolean leadsOn =
              Math.min(node.left, node.right) > i && Math.max(node.left, node.right) < tree.size();
          Model.check(node.input < 0 || leadsOn, "a node's children must follow it in its tree");
        }
      }
    }

    @Override
    public double logOdds(double[] inputs) {
      double sum = walk(inputs, new double[inputs.length]);
      if (!sumIsProbability) {
        return sum;
      }
      double probability = Math.max(LEAST_PROBABILITY, Math.min(1 - LEAST_PROBABILITY, sum));
      return Math.log(probability / (1 - probability));
    }

    @Override
    public double[] contributions(double[] inputs) {
      double[] contributions = new double[inputs.length];
      walk(inputs, contributions);
      return contributions;
    }

    /** Adds up the leaves, and credits each step on the way to the input that decided it. */
    private double walk(double[] inputs, double[] contributions) {
      double sum = 0;
      for (List<Node> tree : trees) {
        int at = 0;
        Node node = tree.get(at);
        while (node.input >= 0 && !Double.isNaN(inputs[node.input])) {
          at = inputs[node.input] <= node.threshold ? node.left : node.right;
          contributions[node.input] += tree.get(at).value - node.value;
          node = tree.get(at);
        }
        sum += node.input < 0 ? node.value : spread(tree, at, inputs, contributions);
      }
      return sum;
    }

    /** Goes on from a fork that has no input, and down both sides of each such fork. */
    private static double spread(
        List<Node> tree, int from, double[] inputs, double[] contributions) {
      double sum = 0;
      double[] shares = new double[tree.size()];
      shares[from] = 1;
      for (int at = from; at < shares.length; at++) {
        if (shares[at] == 0) {
          continue;
        }
        Node node = tree.get(at);
        if (node.input < 0) {
          sum += shares[at] * node.value;
        } else if (Double.isNaN(inputs[node.input])) {
          double left = shareThatWentLeft(node, tree.get(node.left), tree.get(node.right));
          shares[node.left] += shares[at] * left;
          shares[node.right] += shares[at] * (1 - left);
        } else {
          int next = inputs[node.input] <= node.threshold ? node.left : node.right;
          contributions[node.input] += shares[at] * (tree.get(next).value - node.value);
          shares[next] += shares[at];
        }
      }
      return sum;
    }

    /** A node's value is the mean over its training loans, which tells how they divided. */
    public static double shareThatWentLeft(Node fork, Node left, Node right) {
      double gap = left.value - right.value;
      return gap == 0 ? 0.5 : Math.max(0, Math.min(1, (fork.value - right.value) / gap));
    }

    @Override
    public boolean takes(int inputs) {
      return trees.stream().flatMap(List::stream).allMatch(node -> node.input < inputs);
    }
  }
}
