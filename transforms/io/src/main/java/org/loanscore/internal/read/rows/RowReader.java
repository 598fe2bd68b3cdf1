package org.loanscore.internal.read.rows;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.internal.read.cells.Cell;
import org.loanscore.internal.read.cells.OriginalText;
import org.loanscore.internal.read.cells.Records;
import org.loanscore.internal.read.columns.ColumnMapping;
import org.loanscore.internal.read.columns.MappedCells;
import org.loanscore.internal.values.Dialect;
import org.loanscore.internal.values.Spelling;
import org.loanscore.internal.values.Text;
import org.loanscore.internal.values.UnreadableValue;
import org.loanscore.internal.values.ValueKind;
import org.loanscore.records.BadRecord;
import org.loanscore.records.LoanRow;
import org.loanscore.records.LoanRowAssembler;
import org.loanscore.records.Origin;
import org.loanscore.records.Outcome;
import org.loanscore.records.SourceColumn;

/** Turns the records under one header into rows, problems and skipped lines. */
public final class RowReader {
  private static final List<SourceColumn> COLUMNS = List.of(SourceColumn.values());
  private static final Pattern NOT_A_ROW =
      Pattern.compile(
          "(?is)(loans that do not meet the credit policy|total amount funded in policy code"
              + "|notes offered by prospectus|sep=).*");
  private static final Pattern ZIP_CODE = Pattern.compile("(?i)\\d{3}xx");
  private static final int MAX_SHIFT = 3;
  private static final int MAX_SHOWN_VALUE = 200;

  private final String file;
  private final Layout layout;
  private final boolean profiled;
  private final Set<SourceColumn> lenient;
  private final List<String> header;
  private final int[] headerCells;
  private final ValueKind[] headerKinds;
  private final int[] indexes;
  private final ColumnReader[] readers;
  private final byte[][] constants;
  private final RowIdentity identity;
  private final SourceColumn[] expected;
  private final int zipIndex;
  private final TotalLines totals;
  private final MappedCells mapped;

  /** The one cell to show in a column's problem, where there is one. */
  private final Map<String, Integer> cellsByColumn = new HashMap<>();

  private final MappedCells.@Nullable Derived[] derived;
  private final LoanRowAssembler assembler;

  public RowReader(String file, Layout layout, Dialect dialect, ColumnRequest wanted) {
    this.file = file;
    this.assembler = new LoanRowAssembler(layout.unread(), wanted.absentFrom(layout));
    this.layout = layout;
    this.totals = new TotalLines(layout);
    this.mapped = MappedCells.of(wanted.mapping(), layout.written(), dialect, file);
    this.derived =
        COLUMNS.stream()
            .map(c -> wanted.includes(c) ? mapped.derived(c) : null)
            .toArray(MappedCells.Derived[]::new);
    this.lenient = wanted.lenient();
    this.profiled = wanted.profiled();
    this.identity = new RowIdentity(layout, wanted.mapping(), dialect);
    this.constants =
        COLUMNS.stream()
            .map(c -> requireNonNullElse(wanted.constant(c), "").getBytes(UTF_8))
            .toArray(byte[][]::new);
    this.header = profiled ? Layout.named(layout.names()).stream().distinct().toList() : List.of();
    this.headerCells = header.stream().mapToInt(layout.names()::indexOf).toArray();
    this.headerKinds = IntStream.of(headerCells).mapToObj(layout::kindOf).toArray(ValueKind[]::new);
    this.indexes = COLUMNS.stream().mapToInt(c -> layout.indexes().getOrDefault(c, -1)).toArray();
    this.readers =
        COLUMNS.stream()
            .map(c -> new ColumnReader(c, wanted.mapping().rule(c, dialect)))
            .toArray(ColumnReader[]::new);
    layout
        .indexes()
        .forEach(
            (column, cell) -> {
              if (mapped.derived(column) == null) {
                cellsByColumn.put(column.toString(), cell);
              }
            });
    for (Extra extra : wanted.mapping().rules().extras()) {
      String from = extra.rule().isDerived() ? null : extra.from();
      if (from != null) {
        ColumnMapping.cellsNamed(from, layout.written())
            .forEach(cell -> cellsByColumn.put(extra.name(), cell));
      }
    }
    this.zipIndex = layout.indexes().getOrDefault(SourceColumn.ZIP_CODE, -1);
    Set<SourceColumn> seldomMissing = SourceColumn.required();
    seldomMissing.removeAll(List.of(SourceColumn.EMP_TITLE, SourceColumn.EMP_LENGTH));
    seldomMissing.retainAll(layout.indexes().keySet());
    this.expected = seldomMissing.toArray(SourceColumn[]::new);
  }

  public Line read(Records records) {
    String fault = records.fault() == null ? shapeFault(records) : records.fault();
    if (fault != null) {
      return isNotARow(records)
          ? Line.skipped(file)
          : Line.unreadable(file, List.of(problem(records, idInFirstCell(records), null, fault)));
    }
    Map<String, String> faults = new LinkedHashMap<>();
    try {
      if (mapped.leavesOut(records::cell)) {
        return isNotARow(records) ? Line.skipped(file) : Line.leftOut(file);
      }
    } catch (UnreadableValue e) {
      faults.put("leave_out", "leave_out " + e.getMessage());
    }
    boolean windows1252 = assemble(records, faults);
    LoanRow row =
        mapped.withExtras(assembler.take(records.origin(false)), records::cell, faults::put);
    if (!faults.isEmpty() || lacksExpectedValue(row) || totals.mayBeLabelled(records)) {
      if (isNotARow(records)) {
        return Line.skipped(file);
      }
      if (faults.isEmpty() && totals.mayBeCountedTotal(row, records)) {
        String detail =
            "the row has amounts, but no rate, date or status, as a line of totals would";
        return Line.unreadable(
            file, List.of(problem(records, row.text(SourceColumn.ID), null, detail)));
      }
      row = row.withOrigin(records.origin(true));
    }
    if (!faults.isEmpty()) {
      List<BadRecord> problems = new ArrayList<>();
      String id = row.text(SourceColumn.ID);
      faults.forEach((column, detail) -> problems.add(problem(records, id, column, detail)));
      return Line.unreadable(file, List.copyOf(problems));
    }
    try {
      row = identity.withMember(row, records::cell);
    } catch (UnreadableValue e) {
      String detail = "member_id " + e.getMessage();
      return Line.unreadable(
          file, List.of(problem(records, row.text(SourceColumn.ID), null, detail)));
    }
    if (!row.has(SourceColumn.ID)) {
      row = assembler.identified(row, identity.ofOtherCells(records::cell));
    }
    row = identity.finish(row, records::cell);
    BitSet missing = profiled ? missing(records) : new BitSet(0);
    return new Line(file, row, List.of(), windows1252, missing, header);
  }

  /** Gives the assembler our columns, and returns whether any cell was not UTF-8. */
  private boolean assemble(Records records, Map<String, String> faults) {
    boolean windows1252 = false;
    for (int i = 0; i < readers.length; i++) {
      MappedCells.Derived several = derived[i];
      try {
        if (several != null) {
          byte[] value = requireNonNullElse(several.from(records::cell), "").getBytes(UTF_8);
          assembler.append(value, 0, value.length);
        } else if (indexes[i] >= 0) {
          readers[i].copy(records.cell(indexes[i]), assembler);
        } else {
          assembler.append(constants[i], 0, constants[i].length);
        }
      } catch (UnreadableValue e) {
        if (!lenient.contains(readers[i].column)) {
          faults.put(readers[i].column.toString(), readers[i].column + " " + e.getMessage());
        }
      }
      windows1252 |= readers[i].takeWindows1252();
      assembler.endColumn();
    }
    return windows1252;
  }

  private boolean lacksExpectedValue(LoanRow row) {
    for (SourceColumn column : expected) {
      if (!row.has(column)) {
        return true;
      }
    }
    return expected.length == 0;
  }

  private @Nullable String shapeFault(Records records) {
    if (records.size() != layout.width()) {
      return "the row has %s fields than the header's %d"
          .formatted(records.size() < layout.width() ? "fewer" : "more", layout.width());
    }
    // Values under the wrong names may all be readable; a zip code is the one that always tells.
    if (zipIndex < 0 || isZipCode(records.cell(zipIndex))) {
      return null;
    }
    for (int i = Math.max(0, zipIndex - MAX_SHIFT); i <= zipIndex + MAX_SHIFT; i++) {
      if (i < records.size() && isZipCode(records.cell(i))) {
        int shift = Math.abs(i - zipIndex);
        return "values are shifted %s to the %s of their header (zip codes sit under %s): a cell was lost or added"
            .formatted(
                shift == 1 ? "one column" : shift + " columns",
                i < zipIndex ? "left" : "right",
                layout.names().get(i));
      }
    }
    return null;
  }

  private static boolean isZipCode(Cell cell) {
    if (cell.length() == 5 && cell.bytes[cell.to - 1] == 'x' && cell.bytes[cell.from] <= '9') {
      return true;
    }
    return cell.length() < 10 && ZIP_CODE.matcher(Text.trim(cell.toString())).matches();
  }

  /** Blank, separators only, totals, or one of Lending Club's notes, perhaps after a row number. */
  private boolean isNotARow(Records records) {
    List<String> texts = records.texts();
    List<String> values = new ArrayList<>();
    for (int i = 0; i < texts.size(); i++) {
      String text = Text.trim(texts.get(i));
      boolean isIndex = i == 0 && texts.size() > 1 && isIndexColumn(layout.names().get(0));
      if (!Text.isMissing(text) && !(isIndex && text.matches("\\d+"))) {
        values.add(text);
      }
    }
    if (values.isEmpty()) {
      return records.fault() == null;
    }
    // A total's thousands separators, or a tool that fills blanks with 0, add cells of digits.
    return (values.size() == 1 && values.get(0).matches("[,;|\\s]+"))
        || totals.isTotal(texts)
        || (NOT_A_ROW.matcher(values.get(0)).matches()
            && values.stream().skip(1).allMatch(value -> value.matches("[\\d.]+")));
  }

  private static boolean isIndexColumn(String name) {
    return name.matches("|unnamed: ?0|index|x|_c0|\\.\\.\\.1");
  }

  /** Where cells cannot be trusted to line up, only an id that comes first can be. */
  private @Nullable String idInFirstCell(Records records) {
    if (layout.indexes().getOrDefault(SourceColumn.ID, -1) != 0) {
      return null;
    }
    Matcher id =
        Pattern.compile("\"?((?:[A-Za-z]{1,8}-?)?\\d{1,20})(\\.0)?\"?[,;|\t]")
            .matcher(text(records));
    return id.lookingAt() ? id.group(1) : null;
  }

  private static String text(Records records) {
    return requireNonNull(records.origin(true).originalText());
  }

  private BadRecord problem(
      Records records, @Nullable String loanId, @Nullable String column, String detail) {
    String value = null;
    Integer index = column == null ? null : cellsByColumn.get(column);
    if (index != null) {
      Cell cell = records.cell(index);
      value = OriginalText.of(cell.bytes, cell.from, cell.length());
    }
    return unreadable(records.origin(true), loanId, column, value, detail);
  }

  static BadRecord unreadable(
      Origin origin,
      @Nullable String loanId,
      @Nullable String column,
      @Nullable String value,
      String detail) {
    String shown = StringUtils.left(value, MAX_SHOWN_VALUE);
    return new BadRecord(origin, loanId, null, "source", Outcome.UNREADABLE, column, shown, detail);
  }

  private BitSet missing(Records records) {
    BitSet missing = new BitSet(header.size());
    for (int i = 0; i < headerCells.length; i++) {
      Cell cell = records.cell(headerCells[i]);
      boolean mayBeWord =
          cell.length() > 0 && cell.length() <= 4 && !Character.isDigit(cell.bytes[cell.from]);
      if (cell.length() == 0
          || (mayBeWord
              && Spelling.isMissing(
                  headerKinds[i],
                  new String(cell.bytes, cell.from, cell.length(), UTF_8).strip()))) {
        missing.set(i);
      }
    }
    return missing;
  }
}
