package org.loanscore.inspect;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.apache.beam.sdk.io.BoundedSource;
import org.apache.beam.sdk.options.PipelineOptions;
import org.loanscore.internal.read.columns.ColumnNames;
import org.loanscore.internal.read.columns.FoundColumns;
import org.loanscore.internal.read.columns.UnknownValues;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.internal.read.rows.Layout;
import org.loanscore.internal.read.rows.Line;
import org.loanscore.internal.read.source.LoanFile;
import org.loanscore.internal.read.source.LoanSource;
import org.loanscore.internal.totals.Totals;
import org.loanscore.records.SourceColumn;

/**
 * What the head of a file shows.
 *
 * @param alike how many more files have the same header
 * @param found for one of the notebooks' four tables, what they have together
 * @param guesses the source's name that is nearest to each column that was not found
 * @param mapped the source's names that a mapping's extras take, in lower case
 * @param rows how many rows were tried
 * @param problems the problems in those, by their wording
 * @param unknown their category values that no rule or model knows
 */
record Findings(
    String file,
    int alike,
    Map<String, Object> detected,
    Layout layout,
    FoundColumns found,
    Map<SourceColumn, String> guesses,
    Set<String> mapped,
    int rows,
    Map<String, Long> problems,
    Map<SourceColumn, Map<String, Long>> unknown) {
  private static final int TRIED_LINES = 2000;

  /** Those of the first file with each header. */
  static List<Findings> of(Inspection inspection, PipelineOptions options) throws IOException {
    Map<List<String>, List<LoanFile>> byHeader = new LinkedHashMap<>();
    for (LoanFile file : inspection.files()) {
      byHeader.computeIfAbsent(file.layout().names(), any -> new ArrayList<>()).add(file);
    }
    Map<String, Inspection.Input> inputs = new HashMap<>();
    inspection.inputs().forEach(input -> inputs.put(input.file(), input));
    List<Findings> findings = new ArrayList<>();
    for (List<LoanFile> alike : byHeader.values()) {
      LoanFile first = alike.get(0);
      findings.add(of(first, alike.size() - 1, requireNonNull(inputs.get(first.name())), options));
    }
    return findings;
  }

  private static Findings of(
      LoanFile file, int alike, Inspection.Input input, PipelineOptions options)
      throws IOException {
    int rows = 0;
    Map<String, Long> problems = new TreeMap<>();
    Totals totals = new Totals();
    UnknownValues unknown = new UnknownValues();
    try (BoundedSource.BoundedReader<Line> lines =
        new LoanSource(List.of(file.whole())).createReader(options)) {
      for (int i = 0; i < TRIED_LINES && (i == 0 ? lines.start() : lines.advance()); i++) {
        Line line = lines.getCurrent();
        rows += line.row() == null && line.problems().isEmpty() && !line.leftOut() ? 0 : 1;
        line.problems().forEach(problem -> problems.merge(problem.detail(), 1L, Long::sum));
        if (line.row() != null) {
          unknown.count(line.row(), totals);
        }
      }
    }
    Layout layout = file.layout();
    Set<String> mapped = new HashSet<>();
    file.wanted()
        .mapping()
        .rules()
        .extras()
        .forEach(extra -> mapped.add(ColumnNames.tidy(requireNonNullElse(extra.from(), ""))));
    return new Findings(
        file.name(),
        alike,
        input.detected(),
        layout,
        input.found(),
        NearNames.guess(missing(input.found()), unused(layout, mapped)),
        mapped,
        rows,
        problems,
        UnknownValues.in(totals));
  }

  /** Our columns that were neither found nor declared absent. */
  Set<SourceColumn> missing() {
    return missing(found);
  }

  private static Set<SourceColumn> missing(FoundColumns found) {
    Set<SourceColumn> missing = EnumSet.allOf(SourceColumn.class);
    missing.removeAll(found.present());
    missing.removeAll(found.declaredAbsent());
    return missing;
  }

  /** The source's columns that are none of ours. */
  List<String> unused() {
    return unused(layout, mapped);
  }

  private static List<String> unused(Layout layout, Set<String> mapped) {
    return IntStream.range(0, layout.width())
        .filter(cell -> !layout.located().containsValue(cell))
        .mapToObj(layout.written()::get)
        .filter(name -> !name.isEmpty() && !mapped.contains(name.toLowerCase(Locale.ROOT)))
        .toList();
  }
}
