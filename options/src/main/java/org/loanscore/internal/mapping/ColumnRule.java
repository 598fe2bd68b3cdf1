package org.loanscore.internal.mapping;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.conditions.Condition;
import org.loanscore.internal.yaml.Key;

/**
 * What a mapping says of one column, ours or an extra.
 *
 * @param from its name in the source, if that is not found by itself
 * @param optional whether a file may lack {@code from}
 * @param values ours by the source's {@link #key}; an empty one is missing
 * @param constant the value of every row
 * @param plus the source's columns to add to {@code from}
 * @param cases tried in order, before {@code from}
 */
public record ColumnRule(
    @Nullable String from,
    boolean optional,
    Map<String, String> values,
    @Nullable Unit unit,
    @Nullable String constant,
    List<String> plus,
    List<String> minus,
    List<Case> cases)
    implements Serializable {
  public static final ColumnRule NONE = named(null, null);

  private static final Pattern ZERO_FRACTION = Pattern.compile("^(-?\\d+)[.,]0$");

  /**
   * A value for the rows that meet a condition, or for all.
   *
   * @param value empty for a missing one
   */
  public record Case(@Nullable Condition when, String value) implements Serializable {}

  private static ColumnRule named(@Nullable String from, @Nullable String constant) {
    return new ColumnRule(from, false, Map.of(), null, constant, List.of(), List.of(), List.of());
  }

  /** A value as it is looked up: in any case, and whether or not a tool made 1 into 1.0. */
  public static String key(String value) {
    return ZERO_FRACTION.matcher(value.strip().toLowerCase(Locale.ROOT)).replaceFirst("$1");
  }

  /** Whether its value takes more than one cell. */
  public boolean isDerived() {
    return !(plus.isEmpty() && minus.isEmpty() && cases.isEmpty());
  }

  /** Reads a column's entry, which may have these further keys. */
  static ColumnRule parse(Key key, List<String> more) {
    if (!key.node().isObject()) {
      return named(key.text(), null);
    }
    key.allowOnly(
        Stream.concat(
                Stream.of(
                    "from", "optional", "values", "unit", "constant", "plus", "minus", "cases"),
                more.stream())
            .toList());
    if (key.get("constant").isStated()) {
      if (key.names().stream().filter(name -> !more.contains(name)).count() > 1) {
        throw key.refusal("has a constant, so it can have no other key");
      }
      return named(null, key.get("constant").text());
    }
    boolean isSum = key.get("plus").isStated() || key.get("minus").isStated();
    return new ColumnRule(
        key.get("from").isStated() || isSum ? key.get("from").text() : null,
        key.get("optional").isTrue(),
        values(key.get("values")),
        key.get("unit").isStated() ? key.get("unit").oneOf(List.of(Unit.values())) : null,
        null,
        key.get("plus").list(Key::text),
        key.get("minus").list(Key::text),
        cases(key.get("cases")));
  }

  private static List<Case> cases(Key key) {
    List<Case> cases = new ArrayList<>();
    for (Key each : key.list(item -> item)) {
      each.allowOnly(List.of("when", "value"));
      if (!cases.isEmpty() && cases.get(cases.size() - 1).when() == null) {
        throw each.refusal(
            "follows a case without `when`, which takes every row. Put that one last");
      }
      if (!each.get("value").isStated()) {
        throw each.get("value").refusal("is missing. Add it, or write null for no value");
      }
      cases.add(
          new Case(
              each.get("when").isStated() ? Condition.parse(each.get("when")) : null,
              each.get("value").textOrEmpty()));
    }
    return List.copyOf(cases);
  }

  private static Map<String, String> values(Key key) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String theirs : key.isBlank() ? List.<String>of() : key.names()) {
      if (values.put(key(theirs), key.get(theirs).textOrEmpty()) != null) {
        throw key.get(theirs).refusal("is stated twice: values match whatever their case");
      }
    }
    return values;
  }
}
