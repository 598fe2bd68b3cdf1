package org.loanscore.internal.tables;

import java.io.Serializable;
import java.time.Instant;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.beam.sdk.io.fs.ResourceId;

/**
 * Where a run writes its tables, and which.
 *
 * @param folders those to write, such as {@code raw/loans_csv}
 */
public record Destination(
    ResourceId root, Set<String> folders, Instant ingestDate, List<Column> extras)
    implements Serializable {
  public Destination(ResourceId root, Set<String> folders, Instant ingestDate) {
    this(root, folders, ingestDate, List.of());
  }

  public List<FileFormat> formats(Table<?> table) {
    return Stream.of(FileFormat.values()).filter(f -> folders.contains(table.folder(f))).toList();
  }
}
