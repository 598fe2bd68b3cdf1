package org.loanscore.internal.read.rows;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.read.cells.Cell;
import org.loanscore.internal.read.columns.ColumnNames;
import org.loanscore.internal.read.columns.MappedCells;
import org.loanscore.internal.values.Dialect;
import org.loanscore.internal.values.UnreadableValue;
import org.loanscore.internal.values.ValueRule;
import org.loanscore.options.ReadSettings;
import org.loanscore.records.BadRecord;
import org.loanscore.records.LoanRow;
import org.loanscore.records.LoanRowAssembler;
import org.loanscore.records.Origin;
import org.loanscore.records.SourceColumn;

/** Turns cells that bring their own names, one element at a time, into rows and problems. */
public final class CellParser implements Serializable {
  private final String source;
  private final ColumnRequest wanted;
  private final Dialect dialect;
  private transient @Nullable Header last;

  /** What follows from one set of names, which seldom changes from element to element. */
  private record Header(
      List<String> names,
      Layout layout,
      RowIdentity identity,
      MappedCells mapped,
      Map<SourceColumn, ValueRule> rules,
      Map<SourceColumn, String> faults) {}

  public CellParser(String source, ReadSettings settings, ColumnRequest wanted) {
    this.source = source;
    this.wanted = wanted.under(settings);
    this.dialect = Dialect.of(settings);
  }

  /** Refuses names that no element could be read under. */
  public void check(List<String> names) {
    var unused = Layout.of(names, wanted, source);
  }

  public Optional<LoanRow> parse(Map<String, ?> named, Consumer<BadRecord> problems) {
    Header header = header(named.keySet().stream().sorted().toList());
    IntFunction<@Nullable Object> cellAt = index -> named.get(header.names().get(index));
    Map<SourceColumn, @Nullable Object> cells = new EnumMap<>(SourceColumn.class);
    header.layout().indexes().forEach((column, index) -> cells.put(column, cellAt.apply(index)));
    // There is no file to go back to, so the cells stand in for the row's text.
    Origin origin = Origin.of(source, 0).withOriginalText(cells.toString());
    try {
      if (header.mapped().leavesOut(cellAt)) {
        return Optional.empty();
      }
    } catch (UnreadableValue e) {
      problems.accept(
          RowReader.unreadable(origin, null, null, null, "leave_out " + e.getMessage()));
      return Optional.empty();
    }
    Map<SourceColumn, String> own = new TreeMap<>(header.faults());
    LoanRowAssembler assembler = new LoanRowAssembler(header.layout().unread());
    LoanRow row = assembler.spell(origin, column -> value(column, header, cellAt), own::put);
    Map<String, String> faults = new LinkedHashMap<>();
    own.forEach((column, fault) -> faults.put(column.toString(), fault));
    row = header.mapped().withExtras(row, cellAt, faults::put);
    String id = row.text(SourceColumn.ID);
    faults.forEach(
        (column, fault) -> {
          String value = Objects.toString(cells.get(ColumnNames.own(column)), null);
          problems.accept(RowReader.unreadable(origin, id, column, value, fault));
        });
    if (!faults.isEmpty()) {
      return Optional.empty();
    }
    try {
      row = header.identity().withMember(row, cellAt);
    } catch (UnreadableValue e) {
      problems.accept(RowReader.unreadable(origin, id, null, null, "member_id " + e.getMessage()));
      return Optional.empty();
    }
    long others = id == null ? header.identity().ofOtherCells(i -> cell(cellAt.apply(i))) : 0;
    return Optional.of(header.identity().finish(assembler.identified(row, others), cellAt));
  }

  private @Nullable String value(
      SourceColumn column, Header header, IntFunction<@Nullable Object> cells)
      throws UnreadableValue {
    MappedCells.Derived derived = wanted.includes(column) ? header.mapped().derived(column) : null;
    ValueRule rule = header.rules().get(column);
    if (derived != null) {
      return derived.from(cells);
    }
    return rule == null
        ? wanted.constant(column)
        : rule.read(cells.apply(requireNonNull(header.layout().indexes().get(column))));
  }

  private static Cell cell(@Nullable Object value) {
    byte[] utf8 =
        value instanceof byte[] bytes ? bytes : Objects.toString(value, "").getBytes(UTF_8);
    return new Cell().set(utf8, 0, utf8.length);
  }

  private Header header(List<String> names) {
    if (last == null || !last.names().equals(names)) {
      Layout layout = Layout.unchecked(names, wanted, source);
      Map<SourceColumn, ValueRule> rules = new EnumMap<>(SourceColumn.class);
      layout
          .indexes()
          .keySet()
          .forEach(each -> rules.put(each, wanted.mapping().rule(each, dialect)));
      Map<SourceColumn, String> faults = new EnumMap<>(SourceColumn.class);
      Layout.namedTwice(names, wanted).forEach(each -> faults.put(each, each + " is named twice"));
      for (SourceColumn column : layout.found().lacking(wanted.required())) {
        faults.put(column, column + " is absent; give it an empty value, or see withColumns");
      }
      last =
          new Header(
              names,
              layout,
              new RowIdentity(layout, wanted.mapping(), dialect),
              MappedCells.of(wanted.mapping(), names, dialect, source),
              rules,
              faults);
    }
    return last;
  }
}
