package org.loanscore.internal.rules;

import java.io.Serializable;
import java.math.BigDecimal;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.values.UnreadableValue;

/** A column, as a condition sees it in rows of some type. */
public interface Field<T> extends Serializable {
  /** The row's value as text, or null if it is missing. */
  @Nullable String text(T row);

  /** The one spelling of all texts that mean the same. */
  String key(String text);

  /** A condition's value, as {@link #text} would give it. */
  String spell(String stated) throws UnreadableValue;

  /** Such as {@code numbers}; fields of one order can be compared. Null if it has no order. */
  @Nullable String order();

  /** A value's place in that order. */
  BigDecimal rank(String text) throws UnreadableValue;
}
