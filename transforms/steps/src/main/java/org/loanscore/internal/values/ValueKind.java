package org.loanscore.internal.values;

import java.util.List;
import org.loanscore.internal.mapping.Unit;

/** How a column's cells are read. */
public enum ValueKind {
  ID(Type.TEXT),
  FREE_TEXT(Type.TEXT),
  UPPER_CASE(Type.TEXT),
  LOWER_CASE(Type.TEXT),
  STATUS(Type.TEXT),
  PURPOSE(Type.TEXT),
  GRADE(Type.TEXT),
  SUB_GRADE(Type.TEXT),
  HOME(Type.TEXT),
  VERIFICATION(Type.TEXT),
  APPLICATION(Type.TEXT),
  TERM(Type.TEXT, Unit.MONTHS, Unit.YEARS, Unit.DAYS),
  EMPLOYMENT(Type.TEXT, Unit.YEARS, Unit.MONTHS),
  NUMBER(Type.DECIMAL, Unit.CENTS, Unit.THOUSANDS),
  INCOME(Type.DECIMAL, Unit.YEARLY, Unit.MONTHLY, Unit.CENTS, Unit.THOUSANDS),
  CREDIT_SCORE(Type.DECIMAL),
  RATE(Type.DECIMAL, Unit.PERCENT, Unit.FRACTION),
  DEBT_RATIO(Type.DECIMAL, Unit.PERCENT, Unit.FRACTION),
  UTILISATION(Type.DECIMAL, Unit.PERCENT, Unit.FRACTION),
  COUNT(Type.COUNT),
  /** Missing for most borrowers, so tools fill it with a mean or a marker. */
  MONTHS_SINCE(Type.COUNT),
  MONTH(Type.MONTH),
  /** Some files give only its year. */
  FIRST_CREDIT(Type.MONTH);

  /** What a value is once it is read. */
  public enum Type {
    TEXT,
    DECIMAL,
    COUNT,
    MONTH
  }

  private final Type type;

  @SuppressWarnings("ImmutableEnumChecker") // List.of is immutable.
  private final List<Unit> units;

  ValueKind(Type type, Unit... units) {
    this.type = type;
    this.units = List.of(units);
  }

  public Type type() {
    return type;
  }

  /** The units that a mapping can state. */
  public List<Unit> units() {
    return units;
  }

  public boolean isNumeric() {
    return type == Type.DECIMAL || type == Type.COUNT;
  }
}
