package org.loanscore.model;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.loanscore.internal.model.Feature;
import org.loanscore.internal.read.columns.UnknownValues;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.internal.totals.Totals;
import org.loanscore.options.InputOptions;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.records.SourceColumn;

/** How both commands read loan files, and report the rows that they cannot use. */
final class LoanFiles {
  private LoanFiles() {}

  /**
   * Reads these columns, and the score job's too where a file has them: a row without an id then
   * gets the one that {@code score} gives it.
   */
  static ReadLoanFiles read(
      InputOptions options, Set<SourceColumn> required, Set<SourceColumn> wanted) {
    Set<SourceColumn> optional = SourceColumn.required();
    optional.addAll(SourceColumn.optional());
    optional.addAll(wanted);
    optional.removeAll(required);
    return ReadLoanFiles.of(options).withColumns(required, optional);
  }

  static Set<SourceColumn> columnsOf(List<Feature> features) {
    Set<SourceColumn> columns = EnumSet.noneOf(SourceColumn.class);
    features.forEach(feature -> columns.addAll(feature.columns()));
    return columns;
  }

  /**
   * Warns of files that were passed over, and of those of these columns that a file lacks.
   *
   * @param effect what such columns do, as in "count as missing"
   */
  static List<String> warnings(
      Inspection inspection,
      Set<SourceColumn> columns,
      Function<Set<SourceColumn>, String> effect) {
    Map<Set<SourceColumn>, List<String>> filesByAbsent = new LinkedHashMap<>();
    for (Inspection.Input input : inspection.inputs()) {
      Set<SourceColumn> absent = new TreeSet<>(input.absent());
      absent.retainAll(columns);
      if (!absent.isEmpty()) {
        filesByAbsent.computeIfAbsent(absent, any -> new ArrayList<>()).add(input.file());
      }
    }
    List<String> warnings = new ArrayList<>(inspection.warnings());
    filesByAbsent.forEach(
        (absent, files) ->
            warnings.add(
                "These columns are not in %s%s, and %s: %s."
                    .formatted(
                        files.get(0),
                        files.size() > 1 ? " and " + (files.size() - 1) + " more" : "",
                        effect.apply(absent),
                        FlagValues.listed(absent))));
    return warnings;
  }

  /**
   * Adds the category values that no rule knows to a manifest, and returns the reader's warnings.
   */
  static List<String> reportUnknownValues(Totals counts, ObjectNode manifest) {
    Map<SourceColumn, Map<String, Long>> unknown = UnknownValues.in(counts);
    manifest.putPOJO("unknown_values", UnknownValues.byName(unknown));
    return Stream.concat(
            Inspection.warningsAfter(counts).stream(), UnknownValues.warnings(unknown).stream())
        .toList();
  }
}
