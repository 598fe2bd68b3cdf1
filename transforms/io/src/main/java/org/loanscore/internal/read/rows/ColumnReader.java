package org.loanscore.internal.read.rows;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.HashMap;
import java.util.Map;
import org.loanscore.internal.read.cells.Cell;
import org.loanscore.internal.values.Dialect;
import org.loanscore.internal.values.Text;
import org.loanscore.internal.values.UnreadableValue;
import org.loanscore.internal.values.ValueRule;
import org.loanscore.options.ReadSettings.DecimalMark;
import org.loanscore.records.LoanRowAssembler;
import org.loanscore.records.SourceColumn;

/**
 * Copies one column's cells into rows. Its {@link ValueRule} defines the result; this class gets
 * there without a String for the common cells: plain numbers, ASCII text, and values it has met
 * before.
 */
final class ColumnReader {
  private static final int MAX_REMEMBERED = 4096;
  private static final int MAX_PLAIN_DIGITS = 9;
  private static final int MAX_PLAIN_COUNT_DIGITS = 2;
  private static final int MAX_PLAIN_BYTES = 100;

  /** Longer than any word for a missing value. */
  private static final int MIN_PLAIN_TEXT_BYTES = 5;

  private static final byte[] MISSING = {};

  final SourceColumn column;
  private final ValueRule rule;
  private final Dialect dialect;
  private final boolean literal;
  private final Map<Cell, byte[]> remembered = new HashMap<>();
  private boolean metWindows1252;

  ColumnReader(SourceColumn column, ValueRule rule) {
    this.column = column;
    this.rule = rule;
    this.dialect = rule.dialect();
    this.literal = rule.isLiteral();
  }

  void copy(Cell cell, LoanRowAssembler row) throws UnreadableValue {
    int plainEnd = literal ? plainEnd(cell) : -1;
    if (plainEnd >= 0) {
      row.append(cell.bytes, cell.from, plainEnd);
      return;
    }
    byte[] value = remembered.get(cell);
    if (value == null) {
      String spelled = rule.read(decode(cell));
      value = spelled == null ? MISSING : spelled.getBytes(UTF_8);
      if (remembered.size() < MAX_REMEMBERED && cell.length() < MAX_PLAIN_BYTES && cell.isAscii()) {
        remembered.put(cell.copy(), value);
      }
    }
    row.append(value, 0, value.length);
  }

  /** Whether any cell since the last call was not UTF-8. */
  boolean takeWindows1252() {
    boolean met = metWindows1252;
    metWindows1252 = false;
    return met;
  }

  private String decode(Cell cell) throws UnreadableValue {
    if (cell.isAscii() || Text.isUtf8(cell.bytes, cell.from, cell.to)) {
      return new String(cell.bytes, cell.from, cell.length(), UTF_8);
    }
    String text = new String(cell.bytes, cell.from, cell.length(), Text.WINDOWS_1252);
    if (dialect.strictUtf8() || text.indexOf('\uFFFD') >= 0) {
      throw new UnreadableValue("is not text in the encoding it was read as; see --encoding");
    }
    metWindows1252 = true;
    return text;
  }

  /** Where the value ends if the cell starts with it, already in its final spelling; else -1. */
  private int plainEnd(Cell cell) {
    if (cell.length() == 0 || cell.length() > MAX_PLAIN_BYTES) {
      return cell.length() == 0 ? cell.to : -1;
    }
    return switch (column.kind()) {
      case FREE_TEXT -> cell.length() >= MIN_PLAIN_TEXT_BYTES && cell.isAscii() ? cell.to : -1;
      case NUMBER, INCOME -> plainNumberEnd(cell, MAX_PLAIN_DIGITS, true);
      case COUNT, MONTHS_SINCE -> plainNumberEnd(cell, MAX_PLAIN_COUNT_DIGITS, false);
      case ID -> plainNumberEnd(cell, MAX_PLAIN_DIGITS, false);
      default -> -1;
    };
  }

  private int plainNumberEnd(Cell cell, int maxDigits, boolean mayHaveFraction) {
    byte[] bytes = cell.bytes;
    int point = pastDigits(cell, cell.from);
    int digits = point - cell.from;
    boolean leadingZero = bytes[cell.from] == '0' && (digits > 1 || column == SourceColumn.ID);
    if (digits == 0 || digits > maxDigits || leadingZero) {
      return -1;
    }
    if (point == cell.to) {
      return point;
    }
    if (bytes[point] != '.'
        || dialect.decimalMark() != DecimalMark.POINT
        || pastDigits(cell, point + 1) != cell.to) {
      return -1;
    }
    int end = cell.to;
    while (bytes[end - 1] == '0') {
      end--;
    }
    if (end == point + 1) {
      return point;
    }
    return mayHaveFraction ? end : -1;
  }

  private static int pastDigits(Cell cell, int from) {
    int i = from;
    while (i < cell.to && cell.bytes[i] >= '0' && cell.bytes[i] <= '9') {
      i++;
    }
    return i;
  }
}
