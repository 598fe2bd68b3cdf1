package org.loanscore.internal.read.rows;

import java.io.Serializable;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.loanscore.internal.mapping.MappingRules;
import org.loanscore.internal.read.columns.ColumnMapping;
import org.loanscore.internal.read.columns.ColumnNames;
import org.loanscore.internal.read.columns.FoundColumns;
import org.loanscore.internal.read.files.Refusals;
import org.loanscore.internal.values.ValueKind;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.SourceColumn;

/**
 * Where one header puts the columns.
 *
 * @param written the header's names, one for each cell of a row
 * @param names the same in lower case
 * @param located the cell of each of our columns that is there
 * @param indexes those of them that are wanted
 * @param memberCells those that a mapping makes the member id from
 */
public record Layout(
    List<String> written,
    List<String> names,
    Map<SourceColumn, Integer> located,
    Map<SourceColumn, Integer> indexes,
    List<Integer> memberCells,
    FoundColumns found)
    implements Serializable {

  /** Reads a header, and refuses one that lacks a required column or names a wanted one twice. */
  public static Layout of(List<String> header, ColumnRequest wanted, String where) {
    wanted.mapping().checkSources(header, where);
    Layout layout = unchecked(header, wanted, where);
    Set<SourceColumn> lacking = layout.found().lacking(wanted.required());
    if (!lacking.isEmpty()) {
      throw Refusals.lacking(where, layout.found(), lacking);
    }
    Set<SourceColumn> twice = namedTwice(header, wanted);
    if (!twice.isEmpty()) {
      throw new UnusableInputException(
          "%s names these columns twice: %s. Remove or rename one of each."
              .formatted(where, FoundColumns.listed(twice)));
    }
    return layout;
  }

  static Layout unchecked(List<String> header, ColumnRequest wanted, String where) {
    ColumnMapping mapping = wanted.mapping();
    Map<SourceColumn, Integer> located = new EnumMap<>(SourceColumn.class);
    mapping.locate(header).forEach((column, cells) -> located.put(column, cells.get(0)));
    Map<SourceColumn, Integer> indexes = new TreeMap<>(located);
    indexes.keySet().removeIf(column -> !wanted.includes(column));
    Set<SourceColumn> present = new TreeSet<>(located.keySet());
    present.addAll(mapping.supplied());
    return new Layout(
        header.stream().map(ColumnNames::trimmed).toList(),
        header.stream().map(ColumnNames::tidy).toList(),
        located,
        indexes,
        mapping.memberCells(header, where),
        new FoundColumns(present, mapping.absent(), !mapping.rules().equals(MappingRules.NONE)));
  }

  static Set<SourceColumn> namedTwice(List<String> header, ColumnRequest wanted) {
    Map<SourceColumn, List<Integer>> cells = wanted.mapping().locate(header);
    cells
        .entrySet()
        .removeIf(each -> each.getValue().size() < 2 || !wanted.includes(each.getKey()));
    cells.keySet().removeAll(wanted.lenient());
    return cells.keySet();
  }

  /** The known columns that the header has, and that are not wanted. */
  public Set<SourceColumn> unread() {
    Set<SourceColumn> unread = new HashSet<>(located.keySet());
    unread.removeAll(indexes.keySet());
    return unread;
  }

  /** The source's name for each wanted column that it does not call as we do. */
  public Map<String, String> renamed() {
    Map<String, String> renamed = new LinkedHashMap<>();
    indexes.forEach(
        (column, cell) -> {
          if (ColumnNames.own(written.get(cell)) != column) {
            renamed.put(column.toString(), written.get(cell));
          }
        });
    return renamed;
  }

  /** How a cell is read; one that is not ours may hold any text. */
  ValueKind kindOf(int cell) {
    return located.entrySet().stream()
        .filter(column -> column.getValue() == cell)
        .map(column -> column.getKey().kind())
        .findFirst()
        .orElse(ValueKind.FREE_TEXT);
  }

  public int width() {
    return names.size();
  }

  /** The names, without the blanks that padding or an index column leaves. */
  public static List<String> named(List<String> header) {
    return header.stream().map(ColumnNames::tidy).filter(name -> !name.isEmpty()).toList();
  }
}
