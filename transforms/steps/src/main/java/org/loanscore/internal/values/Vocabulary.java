package org.loanscore.internal.values;

import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The values that Lending Club gives a category, found whatever their case and punctuation. */
public final class Vocabulary {
  private static final Pattern SPACES = Pattern.compile("\\p{Zs}+");

  /** A plus or a minus at the end stays: A- is not A. */
  private static final Pattern PUNCTUATION = Pattern.compile("[\\p{Z}_().:]|-(?!$)");

  private static final Map<ValueKind, Vocabulary> BY_KIND =
      Map.of(
          ValueKind.STATUS, statuses(),
          ValueKind.PURPOSE, purposes(),
          ValueKind.GRADE, new Vocabulary("A", "B", "C", "D", "E", "F", "G"),
          ValueKind.SUB_GRADE, subGrades(),
          ValueKind.HOME, new Vocabulary("OWN", "RENT", "MORTGAGE", "OTHER", "NONE", "ANY"),
          ValueKind.VERIFICATION,
              new Vocabulary()
                  .add("Verified", "VERIFIED - income", "true")
                  .add("Source Verified", "VERIFIED - income source")
                  .add("Not Verified", "false"));

  private final Set<String> known = new LinkedHashSet<>();
  private final Map<String, String> byKey = new HashMap<>();

  private Vocabulary(String... values) {
    Stream.of(values).forEach(this::add);
  }

  /** Null for a kind whose values no rule or model has a list of. */
  public static @Nullable Vocabulary of(ValueKind kind) {
    return BY_KIND.get(kind);
  }

  public boolean knows(String spelled) {
    return known.contains(spelled);
  }

  /** The known values, without the statuses that have a prefix. */
  public List<String> values() {
    return known.stream().filter(value -> !value.contains(":")).toList();
  }

  /** Lending Club's spelling of a known value; any other keeps its words, in the kind's case. */
  static String spell(ValueKind kind, String cell) {
    Vocabulary vocabulary = of(kind);
    String found = vocabulary == null ? null : vocabulary.byKey.get(key(cell));
    if (found != null) {
      return found;
    }
    String text = SPACES.matcher(cell).replaceAll(" ");
    return switch (kind) {
      case STATUS, VERIFICATION -> text;
      case APPLICATION ->
          Stream.of("Individual", "Joint App", "JOINT")
              .filter(text::equalsIgnoreCase)
              .findFirst()
              .orElse(text);
      case UPPER_CASE, HOME, GRADE, SUB_GRADE -> text.toUpperCase(Locale.ROOT);
      default -> text.toLowerCase(Locale.ROOT);
    };
  }

  private Vocabulary add(String value, String... olderSpellings) {
    known.add(value);
    byKey.put(key(value), value);
    Stream.of(olderSpellings).forEach(older -> byKey.put(key(older), value));
    return this;
  }

  private static String key(String text) {
    return PUNCTUATION.matcher(text).replaceAll("").toLowerCase(Locale.ROOT);
  }

  private static Vocabulary statuses() {
    Vocabulary statuses =
        new Vocabulary(
            "Fully Paid",
            "Charged Off",
            "Current",
            "Issued",
            "In Grace Period",
            "Late",
            "Late (16-30 days)",
            "Late (31-120 days)",
            "Default");
    for (String status : statuses.values()) {
      statuses.add(
          "Does not meet the credit policy. Status:" + status,
          "Does not meet the current credit policy. Status:" + status);
    }
    return statuses.add("Sold");
  }

  /** The other spellings are the titles that Lending Club's site gave each purpose. */
  private static Vocabulary purposes() {
    return new Vocabulary("debt_consolidation", "home_improvement", "major_purchase", "vacation")
        .add("credit_card", "Credit card refinancing")
        .add("medical", "Medical expenses")
        .add("small_business", "Business")
        .add("car", "Car financing")
        .add("moving", "Moving and relocation")
        .add("house", "Home buying")
        .add("wedding", "Wedding expenses")
        .add("renewable_energy", "Green loan")
        .add("educational", "Learning and training", "education")
        .add("other", "all_other");
  }

  private static Vocabulary subGrades() {
    Vocabulary subGrades = new Vocabulary();
    for (char grade = 'A'; grade <= 'G'; grade++) {
      for (char step = '1'; step <= '5'; step++) {
        subGrades.add("" + grade + step);
      }
    }
    return subGrades;
  }
}
