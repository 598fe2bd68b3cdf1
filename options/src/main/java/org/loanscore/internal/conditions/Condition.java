package org.loanscore.internal.conditions;

import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.yaml.Key;

/** A condition of a rule or a mapping. Whoever knows the columns gives it its meaning. */
public sealed interface Condition extends Serializable {
  /** Its tests, from left to right. */
  List<Comparison> comparisons();

  /** Reads a condition, or names the key of its first fault. */
  static Condition parse(Key key) {
    if (!key.isStated()) {
      throw key.refusal("is missing. Write it as {column: int_rate, at_most: 36}");
    }
    for (String junction : List.of("all", "any")) {
      if (key.names().contains(junction)) {
        key.allowOnly(List.of(junction));
        return new Junction(
            junction.equals("all"),
            key.get(junction).items().stream().map(Condition::parse).toList());
      }
    }
    List<String> tests = Stream.of(Operator.values()).map(Operator::toString).toList();
    key.allowOnly(Stream.concat(Stream.of("column", "all", "any"), tests.stream()).toList());
    String column = key.get("column").text();
    List<Condition> parts = new ArrayList<>();
    for (Operator operator : Operator.values()) {
      if (key.get(operator.toString()).isStated()) {
        parts.add(Comparison.parse(key, column, operator));
      }
    }
    if (parts.isEmpty()) {
      throw key.refusal("needs a test: " + String.join(", ", tests));
    }
    return parts.size() == 1 ? parts.get(0) : new Junction(true, List.copyOf(parts));
  }

  /** How a column is tested. */
  enum Operator {
    ONE_OF,
    NONE_OF,
    AT_LEAST,
    AT_MOST,
    ABOVE,
    BELOW,
    MATCHES,
    PRESENT;

    @Override
    public String toString() {
      return name().toLowerCase(Locale.ROOT);
    }
  }

  /** All of the parts, or any of them. */
  record Junction(boolean needsAll, List<Condition> parts) implements Condition {
    @Override
    public List<Comparison> comparisons() {
      return parts.stream().flatMap(part -> part.comparisons().stream()).toList();
    }

    @Override
    public String toString() {
      return parts.stream()
          .map(part -> part instanceof Junction ? "(" + part + ")" : part.toString())
          .collect(joining(needsAll ? " and " : " or "));
    }
  }

  /**
   * One test of one column.
   *
   * @param path the key of the condition that has it, for messages
   * @param values none if it compares with another column
   */
  record Comparison(
      String path, String column, Operator operator, List<String> values, @Nullable String other)
      implements Condition {
    private static final int MAX_SHOWN = 80;

    private static Comparison parse(Key condition, String column, Operator operator) {
      Key key = condition.get(operator.toString());
      List<String> values =
          switch (operator) {
            case ONE_OF, NONE_OF ->
                (key.node().isArray() ? key.items() : List.of(key))
                    .stream().flatMap(Comparison::spellings).toList();
            case PRESENT -> List.of(String.valueOf(key.isTrue()));
            case MATCHES -> List.of(key.text());
            default -> key.node().isObject() ? List.of() : List.of(key.text());
          };
      if (values.isEmpty()) {
        key.allowOnly(List.of("column"));
      }
      String other = values.isEmpty() ? key.get("column").text() : null;
      return new Comparison(condition.path(), column, operator, values, other);
    }

    /** YAML reads a bare yes, no, on or off as true or false, and forgets which it was. */
    private static Stream<String> spellings(Key value) {
      if (!value.node().isBoolean()) {
        return Stream.of(value.text());
      }
      return value.isTrue() ? Stream.of("true", "yes", "on") : Stream.of("false", "no", "off");
    }

    /** The one or two columns that it reads. */
    public Stream<String> columns() {
      return other == null ? Stream.of(column) : Stream.of(column, other);
    }

    @Override
    public List<Comparison> comparisons() {
      return List.of(this);
    }

    @Override
    public String toString() {
      String stated = other == null ? String.join(", ", values) : other;
      return switch (operator) {
        case PRESENT -> column + (Boolean.parseBoolean(stated) ? " is present" : " is missing");
        default ->
            "%s %s%s %s"
                .formatted(
                    column,
                    operator == Operator.MATCHES ? "" : "is ",
                    operator.toString().replace('_', ' '),
                    stated.length() > MAX_SHOWN ? stated.substring(0, MAX_SHOWN) + "…" : stated);
      };
    }
  }
}
