package org.loanscore.model;

import static org.loanscore.runtime.RunFailedException.expectRows;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.loanscore.options.UnusableInputException;

/**
 * Chooses the loans to train and test on. A young loan that has already ended defaulted or paid
 * early, so such loans are no fair sample of their month, and are left out where enough others
 * remain.
 */
final class LoanChoice {
  /** Fewer matured loans teach too little, unless they are most of what there is. */
  private static final int ENOUGH_MATURED = 500;

  private final TrainingRows history;
  private final SavedLoans ended;
  private final TrainingPlan plan;
  private final @Nullable YearMonth asOf;
  private final List<String> warnings = new ArrayList<>();
  private final boolean maturedOnly;
  private final Split split;
  private boolean testsOnYoung;

  /**
   * Chooses and splits.
   *
   * @throws UnusableInputException if that leaves too few on a side
   */
  LoanChoice(TrainingRows history, SavedLoans ended, TrainingPlan plan) {
    this.history = history;
    this.ended = ended;
    this.plan = plan;
    this.asOf = plan.asOf() != null ? plan.asOf() : history.asOf();
    Optional<Split> matured =
        plan.loans() == TrainOptions.Loans.ENDED ? Optional.empty() : splitMatured();
    this.maturedOnly = matured.isPresent();
    this.split = matured.orElseGet(this::splitEnded);
    expectRows(
        "loans to learn from",
        split.all().count().loans(),
        history.ended(cohort -> isKept(cohort) && (!plan.byTime() || cohort.issued() != null)));
    warnOfUnseenTerms();
    history.warnOfOpenVintages(this::isKept).ifPresent(warnings::add);
    if (undated() > 0) {
      warn("Loans left out of a split by time, as they have no issue_d: %d.", undated());
    }
  }

  private Optional<Split> splitMatured() {
    YearMonth month = asOf;
    if (month == null) {
      return giveUp(
          "The input does not show when it was taken, so young loans cannot be told from matured"
              + " ones. That takes issue_d, and last_pymnt_d or --asOf.");
    }
    Predicate<IssueGroup> isMatured = cohort -> !cohort.isYoung(month);
    long matured = history.ended(isMatured);
    long young = history.ended(isMatured.negate());
    if (young == 0) {
      return Optional.of(splitEnded());
    }
    if (plan.loans() != null || matured >= Math.min(ENOUGH_MATURED, young)) {
      Optional<Split> tried = split(ended.where(loan -> !loan.cohort().isYoung(month)), isMatured);
      if (tried.isPresent() && tried.get().shortage(plan.folds()).isEmpty()) {
        return tried;
      }
      Optional<Split> mixed = tried.flatMap(this::testingOnYoung);
      if (mixed.isPresent()) {
        return mixed;
      }
    }
    return giveUp(
        String.format(
            Locale.ROOT,
            "Only %,d of the ended loans had run their term by %s, too few to train and test on.",
            matured,
            month));
  }

  /** Where --testFrom leaves too few matured loans to test on, only the test need be biased. */
  private Optional<Split> testingOnYoung(Split matured) {
    YearMonth from = plan.testFrom();
    if (from == null || plan.loans() != null) {
      return Optional.empty();
    }
    Split mixed = matured.testingOn(Split.byTime(ended, from).test());
    if (mixed.shortage(plan.folds()).isPresent()) {
      return Optional.empty();
    }
    testsOnYoung = true;
    warn(
        "Too few loans issued from %s had run their term by %s, so the test is on those that ended"
            + " early, and its rates are biased. No model learns from them.",
        from, asOf);
    return Optional.of(mixed);
  }

  private Optional<Split> giveUp(String why) {
    if (plan.loans() == TrainOptions.Loans.MATURED) {
      throw new UnusableInputException(why + " Add older loans, or pass --loans=ended.");
    }
    warnings.add(
        why + " Every ended loan is used; if some are young, rates and probabilities are biased.");
    return Optional.empty();
  }

  private Split splitEnded() {
    Split all =
        split(ended, cohort -> true)
            .orElseThrow(
                () ->
                    new UnusableInputException(
                        "These loans have no issue_d, or all have the same, so none are later to"
                            + " test on. Add other months, or pass --split=random."));
    Optional<String> shortage = all.shortage(plan.folds());
    if (shortage.isPresent()) {
      throw new UnusableInputException(shortage.get());
    }
    return all;
  }

  /** Empty if a split by time finds no two months among these cohorts' loans. */
  private Optional<Split> split(SavedLoans loans, Predicate<IssueGroup> cohorts) {
    if (!plan.byTime()) {
      return Optional.of(Split.atRandom(loans));
    }
    return Optional.ofNullable(plan.testFrom())
        .or(() -> Optional.ofNullable(Split.startOfLatest(history.endedByMonth(cohorts))))
        .map(from -> Split.byTime(loans, from));
  }

  private boolean isKept(IssueGroup cohort) {
    return !maturedOnly || asOf == null || !cohort.isYoung(asOf);
  }

  private void warnOfUnseenTerms() {
    long least = Binning.leastLoans(split.all().count().loans());
    Map<Integer, Long> kept = history.endedByTerm(this::isKept);
    history
        .endedByTerm(cohort -> cohort.term() > 0 && !isKept(cohort))
        .forEach(
            (term, young) -> {
              if (young >= least && kept.getOrDefault(term, 0L) < least) {
                warn(
                    "Too few loans of %d months had run their term by %s to learn from. The models"
                        + " do not know that term, and will misjudge its risk.",
                    term, asOf);
              }
            });
  }

  private void warn(String format, @Nullable Object... values) {
    warnings.add(String.format(Locale.ROOT, format, values));
  }

  private long undated() {
    return plan.byTime() ? history.ended(cohort -> cohort.issued() == null) : 0;
  }

  private long tooYoung() {
    return history.ended(cohort -> !isKept(cohort));
  }

  Split split() {
    return split;
  }

  /** The months in which the loans that the saved models learn from were issued. */
  List<String> months() {
    return history.endedByMonth(this::isKept).keySet().stream().map(YearMonth::toString).toList();
  }

  boolean testsOnYoung() {
    return testsOnYoung;
  }

  List<String> warnings() {
    return warnings;
  }

  /** What was left out and why, if any loan was. */
  Optional<String> leftOut() {
    return tooYoung() == 0
        ? Optional.empty()
        : Optional.of(
            String.format(
                Locale.ROOT,
                "Left out %,d ended loans that had not run their term by %s (%s): young loans that"
                    + " end early are no fair sample. --loans=ended keeps them.",
                tooYoung(),
                asOf,
                plan.asOf() != null ? "--asOf" : "the input's latest month; see --asOf"));
  }

  /** Adds {@code undated_loans} and {@code loans}. */
  void addTo(ObjectNode json) {
    json.put("undated_loans", undated())
        .putObject("loans")
        .put("used", maturedOnly ? "matured" : "ended")
        .put("as_of", Objects.toString(asOf, null))
        .put("as_of_stated", plan.asOf() != null)
        .put("too_young", tooYoung())
        .put("tested_on_young", testsOnYoung);
  }
}
