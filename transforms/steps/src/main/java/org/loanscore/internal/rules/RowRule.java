package org.loanscore.internal.rules;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.conditions.Condition;
import org.loanscore.internal.conditions.StatedRule;
import org.loanscore.internal.values.UnreadableValue;
import org.loanscore.internal.yaml.YamlFile;
import org.loanscore.options.Mapping;
import org.loanscore.options.Rules;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;

/**
 * A rule on {@link LoanRow}s, whether a file states it, a program gives it, or it is built in.
 *
 * @param demand what it asks of a row, in words
 */
public record RowRule(String name, boolean rejects, String demand, Finder finder)
    implements Serializable {
  /** The value that breaks a rule; both parts are null if no one column is to blame. */
  public record Fault(@Nullable String column, @Nullable String value) {
    static Fault in(LoanRow row, SourceColumn column) {
      return new Fault(column.toString(), row.text(column));
    }
  }

  /** Tests a row. */
  public interface Finder extends Serializable {
    /** Null if the row keeps the rule. */
    @Nullable Fault in(LoanRow row);
  }

  private record Part(String column, Field<LoanRow> field, Clause<LoanRow> clause)
      implements Serializable {}

  /**
   * The rules of a file.
   *
   * @throws UnusableInputException naming the key of a column or a value that cannot be tested
   */
  public static List<RowRule> of(Rules rules, @Nullable Mapping mapping) {
    Map<String, Field<LoanRow>> extras = new TreeMap<>();
    Stream.ofNullable(mapping)
        .flatMap(each -> each.rules().extras().stream())
        .forEach(extra -> extras.put(extra.name(), new ExtraField(extra)));
    Clause.Columns<LoanRow> columns =
        (name, key) -> {
          Field<LoanRow> field =
              extras.getOrDefault(name.strip().toLowerCase(Locale.ROOT), ColumnField.named(name));
          if (field == null) {
            throw rules
                .file()
                .refusal(
                    key,
                    "names %s, which is neither one of our columns, %s, nor one of the mapping's extras, %s"
                        .formatted(name, EnumSet.allOf(SourceColumn.class), extras.keySet()));
          }
          return field;
        };
    List<RowRule> all = new ArrayList<>();
    for (StatedRule rule : rules.stated()) {
      if (BuiltInRules.ALL.stream().anyMatch(each -> each.name().equals(rule.name()))) {
        throw rules
            .file()
            .refusal("rules[" + all.size() + "].name", "is a built-in rule's. Choose another");
      }
      all.add(of(rule, columns, rules.file()));
    }
    return all;
  }

  private static RowRule of(StatedRule rule, Clause.Columns<LoanRow> columns, YamlFile file) {
    Clause<LoanRow> when =
        rule.when() == null ? row -> Clause.Truth.TRUE : Clause.of(rule.when(), columns, file);
    Clause<LoanRow> check = Clause.of(rule.check(), columns, file);
    List<Part> parts = new ArrayList<>();
    for (Condition.Comparison test : rule.check().comparisons()) {
      Clause<LoanRow> clause = Clause.of(test, columns, file);
      parts.add(new Part(test.column(), columns.named(test.column(), test.path()), clause));
    }
    Finder finder =
        row ->
            truth(when, row) == Clause.Truth.TRUE && truth(check, row) == Clause.Truth.FALSE
                ? blame(parts, row)
                : null;
    return new RowRule(rule.name(), rule.rejects(), rule.demand(), finder);
  }

  private static Fault blame(List<Part> parts, LoanRow row) {
    return parts.stream()
        .filter(part -> truth(part.clause(), row) == Clause.Truth.FALSE)
        .findFirst()
        .map(part -> new Fault(part.column(), part.field().text(row)))
        .orElseThrow();
  }

  /** A text that has no place in its column's order, such as "retired" for years, is as missing. */
  private static Clause.Truth truth(Clause<LoanRow> clause, LoanRow row) {
    try {
      return clause.test(row);
    } catch (UnreadableValue e) {
      return Clause.Truth.UNKNOWN;
    }
  }

  /** Our columns that these rules test. */
  public static Set<SourceColumn> columnsOf(Stream<StatedRule> rules) {
    Set<SourceColumn> columns = EnumSet.noneOf(SourceColumn.class);
    rules
        .flatMap(StatedRule::comparisons)
        .flatMap(Condition.Comparison::columns)
        .flatMap(name -> Stream.ofNullable(ColumnField.named(name)))
        .forEach(field -> columns.add(field.column()));
    return columns;
  }
}
