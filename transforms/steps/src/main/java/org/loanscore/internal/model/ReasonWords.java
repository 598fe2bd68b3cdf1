package org.loanscore.internal.model;

import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.EnumMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.loanscore.records.LoanRow;

/** Says in an applicant's terms why a feature raised the risk, with the applicant's own value. */
public final class ReasonWords implements Serializable {
  private static final Set<Feature> BLEMISHES =
      Set.of(
          Feature.INQ_LAST_6MTHS,
          Feature.DELINQ_2YRS,
          Feature.PUB_REC,
          Feature.PUB_REC_BANKRUPTCIES);

  private enum Unit {
    DOLLARS,
    PERCENT,
    FRACTION,
    COUNT,
    MONTHS,
    /** A length of time that the file has in words, such as {@code < 1 year}. */
    TIME_AS_WRITTEN,
    /** The lender's grade, which is neither high nor low. */
    AS_WRITTEN,
    WORDS
  }

  private record Subject(String words, Unit unit) {}

  private final Map<Feature, Double> safest = new EnumMap<>(Feature.class);

  public ReasonWords(Model model) {
    model.features().forEach(feature -> safest.put(feature, Effect.of(model, feature).safest()));
  }

  /**
   * Such as {@code Your credit score is low (660)}. A clean record has no words: a model may count
   * it against a loan by chance, but nobody can be told to have more delinquencies.
   */
  public Optional<String> of(Feature feature, Application application, LoanRow row) {
    Subject subject = subject(feature);
    double number = application.number(feature);
    boolean missing =
        feature.isCategory() ? application.category(feature) == null : Double.isNaN(number);
    if (missing) {
      return feature.isMissingWhenClean()
          ? Optional.empty()
          : Optional.of(subject.words() + " is not known");
    }
    if (number == 0 && BLEMISHES.contains(feature)) {
      return Optional.empty();
    }
    String written = requireNonNull(row.text(feature.columns().get(0))).replace(';', ',');
    int side = Double.compare(number, safest.getOrDefault(feature, number));
    // An older model can go against common sense. The factor is then named, not called too good.
    boolean isWeakness = feature.direction() * side > 0;
    return Optional.of(
        subject.words()
            + (isWeakness ? verdict(subject.unit(), side > 0) : "")
            + " ("
            + value(subject.unit(), number, written)
            + ")");
  }

  private static String verdict(Unit unit, boolean isAboveSafest) {
    return switch (unit) {
      case DOLLARS, PERCENT, FRACTION, COUNT -> isAboveSafest ? " is high" : " is low";
      case MONTHS, TIME_AS_WRITTEN -> isAboveSafest ? " is long" : " is short";
      case AS_WRITTEN, WORDS -> "";
    };
  }

  private static String value(Unit unit, double number, String written) {
    return switch (unit) {
      case DOLLARS -> String.format(Locale.ROOT, "$%,.0f", number);
      case PERCENT -> plain(number, 2) + "%";
      case FRACTION -> plain(100 * number, 1) + "%";
      case COUNT -> plain(number, 0);
      case MONTHS -> plain(number, 0) + (number == 1 ? " month" : " months");
      case TIME_AS_WRITTEN -> written.replace("< ", "less than ");
      case AS_WRITTEN -> written;
      case WORDS -> written.replace('_', ' ').toLowerCase(Locale.ROOT);
    };
  }

  private static String plain(double number, int places) {
    return BigDecimal.valueOf(number)
        .setScale(places, RoundingMode.HALF_UP)
        .stripTrailingZeros()
        .toPlainString();
  }

  private static Subject subject(Feature feature) {
    return switch (feature) {
      case LOAN_AMNT -> new Subject("The amount you asked for", Unit.DOLLARS);
      case TERM -> new Subject("The term you asked for", Unit.MONTHS);
      case ANNUAL_INC -> new Subject("Your annual income", Unit.DOLLARS);
      case LOAN_TO_INCOME -> new Subject("The loan as a share of your income", Unit.FRACTION);
      case DTI -> new Subject("Your debt-to-income ratio", Unit.PERCENT);
      case FICO -> new Subject("Your credit score", Unit.COUNT);
      case INQ_LAST_6MTHS ->
          new Subject("The number of credit inquiries in the last 6 months", Unit.COUNT);
      case REVOL_UTIL -> new Subject("The share of your revolving credit in use", Unit.PERCENT);
      case REVOL_BAL -> new Subject("Your revolving balance", Unit.DOLLARS);
      case REVOL_BAL_TO_INCOME ->
          new Subject("Your revolving balance as a share of your income", Unit.FRACTION);
      case CREDIT_AGE -> new Subject("Your credit history", Unit.MONTHS);
      case OPEN_ACC -> new Subject("The number of your open credit accounts", Unit.COUNT);
      case TOTAL_ACC -> new Subject("The number of credit accounts you have had", Unit.COUNT);
      case MORT_ACC -> new Subject("The number of your mortgage accounts", Unit.COUNT);
      case TOT_HI_CRED_LIM -> new Subject("Your total credit limit", Unit.DOLLARS);
      case DELINQ_2YRS ->
          new Subject("The number of delinquencies in the last 2 years", Unit.COUNT);
      case MTHS_SINCE_LAST_DELINQ ->
          new Subject("The time since your last delinquency", Unit.MONTHS);
      case PUB_REC -> new Subject("The number of derogatory public records", Unit.COUNT);
      case PUB_REC_BANKRUPTCIES -> new Subject("The number of bankruptcies on record", Unit.COUNT);
      case EMP_LENGTH -> new Subject("Your length of employment", Unit.TIME_AS_WRITTEN);
      case PURPOSE -> new Subject("The purpose of the loan", Unit.WORDS);
      case HOME_OWNERSHIP -> new Subject("Your housing status", Unit.WORDS);
      case APPLICATION_TYPE -> new Subject("The type of application", Unit.WORDS);
      case VERIFICATION_STATUS -> new Subject("The verification of your income", Unit.WORDS);
      case GRADE -> new Subject("The credit grade of the loan", Unit.AS_WRITTEN);
      case SUB_GRADE -> new Subject("The credit sub-grade of the loan", Unit.AS_WRITTEN);
      case INT_RATE -> new Subject("The interest rate", Unit.PERCENT);
      case INSTALLMENT -> new Subject("The monthly payment", Unit.DOLLARS);
    };
  }
}
