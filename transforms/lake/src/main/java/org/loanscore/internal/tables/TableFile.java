package org.loanscore.internal.tables;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.time.Instant;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.commons.io.IOUtils;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.RecordField;
import org.loanscore.internal.codec.RecordType;
import org.loanscore.internal.read.parquet.ParquetTable;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.totals.Subtotal;

/** One file of a table, being written. Its name is unique, so that no retry can overwrite it. */
public final class TableFile {
  private static final Pattern NAME =
      Pattern.compile("part-[0-9a-f]{16}\\.loanscore\\.(csv|parquet)");

  /** Encoding one column of many rows is about twice as fast as one row of many columns. */
  private static final int BATCH_ROWS = 128;

  private final String path;
  private final ResourceId file;
  private final FileFormat format;
  private final RecordType<?> rowType;
  private final List<Column> columns;
  private final Instant ingestDate;

  /** A row holds its record's leaves, then the ingest date, then the extras. */
  private final int[] places;

  private final int ingestDatePlace;
  private final Map<String, Integer> extraColumns = new HashMap<>();
  private final int extrasLeaf;
  private final @Nullable Object[][] batch = new Object[BATCH_ROWS][];
  private final OutputStream out;
  private final RowWriter writer;
  private int rowsInBatch;
  private long rows;

  public TableFile(ResourceId root, Table<?> table, FileFormat format, Instant ingestDate)
      throws IOException {
    this(new Destination(root, Set.of(), ingestDate), table, format);
  }

  TableFile(Destination destination, Table<?> table, FileFormat format) throws IOException {
    this.path = newPath(table, format);
    this.file = Storage.file(destination.root(), path);
    this.format = format;
    this.columns = table.columns(destination.extras());
    this.rowType = RecordType.of(table.rowType());
    this.ingestDate = destination.ingestDate();
    this.extrasLeaf =
        rowType.leaves().stream().map(RecordField::kind).toList().indexOf(RecordField.Kind.MAP);
    this.ingestDatePlace = rowType.leaves().size();
    this.places =
        columns.stream()
            .mapToInt(each -> each.leaf() < 0 ? ingestDatePlace : each.leaf())
            .toArray();
    for (int column = table.columns().size(); column < columns.size(); column++) {
      extraColumns.put(columns.get(column).name(), column);
      places[column] += extraColumns.size();
    }
    this.out = Storage.create(file);
    this.writer =
        format == FileFormat.CSV
            ? new CsvRowWriter(out, columns)
            : new ParquetRowWriter(out, columns);
  }

  /** A path in the table's folder that no file has had. */
  public static String newPath(Table<?> table, FileFormat format) {
    UUID random = UUID.randomUUID();
    String unique =
        HexFormat.of()
            .toHexDigits(random.getMostSignificantBits() ^ random.getLeastSignificantBits());
    return "%s/part-%s.loanscore.%s".formatted(table.folder(format), unique, format.extension());
  }

  /** Whether a file of this name was written by this class, and so may be replaced. */
  public static boolean isOurs(String fileName) {
    return NAME.matcher(fileName).matches();
  }

  public void write(Object row) throws IOException {
    @Nullable Object[] values = rowType.leafValues(row, 1 + extraColumns.size());
    values[ingestDatePlace] = ingestDate;
    if (!extraColumns.isEmpty()) {
      ((Map<?, ?>) requireNonNull(values[extrasLeaf]))
          .forEach(
              (name, text) -> {
                Integer column = extraColumns.get(name);
                if (column != null && text != null) {
                  values[places[column]] = columns.get(column).parse(text.toString());
                }
              });
    }
    batch[rowsInBatch] = values;
    rows++;
    if (++rowsInBatch == BATCH_ROWS) {
      writer.write(batch, rowsInBatch, places);
      rowsInBatch = 0;
    }
  }

  /** Closes the file, reads it back, and returns a receipt if it holds every row it was given. */
  public Subtotal finish() throws IOException {
    writer.write(batch, rowsInBatch, places);
    writer.close();
    long found = rowsInFile();
    if (found != rows) {
      throw new IOException("%s holds %d rows, but %d were written".formatted(file, found, rows));
    }
    return new Subtotal(WriteTables.WRITTEN, path, rows);
  }

  /** Lets go of a file whose bundle failed. Without a receipt it is never published. */
  void abandon() {
    IOUtils.closeQuietly(out);
  }

  private long rowsInFile() throws IOException {
    if (format == FileFormat.PARQUET) {
      try (ParquetTable table = ParquetTable.open(file)) {
        return table.rows();
      }
    }
    try (InputStream in = Channels.newInputStream(FileSystems.open(file))) {
      return CsvRowWriter.countRows(in);
    }
  }
}
