package org.loanscore.internal.codec;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Each type of field as bytes. A form that can be null starts with a number, and 0 means null.
 * {@link RecordField} finds these methods by the name of the field's type.
 */
final class FieldEncodings {
  private static final Map<String, Method> BY_NAME =
      Stream.of(FieldEncodings.class.getDeclaredMethods())
          .filter(method -> !method.isSynthetic())
          .collect(Collectors.toMap(Method::getName, method -> method));

  private FieldEncodings() {}

  static MethodHandle handle(String name) throws IllegalAccessException {
    return MethodHandles.lookup().unreflect(requireNonNull(BY_NAME.get(name), name));
  }

  static void writeString(ByteWriter out, @Nullable String value) {
    out.writeText(value);
  }

  static @Nullable String readString(ByteReader in) {
    return in.readText();
  }

  static void writeInteger(ByteWriter out, @Nullable Integer value) {
    out.writeNumber(value == null ? 0 : Integer.toUnsignedLong(value) + 1);
  }

  static @Nullable Integer readInteger(ByteReader in) {
    long code = in.readNumber();
    return code == 0 ? null : Integer.valueOf((int) (code - 1));
  }

  static void writeLong(ByteWriter out, long value) {
    out.writeNumber(value);
  }

  static long readLong(ByteReader in) {
    return in.readNumber();
  }

  static void writeBoolean(ByteWriter out, boolean value) {
    out.writeNumber(value ? 1 : 0);
  }

  static boolean readBoolean(ByteReader in) {
    return in.readNumber() == 1;
  }

  static void writeBigDecimal(ByteWriter out, @Nullable BigDecimal value) {
    if (value == null) {
      out.writeNumber(0);
    } else if (Unscaled.fits(value)) {
      out.writeNumber(value.scale() + 2L);
      out.writeNumber(Unscaled.of(value));
    } else {
      out.writeNumber(1);
      out.writeText(value.toString());
    }
  }

  static @Nullable BigDecimal readBigDecimal(ByteReader in) {
    int code = (int) in.readNumber();
    if (code > 1) {
      return BigDecimal.valueOf(in.readNumber(), code - 2);
    }
    return code == 0 ? null : new BigDecimal(in.readText());
  }

  static void writeLocalDate(ByteWriter out, @Nullable LocalDate date) {
    out.writeNumber(
        date == null
            ? 0
            : ((long) date.getYear() << 9) | (date.getMonthValue() << 5) | date.getDayOfMonth());
  }

  static @Nullable LocalDate readLocalDate(ByteReader in) {
    long code = in.readNumber();
    return code == 0
        ? null
        : LocalDate.of((int) (code >> 9), (int) (code >> 5) & 15, (int) code & 31);
  }

  static void writeConstant(List<?> constants, ByteWriter out, @Nullable Object value) {
    out.writeNumber(value == null ? 0 : constants.indexOf(value) + 1L);
  }

  static @Nullable Object readConstant(List<?> constants, ByteReader in) {
    int code = (int) in.readNumber();
    return code == 0 ? null : constants.get(code - 1);
  }

  static void writeRecord(RecordType<?> type, ByteWriter out, @Nullable Object value) {
    out.writeNumber(value == null ? 0 : 1);
    if (value != null) {
      type.writeFields(value, out);
    }
  }

  static @Nullable Object readRecord(RecordType<?> type, ByteReader in) {
    return in.readNumber() == 0 ? null : type.read(in);
  }

  static void writeMap(ByteWriter out, Map<String, String> value) {
    out.writeText(value.isEmpty() ? null : PackedMap.of(value).packed());
  }

  static Map<String, String> readMap(ByteReader in) {
    return PackedMap.unpack(in.readText());
  }
}
