package org.loanscore.internal.read.detect;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOSupplier;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.internal.read.cells.Records;
import org.loanscore.internal.read.csv.CsvRecords;
import org.loanscore.internal.read.csv.Syntax;
import org.loanscore.internal.read.files.Bytes;
import org.loanscore.internal.read.files.Location;
import org.loanscore.internal.read.files.Refusals;
import org.loanscore.internal.read.files.Signature;
import org.loanscore.internal.read.json.JsonShape;
import org.loanscore.internal.read.rows.ColumnRequest;
import org.loanscore.internal.read.rows.Domain;
import org.loanscore.internal.read.rows.Layout;
import org.loanscore.internal.read.rows.Line;
import org.loanscore.internal.read.source.Format;
import org.loanscore.internal.read.source.Lines;
import org.loanscore.internal.read.source.LoanFile;
import org.loanscore.internal.read.source.Part;
import org.loanscore.internal.read.source.Partition;
import org.loanscore.internal.values.Dialect;
import org.loanscore.internal.values.Text;
import org.loanscore.options.ReadSettings;
import org.loanscore.options.ReadSettings.Delimiter;
import org.loanscore.options.ReadSettings.QuoteEscape;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.SourceColumn;

/** Works out from a table's head how it was saved, or refuses it. */
final class Sniffer {

  private static final int HEAD_BYTES = 2 << 20;
  private static final int SAMPLE_ROWS = 300;

  private final Location location;
  private final ReadSettings settings;
  private final ColumnRequest wanted;

  /** What was detected, what of it run.json shows, and what the user should know of it. */
  record Sniffed(LoanFile file, Map<String, Object> facts, List<String> warnings) {}

  Sniffer(Location location, ReadSettings settings, ColumnRequest wanted) {
    this.location = location;
    this.settings = settings;
    this.wanted = wanted;
  }

  Head typed(Format format, long estimatedBytes) throws IOException {
    IOSupplier<Records> opener = () -> format.open(location, wanted, Part.Bounds.WHOLE);
    Header header = header(opener);
    if (format instanceof Format.Xlsx) {
      header = header.orStated(opener, wanted, location, /* raggedRows= */ true);
    }
    if (!header.willDo(wanted)) {
      throw Refusals.noHeader(location, String.join(",", header.names()), Header.MAX_LINE);
    }
    return new Head(format, estimatedBytes, opener, header, true);
  }

  Head text(Signature packing, long estimatedBytes) throws IOException {
    String encoding = encoding(head(null, 1024));
    byte[] head = head(encoding, HEAD_BYTES);
    if (JsonShape.isJson(head)) {
      return typed(JsonTable.format(location, head, encoding, wanted), estimatedBytes);
    }
    Delimiter delimiter = requireNonNullElse(settings.delimiter(), Delimiter.COMMA);
    Header header = header(over(head, Syntax.of(delimiter)));
    for (Delimiter other : settings.delimiter() == null ? Delimiter.values() : new Delimiter[0]) {
      Header found = other == delimiter ? header : header(over(head, Syntax.of(other)));
      if (found.beats(header, wanted)) {
        header = found;
        delimiter = other;
      }
    }
    if (header.isToBeStated(wanted)) {
      delimiter = requireNonNullElse(settings.delimiter(), widest(head));
      header = header.orStated(over(head, Syntax.of(delimiter)), wanted, location, false);
    }
    String start = new String(head, 0, Math.min(head.length, 4096), UTF_8);
    if (!header.willDo(wanted) || start.stripLeading().startsWith("<!")) {
      throw noHeader(head, start, delimiter);
    }
    Syntax syntax = new Syntax(delimiter, QuoteEscape.DOUBLED, isSpaced(head, delimiter, header));
    syntax =
        syntax.with(
            settings.quoteEscape() == null ? escape(head, syntax, header) : settings.quoteEscape());
    Format format = new Format.Csv(packing, encoding, syntax);
    return new Head(format, estimatedBytes, over(head, syntax), header, head.length < HEAD_BYTES);
  }

  /** The delimiter that splits the first records into most cells. */
  private Delimiter widest(byte[] head) throws IOException {
    Map<Delimiter, Integer> widths = new EnumMap<>(Delimiter.class);
    for (Delimiter each : Delimiter.values()) {
      widths.put(each, Header.usualWidth(over(head, Syntax.of(each))));
    }
    return Collections.max(widths.entrySet(), Map.Entry.comparingByValue()).getKey();
  }

  /** Whether the header, and most cells of the first line under it, have a space in front. */
  private boolean isSpaced(byte[] head, Delimiter delimiter, Header header) throws IOException {
    if (!header.names().stream().skip(1).allMatch(name -> name.isEmpty() || name.startsWith(" "))) {
      return false;
    }
    try (Records records = csv(head, Syntax.of(delimiter))) {
      while (records.next()) {
        List<String> cells = records.texts().stream().filter(cell -> !cell.isEmpty()).toList();
        if (records.position() > header.position() && cells.size() > 2) {
          return 2 * cells.stream().filter(cell -> cell.startsWith(" ")).count() > cells.size();
        }
      }
      return false;
    }
  }

  private UnusableInputException noHeader(byte[] head, String start, Delimiter delimiter) {
    UnusableInputException cause = Refusals.noHeader(location, start, Header.MAX_LINE);
    if (!(cause instanceof Refusals.NoHeader)) {
      return cause;
    }
    if (settings.delimiter() != null || settings.encoding() != null) {
      return new Refusals.NoHeader(
          location,
          "has no header that names loan columns when read with the stated --delimiter or"
              + " --encoding. Leave them out to have them detected");
    }
    String firstLine = new String(head, ISO_8859_1).lines().findFirst().orElse("");
    long separators = firstLine.chars().filter(c -> c == delimiter.symbol()).count();
    return separators >= Records.MAX_COLUMNS
        ? Refusals.of(
            location,
            "has more than %d columns. Export only those of the loan file"
                .formatted(Records.MAX_COLUMNS))
        : cause;
  }

  private byte[] head(@Nullable String encoding, int bytes) throws IOException {
    try (InputStream in = Bytes.text(location, 0, encoding)) {
      return in.readNBytes(bytes);
    }
  }

  /** The encoding to transcode from, or null for bytes that are read as they are. */
  private @Nullable String encoding(byte[] head) {
    if (settings.encoding() != null) {
      return settings.encoding().equals(UTF_8.name()) ? null : settings.encoding();
    }
    String hex = HexFormat.of().formatHex(head, 0, Math.min(head.length, 8));
    if (hex.startsWith("fffe0000") || hex.startsWith("0000feff")) {
      return "UTF-32";
    }
    // Without a mark, UTF-16 still shows in the zero beside each ASCII letter.
    if (hex.startsWith("fffe") || hex.matches("((?!00)..00){4}")) {
      return "UTF-16LE";
    }
    return hex.startsWith("feff") || hex.matches("(00(?!00)..){4}") ? "UTF-16BE" : null;
  }

  private IOSupplier<Records> over(byte[] head, Syntax syntax) {
    return () -> csv(head, syntax);
  }

  private CsvRecords csv(byte[] head, Syntax syntax) {
    return new CsvRecords(new ByteArrayInputStream(head), location.toString(), syntax, 0, 1, true);
  }

  private Header header(IOSupplier<Records> opener) throws IOException {
    return Header.find(opener, wanted);
  }

  /** Backslash if more rows need it than need doubling. */
  private QuoteEscape escape(byte[] head, Syntax syntax, Header header) throws IOException {
    int lead = 0;
    for (QuoteEscape tried : QuoteEscape.values()) {
      try (CsvRecords records = csv(head, syntax.with(tried))) {
        while (records.next()) {
          records.expect(records.position() >= header.position() ? header.names().size() : 0);
          if (records.neededOtherEscape()) {
            lead += tried == QuoteEscape.DOUBLED ? 1 : -1;
          }
        }
      }
      if (lead == 0) {
        break;
      }
    }
    return lead > 0 ? QuoteEscape.BACKSLASH : QuoteEscape.DOUBLED;
  }

  Sniffed sniff(Head head, Partition partition, @Nullable Domain domain) throws IOException {
    Format format = head.format();
    Header header = head.header();
    IOSupplier<Records> opener = head.opener();
    Layout stated = Layout.of(header.names(), wanted, location.toString());
    List<List<String>> sample = new ArrayList<>();
    try (Records records = opener.get()) {
      if (header.position() == 0 && format instanceof Format.Xlsx) {
        records.expect(stated.width());
      }
      while (sample.size() < SAMPLE_ROWS && records.next()) {
        if (records.position() > header.position() && records.fault() == null) {
          sample.add(records.texts());
        } else if (records.position() == header.position() && !(format instanceof Format.Csv)) {
          records.expect(stated.width());
        }
      }
    }
    Layout layout = fitted(stated, sample);
    sample.removeIf(row -> row.size() != layout.width());
    DialectEvidence evidence = new DialectEvidence(layout, wanted.mapping(), sample);
    Dialect dialect = evidence.dialect(location, settings, format);
    // Without an id, it takes every cell to tell a copy from another loan.
    ColumnRequest request = haveIds(layout, sample) ? wanted : wanted.withAllCells();
    LoanFile file =
        new LoanFile(
            location,
            head.estimatedBytes(),
            format,
            header.position(),
            layout,
            dialect,
            request,
            partition,
            domain);
    if (head.whole() && !hasRow(new Lines(file, opener.get(), layout))) {
      throw new Refusals.NoRows(
          location, "has a header but no loans. Export it again with its rows");
    }
    Map<String, Object> facts = new LinkedHashMap<>(format.describe());
    facts.put("header_line", header.position());
    facts.put("columns", layout.width());
    facts.putAll(evidence.describe(dialect));
    facts.put("renamed_columns", layout.renamed());
    facts.putAll(wanted.mapping().describe());
    List<String> warnings = new ArrayList<>(evidence.warnings());
    Optional<String> months =
        domain == null && !wanted.mapping().rules().has(Extra.AS_OF)
            ? PanelEvidence.monthColumn(layout, sample)
            : Optional.empty();
    months.ifPresent(column -> warnings.add(PanelEvidence.warning(location, column)));
    months
        .or(() -> PanelEvidence.likelyMonthColumn(layout, sample))
        .ifPresent(column -> facts.put(Inspection.MONTH_COLUMN, column));
    return new Sniffed(file, facts, warnings);
  }

  private static boolean haveIds(Layout layout, List<List<String>> rows) {
    Integer id = layout.indexes().get(SourceColumn.ID);
    return id != null && rows.stream().noneMatch(row -> Text.isMissing(Text.trim(row.get(id))));
  }

  private static boolean hasRow(Lines lines) throws IOException {
    try (lines) {
      while (lines.next()) {
        Line line = lines.read();
        if (line.row() != null || !line.problems().isEmpty() || line.leftOut()) {
          return true;
        }
      }
      return false;
    }
  }

  /**
   * The layout that the rows have, where most differ from the header by one nameless cell: a row
   * name that R gives no heading, or a separator at the end of each row or of the header alone.
   */
  private Layout fitted(Layout stated, List<List<String>> sample) {
    List<String> names = new ArrayList<>(stated.written());
    List<List<String>> wider = sample.stream().filter(r -> r.size() == stated.width() + 1).toList();
    long narrower = sample.stream().filter(row -> row.size() == stated.width() - 1).count();
    if (2 * narrower > sample.size() && names.get(names.size() - 1).isEmpty()) {
      names.remove(names.size() - 1);
    } else if (2 * wider.size() > sample.size()) {
      if (startWithRowNames(stated, wider)) {
        names.add(0, "");
      } else if (wider.stream().allMatch(row -> row.get(stated.width()).isEmpty())) {
        names.add("");
      }
    }
    return Layout.of(names, wanted, location.toString());
  }

  /** Whether each row has its own first cell, and every sub-grade or term sits one cell right. */
  private static boolean startWithRowNames(Layout stated, List<List<String>> rows) {
    Predicate<String> telling = Pattern.compile("(?i)\\s*([A-G][1-5]|\\d+ months)").asPredicate();
    List<Integer> cells =
        Stream.of(SourceColumn.SUB_GRADE, SourceColumn.TERM)
            .map(stated.indexes()::get)
            .filter(Objects::nonNull)
            .toList();
    return !cells.isEmpty()
        && rows.stream().map(row -> row.get(0)).distinct().count() == rows.size()
        && cells.stream()
            .allMatch(i -> rows.stream().anyMatch(row -> telling.test(row.get(i + 1))));
  }
}
