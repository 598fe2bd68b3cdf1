package org.loanscore.internal.mapping;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.conditions.Condition;
import org.loanscore.internal.yaml.Key;
import org.loanscore.internal.yaml.YamlFile;
import org.loanscore.options.UnusableInputException;

/**
 * A mapping whose shape is valid. The reader, which knows our columns, checks what it says of them.
 *
 * @param columns by our name
 * @param nulls further words for a missing value, each as a {@link ColumnRule#key}
 * @param memberId the columns that tell borrowers apart; none for Lending Club's nine
 * @param header names for a file that has none
 */
public record MappingRules(
    String source,
    Map<String, ColumnRule> columns,
    List<String> absent,
    Set<String> nulls,
    List<DatePattern> dates,
    List<String> memberId,
    List<Extra> extras,
    @Nullable Condition leaveOut,
    @Nullable String sheet,
    List<String> header)
    implements Serializable {
  public static final int FORMAT_VERSION = 1;
  public static final MappingRules NONE =
      new MappingRules(
          "", Map.of(), List.of(), Set.of(), List.of(), List.of(), List.of(), null, null,
          List.of());

  private static final int MAX_EXTRAS = 200;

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

    root.allowOnly(
        List.of(
            "format_version",
            "columns",
            "absent",
            "nulls",
            "dates",
            "member_id",
            "extra",
            "leave_out",
            "sheet",
            "header"));
    Map<String, ColumnRule> columns = new LinkedHashMap<>();
    Map<String, Extra> extras = new LinkedHashMap<>();
    for (String name : names(root.get("columns"))) {
      ColumnRule rule = ColumnRule.parse(root.get("columns").get(name), List.of());
      Extra.Type type = Extra.KNOWN.get(name);
      if (type == null) {
        columns.put(name, rule);
      } else {
        extras.put(name, new Extra(name, type, rule));
      }
    }
    for (String name : names(root.get("extra"))) {
      Key key = root.get("extra").get(name);
      Extra extra = Extra.parse(name, key);
      if (extras.put(extra.name(), extra) != null || extras.size() > MAX_EXTRAS) {
        throw key.refusal(
            extras.size() > MAX_EXTRAS
                ? "is past the limit of 200 extra columns"
                : "is stated twice");
      }
    }
    return new MappingRules(
        source,
        columns,
        root.get("absent").list(Key::text),
        Set.copyOf(root.get("nulls").list(word -> ColumnRule.key(word.textOrEmpty()))),
        root.get("dates").list(MappingRules::datePattern),
        root.get("member_id").list(Key::text),
        List.copyOf(extras.values()),
        root.get("leave_out").isBlank() ? null : Condition.parse(root.get("leave_out")),
        root.get("sheet").isBlank() ? null : root.get("sheet").text(),
        root.get("header").list(Key::textOrEmpty));
  }

  public boolean has(String extra) {
    return extras.stream().anyMatch(each -> each.name().equals(extra));
  }

  /** The categories whose own values keep their names in groups, because it mentions them. */
  public List<String> ownCategories() {
    return Stream.of("grade", "purpose").filter(columns::containsKey).toList();
  }

  /** Whether it reads cells of the source other than one for each of our columns. */
  public boolean readsOtherCells() {
    return !memberId.isEmpty()
        || !extras.isEmpty()
        || leaveOut != null
        || columns.values().stream().anyMatch(ColumnRule::isDerived);
  }

  private static List<String> names(Key key) {
    return key.isBlank() ? List.of() : key.names();
  }

  private static DatePattern datePattern(Key key) {
    DatePattern pattern = new DatePattern(key.text());
    if (!pattern.isUsable()) {
      throw key.refusal("must show a year and a month, as dd.MM.yyyy or yyyy/M/d H:mm do");
    }
    return pattern;
  }
}
