package org.loanscore.internal.deltalog;

import static org.loanscore.internal.deltalog.PublishedTable.MARK;

import io.delta.kernel.Snapshot;
import io.delta.kernel.internal.TableConfig;
import io.delta.kernel.internal.actions.Format;
import io.delta.kernel.internal.actions.Metadata;
import io.delta.kernel.internal.util.VectorUtils;
import io.delta.kernel.types.BooleanType;
import io.delta.kernel.types.DataType;
import io.delta.kernel.types.DateType;
import io.delta.kernel.types.DecimalType;
import io.delta.kernel.types.FieldMetadata;
import io.delta.kernel.types.IntegerType;
import io.delta.kernel.types.LongType;
import io.delta.kernel.types.StringType;
import io.delta.kernel.types.StructField;
import io.delta.kernel.types.StructType;
import io.delta.kernel.types.TimestampType;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.tables.Column;
import org.loanscore.internal.tables.ColumnType;
import org.loanscore.internal.tables.Table;
import org.loanscore.options.UnusableInputException;

/** A table's columns, comments and properties, as its log holds them. */
final class LogMetadata {
  static final String FORMAT_VERSION = "1";

  /** The properties that {@code --retentionDays} sets. */
  static final List<String> RETENTIONS =
      List.of(TableConfig.TOMBSTONE_RETENTION.getKey(), TableConfig.LOG_RETENTION.getKey());

  private LogMetadata() {}

  static boolean isOurs(Snapshot snapshot) {
    return snapshot.getTableProperties().containsKey(MARK);
  }

  static Metadata create(Table<?> table) {
    StructType schema = new StructType(table.columns().stream().map(LogMetadata::field).toList());
    return new Metadata(
        UUID.randomUUID().toString(),
        /* name= */ Optional.empty(),
        Optional.of(table.description()),
        new Format(),
        schema.toJson(),
        schema,
        VectorUtils.buildArrayValue(partitionColumns(table), StringType.STRING),
        Optional.of(System.currentTimeMillis()),
        VectorUtils.stringStringMapValue(Map.of(MARK, FORMAT_VERSION)));
  }

  /** Appends the columns that it lacks, and sets the retention. What users have added stays. */
  static Metadata update(
      Metadata before, Table<?> table, List<Column> extras, @Nullable Integer retentionDays) {
    StructType schema = before.getSchema();
    for (Column column : table.columns(extras)) {
      StructField known =
          schema.fields().stream()
              .filter(field -> field.getName().equalsIgnoreCase(column.name()))
              .findFirst()
              .orElse(null);
      if (known == null) {
        schema = schema.add(field(column));
      } else if (!known.getDataType().equals(typeOf(column.type()))) {
        throw new UnusableInputException(
            "The Delta table %s has the column %s as %s, and cannot take it as %s. Keep its type in the mapping, or give it another name."
                .formatted(table.id(), column.name(), known.getDataType(), column.type().sql()));
      }
    }
    Map<String, String> properties = new HashMap<>();
    if (retentionDays != null) {
      String interval = "interval " + retentionDays + " days";
      properties.put(TableConfig.TOMBSTONE_RETENTION.getKey(), interval);
      // Time travel needs the log as well as the files.
      if (TableConfig.LOG_RETENTION.fromMetadata(before) < TimeUnit.DAYS.toMillis(retentionDays)) {
        properties.put(TableConfig.LOG_RETENTION.getKey(), interval);
      }
    }
    return before.withNewSchema(schema).withMergedConfiguration(properties);
  }

  static List<String> partitionColumns(Table<?> table) {
    return table.partitionColumn().isEmpty() ? List.of() : List.of(table.partitionColumn());
  }

  private static StructField field(Column column) {
    return new StructField(
        column.name(),
        typeOf(column.type()),
        /* nullable= */ true,
        FieldMetadata.builder().putString("comment", column.description()).build());
  }

  static DataType typeOf(ColumnType type) {
    return switch (type) {
      case TEXT, NUMBER_AS_READ, MONTH_AS_READ -> StringType.STRING;
      case INT -> IntegerType.INTEGER;
      case LONG -> LongType.LONG;
      case BOOLEAN -> BooleanType.BOOLEAN;
      case MONEY, POINTS, PROBABILITY, NUMBER -> new DecimalType(type.precision(), type.scale());
      case DATE -> DateType.DATE;
      case TIMESTAMP -> TimestampType.TIMESTAMP;
    };
  }
}
