package org.loanscore.history;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Iterator;
import java.util.List;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.DoFn.OutputReceiver;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.Reshuffle;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollection;
import org.loanscore.internal.deltalog.PublishedTable.DataFile;
import org.loanscore.internal.read.parquet.ParquetTable;
import org.loanscore.internal.storage.Storage;

/** Reads some columns of loan_history's files, each file under a number of the caller's. */
public final class MonthRows<T> extends PTransform<PBegin, PCollection<KV<String, T>>> {
  /** A month's files are about a tenth of what its rows take in a shuffle. */
  private static final int BYTES_PER_STORED_BYTE = 10;

  /** Makes a value of a row's cells, which are text, and empty where null. */
  public interface Reader<T> extends Serializable {
    T read(int month, List<String> cells);
  }

  private final List<KV<Integer, String>> files = new ArrayList<>();
  private final List<String> columns;
  private final Coder<T> coder;
  private final Reader<T> reader;

  /** Gives each row under its loan id. A month's number is its place in the list. */
  public MonthRows(
      List<List<DataFile>> months, List<String> columns, Coder<T> coder, Reader<T> reader) {
    for (int month = 0; month < months.size(); month++) {
      for (DataFile file : months.get(month)) {
        files.add(KV.of(month, file.id().toString()));
      }
    }
    this.columns = columns;
    this.coder = coder;
    this.reader = reader;
  }

  /** About how large the rows would be as plain CSV, which is how an engine is sized. */
  public static long estimatedBytes(Collection<List<DataFile>> months) {
    return BYTES_PER_STORED_BYTE
        * months.stream().flatMap(List::stream).mapToLong(DataFile::bytes).sum();
  }

  @Override
  public PCollection<KV<String, T>> expand(PBegin begin) {
    return begin
        .apply("Files", Create.of(files))
        .apply("SpreadFiles", Reshuffle.viaRandomKey())
        .apply("ReadMonths", ParDo.of(new ReadFn<>(columns, reader)))
        .setCoder(KvCoder.of(StringUtf8Coder.of(), coder));
  }

  private static final class ReadFn<T> extends DoFn<KV<Integer, String>, KV<String, T>> {
    private static final String ID = "loan_id";

    private final List<String> columns;
    private final Reader<T> reader;

    ReadFn(List<String> columns, Reader<T> reader) {
      this.columns = columns;
      this.reader = reader;
    }

    @ProcessElement
    public void process(@Element KV<Integer, String> file, OutputReceiver<KV<String, T>> out)
        throws IOException {
      try (ParquetTable table = ParquetTable.open(Storage.resolve(file.getValue(), false))) {
        int id = table.columns().indexOf(ID);
        int[] at = columns.stream().mapToInt(table.columns()::indexOf).toArray();
        for (int group = 0; group < table.rowGroups(); group++) {
          Iterator<List<String>> rows =
              table.read(group, name -> name.equals(ID) || columns.contains(name));
          while (rows.hasNext()) {
            List<String> row = rows.next();
            List<String> cells = new ArrayList<>(at.length);
            for (int cell : at) {
              // An earlier release's month lacks the later columns.
              cells.add(cell < 0 ? "" : row.get(cell));
            }
            out.output(KV.of(row.get(id), reader.read(file.getKey(), cells)));
          }
        }
      }
    }
  }
}
