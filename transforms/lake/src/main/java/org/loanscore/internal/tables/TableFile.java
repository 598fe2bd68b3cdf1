package org.loanscore.internal.tables;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.time.Instant;
import java.util.Arrays;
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
  private final int[] leaves;
  private final List<Column> columns;
  private final Map<String, Integer> extraColumns = new HashMap<>();
  private final int extrasLeaf;
  private final @Nullable Object[][] batch;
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
    for (int column = table.columns().size(); column < columns.size(); column++) {
      extraColumns.put(columns.get(column).name(), column);
    }
    this.extrasLeaf =
        rowType.leaves().stream().map(RecordField::kind).toList().indexOf(RecordField.Kind.MAP);
    this.leaves = columns.stream().mapToInt(Column::leaf).filter(leaf -> leaf >= 0).toArray();
    this.batch = new Object[columns.size()][BATCH_ROWS];
    if (table.hasIngestDate()) {
      Arrays.fill(batch[leaves.length], destination.ingestDate());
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
    @Nullable Object[] values = rowType.leafValues(row);
    for (int i = 0; i < leaves.length; i++) {
      batch[i][rowsInBatch] = values[leaves[i]];
    }
    if (!extraColumns.isEmpty()) {
      addExtras((Map<?, ?>) requireNonNull(values[extrasLeaf]));
    }
    rows++;
    if (++rowsInBatch == BATCH_ROWS) {
      writer.write(batch, rowsInBatch);
      rowsInBatch = 0;
    }
  }

  /** In one pass, as looking up each name would read a packed map again. */
  private void addExtras(Map<?, ?> extras) {
    for (int column = batch.length - extraColumns.size(); column < batch.length; column++) {
      batch[column][rowsInBatch] = null;
    }
    extras.forEach(
        (name, text) -> {
          Integer column = extraColumns.get(name);
          if (column != null && text != null) {
            batch[column][rowsInBatch] = columns.get(column).parse(text.toString());
          }
        });
  }

  /** Closes the file, reads it back, and returns a receipt if it holds every row it was given. */
  public Subtotal finish() throws IOException {
    writer.write(batch, rowsInBatch);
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
