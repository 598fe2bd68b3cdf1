package org.loanscore.internal.tables;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.ByteSearch;
import org.loanscore.internal.codec.Unscaled;

/** Writes RFC 4180 CSV in UTF-8, in which no text runs as a spreadsheet formula. */
final class CsvRowWriter implements RowWriter {
  private static final int FLUSH_BYTES = 1 << 17;
  private static final DateTimeFormatter MONTH = DateTimeFormatter.ofPattern("MMM-yyyy", Locale.US);

  /** By byte value. Some spreadsheets split at semicolons and tabs, which could bare a formula. */
  private static final int[] NEEDS_QUOTES =
      IntStream.range(0, 256).map(c -> "\",\r\n;\t".indexOf(c) + 1).toArray();

  private final OutputStream out;
  private final ColumnType[] types;
  private final Map<Object, byte[]> dates = new HashMap<>();
  private byte[] buffer = new byte[2 * FLUSH_BYTES];
  private int size;

  CsvRowWriter(OutputStream out, List<Column> columns) throws IOException {
    this.out = out;
    this.types = columns.stream().map(Column::type).toArray(ColumnType[]::new);
    for (int i = 0; i < columns.size(); i++) {
      cell(i, ColumnType.TEXT, columns.get(i).name());
    }
    endRow();
  }

  @Override
  public void write(@Nullable Object[][] columns, int rows) throws IOException {
    for (int row = 0; row < rows; row++) {
      for (int i = 0; i < types.length; i++) {
        cell(i, types[i], columns[i][row]);
      }
      endRow();
    }
  }

  private void cell(int index, ColumnType type, @Nullable Object value) {
    reserve(Unscaled.MAX_DIGITS + 8);
    if (index > 0) {
      buffer[size++] = ',';
    }
    if (value == null) {
      return;
    }
    switch (type) {
      case TEXT -> text(value.toString().getBytes(UTF_8));
      case INT, LONG -> number(((Number) value).longValue(), 0);
      case BOOLEAN -> append(value.toString().getBytes(UTF_8));
      case MONEY, POINTS, PROBABILITY, NUMBER, NUMBER_AS_READ -> decimal((BigDecimal) value);
      case DATE, TIMESTAMP ->
          append(dates.computeIfAbsent(value, v -> v.toString().getBytes(UTF_8)));
      case MONTH_AS_READ ->
          append(dates.computeIfAbsent(value, v -> MONTH.format((LocalDate) v).getBytes(UTF_8)));
    }
  }

  private void text(byte[] utf8) {
    boolean formula = utf8.length > 0 && "=+-@\t\r".indexOf(utf8[0]) >= 0;
    int quotes = 0;
    for (byte next : utf8) {
      quotes |= NEEDS_QUOTES[next & 0xFF];
    }
    if (quotes == 0 && !formula) {
      append(utf8);
      return;
    }
    reserve(2 * utf8.length + 3);
    buffer[size++] = '"';
    if (formula) {
      buffer[size++] = '\'';
    }
    for (byte next : utf8) {
      buffer[size++] = next;
      if (next == '"') {
        buffer[size++] = '"';
      }
    }
    buffer[size++] = '"';
  }

  private void decimal(BigDecimal value) {
    if (Unscaled.fits(value)) {
      number(Unscaled.of(value), value.scale());
    } else {
      append(value.toPlainString().getBytes(UTF_8));
    }
  }

  /** Writes the digits backwards, then turns them round. */
  private void number(long unscaled, int scale) {
    if (unscaled < 0) {
      buffer[size++] = '-';
    }
    int first = size;
    long rest = Math.abs(unscaled);
    for (int digit = 0; rest > 0 || digit <= scale; digit++) {
      if (digit == scale && scale > 0) {
        buffer[size++] = '.';
      }
      buffer[size++] = (byte) ('0' + rest % 10);
      rest /= 10;
    }
    ArrayUtils.reverse(buffer, first, size);
  }

  private void append(byte[] bytes) {
    reserve(bytes.length);
    System.arraycopy(bytes, 0, buffer, size, bytes.length);
    size += bytes.length;
  }

  private void reserve(int more) {
    if (size + more > buffer.length) {
      buffer = Arrays.copyOf(buffer, 2 * (size + more));
    }
  }

  private void endRow() throws IOException {
    reserve(2);
    buffer[size++] = '\r';
    buffer[size++] = '\n';
    if (size >= FLUSH_BYTES) {
      out.write(buffer, 0, size);
      size = 0;
    }
  }

  @Override
  public void close() throws IOException {
    try (out) {
      out.write(buffer, 0, size);
    }
  }

  /** The rows under the header of a file that this class wrote. */
  static long countRows(InputStream in) throws IOException {
    byte[] block = new byte[FLUSH_BYTES];
    long lines = 0;
    boolean quoted = false;
    for (int read = in.read(block); read >= 0; read = in.read(block)) {
      Arrays.fill(block, read, Math.min(block.length, read + Long.BYTES), (byte) 0);
      for (int i = 0; i < read; i += Long.BYTES) {
        long word = ByteSearch.at(block, i);
        for (long marks = ByteSearch.find(word, '"') | ByteSearch.find(word, '\n');
            marks != 0;
            marks &= marks - 1) {
          boolean isQuote = block[i + ByteSearch.first(marks)] == '"';
          quoted ^= isQuote;
          lines += isQuote || quoted ? 0 : 1;
        }
      }
    }
    return lines - 1;
  }
}
