package org.loanscore.internal.read.detect;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.read.columns.FoundColumns;
import org.loanscore.internal.read.rows.ColumnRequest;
import org.loanscore.internal.read.rows.Domain;
import org.loanscore.internal.read.source.LoanFile;
import org.loanscore.internal.totals.Totals;
import org.loanscore.options.ReadSettings;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.SourceColumn;

/** What was learned of the inputs before the job. */
public final class Inspection {
  /** The keys of the reader's counts: each is counted by file. */
  public static final String ROWS = "rows";

  public static final String UNREADABLE_ROWS = "unreadable_rows";
  public static final String LEFT_OUT_ROWS = "left_out_rows";
  public static final String SKIPPED_LINES = "skipped_lines";
  public static final String WINDOWS_1252_ROWS = "windows_1252_rows";

  /** The rows of a customers, repayments or defaulters table, which are no loans of their own. */
  public static final String JOINED_ROWS = "joined_rows";

  /** Counted by the name of one of those tables. */
  public static final String LOANS_WITHOUT_ROW = "loans_without_row";

  public static final String ROWS_WITHOUT_LOAN = "rows_without_loan";

  /** Counted by header name when columns are profiled: readable rows that have the column. */
  public static final String COLUMN_ROWS = "column_rows";

  /** Counted by header name when columns are profiled: those in which it is missing. */
  public static final String COLUMN_MISSING = "column_missing";

  /** Among what was detected: a column that seems to hold each row's month. */
  public static final String MONTH_COLUMN = "month_column";

  /**
   * One table of loans.
   *
   * @param detected how it was saved, as run.json shows it
   * @param absent the columns that were asked for, and that it is read without
   */
  public record Input(
      String file, Map<String, Object> detected, Set<SourceColumn> absent, FoundColumns found) {}

  /** Many files of one export raise the same doubt. */
  private static final int MAX_DOUBTS = 3;

  private final List<Sniffer.Sniffed> tables;
  private final List<Input> described;
  private final List<String> warnings;
  private final @Nullable TableSet tableSet;
  private final Corrections corrections;

  public Inspection(List<String> inputs, ReadSettings settings, ColumnRequest asked) {
    this(inputs, null, settings, asked);
  }

  public Inspection(
      List<String> inputs, @Nullable String mended, ReadSettings settings, ColumnRequest asked) {
    this(inputs, mended, settings, asked, Copies.PROVEN);
  }

  /** Not for a job: it takes files that only start alike for copies. */
  public static Inspection ofHeads(
      List<String> inputs, ReadSettings settings, ColumnRequest asked) {
    return new Inspection(inputs, null, settings, asked, Copies.LIKELY);
  }

  private Inspection(
      List<String> inputs,
      @Nullable String mended,
      ReadSettings settings,
      ColumnRequest asked,
      Copies copies) {
    ColumnRequest wanted = asked.under(settings);
    Search search = new Search(inputs, new Inspector.Request(settings, wanted, true), copies);
    List<LoanFile> parts =
        search.tables().stream()
            .map(Sniffer.Sniffed::file)
            .filter(f -> f.domain() != null)
            .toList();
    tableSet = TableSet.canBeMadeOf(parts) ? TableSet.of(parts, wanted) : null;
    if (tableSet == null && !parts.isEmpty()) {
      search = new Search(inputs, new Inspector.Request(settings, wanted, false), copies);
    }
    List<Sniffer.Sniffed> mending =
        mended == null
            ? List.of()
            : new Search(List.of(mended), new Inspector.Request(settings, wanted, false), copies)
                .tables();
    Set<String> names = Set.copyOf(mending.stream().map(each -> each.file().name()).toList());
    // A folder or a glob may match the corrections too.
    tables = new ArrayList<>(search.tables());
    tables.removeIf(each -> names.contains(each.file().name()));
    if (tables.isEmpty()) {
      throw new UnusableInputException(
          "--corrections names the input itself. Give the tape as --input, and only the mended rows as --corrections.");
    }
    warnings = new ArrayList<>(search.warnings());
    tables.stream()
        .flatMap(each -> each.warnings().stream())
        .limit(MAX_DOUBTS)
        .forEach(warnings::add);
    LoanFile tape = tables.get(0).file();
    List<LoanFile> alike = mending.stream().map(each -> each.file().writtenLike(tape)).toList();
    for (int i = 0; i < alike.size(); i++) {
      tables.add(new Sniffer.Sniffed(alike.get(i), mending.get(i).facts(), List.of()));
    }
    corrections = alike.isEmpty() ? Corrections.NONE : Corrections.in(alike);
    described = tables.stream().map(this::input).toList();
  }

  /** Whether its warnings already name a file as a panel. */
  public boolean isKnownPanel() {
    return warnings.stream().anyMatch(warning -> warning.contains(PanelEvidence.PANEL));
  }

  public Corrections corrections() {
    return corrections;
  }

  /** Each of the four tables is given with the columns that they have together. */
  public List<Input> inputs() {
    return described;
  }

  private Input input(Sniffer.Sniffed table) {
    LoanFile file = table.file();
    return tableSet != null && file.domain() != null
        ? new Input(file.name(), table.facts(), tableSet.absent(), tableSet.found())
        : new Input(
            file.name(),
            table.facts(),
            file.wanted().absentFrom(file.layout()),
            file.layout().found());
  }

  /** The inputs' names, for a manifest. */
  public List<String> fileNames() {
    return files().stream().map(LoanFile::name).toList();
  }

  /** The files that are parts of the four tables, if any are. */
  public Optional<TableSet> tableSet() {
    return Optional.ofNullable(tableSet);
  }

  /** What only the job's counts show: the rows of the four tables that found no partner. */
  public static List<String> warningsAfter(Totals counts) {
    List<String> warnings = new ArrayList<>();
    for (Map.Entry<String, Long> loans : counts.byKey(LOANS_WITHOUT_ROW).entrySet()) {
      boolean isHistory = loans.getKey().equals(Domain.DEFAULTERS.toString());
      warnings.add(
          String.format(
              Locale.ROOT,
              "Loans with no row in %s: %,d. Its columns count as missing, which %s.",
              loans.getKey(),
              loans.getValue(),
              isHistory ? "scores as a clean record" : "allows no score"));
    }
    for (Map.Entry<String, Long> rows : counts.byKey(ROWS_WITHOUT_LOAN).entrySet()) {
      warnings.add(
          String.format(
              Locale.ROOT,
              "Rows of %s that belong to no loan: %,d. They were left out.",
              rows.getKey(),
              rows.getValue()));
    }
    return warnings;
  }

  /** Files and sheets that were passed over, and doubts about how the others are written. */
  public List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** About how large the inputs would be as plain CSV. */
  public long estimatedBytes() {
    return files().stream().mapToLong(LoanFile::estimatedBytes).sum();
  }

  /** The file's name, or how many files there are. */
  @Override
  public String toString() {
    int count = tables.size() - corrections.files().size();
    return count == 1 ? files().get(0).name() : count + " files";
  }

  public List<LoanFile> files() {
    return tables.stream().map(Sniffer.Sniffed::file).toList();
  }
}
