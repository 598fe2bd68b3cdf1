package org.loanscore.internal.tables;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.Unscaled;
import org.loanscore.internal.parquet.ColumnChunk;
import org.loanscore.internal.parquet.ParquetColumns;

/** Writes typed, Snappy-compressed Parquet. */
final class ParquetRowWriter implements RowWriter {
  private final List<Column> columns;
  private final ParquetColumns file;

  ParquetRowWriter(OutputStream out, List<Column> columns) throws IOException {
    this.columns = columns;
    MessageType schema =
        new MessageType("row", columns.stream().map(ParquetRowWriter::field).toList());
    file = new ParquetColumns(out, schema, Map.of("loanscore.format_version", "1"));
  }

  private static Type field(Column column) {
    ColumnType type = column.type();
    return (switch (type) {
          case TEXT ->
              Types.optional(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType());
          case INT -> Types.optional(PrimitiveTypeName.INT32);
          case LONG -> Types.optional(PrimitiveTypeName.INT64);
          case BOOLEAN -> Types.optional(PrimitiveTypeName.BOOLEAN);
          case MONEY, POINTS, PROBABILITY, NUMBER ->
              Types.optional(PrimitiveTypeName.INT64)
                  .as(LogicalTypeAnnotation.decimalType(type.scale(), type.precision()));
          case DATE -> Types.optional(PrimitiveTypeName.INT32).as(LogicalTypeAnnotation.dateType());
          case TIMESTAMP ->
              Types.optional(PrimitiveTypeName.INT64)
                  .as(
                      LogicalTypeAnnotation.timestampType(
                          true, LogicalTypeAnnotation.TimeUnit.MICROS));
          case NUMBER_AS_READ, MONTH_AS_READ ->
              throw new IllegalArgumentException(type + " is for CSV");
        })
        .named(column.name());
  }

  @Override
  public void write(@Nullable Object[][] values, int rows) throws IOException {
    for (int i = 0; i < columns.size(); i++) {
      ColumnType type = columns.get(i).type();
      if (type == ColumnType.TEXT) {
        addTexts(file.column(i), values[i], rows);
      } else {
        addNumbers(file.column(i), type, values[i], rows);
      }
    }
    file.endRows(rows);
  }

  private static void addTexts(ColumnChunk column, @Nullable Object[] values, int rows)
      throws IOException {
    for (int row = 0; row < rows; row++) {
      Object value = values[row];
      if (value == null) {
        column.addNull();
      } else {
        column.add(value.toString());
      }
    }
  }

  private static void addNumbers(
      ColumnChunk column, ColumnType type, @Nullable Object[] values, int rows) throws IOException {
    for (int row = 0; row < rows; row++) {
      Object value = values[row];
      if (value == null) {
        column.addNull();
      } else {
        column.add(stored(type, value));
      }
    }
  }

  private static long stored(ColumnType type, Object value) {
    return switch (type) {
      case INT, LONG -> ((Number) value).longValue();
      case BOOLEAN -> (Boolean) value ? 1 : 0;
      case DATE -> ((LocalDate) value).toEpochDay();
      case TIMESTAMP -> ((Instant) value).toEpochMilli() * 1000;
      default -> Unscaled.of(((BigDecimal) value).setScale(type.scale()));
    };
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
