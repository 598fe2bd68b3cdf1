package org.loanscore.internal.deltalog;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.parquet.schema.Type;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.read.parquet.ParquetTable;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.Column;
import org.loanscore.internal.tables.ColumnType;
import org.loanscore.internal.tables.Table;
import org.loanscore.internal.tables.Tables;

/** Finds a lender's own columns in a table's files, which may be an earlier run's. */
final class FileColumns {
  private FileColumns() {}

  /** The files of one partition were written together, so its first speaks for all. */
  static List<Column> extrasIn(Table<?> table, ResourceId folder, List<String> paths)
      throws IOException {
    Set<String> known = new HashSet<>(table.columns().stream().map(Column::name).toList());
    Set<String> partitions = new HashSet<>();
    List<Column> extras = new ArrayList<>();
    for (String path : Tables.WITH_EXTRAS.contains(table) ? paths : List.<String>of()) {
      if (partitions.add(path.substring(0, path.lastIndexOf('/') + 1))) {
        try (ParquetTable file = ParquetTable.open(Storage.file(folder, path))) {
          for (Type field : file.fields()) {
            ColumnType type = typeOf(field.asPrimitiveType());
            if (type != null && known.add(field.getName())) {
              extras.add(Column.extra(field.getName(), type));
            }
          }
        }
      }
    }
    return extras;
  }

  /** Null for a type that no extra has, in a column that another program added. */
  private static @Nullable ColumnType typeOf(PrimitiveType field) {
    LogicalTypeAnnotation logical = field.getLogicalTypeAnnotation();
    ColumnType number = ColumnType.NUMBER;
    return switch (field.getPrimitiveTypeName()) {
      case BOOLEAN -> ColumnType.BOOLEAN;
      case BINARY -> LogicalTypeAnnotation.stringType().equals(logical) ? ColumnType.TEXT : null;
      case INT32 -> LogicalTypeAnnotation.dateType().equals(logical) ? ColumnType.DATE : null;
      case INT64 ->
          logical == null
              ? ColumnType.LONG
              : logical.equals(
                      LogicalTypeAnnotation.decimalType(number.scale(), number.precision()))
                  ? number
                  : null;
      default -> null;
    };
  }
}
