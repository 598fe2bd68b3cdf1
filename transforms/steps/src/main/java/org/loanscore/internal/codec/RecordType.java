package org.loanscore.internal.codec;

import java.io.Serializable;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.values.Row;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/**
 * A Java record's fields, from which its Beam schema, its bytes and its table's columns all follow,
 * so that a column is declared once.
 */
public final class RecordType<T> implements Codec<T> {
  private static final ClassValue<RecordType<?>> KNOWN =
      new ClassValue<>() {
        @Override
        protected RecordType<?> computeValue(Class<?> type) {
          try {
            return new RecordType<>(type);
          } catch (ReflectiveOperationException e) {
            throw new IllegalArgumentException(type + " is not an accessible record", e);
          }
        }
      };

  private final Class<T> type;
  private final transient RecordField[] fields;
  private final transient MethodHandle constructor;
  private final transient List<RecordField> leaves;

  private final transient boolean isFlat;
  private final transient MethodHandle copier;
  private final transient MethodHandle writer;
  private final transient MethodHandle reader;
  private final transient RecordCoder<T> coder;

  private RecordType(Class<T> type) throws ReflectiveOperationException {
    this.type = type;
    RecordComponent[] components = type.getRecordComponents();
    Class<?>[] types = new Class<?>[components.length];
    fields = new RecordField[components.length];
    for (int i = 0; i < fields.length; i++) {
      types[i] = components[i].getType();
      fields[i] = new RecordField(components[i]);
    }
    Constructor<T> canonical = type.getDeclaredConstructor(types);
    canonical.setAccessible(true);
    MethodHandle create = MethodHandles.lookup().unreflectConstructor(canonical);
    constructor =
        create
            .asType(MethodType.genericMethodType(fields.length))
            .asSpreader(Object[].class, fields.length);
    leaves =
        Stream.of(fields)
            .flatMap(f -> f.nested() == null ? Stream.of(f) : f.nested().leaves.stream())
            .toList();
    isFlat = leaves.equals(List.of(fields));
    MethodHandle[] copiers = new MethodHandle[fields.length];
    MethodHandle[] writers = new MethodHandle[fields.length];
    for (int i = 0; i < fields.length; i++) {
      copiers[i] = fields[i].copier(i);
      writers[i] = fields[i].writer();
    }
    copier = inTurn(copiers);
    writer = inTurn(writers);
    reader = reader(create, fields);
    Schema schema = Arrays.stream(fields).map(RecordField::schemaField).collect(Schema.toSchema());
    coder = new RecordCoder<>(schema, type, this);
  }

  /** One handle for the whole record, which the JIT compiles as it would hand-written code. */
  private static MethodHandle inTurn(MethodHandle[] perField) {
    MethodHandle all = perField[perField.length - 1];
    for (int i = perField.length - 2; i >= 0; i--) {
      all = MethodHandles.foldArguments(all, perField[i]);
    }
    return all.asType(all.type().changeParameterType(1, Object.class));
  }

  private @Nullable Object[] values(Object record) {
    Object[] values = new Object[fields.length];
    try {
      copier.invokeExact(values, record);
    } catch (Throwable e) {
      throw ExceptionUtils.asRuntimeException(e);
    }
    return values;
  }

  private static MethodHandle reader(MethodHandle create, RecordField[] fields)
      throws ReflectiveOperationException {
    MethodHandle[] readers = new MethodHandle[fields.length];
    for (int i = 0; i < fields.length; i++) {
      readers[i] = fields[i].reader();
    }
    // Filters run from left to right, which is the order that the fields were written in.
    return MethodHandles.permuteArguments(
        MethodHandles.filterArguments(
            create.asType(create.type().changeReturnType(Object.class)), 0, readers),
        MethodType.methodType(Object.class, ByteReader.class),
        new int[fields.length]);
  }

  @SuppressWarnings("unchecked") // KNOWN maps each class to its own type.
  public static <T> RecordType<T> of(Class<T> type) {
    return (RecordType<T>) KNOWN.get(type);
  }

  public List<RecordField> fields() {
    return List.of(fields);
  }

  /** The fields, with each nested record replaced by its own. */
  public List<RecordField> leaves() {
    return leaves;
  }

  /** A value for each of the {@link #leaves}; all are null if the record is. */
  public @Nullable Object[] leafValues(@Nullable Object record) {
    if (record == null) {
      return new Object[leaves.size()];
    }
    @Nullable Object[] own = values(record);
    if (isFlat) {
      return own;
    }
    @Nullable Object[] all = new Object[leaves.size()];
    int next = 0;
    for (int i = 0; i < own.length; i++) {
      RecordType<?> nested = fields[i].nested();
      if (nested == null) {
        all[next++] = own[i];
      } else {
        System.arraycopy(nested.leafValues(own[i]), 0, all, next, nested.leaves.size());
        next += nested.leaves.size();
      }
    }
    return all;
  }

  @Override
  public RecordCoder<T> coder() {
    return coder;
  }

  @Override
  public void write(T value, ByteWriter out) {
    writeFields(value, out);
  }

  void writeFields(Object record, ByteWriter out) {
    try {
      writer.invokeExact(out, record);
    } catch (Throwable e) {
      throw ExceptionUtils.asRuntimeException(e);
    }
  }

  @Override
  public T read(ByteReader in) {
    try {
      return type.cast((Object) reader.invokeExact(in));
    } catch (Throwable e) {
      throw ExceptionUtils.asRuntimeException(e);
    }
  }

  public Schema schema() {
    return coder.getSchema();
  }

  @Override
  public Row toRow(Object record) {
    @Nullable Object[] row = values(record);
    for (int i = 0; i < row.length; i++) {
      row[i] = fields[i].toRowValue(row[i]);
    }
    return Row.withSchema(schema()).attachValues(Arrays.asList(row));
  }

  @Override
  public T fromRow(Row row) {
    @Nullable Object[] values = new Object[fields.length];
    for (int i = 0; i < values.length; i++) {
      values[i] = fields[i].valueIn(row, type);
    }
    return create(values);
  }

  /** Calls the record's constructor with one value per field. */
  public T create(@Nullable Object[] values) {
    try {
      return type.cast((Object) constructor.invokeExact(values));
    } catch (Throwable e) {
      throw ExceptionUtils.asRuntimeException(e);
    }
  }

  /** Method handles cannot be serialised, so only the class travels. */
  private Object writeReplace() {
    return new Reference(type);
  }

  private record Reference(Class<?> type) implements Serializable {
    private Object readResolve() {
      return RecordType.of(type);
    }
  }
}
