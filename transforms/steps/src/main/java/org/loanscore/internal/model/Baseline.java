package org.loanscore.internal.model;

import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.TreeSet;

/**
 * When the training loans were issued, and the risks that the model gives them.
 *
 * @param months such as {@code 2011-01}
 * @param riskCuts where each bin of probabilities but the first starts, rising
 * @param loans how many of a sample fell in each bin
 */
public record Baseline(List<String> months, List<Double> riskCuts, List<Long> loans)
    implements Serializable {

  public Baseline {
    months = List.copyOf(months);
    riskCuts = List.copyOf(riskCuts);
    loans = List.copyOf(loans);
    Model.check(riskCuts.equals(List.copyOf(new TreeSet<>(riskCuts))), "the cuts do not rise");
    Model.check(loans.size() == riskCuts.size() + 1, "the risks need one count per bin");
    Model.check(
        loans.stream().allMatch(count -> count >= 0) && loans.stream().anyMatch(count -> count > 0),
        "the counts of the risks are negative, or all 0");
  }

  public int binOf(double probability) {
    int found = Collections.binarySearch(riskCuts, probability);
    return found >= 0 ? found + 1 : -found - 1;
  }
}
