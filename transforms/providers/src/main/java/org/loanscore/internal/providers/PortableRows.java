package org.loanscore.internal.providers;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.schemas.Schema.FieldType;
import org.apache.beam.sdk.schemas.SchemaCoder;
import org.apache.beam.sdk.schemas.logicaltypes.SqlTypes;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.Row;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.EarlierSchemas;

/**
 * Records as Rows that another SDK can read, and back. Beam Python 2.60 does not know Beam's date
 * type, and misreads a negative 32-bit number, be it a value or a decimal's scale. So dates cross
 * as ISO text, integers as 64 bits, and decimals without an exponent.
 */
final class PortableRows {
  private PortableRows() {}

  static <T> PCollection<Row> fromRecords(String name, PCollection<T> records) {
    SerializableFunction<T, Row> toRow = records.getToRowFunction();
    Schema schema = portable(records.getSchema());
    return records
        .apply(
            "Give_" + name,
            MapElements.into(TypeDescriptors.rows())
                .via((T record) -> cast(toRow.apply(record), schema)))
        .setRowSchema(schema);
  }

  /** Takes fields by name, and refuses before the job a schema whose Rows cannot be the records. */
  static <T> PCollection<T> toRecords(String name, PCollection<Row> rows, SchemaCoder<T> coder) {
    Schema wanted = EarlierSchemas.asEarlyAs(rows.getSchema(), coder.getSchema());
    check(name, rows.getSchema(), wanted);
    SerializableFunction<Row, T> fromRow = coder.getFromRowFunction();
    return rows.apply(
            "Take_" + name,
            MapElements.into(coder.getEncodedTypeDescriptor())
                .via((Row row) -> fromRow.apply(cast(row, wanted))))
        .setCoder(coder);
  }

  private static Schema portable(Schema schema) {
    return schema.getFields().stream()
        .map(
            field ->
                field.withType(
                    portable(field.getType()).withNullable(field.getType().getNullable())))
        .collect(Schema.toSchema());
  }

  private static FieldType portable(FieldType type) {
    Schema nested = type.getRowSchema();
    if (nested != null) {
      return FieldType.row(portable(nested));
    }
    if (type.getTypeName() == Schema.TypeName.INT32) {
      return FieldType.INT64;
    }
    return isDate(type) ? FieldType.STRING : type;
  }

  private static void check(String name, Schema given, Schema wanted) {
    List<String> lacking =
        wanted.getFieldNames().stream().filter(field -> !given.hasField(field)).toList();
    if (!lacking.isEmpty()) {
      throw new Refusal(
          "Its %s lacks %s. Keep every field of the step before; Rows of your own go through ParseLoanRows."
              .formatted(name, StringUtils.abbreviate(String.join(", ", lacking), 100)));
    }
    for (Schema.Field field : wanted.getFields()) {
      String path = name + "." + field.getName();
      FieldType theirs = given.getField(field.getName()).getType();
      FieldType ours = field.getType();
      if (!fits(theirs, ours)) {
        throw new Refusal(
            "Its %s has the type %s. Declare it as %s."
                .formatted(path, theirs.withNullable(true), portable(ours).withNullable(true)));
      }
      if (ours.getRowSchema() != null) {
        check(path, requireNonNull(theirs.getRowSchema()), ours.getRowSchema());
      }
    }
  }

  /** Python has one int and one float, so any number may stand for any other. */
  private static boolean fits(FieldType theirs, FieldType ours) {
    if (isDate(ours)) {
      return isDate(theirs) || theirs.getTypeName().isStringType();
    }
    if (ours.getTypeName().isMapType() && theirs.getTypeName().isMapType()) {
      return fits(requireNonNull(theirs.getMapKeyType()), FieldType.STRING)
          && fits(requireNonNull(theirs.getMapValueType()), FieldType.STRING);
    }
    return theirs.getTypeName() == ours.getTypeName()
        || (theirs.getTypeName().isNumericType() && ours.getTypeName().isNumericType());
  }

  static Row cast(Row row, Schema schema) {
    List<@Nullable Object> values = new ArrayList<>(schema.getFieldCount());
    for (Schema.Field field : schema.getFields()) {
      Object value = row.getValue(field.getName());
      values.add(value == null ? null : cast(value, field));
    }
    return Row.withSchema(schema).attachValues(values);
  }

  private static Object cast(Object value, Schema.Field field) {
    FieldType type = field.getType();
    try {
      return switch (type.getTypeName()) {
        case ROW -> cast((Row) value, requireNonNull(type.getRowSchema()));
        case STRING -> value.toString();
        case LOGICAL_TYPE -> LocalDate.parse(value.toString());
        case DECIMAL -> decimal(value);
        case INT32 -> decimal(value).intValueExact();
        case INT64 -> decimal(value).longValueExact();
        default -> value;
      };
    } catch (DateTimeParseException e) {
      throw new Refusal(
          "%s is %s, which is not a date. Write it as 2015-12-01."
              .formatted(field.getName(), value));
    } catch (NumberFormatException | ArithmeticException e) {
      throw new Refusal(
          "%s is %s, which is not a valid %s. Correct it, or make it null."
              .formatted(field.getName(), value, type.getTypeName()));
    }
  }

  private static BigDecimal decimal(Object number) {
    BigDecimal exact = number instanceof BigDecimal it ? it : new BigDecimal(number.toString());
    return exact.scale() < 0 ? exact.setScale(0) : exact;
  }

  private static boolean isDate(FieldType type) {
    return type.isLogicalType(SqlTypes.DATE.getIdentifier());
  }
}
