package org.loanscore.read;

import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.io.Read;
import org.apache.beam.sdk.transforms.Filter;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.Values;
import org.apache.beam.sdk.transforms.WithKeys;
import org.apache.beam.sdk.transforms.display.DisplayData;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.apache.beam.sdk.values.PCollectionTuple;
import org.apache.beam.sdk.values.TupleTagList;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.RecordCoder;
import org.loanscore.internal.mapping.MappingRules;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.internal.read.detect.TableSet;
import org.loanscore.internal.read.rows.ColumnRequest;
import org.loanscore.internal.read.rows.Line;
import org.loanscore.internal.read.source.FileView;
import org.loanscore.internal.read.source.LoanSource;
import org.loanscore.internal.read.source.Part;
import org.loanscore.internal.read.tables.JoinTables;
import org.loanscore.internal.rules.RowRule;
import org.loanscore.internal.steps.SeveralOutputs;
import org.loanscore.internal.steps.SideOutput;
import org.loanscore.internal.totals.Subtotal;
import org.loanscore.options.InputOptions;
import org.loanscore.options.Mapping;
import org.loanscore.options.ReadSettings;
import org.loanscore.options.Rules;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.BadRecord;
import org.loanscore.records.LoanRow;
import org.loanscore.records.Outcome;
import org.loanscore.records.SourceColumn;

/**
 * Reads Lending Club loan files into {@link LoanRow}s: CSV in any common dialect and encoding,
 * JSON, Excel workbooks, Parquet and Delta tables, in folders and archives too. Large plain files
 * are read in parallel. The notebooks' four raw tables are joined into one row for each loan, which
 * keeps its member id.
 *
 * <p>Files are inspected while the pipeline is built, and one that cannot be used throws {@link
 * UnusableInputException} then. A row that cannot be read becomes a {@link BadRecord} with the
 * reason {@link Outcome#UNREADABLE}, and never a silent null.
 *
 * <pre>{@code
 * PCollection<LoanRow> rows = pipeline.apply(ReadLoanFiles.from("loans-*.csv.gz")).rows();
 * }</pre>
 */
public final class ReadLoanFiles extends PTransform<PBegin, ReadLoanFiles.Result> {
  /** Past this size, sharing out the rows of a file that one worker must read pays for itself. */
  private static final long SPREAD_BYTES = 256 << 20;

  private static final int ROWS_PER_SHARE = 100;

  private final List<String> inputs;
  private final ReadSettings settings;
  private final ColumnRequest wanted;
  private final Rules rules;
  private final @Nullable String corrections;
  private transient @Nullable Inspection inspection;

  private ReadLoanFiles(
      List<String> inputs,
      ReadSettings settings,
      ColumnRequest wanted,
      Rules rules,
      @Nullable String corrections) {
    this.rules = rules;
    this.corrections = corrections;
    this.inputs = inputs;
    this.settings = settings;
    this.wanted = wanted;
  }

  /** Reads a file, the files in a folder, or those that a glob matches. */
  public static ReadLoanFiles from(String input) {
    return from(List.of(input));
  }

  /** Reads several; a file that is matched twice is read once. */
  public static ReadLoanFiles from(List<String> inputs) {
    if (inputs.isEmpty()) {
      throw new UnusableInputException("There is no input. Name a file, a folder or a glob.");
    }
    return new ReadLoanFiles(
        List.copyOf(inputs), ReadSettings.DETECT, ColumnRequest.SCORING, Rules.NONE, null);
  }

  /**
   * Reads as a job's options say: with their corrections, and the columns that their rules test.
   */
  @Internal
  public static ReadLoanFiles of(InputOptions options) {
    Rules rules = options.getRules() == null ? Rules.NONE : Rules.load(options.getRules());
    ReadLoanFiles files =
        new ReadLoanFiles(
            from(options.getInput()).inputs,
            ReadSettings.from(options),
            ColumnRequest.SCORING,
            rules,
            options.getCorrections());
    var unused = files.boundRules();
    return files;
  }

  /** The rules that its rows are meant for. It does not apply them. */
  @Internal
  public Rules rules() {
    return rules;
  }

  /** The same, ready to apply. */
  @Internal
  public List<RowRule> boundRules() {
    return RowRule.of(rules, settings.mapping());
  }

  /** What its mapping says, which may be nothing. */
  @Internal
  public MappingRules mapping() {
    Mapping mapping = settings.mapping();
    return mapping == null ? MappingRules.NONE : mapping.rules();
  }

  private ReadLoanFiles with(ColumnRequest other) {
    return new ReadLoanFiles(inputs, settings, other, rules, corrections);
  }

  /** Overrides what would be detected, or states a mapping. */
  public ReadLoanFiles withSettings(ReadSettings overrides) {
    return new ReadLoanFiles(inputs, overrides, wanted, rules, corrections);
  }

  /**
   * Reads these columns instead of the score job's. A file that lacks a required one is refused.
   */
  public ReadLoanFiles withColumns(Set<SourceColumn> required, Set<SourceColumn> optional) {
    return with(wanted.of(required, optional));
  }

  /** Also counts the missing cells of every column of the files, read or not. */
  @Internal
  public ReadLoanFiles withColumnProfile() {
    return with(wanted.withProfile());
  }

  /** An unreadable cell of these columns is missing, and never spoils its row or its file. */
  @Internal
  public ReadLoanFiles withLenientColumns(Set<SourceColumn> columns) {
    return with(wanted.withLenient(columns));
  }

  /** Inspects the files now, once, rather than when the transform is applied. */
  @Internal
  public Inspection inspect() {
    if (inspection == null) {
      inspection =
          new Inspection(
              inputs,
              corrections,
              settings,
              wanted.checking(RowRule.columnsOf(rules.stated().stream())));
    }
    return inspection;
  }

  /** The source of all the files' lines. */
  LoanSource source() {
    return new LoanSource(FileView.parts(List.of(inspect().files())));
  }

  @Override
  public Result expand(PBegin begin) {
    return fromLines(begin.apply(Read.from(source())));
  }

  /** Gives each of these reads what it would give alone, from one pass over each file. */
  @Internal
  public static List<Result> applyTogether(Pipeline pipeline, List<ReadLoanFiles> reads) {
    if (reads.size() == 1) {
      return List.of(pipeline.apply(reads.get(0)));
    }
    List<Part> parts = FileView.parts(reads.stream().map(read -> read.inspect().files()).toList());
    PCollection<Line> lines = pipeline.apply("ReadLines", Read.from(new LoanSource(parts)));
    return IntStream.range(0, reads.size())
        .mapToObj(view -> lines.apply("View" + view, new OneView(reads.get(view), view)))
        .toList();
  }

  private static final class OneView extends PTransform<PCollection<Line>, Result> {
    private final transient ReadLoanFiles read;
    private final int view;

    OneView(ReadLoanFiles read, int view) {
      this.read = read;
      this.view = view;
    }

    @Override
    public Result expand(PCollection<Line> lines) {
      int wanted = view;
      return read.fromLines(lines.apply(Filter.by(line -> line.view() == wanted)));
    }
  }

  private Result fromLines(PCollection<Line> lines) {
    return inspect()
        .tableSet()
        .map(tables -> withTables(lines, tables))
        .orElseGet(() -> sorted(lines));
  }

  private Result withTables(PCollection<Line> lines, TableSet tables) {
    PCollectionTuple joined =
        lines
            .apply("OfTables", Filter.by(line -> tables.domains().containsKey(line.file())))
            .apply(new JoinTables(tables));
    PCollection<Line> whole =
        lines.apply("OfWholeLoans", Filter.by(line -> !tables.domains().containsKey(line.file())));
    Result read = sorted(all("AllLines", List.of(joined.get(JoinTables.LINES), whole)));
    return new Result(
        read.rows,
        all(
            "AllBadRecords",
            List.of(read.badRecords, joined.get(JoinTables.BAD), joined.get(JoinTables.AMBIGUOUS))),
        all("AllCounts", List.of(read.counts, joined.get(JoinTables.COUNTS))));
  }

  private static <T> PCollection<T> all(String name, List<PCollection<T>> parts) {
    return PCollectionList.of(parts).apply(name, Flatten.pCollections());
  }

  private Result sorted(PCollection<Line> lines) {
    PCollectionTuple outputs =
        lines.apply(
            ParDo.of(new SortLinesFn(inspect().corrections()))
                .withOutputTags(
                    SortLinesFn.ROWS, TupleTagList.of(SortLinesFn.BAD).and(SortLinesFn.COUNTS)));
    PCollection<LoanRow> rows = outputs.get(SortLinesFn.ROWS).setCoder(LoanRow.coder());
    boolean readByOneWorker =
        inspect().files().stream()
            .filter(file -> file.domain() == null)
            .anyMatch(file -> !file.isSplittable() && file.estimatedBytes() > SPREAD_BYTES);
    return new Result(
        readByOneWorker ? spread(rows) : rows,
        SideOutput.of(outputs, SortLinesFn.BAD, RecordCoder.of(BadRecord.class)),
        SideOutput.of(outputs, SortLinesFn.COUNTS, RecordCoder.of(Subtotal.class)));
  }

  /** Keyed by position, not at random, so that a retried task sends each row to the same place. */
  static PCollection<LoanRow> spread(PCollection<LoanRow> rows) {
    return rows.apply(
            WithKeys.of((LoanRow row) -> row.origin().position() / ROWS_PER_SHARE)
                .withKeyType(TypeDescriptors.longs()))
        .apply("Spread", GroupByKey.create())
        .apply(Values.create())
        .apply(Flatten.iterables())
        .setCoder(rows.getCoder());
  }

  @Override
  public void populateDisplayData(DisplayData.Builder builder) {
    // The inputs as they were given might hold a URL's signature.
    builder
        .add(DisplayData.item("input", inspect().toString()))
        .addIfNotDefault(
            DisplayData.item("settings", settings.toString()), ReadSettings.DETECT.toString());
  }

  /** The rows that could be read, and the problems of those that could not. */
  public static final class Result extends SeveralOutputs {
    private final PCollection<LoanRow> rows;
    private final PCollection<BadRecord> badRecords;
    private final PCollection<Subtotal> counts;

    private Result(
        PCollection<LoanRow> rows,
        PCollection<BadRecord> badRecords,
        PCollection<Subtotal> counts) {
      super(rows, badRecords, counts);

      this.rows = rows;
      this.badRecords = badRecords;
      this.counts = counts;
    }

    public PCollection<LoanRow> rows() {
      return rows;
    }

    /** One record per problem, so a row may have several. */
    public PCollection<BadRecord> badRecords() {
      return badRecords;
    }

    /** Partial counts, under the keys that {@link Inspection} names. */
    @Internal
    public PCollection<Subtotal> counts() {
      return counts;
    }
  }
}
