package org.loanscore.internal.read.columns;

import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.IntFunction;
import java.util.function.ToIntBiFunction;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.PackedMap;
import org.loanscore.internal.conditions.Condition;
import org.loanscore.internal.mapping.ColumnRule;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.internal.mapping.MappingRules;
import org.loanscore.internal.rules.Clause;
import org.loanscore.internal.values.Dialect;
import org.loanscore.internal.values.ExtraValues;
import org.loanscore.internal.values.UnreadableValue;
import org.loanscore.internal.values.ValueKind;
import org.loanscore.internal.values.ValueRule;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;

/** What a mapping makes of the cells under one header, beyond reading one cell for one column. */
public final class MappedCells {
  /** Makes a column's value, in its final spelling, of a row's cells. */
  public interface Derived {
    @Nullable String from(IntFunction<@Nullable Object> cells) throws UnreadableValue;
  }

  private interface Reader {
    @Nullable String read(@Nullable Object cell) throws UnreadableValue;
  }

  private record Choice(Clause<IntFunction<@Nullable Object>> when, @Nullable String value) {}

  private static final int MAX_REMEMBERED = 4096;
  private static final int MAX_REMEMBERED_LENGTH = 40;
  private static final int USUAL_EXTRA_LENGTH = 24;

  private final ColumnMapping mapping;
  private final MappingRules rules;
  private final Dialect dialect;
  private final ToIntBiFunction<String, String> cellOf;
  private final Clause<IntFunction<@Nullable Object>> leaveOut;
  private final Map<SourceColumn, Derived> derived = new EnumMap<>(SourceColumn.class);
  private final Map<String, Derived> extras = new LinkedHashMap<>();

  /**
   * Binds the mapping to a header.
   *
   * @throws UnusableInputException naming the key, if the header lacks a column that it reads
   */
  public static MappedCells of(
      ColumnMapping mapping, List<String> header, Dialect dialect, String where) {
    return new MappedCells(
        mapping,
        dialect,
        (name, key) -> {
          List<Integer> cells = ColumnMapping.cellsNamed(name, header);
          if (cells.size() > 1 || (cells.isEmpty() && !key.isEmpty())) {
            throw mapping
                .rules()
                .refusal(
                    key.isEmpty() ? "a key" : key,
                    "names %s, which %s %s. Correct the name"
                        .formatted(name, where, cells.isEmpty() ? "lacks" : "has twice"));
          }
          return cells.isEmpty() ? -1 : cells.get(0);
        });
  }

  /**
   * The function finds a name's cell; given no key to blame, it gives -1 for one that is not there.
   */
  MappedCells(ColumnMapping mapping, Dialect dialect, ToIntBiFunction<String, String> cellOf) {
    this.mapping = mapping;
    this.rules = mapping.rules();
    this.dialect = dialect;
    this.cellOf = cellOf;
    this.leaveOut =
        rules.leaveOut() == null ? cells -> Clause.Truth.FALSE : clause(rules.leaveOut());
    mapping
        .columns()
        .forEach(
            (column, rule) -> {
              String key = "columns." + column;
              if (rule.isDerived()) {
                checkSum(rule, column.kind().isNumeric(), key);
                derived.put(
                    column,
                    derive(
                        rule,
                        rule.from(),
                        key,
                        mapping.rule(column, dialect)::read,
                        value -> mapping.spell(column, Objects.toString(value), key + ".cases")));
              }
            });
    rules.extras().forEach(extra -> extras.put(extra.name(), extra(extra)));
  }

  private void checkSum(ColumnRule rule, boolean isNumeric, String key) {
    if (!isNumeric && !(rule.plus().isEmpty() && rule.minus().isEmpty())) {
      throw rules.refusal(key, "holds no numbers, so it can have neither plus nor minus");
    }
  }

  private Derived extra(Extra extra) {
    ColumnRule rule = extra.rule();
    boolean isDecimal = extra.type() == Extra.Type.DECIMAL;
    checkSum(rule, isDecimal || extra.type() == Extra.Type.INTEGER, extra.key());
    if (rule.unit() != null && !(isDecimal && ValueKind.NUMBER.units().contains(rule.unit()))) {
      throw rules.refusal(extra.key() + ".unit", "can only be cents or thousands, of a decimal");
    }
    Reader stated = value -> ExtraValues.spell(extra.type(), value, Dialect.PLAIN);
    if (rule.constant() != null) {
      String constant = stated(stated, rule.constant(), extra.key() + ".constant");
      return cells -> constant;
    }
    Map<String, String> words = mapping.nulls();
    rule.values()
        .forEach(
            (theirs, ours) ->
                words.put(
                    theirs,
                    requireNonNullElse(
                        stated(stated, ours, extra.key() + ".values." + theirs), "")));
    Dialect own = rule.unit() == null ? dialect : dialect.with(ValueKind.NUMBER, rule.unit());
    ValueRule byWord = new ValueRule(ValueKind.ID, own, words);
    Reader reader =
        cell -> {
          String word = words.isEmpty() ? null : byWord.statedFor(Objects.toString(cell, ""));
          return word == null
              ? ExtraValues.spell(extra.type(), cell, own)
              : StringUtils.defaultIfEmpty(word, null);
        };
    return derive(rule, extra.from(), extra.key(), remembering(reader), stated);
  }

  /** Most columns repeat their values, and spelling one takes several patterns. */
  private static Reader remembering(Reader reader) {
    Map<String, Optional<String>> known = new HashMap<>();
    return cell -> {
      if (cell == null || cell instanceof Number || cell instanceof LocalDate) {
        return reader.read(cell);
      }
      String text = cell.toString();
      Optional<String> read = known.get(text);
      if (read == null) {
        read = Optional.ofNullable(reader.read(text));
        if (known.size() < MAX_REMEMBERED && text.length() < MAX_REMEMBERED_LENGTH) {
          known.put(text, read);
        }
      }
      return read.orElse(null);
    };
  }

  private @Nullable String stated(Reader reader, String value, String key) {
    try {
      return StringUtils.defaultIfEmpty(reader.read(value), null);
    } catch (UnreadableValue e) {
      throw rules.refusal(key, e.getMessage() + ": " + value);
    }
  }

  private Derived derive(
      ColumnRule rule, @Nullable String from, String key, Reader reader, Reader ofCase) {
    List<Choice> choices = new ArrayList<>();
    for (ColumnRule.Case each : rule.cases()) {
      choices.add(
          new Choice(
              each.when() == null ? cells -> Clause.Truth.TRUE : clause(each.when()),
              stated(ofCase, each.value(), key + ".cases")));
    }
    int cell = from == null ? -1 : cellOf.applyAsInt(from, rule.optional() ? "" : key);
    int[] plus =
        rule.plus().stream().mapToInt(name -> cellOf.applyAsInt(name, key + ".plus")).toArray();
    int[] minus =
        rule.minus().stream().mapToInt(name -> cellOf.applyAsInt(name, key + ".minus")).toArray();
    ValueRule amounts = new ValueRule(ValueKind.NUMBER, dialect, mapping.nulls());
    return cells -> {
      for (Choice choice : choices) {
        if (choice.when().test(cells) == Clause.Truth.TRUE) {
          return choice.value();
        }
      }
      if (cell < 0 || plus.length + minus.length == 0) {
        return cell < 0 ? null : reader.read(cells.apply(cell));
      }
      BigDecimal first = sum(amounts, cells, cell);
      BigDecimal less = minus.length == 0 ? BigDecimal.ZERO : sum(amounts, cells, minus);
      // An empty fee is none, but an empty balance does not mean that all was repaid.
      return first == null || less == null
          ? null
          : reader.read(
              first
                  .add(requireNonNullElse(sum(amounts, cells, plus), BigDecimal.ZERO))
                  .subtract(less));
    };
  }

  /** Null if all the cells are empty. */
  private static @Nullable BigDecimal sum(
      ValueRule amounts, IntFunction<@Nullable Object> cells, int... which) throws UnreadableValue {
    BigDecimal sum = null;
    for (int cell : which) {
      String amount = amounts.read(cells.apply(cell));
      if (amount != null) {
        sum = new BigDecimal(amount).add(requireNonNullElse(sum, BigDecimal.ZERO));
      }
    }
    return sum;
  }

  private Clause<IntFunction<@Nullable Object>> clause(Condition condition) {
    return Clause.of(
        condition,
        (name, key) -> new SourceField(name, cellOf.applyAsInt(name, key), dialect, rules.nulls()),
        MappingRules.file(rules.source()));
  }

  public boolean leavesOut(IntFunction<@Nullable Object> cells) throws UnreadableValue {
    return leaveOut.test(cells) == Clause.Truth.TRUE;
  }

  /** Null for a column that is one cell or a constant. */
  public @Nullable Derived derived(SourceColumn column) {
    return derived.get(column);
  }

  /**
   * The row with its extras.
   *
   * @param faults told the name of each that cannot be read, and what is wrong with it
   */
  public LoanRow withExtras(
      LoanRow row, IntFunction<@Nullable Object> cells, BiConsumer<String, String> faults) {
    if (extras.isEmpty()) {
      return row;
    }
    StringBuilder packed = new StringBuilder(USUAL_EXTRA_LENGTH * extras.size());
    extras.forEach(
        (name, extra) -> {
          try {
            String value = extra.from(cells);
            if (value == null && name.equals(Extra.AS_OF)) {
              throw new UnreadableValue("is missing, so the row is of no month");
            }
            PackedMap.append(packed, name, value);
          } catch (UnreadableValue e) {
            faults.accept(name, name + " " + e.getMessage());
          }
        });
    return row.withExtras(PackedMap.unpack(packed.toString()));
  }
}
