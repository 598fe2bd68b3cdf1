package org.loanscore.internal.mapping;

import java.io.Serializable;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.yaml.Key;

/** A column that a mapping adds to a row, beside Lending Club's. */
public record Extra(String name, Type type, ColumnRule rule) implements Serializable {
  public static final String AS_OF = "as_of";
  public static final String BORROWER_ID = "borrower_id";
  public static final String WRITTEN_OFF = "written_off";
  public static final String CHARGE_OFF_D = "charge_off_d";

  /** Those that have a meaning here, and so stand under {@code columns}. */
  static final Map<String, Type> KNOWN =
      Map.of(
          AS_OF,
          Type.DATE,
          BORROWER_ID,
          Type.ID,
          WRITTEN_OFF,
          Type.DECIMAL,
          CHARGE_OFF_D,
          Type.DATE);

  /** What its values are. */
  public enum Type {
    TEXT,
    INTEGER,
    DECIMAL,
    DATE,
    BOOLEAN,
    /** Text, unless a tool took it for a number. */
    ID;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** Reads an entry of {@code extra}. */
  static Extra parse(String name, Key key) {
    // Delta and Hive allow no other names, and Spark takes them in any case.
    if (!name.matches("[A-Za-z]\\w{0,62}")) {
      throw key.refusal(
          "must be named with letters, digits and _, a letter first, and at most 63 of them");
    }
    String lower = name.toLowerCase(Locale.ROOT);
    if (KNOWN.containsKey(lower)) {
      throw key.refusal("has a meaning of its own. Put it under columns, or give it another name");
    }
    Type type =
        key.get("type").isStated()
            ? key.get("type")
                .oneOf(List.of(Type.TEXT, Type.INTEGER, Type.DECIMAL, Type.DATE, Type.BOOLEAN))
            : Type.TEXT;
    return new Extra(lower, type, ColumnRule.parse(key, List.of("type")));
  }

  /** Its name in the source, or null if its cases or a constant give every value. */
  public @Nullable String from() {
    return rule.from() != null || rule.constant() != null || rule.isDerived() ? rule.from() : name;
  }

  /** Whether the lake's tables get a column for it. */
  public boolean isCarried() {
    return name.equals(BORROWER_ID) || !KNOWN.containsKey(name);
  }

  /** Its key in the mapping. */
  public String key() {
    return (KNOWN.containsKey(name) ? "columns." : "extra.") + name;
  }
}
