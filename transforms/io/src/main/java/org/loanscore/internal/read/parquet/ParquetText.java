package org.loanscore.internal.read.parquet;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.function.Function;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.example.data.simple.NanoTime;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;

/** Parquet values as the text that a CSV file would have for them. */
final class ParquetText {
  private static final long JULIAN_DAY_OF_EPOCH = 2_440_588;
  private static final long SECONDS_PER_DAY = 86_400;

  /** A file may state any scale, and each place would be written as a zero. */
  private static final int MAX_PLAIN_SCALE = 200;

  private ParquetText() {}

  static Function<ColumnReader, String> of(PrimitiveType type) {
    LogicalTypeAnnotation logical = type.getLogicalTypeAnnotation();
    if (logical instanceof DecimalLogicalTypeAnnotation decimal) {
      Function<BigDecimal, String> text =
          decimal.getScale() > MAX_PLAIN_SCALE ? BigDecimal::toString : BigDecimal::toPlainString;
      return in -> text.apply(new BigDecimal(unscaled(type, in), decimal.getScale()));
    }
    if (logical instanceof DateLogicalTypeAnnotation) {
      return in -> LocalDate.ofEpochDay(in.getInteger()).toString();
    }
    if (logical instanceof TimestampLogicalTypeAnnotation timestamp) {
      long perSecond =
          switch (timestamp.getUnit()) {
            case MILLIS -> 1_000;
            case MICROS -> 1_000_000;
            case NANOS -> 1_000_000_000;
          };
      return in -> moment(Math.floorDiv(in.getLong(), perSecond), timestamp.isAdjustedToUTC());
    }
    return switch (type.getPrimitiveTypeName()) {
      case INT32 -> in -> Integer.toString(in.getInteger());
      case INT64 -> in -> Long.toString(in.getLong());
      case BOOLEAN -> in -> Boolean.toString(in.getBoolean());
      case FLOAT -> in -> Float.toString(in.getFloat());
      case DOUBLE -> in -> Double.toString(in.getDouble());
      case INT96 -> in -> moment(seconds(NanoTime.fromBinary(in.getBinary())), true);
      case BINARY, FIXED_LEN_BYTE_ARRAY -> in -> in.getBinary().toStringUsingUTF8();
    };
  }

  private static BigInteger unscaled(PrimitiveType type, ColumnReader in) {
    return switch (type.getPrimitiveTypeName()) {
      case INT32 -> BigInteger.valueOf(in.getInteger());
      case INT64 -> BigInteger.valueOf(in.getLong());
      default -> new BigInteger(in.getBinary().getBytes());
    };
  }

  private static long seconds(NanoTime time) {
    return (time.getJulianDay() - JULIAN_DAY_OF_EPOCH) * SECONDS_PER_DAY
        + time.getTimeOfDayNanos() / 1_000_000_000;
  }

  /**
   * With its time, from which the whole column shows whether it holds midnights of another zone.
   */
  private static String moment(long epochSeconds, boolean isUtc) {
    LocalDate day = LocalDate.ofEpochDay(Math.floorDiv(epochSeconds, SECONDS_PER_DAY));
    LocalTime time = LocalTime.ofSecondOfDay(Math.floorMod(epochSeconds, SECONDS_PER_DAY));
    return time.equals(LocalTime.MIDNIGHT)
        ? day.toString()
        : day + "T" + DateTimeFormatter.ISO_LOCAL_TIME.format(time) + (isUtc ? "Z" : "");
  }
}
