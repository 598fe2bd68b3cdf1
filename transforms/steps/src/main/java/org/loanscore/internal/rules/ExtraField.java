package org.loanscore.internal.rules;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.Locale;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.internal.values.Dialect;
import org.loanscore.internal.values.ExtraValues;
import org.loanscore.internal.values.UnreadableValue;
import org.loanscore.records.LoanRow;

/** One of a mapping's extra columns, as a rule sees it. */
record ExtraField(Extra extra) implements Field<LoanRow> {
  @Override
  public @Nullable String text(LoanRow row) {
    return row.extras().get(extra.name());
  }

  @Override
  public String key(String text) {
    return text.toLowerCase(Locale.ROOT);
  }

  @Override
  public String spell(String stated) throws UnreadableValue {
    try {
      Extra.Type type =
          extra.type() == Extra.Type.INTEGER && stated.contains(".")
              ? Extra.Type.DECIMAL
              : extra.type();
      // A condition gives a bare yes or no in each of its spellings.
      String value =
          type == Extra.Type.BOOLEAN
              ? stated.replaceFirst("^on$", "yes").replaceFirst("^off$", "no")
              : stated;
      String spelled = ExtraValues.spell(type, value, Dialect.PLAIN);
      if (spelled == null && order() != null) {
        throw new UnreadableValue("stands for a missing one; use present");
      }
      return requireNonNullElse(spelled, stated);
    } catch (UnreadableValue e) {
      throw new UnreadableValue("has the value %s, which %s".formatted(stated, e.getMessage()));
    }
  }

  @Override
  public @Nullable String order() {
    return switch (extra.type()) {
      case INTEGER, DECIMAL -> "numbers";
      case DATE -> "dates";
      default -> null;
    };
  }

  @Override
  public BigDecimal rank(String text) {
    return new BigDecimal(extra.type() == Extra.Type.DATE ? text.replace("-", "") : text);
  }
}
