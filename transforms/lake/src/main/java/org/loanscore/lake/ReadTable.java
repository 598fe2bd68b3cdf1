package org.loanscore.lake;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import org.apache.beam.sdk.io.FileIO;
import org.apache.beam.sdk.io.fs.MatchResult.Metadata;
import org.apache.beam.sdk.io.fs.MetadataCoder;
import org.apache.beam.sdk.io.parquet.ParquetIO;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.DoFn.OutputReceiver;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.Reshuffle;
import org.apache.beam.sdk.transforms.display.DisplayData;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollection;
import org.loanscore.internal.codec.Codec;
import org.loanscore.internal.codec.RecordField;
import org.loanscore.internal.codec.RecordType;
import org.loanscore.internal.deltalog.PublishedTable;
import org.loanscore.internal.tables.Column;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.Table;
import org.loanscore.options.UnusableInputException;

/**
 * Reads a Parquet table of the lake as records, with Beam's {@link ParquetIO}. The table may come
 * from {@link WriteTable} or from a command of this or an earlier release, and a command may have
 * stored it as Delta.
 *
 * <pre>{@code
 * PCollection<JoinedLoan> loans = pipeline.apply(ReadTable.from("/data/lake", LakeTable.OBT));
 * }</pre>
 *
 * <p>The output is bounded, in the global window, and has the record's schema. Columns are matched
 * to components by name; other columns, and files that loanscore did not name, are ignored. Files
 * are listed when the pipeline runs. It fails if the table is missing or half written, or if a file
 * lacks a column or has it in another type.
 *
 * @param <T> the table's record
 */
public final class ReadTable<T extends Record> extends PTransform<PBegin, PCollection<T>> {
  private final String lakeFolder;
  private final LakeTable<T> table;

  private ReadTable(String lakeFolder, LakeTable<T> table) {
    this.lakeFolder = requireNonNull(lakeFolder, "lakeFolder");
    this.table = table;
  }

  /**
   * Reads one of the tables that {@link LakeTable} marks as readable.
   *
   * @param lakeFolder the folder above the zones, like the job's {@code --output}
   * @throws IllegalArgumentException if the table is CSV only, or lacks part of its record
   */
  public static <T extends Record> ReadTable<T> from(String lakeFolder, LakeTable<T> table) {
    Table<T> definition = table.definition();
    if (!definition.formats().contains(FileFormat.PARQUET)) {
      throw new IllegalArgumentException(
          "ReadTable reads Parquet, and %s is CSV only. Read it with a CSV reader."
              .formatted(table));
    }
    List<String> columns = definition.columns().stream().map(Column::name).toList();
    List<String> lacking =
        RecordType.of(definition.rowType()).leaves().stream()
            .filter(field -> field.kind() != RecordField.Kind.MAP)
            .map(RecordField::name)
            .filter(name -> !columns.contains(name))
            .toList();
    if (!lacking.isEmpty()) {
      throw new IllegalArgumentException(
          ("%s has no %s, so a %s cannot be made from it. Read LakeTable.OBT, which has one in each"
                  + " joined loan, or read the table's own columns with ParquetIO.")
              .formatted(table, String.join(", ", lacking), definition.rowType().getSimpleName()));
    }
    return new ReadTable<>(lakeFolder, table);
  }

  @Override
  public PCollection<T> expand(PBegin begin) {
    Table<T> definition = table.definition();
    ParquetRows<T> rows = new ParquetRows<>(definition);
    return begin
        .apply("Table", Create.of(table.toString()))
        .apply("ListFiles", ParDo.of(new ListFilesFn(StoredTable.in(lakeFolder, definition))))
        .setCoder(MetadataCoder.of())
        .apply("SpreadFiles", Reshuffle.viaRandomKey())
        .apply("CheckColumns", ParDo.of(new CheckColumnsFn(definition)))
        .setCoder(MetadataCoder.of())
        .apply("OpenFiles", FileIO.readMatches())
        .apply(
            "ReadRecords",
            ParquetIO.parseFilesGenericRecords(rows)
                .withConfiguration(rows.configuration())
                .withCoder(Codec.of(definition.rowType()).coder()));
  }

  @Override
  public void populateDisplayData(DisplayData.Builder builder) {
    builder
        .add(
            DisplayData.item("lakeFolder", StoredTable.withoutQuery(lakeFolder))
                .withLabel("Lake folder"))
        .add(DisplayData.item("table", table.toString()).withLabel("Table"));
  }

  /** FileIO.match would read a bracket or star in a local folder's name as a pattern. */
  static final class ListFilesFn extends DoFn<String, Metadata> {
    private final StoredTable stored;

    ListFilesFn(StoredTable stored) {
      this.stored = stored;
    }

    @ProcessElement
    public void process(OutputReceiver<Metadata> out) throws IOException {
      PublishedTable published = stored.published();
      List<PublishedTable.DataFile> files = published.files();
      if (stored.isHalfWritten()) {
        throw new UnusableInputException(
            ("Cannot read %s: a write is moving its files, or died doing so. Wait for it, or write"
                    + " the table again.")
                .formatted(stored));
      }
      if (files.isEmpty() && !published.isDelta()) {
        throw new UnusableInputException(
            ("Cannot read %s: %s has no part-*.loanscore.parquet file. Name the folder above the"
                    + " zones, and check that the table was written.")
                .formatted(stored, stored.folder(FileFormat.PARQUET)));
      }
      for (PublishedTable.DataFile file : files) {
        out.output(
            Metadata.builder()
                .setResourceId(file.id())
                .setSizeBytes(file.bytes())
                .setIsReadSeekEfficient(true)
                .build());
      }
    }
  }

  static final class CheckColumnsFn extends DoFn<Metadata, Metadata> {
    private final Table<?> table;

    CheckColumnsFn(Table<?> table) {
      this.table = table;
    }

    @ProcessElement
    public void process(@Element Metadata file, OutputReceiver<Metadata> out) {
      ColumnCheck.check(file.resourceId(), table);
      out.output(file);
    }
  }
}
