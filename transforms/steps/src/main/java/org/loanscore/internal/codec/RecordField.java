package org.loanscore.internal.codec;

import static java.util.Objects.requireNonNull;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.RecordComponent;
import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.schemas.logicaltypes.SqlTypes;
import org.apache.beam.sdk.values.Row;
import org.jspecify.annotations.Nullable;
import org.loanscore.options.UnusableInputException;

/** One component of a record: its name in snake case, its type, and its forms in rows and bytes. */
public final class RecordField {
  /** The Java types that a record may hold. */
  public enum Kind {
    TEXT,
    INT,
    LONG,
    BOOLEAN,
    DECIMAL,
    DATE,
    ENUM,
    RECORD,
    /** A row's extra columns, as texts by their names. */
    MAP
  }

  private static final Map<Class<?>, Kind> KINDS =
      Map.of(
          String.class,
          Kind.TEXT,
          int.class,
          Kind.INT,
          Integer.class,
          Kind.INT,
          long.class,
          Kind.LONG,
          boolean.class,
          Kind.BOOLEAN,
          BigDecimal.class,
          Kind.DECIMAL,
          LocalDate.class,
          Kind.DATE,
          Map.class,
          Kind.MAP);

  private final String name;
  private final String description;
  private final Kind kind;
  private final boolean nullable;
  private final boolean isLater;
  private final MethodHandle accessor;

  private final List<?> constants;
  private final @Nullable RecordType<?> nested;

  RecordField(RecordComponent component) throws ReflectiveOperationException {
    Class<?> type = component.getType();
    Doc doc = component.getAnnotation(Doc.class);
    name = component.getName().replaceAll("[A-Z]|\\d+", "_$0").toLowerCase(Locale.ROOT);
    description = doc == null ? "" : doc.value();
    kind =
        type.isRecord()
            ? Kind.RECORD
            : type.isEnum() ? Kind.ENUM : requireNonNull(KINDS.get(type), type + " in a record");
    nullable = component.getAnnotatedType().isAnnotationPresent(Nullable.class);
    isLater = cameLater(component);
    component.getAccessor().setAccessible(true);
    accessor = MethodHandles.lookup().unreflect(component.getAccessor());

    constants = type.isEnum() ? List.of(type.getEnumConstants()) : List.of();
    nested = type.isRecord() ? RecordType.of(type) : null;
  }

  /** A record keeps the constructors of earlier releases, so they tell which fields came since. */
  private static boolean cameLater(RecordComponent component) {
    Class<?> record = component.getDeclaringRecord();
    List<String> names =
        Stream.of(record.getRecordComponents()).map(RecordComponent::getName).toList();
    int index = names.indexOf(component.getName());
    return Stream.of(record.getConstructors()).anyMatch(each -> each.getParameterCount() <= index);
  }

  public String name() {
    return name;
  }

  public String description() {
    return description;
  }

  public Kind kind() {
    return kind;
  }

  public boolean isNullable() {
    return nullable;
  }

  /** The type of a field that holds a record. */
  public @Nullable RecordType<?> nested() {
    return nested;
  }

  /** A handle {@code (Object[], record)void} that copies this field to its place in an array. */
  MethodHandle copier(int index) {
    MethodHandle store =
        MethodHandles.insertArguments(MethodHandles.arrayElementSetter(Object[].class), 1, index);
    return MethodHandles.filterArguments(
        store, 1, accessor.asType(accessor.type().changeReturnType(Object.class)));
  }

  /** A handle {@code (ByteWriter, record)void} that writes this field. */
  MethodHandle writer() throws ReflectiveOperationException {
    MethodHandle write =
        switch (kind) {
          case ENUM -> FieldEncodings.handle("writeConstant").bindTo(constants);
          case RECORD -> FieldEncodings.handle("writeRecord").bindTo(requireNonNull(nested));
          default -> FieldEncodings.handle("write" + boxedName());
        };
    Class<?> type = accessor.type().returnType();
    return MethodHandles.filterArguments(
        write.asType(MethodType.methodType(void.class, ByteWriter.class, type)), 1, accessor);
  }

  /** A handle {@code (ByteReader)value} that reads this field. */
  MethodHandle reader() throws ReflectiveOperationException {
    MethodHandle read =
        switch (kind) {
          case ENUM -> FieldEncodings.handle("readConstant").bindTo(constants);
          case RECORD -> FieldEncodings.handle("readRecord").bindTo(requireNonNull(nested));
          default -> FieldEncodings.handle("read" + boxedName());
        };
    return read.asType(MethodType.methodType(accessor.type().returnType(), ByteReader.class));
  }

  private String boxedName() {
    return accessor.type().wrap().returnType().getSimpleName();
  }

  Schema.Field schemaField() {
    Schema.FieldType type =
        switch (kind) {
          case TEXT, ENUM -> Schema.FieldType.STRING;
          case INT -> Schema.FieldType.INT32;
          case LONG -> Schema.FieldType.INT64;
          case BOOLEAN -> Schema.FieldType.BOOLEAN;
          case DECIMAL -> Schema.FieldType.DECIMAL;
          case DATE -> Schema.FieldType.logicalType(SqlTypes.DATE);
          case RECORD -> Schema.FieldType.row(requireNonNull(nested).schema());
          case MAP -> Schema.FieldType.map(Schema.FieldType.STRING, Schema.FieldType.STRING);
        };
    return Schema.Field.of(name, type).withNullable(nullable).withDescription(description);
  }

  @Nullable Object toRowValue(@Nullable Object value) {
    if (value == null) {
      return null;
    }
    return nested != null ? nested.toRow(value) : kind == Kind.ENUM ? value.toString() : value;
  }

  /** This field's value in a row, which is to become a record of this type. */
  @Nullable Object valueIn(Row row, Class<?> record) {
    if (isLater && !row.getSchema().hasField(name)) {
      return kind == Kind.MAP ? PackedMap.EMPTY : null;
    }
    Object value = row.getSchema().hasField(name) ? row.getValue(name) : refuse(record, "absent");
    if (value == null) {
      return nullable ? null : refuse(record, "null");
    }
    if (kind == Kind.ENUM) {
      Optional<?> constant = constants.stream().filter(c -> c.toString().equals(value)).findAny();
      return constant.isPresent() ? constant.get() : refuse(record, "none of " + constants);
    }
    return nested == null ? value : nested.fromRow((Row) value);
  }

  private Object refuse(Class<?> record, String fault) {
    throw new UnusableInputException(
        "A Row cannot become a %s, as its %s is %s. Fill that field, or filter such rows out."
            .formatted(record.getSimpleName(), name, fault));
  }
}
