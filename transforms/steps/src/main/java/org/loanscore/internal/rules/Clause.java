package org.loanscore.internal.rules;

import com.google.re2j.Pattern;
import java.io.Serializable;
import java.math.BigDecimal;
import java.time.YearMonth;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import org.loanscore.internal.conditions.Condition;
import org.loanscore.internal.values.UnreadableValue;
import org.loanscore.internal.yaml.YamlFile;
import org.loanscore.options.UnusableInputException;

/** A {@link Condition} on rows of some type. As in SQL, a missing value leaves it unknown. */
public interface Clause<T> extends Serializable {
  /** Whether a condition holds. */
  enum Truth {
    FALSE,
    UNKNOWN,
    TRUE;

    static Truth of(boolean known) {
      return known ? TRUE : FALSE;
    }
  }

  /** Finds the columns that conditions name. */
  interface Columns<T> {
    /** Refuses an unknown name, naming the key. */
    Field<T> named(String name, String key);
  }

  Truth test(T row) throws UnreadableValue;

  /**
   * Binds a condition to its columns.
   *
   * @throws UnusableInputException naming the key of a test that its column cannot have
   */
  static <T> Clause<T> of(Condition condition, Columns<T> columns, YamlFile file) {
    if (condition instanceof Condition.Junction junction) {
      return junction(
          junction.parts().stream().map(part -> of(part, columns, file)).toList(),
          Truth.of(!junction.needsAll()));
    }
    Condition.Comparison test = (Condition.Comparison) condition;
    Field<T> field = columns.named(test.column(), test.path() + ".column");
    String key = test.path() + "." + test.operator();
    try {
      return switch (test.operator()) {
        case PRESENT -> presence(field, Boolean.parseBoolean(test.values().get(0)));
        case ONE_OF -> membership(field, test.values(), true);
        case NONE_OF -> membership(field, test.values(), false);
        case MATCHES -> match(field, test.values().get(0));
        default ->
            test.other() == null
                ? bound(field, test.operator(), test.values().get(0))
                : between(field, test.operator(), columns.named(test.other(), key + ".column"));
      };
    } catch (UnreadableValue e) {
      throw file.refusal(key, String.valueOf(e.getMessage()));
    }
  }

  private static <T> Clause<T> junction(List<Clause<T>> parts, Truth deciding) {
    return row -> {
      Truth all = Truth.of(deciding == Truth.FALSE);
      for (Clause<T> part : parts) {
        Truth truth = part.test(row);
        if (truth == deciding) {
          return truth;
        }
        all = truth == Truth.UNKNOWN ? truth : all;
      }
      return all;
    };
  }

  private static <T> Clause<T> presence(Field<T> field, boolean wanted) {
    return row -> Truth.of((field.text(row) != null) == wanted);
  }

  private static <T> Clause<T> membership(Field<T> field, List<String> values, boolean wanted)
      throws UnreadableValue {
    Set<String> keys = new HashSet<>();
    for (String value : values) {
      keys.add(field.key(field.spell(value)));
    }
    return row -> {
      String text = field.text(row);
      return text == null ? Truth.UNKNOWN : Truth.of(keys.contains(field.key(text)) == wanted);
    };
  }

  private static <T> Clause<T> match(Field<T> field, String expression) throws UnreadableValue {
    Pattern pattern = Expressions.compile(expression);
    return row -> {
      String text = field.text(row);
      return text == null ? Truth.UNKNOWN : Truth.of(pattern.matches(text));
    };
  }

  private static <T> Clause<T> bound(Field<T> field, Condition.Operator operator, String stated)
      throws UnreadableValue {
    if (field.order() == null) {
      throw new UnreadableValue(
          "needs a column of numbers, dates or grades. Use one_of or matches");
    }
    boolean goesByEnd =
        operator == Condition.Operator.AT_MOST || operator == Condition.Operator.ABOVE;
    // A month includes all its days.
    String value =
        goesByEnd && stated.matches("\\d{4}-(0[1-9]|1[0-2])")
            ? YearMonth.parse(stated).atEndOfMonth().toString()
            : stated;
    BigDecimal limit = field.rank(field.spell(value));
    return row -> {
      String text = field.text(row);
      return text == null ? Truth.UNKNOWN : holds(operator, field.rank(text).compareTo(limit));
    };
  }

  private static <T> Clause<T> between(Field<T> field, Condition.Operator operator, Field<T> other)
      throws UnreadableValue {
    if (field.order() == null || !Objects.equals(field.order(), other.order())) {
      throw new UnreadableValue("needs two columns of numbers, or two of dates");
    }
    return row -> {
      String text = field.text(row);
      String limit = other.text(row);
      return text == null || limit == null
          ? Truth.UNKNOWN
          : holds(operator, field.rank(text).compareTo(other.rank(limit)));
    };
  }

  private static Truth holds(Condition.Operator operator, int sign) {
    return Truth.of(
        switch (operator) {
          case AT_LEAST -> sign >= 0;
          case AT_MOST -> sign <= 0;
          case ABOVE -> sign > 0;
          default -> sign < 0;
        });
  }
}
