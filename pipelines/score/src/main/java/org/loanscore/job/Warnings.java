package org.loanscore.job;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.read.columns.FoundColumns;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.records.SourceColumn;
import org.loanscore.run.Ledger;

/** What a user should know about the inputs, though the run goes on. */
final class Warnings {
  private static final int FILES_NAMED = 3;

  private Warnings() {}

  /** The files that were left out, and the columns that are absent without a mapping's word. */
  static List<String> before(Inspection inspection) {
    Map<Set<SourceColumn>, List<String>> filesByLack = new LinkedHashMap<>();
    for (Inspection.Input input : inspection.inputs()) {
      Set<SourceColumn> lack = new TreeSet<>(input.absent());
      lack.removeIf(
          column -> column.isOnRequest() || input.found().declaredAbsent().contains(column));
      if (!lack.isEmpty()) {
        filesByLack.computeIfAbsent(lack, any -> new ArrayList<>()).add(input.file());
      }
    }
    List<String> warnings = new ArrayList<>(inspection.warnings());
    filesByLack.forEach((lack, files) -> warnings.add(absence(lack, files)));
    return warnings;
  }

  private static String absence(Set<SourceColumn> columns, List<String> files) {
    String effects =
        columns.stream()
            .flatMap(
                column ->
                    Stream.ofNullable(effect(column))
                        .map(effect -> "Without %s, %s.".formatted(column, effect)))
            .collect(joining(" "));
    return "These columns are not in %s, and read as missing: %s. %s"
        .formatted(
            some(files),
            FoundColumns.listed(columns),
            effects.isEmpty() ? "Scores do not change." : effects);
  }

  static List<String> after(Inspection inspection, Ledger ledger) {
    List<String> files =
        files(inspection, input -> ledger.count(Inspection.WINDOWS_1252_ROWS, input.file()) > 0);
    List<String> warnings = new ArrayList<>(Inspection.warningsAfter(ledger.counts()));
    if (!files.isEmpty()) {
      warnings.add(
          "Text in %s is not UTF-8, and was read as windows-1252. If accents look wrong, pass --encoding."
              .formatted(some(files)));
    }
    return warnings;
  }

  private static List<String> files(Inspection inspection, Predicate<Inspection.Input> which) {
    return inspection.inputs().stream().filter(which).map(Inspection.Input::file).toList();
  }

  private static String some(List<String> files) {
    String named = files.stream().limit(FILES_NAMED).collect(joining(", "));
    return files.size() > FILES_NAMED
        ? named + " and " + (files.size() - FILES_NAMED) + " more"
        : named;
  }

  /** Only optional columns get here: a required one is absent by a mapping's word. */
  private static @Nullable String effect(SourceColumn column) {
    return switch (column) {
      case ID -> "each loan gets an id made from its values";
      case TOT_HI_CRED_LIM -> "scores lose their credit_limit_pts";
      case PUB_REC_BANKRUPTCIES -> "every loan earns the best public_bankruptcies_pts";
      case MTHS_SINCE_LAST_DELINQ -> "the notebook policy rates fewer loans";
      default -> null;
    };
  }
}
