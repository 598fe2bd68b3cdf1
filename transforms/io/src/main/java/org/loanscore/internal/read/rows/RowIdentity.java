package org.loanscore.internal.read.rows;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.codec.digest.MurmurHash3;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.ColumnRule;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.internal.read.cells.Cell;
import org.loanscore.internal.read.columns.ColumnMapping;
import org.loanscore.internal.values.Dialect;
import org.loanscore.internal.values.Text;
import org.loanscore.internal.values.UnreadableValue;
import org.loanscore.internal.values.ValueKind;
import org.loanscore.internal.values.ValueRule;
import org.loanscore.internal.values.Vocabulary;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;

/** Gives the rows under one header what tells them and their borrowers apart. */
final class RowIdentity {
  private final Layout layout;
  private final boolean hasBorrowers;

  /** The categories that a mapping names, each with the cell that spells it, or -1. */
  private final Map<SourceColumn, Integer> ownCategories = new EnumMap<>(SourceColumn.class);

  private final List<ValueRule> memberRules = new ArrayList<>();

  /** The cells that a row's values do not stand for. */
  private final int[] otherCells;

  RowIdentity(Layout layout, ColumnMapping mapping, Dialect dialect) {
    this.layout = layout;
    this.hasBorrowers = mapping.rules().has(Extra.BORROWER_ID);
    for (SourceColumn column : List.of(SourceColumn.GRADE, SourceColumn.PURPOSE)) {
      ColumnRule rule = mapping.columns().get(column);
      if (rule != null) {
        boolean isAsWritten = rule.values().isEmpty() && !rule.isDerived();
        ownCategories.put(column, isAsWritten ? layout.indexes().getOrDefault(column, -1) : -1);
      }
    }
    for (int cell : hasBorrowers ? List.<Integer>of() : layout.memberCells()) {
      memberRules.add(
          layout.located().keySet().stream()
              .filter(column -> requireNonNull(layout.located().get(column)) == cell)
              .findFirst()
              .map(column -> mapping.rule(column, dialect))
              .orElse(new ValueRule(ValueKind.ID, dialect, mapping.nulls())));
    }
    Set<Integer> whole = new HashSet<>();
    layout
        .indexes()
        .forEach(
            (column, cell) -> {
              if (!mapping.rule(column, dialect).losesDetail()
                  && !mapping.columns().getOrDefault(column, ColumnRule.NONE).isDerived()) {
                whole.add(cell);
              }
            });
    this.otherCells = IntStream.range(0, layout.width()).filter(i -> !whole.contains(i)).toArray();
  }

  /** The row with its member id, if a mapping says what that is made from. */
  LoanRow withMember(LoanRow row, IntFunction<@Nullable Object> cells) throws UnreadableValue {
    if (memberRules.isEmpty()) {
      return row;
    }
    List<String> values = new ArrayList<>();
    for (int i = 0; i < memberRules.size(); i++) {
      Object cell = cells.apply(layout.memberCells().get(i));
      values.add(requireNonNullElse(memberRules.get(i).read(cell), ""));
    }
    if (values.stream().allMatch(String::isEmpty)) {
      throw new UnreadableValue(
          "has no value in any of the columns that the mapping makes it from");
    }
    return row.withOwnMemberId(DigestUtils.sha256Hex(String.join("||", values)));
  }

  /**
   * The identified row, with the lender's own names for its grade and purpose among its extras. If
   * the lender numbers its borrowers, no guess is needed, and each loan is a member by itself.
   */
  LoanRow finish(LoanRow identified, IntFunction<@Nullable Object> cells) {
    LoanRow row = identified;
    for (Map.Entry<SourceColumn, Integer> category : ownCategories.entrySet()) {
      String value = row.text(category.getKey());
      if (value != null && !requireNonNull(Vocabulary.of(category.getKey().kind())).knows(value)) {
        Map<String, String> extras = new LinkedHashMap<>(row.extras());
        int cell = category.getValue();
        extras.put(
            category.getKey().toString(),
            cell < 0 ? value : Text.trim(String.valueOf(cells.apply(cell))));
        row = row.withExtras(extras);
      }
    }
    return hasBorrowers ? row.withOwnMemberId(DigestUtils.sha256Hex(row.copyKey())) : row;
  }

  /** A digest of the cells that were not read, whatever their order, spaces and trailing zeros. */
  long ofOtherCells(IntFunction<Cell> cells) {
    long digest = 0;
    for (int index : otherCells) {
      Cell cell = cells.apply(index);
      if (cell.length() > 0) {
        digest += hash(cell, layout.names().get(index).hashCode());
      }
    }
    return digest;
  }

  private static long hash(Cell cell, int seed) {
    byte first = cell.bytes[cell.from];
    byte last = cell.bytes[cell.to - 1];
    // Most cells are numbers that need no tidying, and there are a hundred of them to a row.
    if (first >= '0' && first <= '9' && last > '.' && last <= '9' && cell.isAscii()) {
      return MurmurHash3.hash128x64(cell.bytes, cell.from, numberEnd(cell) - cell.from, seed)[0];
    }
    String text = Text.trim(cell.toString());
    byte[] utf8 = text.getBytes(UTF_8);
    int end = numberEnd(new Cell().set(utf8, 0, utf8.length));
    return Text.isMissing(text) ? 0 : MurmurHash3.hash128x64(utf8, 0, end, seed)[0];
  }

  /** Where a plain decimal ends without its trailing zeros; the end of anything else. */
  private static int numberEnd(Cell cell) {
    int point = -1;
    for (int i = cell.from; i < cell.to; i++) {
      byte next = cell.bytes[i];
      if (next == '.' && point < 0) {
        point = i;
      } else if ((next < '0' || next > '9') && !(next == '-' && i == cell.from)) {
        return cell.to;
      }
    }
    int end = cell.to;
    while (point >= 0 && cell.bytes[end - 1] == '0') {
      end--;
    }
    return point >= 0 && end == point + 1 ? point : end;
  }
}
