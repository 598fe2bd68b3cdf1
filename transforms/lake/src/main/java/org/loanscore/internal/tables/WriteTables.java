package org.loanscore.internal.tables;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.apache.beam.sdk.transforms.windowing.BoundedWindow;
import org.apache.beam.sdk.transforms.windowing.GlobalWindow;
import org.apache.beam.sdk.values.PCollection;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.Codec;
import org.loanscore.internal.totals.Subtotal;
import org.loanscore.internal.totals.Totals;

/**
 * Writes any number of tables in one pass over a PCollection, one file per table and bundle, and
 * returns a receipt for each file: a {@link Subtotal} of its rows under {@link #WRITTEN}.
 *
 * <p>It stands in for FileIO, which on SparkRunner either shuffles every row or lets shards
 * overwrite each other, and adds several jobs per table. A failed or repeated attempt leaves a file
 * whose receipt never arrives, so write to a staging folder and publish only files with receipts.
 */
public final class WriteTables<T> extends PTransform<PCollection<T>, PCollection<Subtotal>> {
  /** The measure of a receipt; its key is the file's path under the destination. */
  public static final String WRITTEN = "written";

  /** A table's row for an element, or null if it has none. */
  public interface RowOf<T, R> extends Serializable {
    @Nullable R apply(T element);
  }

  /** With a partition function, the table is a partitioned one. */
  record Target<T>(
      Table<?> table,
      FileFormat format,
      RowOf<T, ?> row,
      @Nullable SerializableFunction<T, ?> partition)
      implements Serializable {}

  record Measure<T>(String what, SerializableFunction<T, String> key) implements Serializable {}

  private final Destination destination;
  private final List<Target<T>> targets;
  private final List<Measure<T>> measures;

  private WriteTables(Destination destination, List<Target<T>> targets, List<Measure<T>> measures) {
    this.destination = destination;
    this.targets = targets;
    this.measures = measures;
  }

  public static <T> WriteTables<T> to(Destination destination) {
    return new WriteTables<>(destination, List.of(), List.of());
  }

  /** Writes the elements themselves as a table. */
  public static <T extends Record> WriteTables<T> to(Destination destination, Table<T> table) {
    return WriteTables.<T>to(destination).with(table, row -> row);
  }

  /** Also writes this table, in the formats that the destination asks for. */
  public <R extends Record> WriteTables<T> with(Table<R> table, RowOf<T, R> row) {
    List<Target<T>> more = new ArrayList<>(targets);
    destination.formats(table).forEach(format -> more.add(new Target<>(table, format, row, null)));
    return new WriteTables<>(destination, more, measures);
  }

  /**
   * Also writes a partitioned table as Parquet. A new file starts whenever the partition changes,
   * so the elements of each should come together.
   */
  public <R extends Record> WriteTables<T> withPartitions(
      Table<R> table, RowOf<T, R> row, SerializableFunction<T, ?> partition) {
    List<Target<T>> more = new ArrayList<>(targets);
    more.add(new Target<>(table, FileFormat.PARQUET, row, partition));
    return new WriteTables<>(destination, more, measures);
  }

  /** Also counts the elements by a key, in the same pass. */
  public WriteTables<T> counting(String what, SerializableFunction<T, String> key) {
    List<Measure<T>> more = new ArrayList<>(measures);
    more.add(new Measure<>(what, key));
    return new WriteTables<>(destination, targets, more);
  }

  /** Whether there is nothing to write or count, so that the pass can be skipped. */
  public boolean isIdle() {
    return targets.isEmpty() && measures.isEmpty();
  }

  @Override
  public PCollection<Subtotal> expand(PCollection<T> elements) {
    return elements
        .apply(ParDo.of(new WriteFn<>(destination, targets, measures)))
        .setCoder(Codec.of(Subtotal.class).coder());
  }

  static final class WriteFn<T> extends DoFn<T, Subtotal> {
    private final Destination destination;
    private final List<Target<T>> targets;
    private final List<Measure<T>> measures;
    private final Totals counter = new Totals();
    private transient @Nullable TableFile[] files = new TableFile[0];
    private transient @Nullable Object[] partitions = new Object[0];

    WriteFn(Destination destination, List<Target<T>> targets, List<Measure<T>> measures) {
      this.destination = destination;
      this.targets = targets;
      this.measures = measures;
    }

    @StartBundle
    public void start() {
      files = new TableFile[targets.size()];
      partitions = new Object[targets.size()];
    }

    @ProcessElement
    public void process(@Element T element) throws IOException {
      for (int i = 0; i < targets.size(); i++) {
        Target<T> target = targets.get(i);
        Object row = target.row().apply(element);
        if (row == null) {
          continue;
        }
        TableFile file = files[i];
        Object partition = target.partition() == null ? null : target.partition().apply(element);
        if (file == null || !Objects.equals(partition, partitions[i])) {
          if (file != null) {
            counter.add(file.finish());
          }
          file =
              new TableFile(
                  destination,
                  partition == null ? target.table() : target.table().partitionOf(partition),
                  target.format());
          partitions[i] = partition;
          files[i] = file;
        }
        file.write(row);
      }
      for (Measure<T> measure : measures) {
        counter.add(measure.what(), measure.key().apply(element), 1);
      }
    }

    @FinishBundle
    public void finish(FinishBundleContext context) throws IOException {
      for (int i = 0; i < files.length; i++) {
        TableFile file = files[i];
        if (file != null) {
          counter.add(file.finish());
          files[i] = null;
        }
      }
      for (Subtotal count : counter.take()) {
        context.output(count, BoundedWindow.TIMESTAMP_MIN_VALUE, GlobalWindow.INSTANCE);
      }
    }

    @Teardown
    public void abandon() {
      Stream.ofNullable(files)
          .flatMap(Arrays::stream)
          .filter(Objects::nonNull)
          .forEach(TableFile::abandon);
    }
  }
}
