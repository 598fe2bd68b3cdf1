package org.loanscore.internal.model;

import static org.loanscore.internal.model.Formula.category;
import static org.loanscore.internal.model.Formula.creditAge;
import static org.loanscore.internal.model.Formula.monthsSince;
import static org.loanscore.internal.model.Formula.number;
import static org.loanscore.internal.model.Formula.numberIn;
import static org.loanscore.internal.model.Formula.shareOfIncome;
import static org.loanscore.internal.model.Formula.subGradeRank;

import com.fasterxml.jackson.annotation.JsonValue;
import java.time.YearMonth;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;

/**
 * The allow-list: all that a model can see of a loan. Each is known when the loan is applied for.
 * The names are stored in model files and shown as reasons, so they never change.
 */
@SuppressWarnings("ImmutableEnumChecker") // A formula holds only constants.
public enum Feature {
  LOAN_AMNT(Shape.SKEWED, number(SourceColumn.LOAN_AMNT)),
  TERM(Shape.PLAIN, numberIn(SourceColumn.TERM)),
  ANNUAL_INC(Shape.SKEWED, number(SourceColumn.ANNUAL_INC)),
  LOAN_TO_INCOME(Shape.PLAIN, shareOfIncome(SourceColumn.LOAN_AMNT)),
  DTI(Shape.PLAIN, number(SourceColumn.DTI)),
  FICO(Shape.PLAIN, number(SourceColumn.FICO_RANGE_LOW)),
  INQ_LAST_6MTHS(Shape.SKEWED, number(SourceColumn.INQ_LAST_6MTHS)),
  REVOL_UTIL(Shape.PLAIN, number(SourceColumn.REVOL_UTIL)),
  REVOL_BAL(Shape.SKEWED, number(SourceColumn.REVOL_BAL)),
  REVOL_BAL_TO_INCOME(Shape.PLAIN, shareOfIncome(SourceColumn.REVOL_BAL)),
  CREDIT_AGE(Shape.SKEWED, creditAge()),
  OPEN_ACC(Shape.PLAIN, number(SourceColumn.OPEN_ACC)),
  TOTAL_ACC(Shape.PLAIN, number(SourceColumn.TOTAL_ACC)),
  MORT_ACC(Shape.SKEWED, number(SourceColumn.MORT_ACC)),
  TOT_HI_CRED_LIM(Shape.SKEWED, number(SourceColumn.TOT_HI_CRED_LIM)),
  DELINQ_2YRS(Shape.SKEWED, number(SourceColumn.DELINQ_2YRS)),
  MTHS_SINCE_LAST_DELINQ(Shape.PLAIN, monthsSince(SourceColumn.MTHS_SINCE_LAST_DELINQ)),
  PUB_REC(Shape.SKEWED, number(SourceColumn.PUB_REC)),
  PUB_REC_BANKRUPTCIES(Shape.SKEWED, number(SourceColumn.PUB_REC_BANKRUPTCIES)),
  EMP_LENGTH(Shape.PLAIN, numberIn(SourceColumn.EMP_LENGTH)),
  PURPOSE(Shape.CATEGORY, category(SourceColumn.PURPOSE)),
  HOME_OWNERSHIP(Shape.CATEGORY, category(SourceColumn.HOME_OWNERSHIP)),
  APPLICATION_TYPE(Shape.CATEGORY, category(SourceColumn.APPLICATION_TYPE)),
  VERIFICATION_STATUS(Shape.CATEGORY, category(SourceColumn.VERIFICATION_STATUS)),
  GRADE(Shape.CATEGORY, category(SourceColumn.GRADE)),
  SUB_GRADE(Shape.PLAIN, subGradeRank()),
  INT_RATE(Shape.PLAIN, number(SourceColumn.INT_RATE)),
  INSTALLMENT(Shape.SKEWED, number(SourceColumn.INSTALLMENT));

  /** What a feature's values are like. */
  public enum Shape {
    PLAIN,
    /** A number with a long tail, best taken by its logarithm. */
    SKEWED,
    CATEGORY
  }

  private final Shape shape;
  private final Formula formula;
  private final String label = name().toLowerCase(Locale.ROOT);

  Feature(Shape shape, Formula formula) {
    this.shape = shape;
    this.formula = formula;
  }

  public Shape shape() {
    return shape;
  }

  public boolean isCategory() {
    return shape == Shape.CATEGORY;
  }

  /**
   * The way in which any lender expects more of a number to move the risk: 1 for up, and -1 for
   * down. It is 0 for a category.
   */
  public int direction() {
    return switch (this) {
      case ANNUAL_INC,
          FICO,
          CREDIT_AGE,
          TOTAL_ACC,
          MORT_ACC,
          TOT_HI_CRED_LIM,
          MTHS_SINCE_LAST_DELINQ,
          EMP_LENGTH ->
          -1;
      default -> isCategory() ? 0 : 1;
    };
  }

  /** Whether no lender would hold this level of a category against an applicant. */
  public boolean isStrength(String level) {
    return switch (this) {
      case HOME_OWNERSHIP -> level.equals("OWN") || level.equals("MORTGAGE");
      case VERIFICATION_STATUS -> level.equals("Verified") || level.equals("Source Verified");
      case GRADE -> level.equals("A");
      default -> false;
    };
  }

  /** Whether a missing value says that the event never happened, which is the best case. */
  public boolean isMissingWhenClean() {
    return this == MTHS_SINCE_LAST_DELINQ;
  }

  /** The source columns without which it is always missing. */
  public List<SourceColumn> columns() {
    return formula.columns();
  }

  /** The features that cannot be had without some of these columns. */
  public static Set<Feature> needing(Predicate<SourceColumn> columns) {
    Set<Feature> features = EnumSet.noneOf(Feature.class);
    for (Feature feature : values()) {
      for (SourceColumn column : feature.columns()) {
        if (columns.test(column)) {
          features.add(feature);
        }
      }
    }
    return features;
  }

  /** The same value in SQL. As in {@link Application}, a negative number counts as missing. */
  public String sql() {
    return formula.sql();
  }

  /** NaN if it is missing; {@code asOf} stands in for a missing issue date. */
  public double numberOf(LoanRow row, @Nullable YearMonth asOf) {
    return formula.number().of(row, asOf);
  }

  @JsonValue
  @Override
  public String toString() {
    return label;
  }
}
