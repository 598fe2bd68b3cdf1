package org.loanscore.model;

import java.time.YearMonth;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The loans to learn from, and those held back to test on.
 *
 * @param all the loans that the saved models are fitted on
 * @param testFrom the first month of the test loans, or null if they were drawn at random
 */
record Split(SavedLoans training, SavedLoans test, SavedLoans all, @Nullable YearMonth testFrom) {
  static final int MIN_TRAINING_LOANS = 100;
  private static final int TEST_TENTHS = 3;
  private static final int MIN_TRAINING_OF_EACH = 10;
  static final int MIN_TEST_OF_EACH = 5;

  static Split atRandom(SavedLoans loans) {
    return new Split(
        loans.choose(block -> deal(block, false)),
        loans.choose(block -> deal(block, true)),
        loans,
        null);
  }

  /** One side of loans that are already shuffled. Both sides get the same default rate. */
  static List<Example> deal(List<Example> shuffled, boolean test) {
    List<Example> side = new ArrayList<>();
    int[] dealt = new int[2];
    for (Example loan : shuffled) {
      int place = dealt[loan.defaulted() ? 1 : 0]++ % 10;
      if ((place * TEST_TENTHS % 10 < TEST_TENTHS) == test) {
        side.add(loan);
      }
    }
    return side;
  }

  /** Loans with no issue date are on neither side. */
  static Split byTime(SavedLoans loans, YearMonth from) {
    return new Split(
        loans.where(loan -> loan.issued() != null && loan.issued().isBefore(from)),
        loans.where(loan -> loan.issued() != null && !loan.issued().isBefore(from)),
        loans.where(loan -> loan.issued() != null),
        from);
  }

  /** The month from which on come nearest to 30% of the loans; null without two months. */
  static @Nullable YearMonth startOfLatest(Map<YearMonth, Long> loansByMonth) {
    NavigableMap<YearMonth, Long> months = new TreeMap<>(loansByMonth);
    long dated = months.values().stream().mapToLong(Long::longValue).sum();
    months.pollFirstEntry();
    YearMonth best = null;
    long leastMiss = Long.MAX_VALUE;
    long later = 0;
    for (Map.Entry<YearMonth, Long> month : months.descendingMap().entrySet()) {
      later += month.getValue();
      long miss = Math.abs(10 * later - TEST_TENTHS * dated);
      if (miss < leastMiss) {
        leastMiss = miss;
        best = month.getKey();
      }
    }
    return best;
  }

  /** The order decides the folds. In a split by time, the training loans come first. */
  List<Example> sampleOfAll(int size) {
    return all.sample(size).stream().sorted(Comparator.comparing(this::isInTestMonths)).toList();
  }

  private boolean isInTestMonths(Example loan) {
    return testFrom != null && loan.issued() != null && !loan.issued().isBefore(testFrom);
  }

  Split testingOn(SavedLoans others) {
    return new Split(training, others, all, testFrom);
  }

  static boolean isEnoughToTrain(LoanCount loans, int folds) {
    return loans.loans() >= MIN_TRAINING_LOANS && loans.rarer() >= leastOfEach(folds);
  }

  static boolean isEnoughToTest(LoanCount loans) {
    return loans.rarer() >= MIN_TEST_OF_EACH;
  }

  static int leastOfEach(int folds) {
    return Math.max(MIN_TRAINING_OF_EACH, folds);
  }

  /** Says which side has too little, if one has. */
  Optional<String> shortage(int folds) {
    if (!isEnoughToTrain(training.count(), folds)) {
      return Optional.of(tooFew("training", training, MIN_TRAINING_LOANS, leastOfEach(folds)));
    }
    return isEnoughToTest(test.count())
        ? Optional.empty()
        : Optional.of(tooFew("test", test, 2 * MIN_TEST_OF_EACH, MIN_TEST_OF_EACH));
  }

  private String tooFew(String side, SavedLoans loans, int least, int leastOfEach) {
    return ("Too few %s loans when testing on %s: %d defaulted and %d paid. It takes %d, with %d of"
            + " each. Add loans%s.")
        .formatted(
            side,
            testLoans(),
            loans.count().defaults(),
            loans.count().paid(),
            least,
            leastOfEach,
            testFrom == null ? "" : ", move --testFrom, or pass --split=random");
  }

  String testLoans() {
    return testFrom == null ? "a random 30%" : "loans issued from " + testFrom;
  }
}
