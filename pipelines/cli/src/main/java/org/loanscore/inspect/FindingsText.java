package org.loanscore.inspect;

import static java.util.stream.Collectors.joining;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.WordUtils;
import org.loanscore.internal.read.columns.FoundColumns;
import org.loanscore.internal.read.rows.Layout;

/** Lays out {@link Findings} for a terminal. */
final class FindingsText {
  private static final int MARGIN = 14;
  private static final int WIDTH = 100;
  private static final int MAX_LISTED = 10;

  private final StringBuilder text = new StringBuilder();

  private FindingsText() {}

  static String of(Findings findings) {
    FindingsText lines = new FindingsText();
    lines.text.append(findings.file());
    if (findings.alike() > 0) {
      lines.text.append(", and ").append(findings.alike()).append(" more with the same columns");
    }
    Map<String, Object> detected = new LinkedHashMap<>(findings.detected());
    detected.remove("renamed_columns");
    detected.values().removeIf(Map.of()::equals);
    lines.add("Detected", listed(detected, "%s %s"));
    lines.addColumns(findings);
    lines.addRows(findings);
    lines.text.append("\n  Commands");
    WorkingCommands.needs(findings.found())
        .forEach(
            (name, needs) -> lines.add("  " + name, needs.map("needs "::concat).orElse("works")));
    return lines.text.toString();
  }

  private void addColumns(Findings findings) {
    Layout layout = findings.layout();
    Map<String, String> renamed = layout.renamed();
    add(
        "Found",
        layout.found().present().stream()
            .map(Object::toString)
            .filter(name -> !renamed.containsKey(name))
            .collect(joining(", ")));
    add("Renamed", listed(renamed, "%s from %s"));
    add("Absent", FoundColumns.listed(findings.found().declaredAbsent()));
    add("Missing", FoundColumns.listed(findings.missing()));
    add("Hints", String.join(" ", MappingHints.of(findings).keySet()));
    if (!findings.guesses().isEmpty()) {
      add(
          "Guessed",
          listed(findings.guesses(), "%s may be %s")
              + ". No guess is used until a --mapping states it; --draftMapping prints one to edit.");
    }
  }

  private void addRows(Findings findings) {
    String outcome = findings.problems().isEmpty() ? "all can be read" : "their problems follow";
    add(
        "Rows",
        String.format(Locale.ROOT, "%,d tried, from the top; %s", findings.rows(), outcome));
    mostFirst(findings.problems())
        .forEach(each -> add("Unreadable", each.getKey() + " (" + each.getValue() + ")"));
    findings
        .unknown()
        .forEach(
            (column, values) ->
                add(
                    "Unknown",
                    mostFirst(values)
                        .map(each -> "\"" + each.getKey() + "\" (" + each.getValue() + ")")
                        .collect(
                            joining(
                                ", ", column + ": ", values.size() > MAX_LISTED ? ", …" : ""))));
  }

  private static Stream<Map.Entry<String, Long>> mostFirst(Map<String, Long> counts) {
    return counts.entrySet().stream()
        .sorted(Map.Entry.comparingByValue(Comparator.reverseOrder()))
        .limit(MAX_LISTED);
  }

  private static String listed(Map<?, ?> pairs, String format) {
    return pairs.entrySet().stream()
        .map(pair -> format.formatted(pair.getKey(), pair.getValue()))
        .collect(joining(", "));
  }

  private void add(String label, String words) {
    if (!words.isEmpty()) {
      text.append('\n')
          .append(StringUtils.rightPad("  " + label, MARGIN))
          .append(WordUtils.wrap(words, WIDTH - MARGIN, "\n" + " ".repeat(MARGIN), false));
    }
  }
}
