package org.loanscore.internal.mapping;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.loanscore.internal.yaml.Key;
import org.loanscore.internal.yaml.YamlFile;
import org.loanscore.options.UnusableInputException;

/**
 * A mapping whose shape is valid. The reader, which knows our columns, checks what it says of them.
 *
 * @param columns by our name
 * @param nulls further words for a missing value, each as a {@link ColumnRule#key}
 * @param memberId the columns that tell borrowers apart; none for Lending Club's nine
 */
public record MappingRules(
    String source,
    Map<String, ColumnRule> columns,
    List<String> absent,
    Set<String> nulls,
    List<DatePattern> dates,
    List<String> memberId)
    implements Serializable {
  public static final int FORMAT_VERSION = 1;
  public static final MappingRules NONE =
      new MappingRules("", Map.of(), List.of(), Set.of(), List.of(), List.of());

  public static YamlFile file(String source) {
    return new YamlFile("Mapping", source);
  }

  public UnusableInputException refusal(String key, String fault) {
    return file(source).refusal(key, fault);
  }

  /** Reads a mapping, or names the key of its first fault. */
  public static MappingRules parse(String source, String yaml) {
    YamlFile file = file(source);
    Key root = new Key(file, "", file.parse(yaml, "columns: {loan_amnt: Amount}"));
    file.checkVersion(root.node(), FORMAT_VERSION);
    root.allowOnly(List.of("format_version", "columns", "absent", "nulls", "dates", "member_id"));
    Map<String, ColumnRule> columns = new LinkedHashMap<>();
    Key stated = root.get("columns");
    if (!stated.isBlank()) {
      stated.names().forEach(name -> columns.put(name, column(stated.get(name))));
    }
    return new MappingRules(
        source,
        columns,
        list(root.get("absent"), Key::text),
        Set.copyOf(list(root.get("nulls"), word -> ColumnRule.key(word.textOrEmpty()))),
        list(root.get("dates"), MappingRules::datePattern),
        list(root.get("member_id"), Key::text));
  }

  private static ColumnRule column(Key key) {
    if (!key.node().isObject()) {
      return new ColumnRule(key.text(), false, Map.of(), null, null);
    }
    key.allowOnly(List.of("from", "optional", "values", "unit", "constant"));
    if (key.get("constant").isStated()) {
      if (key.names().size() > 1) {
        throw key.refusal("has a constant, so it can have no other key");
      }
      return new ColumnRule(null, false, Map.of(), null, key.get("constant").text());
    }
    return new ColumnRule(
        key.get("from").isStated() ? key.get("from").text() : null,
        key.get("optional").isTrue(),
        values(key.get("values")),
        key.get("unit").isStated() ? unit(key.get("unit")) : null,
        null);
  }

  private static Map<String, String> values(Key key) {
    Map<String, String> values = new LinkedHashMap<>();
    for (String theirs : key.isBlank() ? List.<String>of() : key.names()) {
      if (values.put(ColumnRule.key(theirs), key.get(theirs).textOrEmpty()) != null) {
        throw key.get(theirs).refusal("is stated twice: values match whatever their case");
      }
    }
    return values;
  }

  private static Unit unit(Key key) {
    return Stream.of(Unit.values())
        .filter(unit -> unit.toString().equalsIgnoreCase(key.text()))
        .findFirst()
        .orElseThrow(() -> key.refusal("must be one of " + List.of(Unit.values())));
  }

  private static DatePattern datePattern(Key key) {
    DatePattern pattern = new DatePattern(key.text());
    if (!pattern.isUsable()) {
      throw key.refusal("must show a year and a month, as dd.MM.yyyy or yyyy/M/d H:mm do");
    }
    return pattern;
  }

  /** A single value may stand without brackets. */
  private static <T> List<T> list(Key key, Function<Key, T> item) {
    if (key.isBlank()) {
      return List.of();
    }
    return (key.node().isArray() ? key.items() : List.of(key)).stream().map(item).toList();
  }
}
