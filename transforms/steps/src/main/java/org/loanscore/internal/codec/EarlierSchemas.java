package org.loanscore.internal.codec;

import java.util.ArrayList;
import java.util.List;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.schemas.SchemaCoder;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;
import org.apache.beam.sdk.schemas.utils.ConvertHelpers.ConvertedSchemaInformation;
import org.apache.beam.sdk.schemas.utils.SchemaInformationProvider;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.jspecify.annotations.Nullable;

/**
 * Lets Beam's {@code Convert} make records from Rows in an earlier release's schema. By itself it
 * insists on today's fields.
 */
public final class EarlierSchemas implements SchemaInformationProvider {
  @Override
  public <T> @Nullable ConvertedSchemaInformation<T> getConvertedSchemaInformation(
      Schema given, TypeDescriptor<T> type) {
    DefaultSchema declared = type.getRawType().getAnnotation(DefaultSchema.class);
    if (declared == null || !RecordSchemas.class.isAssignableFrom(declared.value())) {
      return null;
    }
    SchemaCoder<T> coder = create(declared.value().asSubclass(RecordSchemas.class)).coder(type);
    return asEarlyAs(given, coder.getSchema()).assignableToIgnoreNullable(given)
        ? new ConvertedSchemaInformation<>(coder, null)
        : null;
  }

  /**
   * A record's schema without the last fields that the given one lacks, at any depth. A release
   * adds fields only at the end, and only such as may be empty.
   */
  public static Schema asEarlyAs(Schema given, Schema current) {
    List<Schema.Field> fields = new ArrayList<>(current.getFields());
    // The extras may be absent from any place, as Beam YAML's MapToFields cannot keep a map.
    fields.removeIf(
        field -> field.getType().getTypeName().isMapType() && !given.hasField(field.getName()));
    while (!fields.isEmpty() && mayBeLater(fields.get(fields.size() - 1), given)) {
      fields.remove(fields.size() - 1);
    }
    return fields.stream().map(field -> asEarlyAs(given, field)).collect(Schema.toSchema());
  }

  private static Schema.Field asEarlyAs(Schema given, Schema.Field field) {
    Schema own = field.getType().getRowSchema();
    Schema theirs =
        given.hasField(field.getName())
            ? given.getField(field.getName()).getType().getRowSchema()
            : null;
    return own == null || theirs == null
        ? field
        : field
            .withType(Schema.FieldType.row(asEarlyAs(theirs, own)))
            .withNullable(isNullable(field));
  }

  private static boolean mayBeLater(Schema.Field field, Schema given) {
    return !given.hasField(field.getName()) && isNullable(field);
  }

  /** {@code getNullable} returns another type in the Beam of the jar for Spark 4. */
  private static boolean isNullable(Schema.Field field) {
    return field.equals(field.withNullable(true));
  }

  private static RecordSchemas create(Class<? extends RecordSchemas> schemas) {
    try {
      return schemas.getConstructor().newInstance();
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }
}
