package org.loanscore.internal.read.columns;

import static java.util.Objects.requireNonNullElse;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.ColumnRule;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.internal.mapping.MappingRules;
import org.loanscore.internal.mapping.Unit;
import org.loanscore.internal.values.Dialect;
import org.loanscore.internal.values.Spelling;
import org.loanscore.internal.values.UnreadableValue;
import org.loanscore.internal.values.ValueRule;
import org.loanscore.internal.values.Vocabulary;
import org.loanscore.options.Mapping;
import org.loanscore.options.ReadSettings;
import org.loanscore.records.SourceColumn;

/** A mapping, checked against our columns. Without one, it knows only the usual names. */
public final class ColumnMapping implements Serializable {
  public static final ColumnMapping NONE = new ColumnMapping(MappingRules.NONE);

  private final MappingRules rules;
  private final Map<SourceColumn, ColumnRule> columns = new EnumMap<>(SourceColumn.class);
  private final Map<SourceColumn, Map<String, String>> values = new EnumMap<>(SourceColumn.class);
  private final Map<SourceColumn, String> constants = new EnumMap<>(SourceColumn.class);
  private final Set<SourceColumn> absent = EnumSet.noneOf(SourceColumn.class);

  private ColumnMapping(MappingRules rules) {
    this.rules = rules;
    rules.columns().forEach(this::add);
    for (String name : rules.absent()) {
      SourceColumn column = ours(name, "absent");
      if (columns.containsKey(column)) {
        throw rules.refusal("absent", "names " + name + ", and so does columns. Remove one");
      }
      absent.add(column);
    }
    for (Extra extra : rules.extras()) {
      if (ColumnNames.own(extra.name()) != null) {
        throw rules.refusal(
            extra.key(), "is one of our columns. Put it under columns, or give it another name");
      }
    }
    // Refuses a condition or a value that no header could make right.
    var unused = new MappedCells(this, Dialect.PLAIN, (name, key) -> 0);
  }

  /** The settings' mapping; one that says something impossible is refused, naming the key. */
  public static ColumnMapping of(ReadSettings settings) {
    Mapping mapping = settings.mapping();
    return mapping == null ? NONE : new ColumnMapping(mapping.rules());
  }

  private void add(String name, ColumnRule rule) {
    String key = "columns." + name;
    SourceColumn column = ours(name, key);
    if (columns.put(column, rule) != null) {
      throw rules.refusal(key, "is stated twice");
    }
    List<Unit> units = column.kind().units();
    if (rule.unit() != null && !units.contains(rule.unit())) {
      throw rules.refusal(
          key + ".unit", units.isEmpty() ? "cannot be stated for it" : "must be one of " + units);
    }
    Map<String, String> spelled = new HashMap<>();
    rule.values()
        .forEach((theirs, to) -> spelled.put(theirs, spell(column, to, key + ".values." + theirs)));
    values.put(column, spelled);
    if (rule.constant() != null) {
      if (column == SourceColumn.ID) {
        throw rules.refusal(key, "cannot be a constant. Declare it absent");
      }
      constants.put(column, spell(column, rule.constant(), key + ".constant"));
    }
  }

  private SourceColumn ours(String name, String key) {
    SourceColumn column = ColumnNames.own(name);
    if (column == null) {
      throw rules.refusal(
          key,
          "names %s, which is not one of our columns. Ours go on the left, as in `loan_amnt: Amount`; they are %s"
              .formatted(name, FoundColumns.listed(EnumSet.allOf(SourceColumn.class))));
    }
    return column;
  }

  String spell(SourceColumn column, String value, String key) {
    try {
      String spelled = Spelling.of(column.kind(), value, Dialect.PLAIN);
      Vocabulary known = Vocabulary.of(column.kind());
      boolean mayBeOwn = column == SourceColumn.GRADE || column == SourceColumn.PURPOSE;
      if (spelled != null && known != null && !known.knows(spelled) && !mayBeOwn) {
        throw rules.refusal(key, "must be one of " + String.join(", ", known.values()));
      }
      return requireNonNullElse(spelled, "");
    } catch (UnreadableValue e) {
      throw rules.refusal(key, e.getMessage() + ": " + value);
    }
  }

  /** The cells of each of our columns in a header: more than one if a name is there twice. */
  public Map<SourceColumn, List<Integer>> locate(List<String> header) {

    Map<SourceColumn, List<Integer>> cells = new EnumMap<>(SourceColumn.class);
    Map<SourceColumn, Integer> ranks = new EnumMap<>(SourceColumn.class);
    for (int i = 0; i < header.size(); i++) {
      ColumnNames.Match match = ColumnNames.match(header.get(i));
      if (match != null && match.rank() <= ranks.getOrDefault(match.column(), Integer.MAX_VALUE)) {
        if (!Objects.equals(ranks.put(match.column(), match.rank()), match.rank())) {
          cells.remove(match.column());
        }
        cells.computeIfAbsent(match.column(), column -> new ArrayList<>()).add(i);
      }
    }
    columns.forEach(
        (column, rule) -> {
          if (rule.from() != null) {
            cells.put(column, cellsNamed(rule.from(), header));
          } else if (rule.isDerived()) {
            cells.remove(column);
          }
        });
    cells.values().removeIf(List::isEmpty);
    cells.keySet().removeAll(absent);
    cells.keySet().removeAll(constants.keySet());
    return cells;
  }

  /** Refuses a header that lacks a column which the mapping takes from it. */
  public void checkSources(List<String> header, String where) {
    columns.forEach(
        (column, rule) -> {
          if (rule.from() != null
              && !rule.optional()
              && cellsNamed(rule.from(), header).isEmpty()) {
            throw rules.refusal(
                "columns." + column,
                "is taken from %s, which %s lacks. Correct the name, or add `optional: true`"
                    .formatted(rule.from(), where));
          }
        });
    var unused = MappedCells.of(this, header, Dialect.PLAIN, where);
  }

  /** Our columns that have a value though no one cell holds it. */
  public Set<SourceColumn> supplied() {
    Set<SourceColumn> supplied = new TreeSet<>(constants.keySet());
    columns.forEach(
        (column, rule) -> {
          if (!rule.cases().isEmpty()) {
            supplied.add(column);
          }
        });
    return supplied;
  }

  /** What it says of each of our columns that it mentions. */
  public Map<SourceColumn, ColumnRule> columns() {
    return Collections.unmodifiableMap(columns);
  }

  /** The cells that make the member id, by the source's name or ours; none for the usual nine. */
  public List<Integer> memberCells(List<String> header, String where) {
    List<Integer> cells = new ArrayList<>();
    for (String name : rules.memberId()) {
      SourceColumn ours = ColumnNames.own(name);
      List<Integer> found = ours == null ? null : locate(header).get(ours);
      found = found == null ? cellsNamed(name, header) : found;
      if (found.isEmpty()) {
        throw rules.refusal(
            "member_id", "names %s, which %s lacks. Correct the name".formatted(name, where));
      }
      cells.add(found.get(0));
    }
    return cells;
  }

  public static List<Integer> cellsNamed(String name, List<String> header) {
    String wanted = ColumnNames.tidy(name);
    return IntStream.range(0, header.size())
        .filter(i -> ColumnNames.tidy(header.get(i)).equals(wanted))
        .boxed()
        .toList();
  }

  public ValueRule rule(SourceColumn column, Dialect dialect) {
    Map<String, String> stated = nulls();
    stated.putAll(values.getOrDefault(column, Map.of()));
    Unit unit = unit(column);
    return new ValueRule(
        column.kind(), unit == null ? dialect : dialect.with(column.kind(), unit), stated);
  }

  /** The further words for a missing value, as a {@link ValueRule} takes them. */
  public Map<String, String> nulls() {
    Map<String, String> nulls = new HashMap<>();
    rules.nulls().forEach(word -> nulls.put(word, ""));
    return nulls;
  }

  public @Nullable Unit unit(SourceColumn column) {
    return columns.getOrDefault(column, ColumnRule.NONE).unit();
  }

  /** The values that every row has, in our spelling. */
  public Map<SourceColumn, String> constants() {
    return Collections.unmodifiableMap(constants);
  }

  public Set<SourceColumn> absent() {
    return Collections.unmodifiableSet(absent);
  }

  /** What run.json says of it, beside the names and units that it led to. */
  public Map<String, Object> describe() {
    if (rules.equals(MappingRules.NONE)) {
      return Map.of();
    }
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("file", rules.source());
    facts.put("values", byName(values));
    facts.put("constants", byName(constants));
    facts.put("member_id", rules.memberId());
    Map<String, String> extras = new LinkedHashMap<>();
    rules.extras().forEach(extra -> extras.put(extra.name(), requireNonNullElse(extra.from(), "")));
    if (!extras.isEmpty()) {
      facts.put("extra", extras);
    }
    return Map.of("mapping", facts);
  }

  private static Map<String, Object> byName(Map<SourceColumn, ?> byColumn) {
    Map<String, Object> named = new LinkedHashMap<>();
    byColumn.forEach((column, value) -> named.put(column.toString(), value));
    named.values().removeIf(Map.of()::equals);
    return named;
  }

  public MappingRules rules() {
    return rules;
  }
}
