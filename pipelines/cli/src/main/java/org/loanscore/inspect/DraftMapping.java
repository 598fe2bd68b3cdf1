package org.loanscore.inspect;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.text.WordUtils;
import org.loanscore.internal.mapping.ColumnRule;
import org.loanscore.internal.mapping.MappingRules;
import org.loanscore.internal.mapping.Unit;
import org.loanscore.internal.read.columns.FoundColumns;
import org.loanscore.internal.values.ValueKind;
import org.loanscore.internal.values.Vocabulary;
import org.loanscore.records.SourceColumn;

/** A mapping that changes nothing until its lines are checked and their comment marks removed. */
final class DraftMapping {
  private static final int WIDTH = 96;
  private static final int MAX_VALUES = 30;
  private static final int MAX_EXTRAS = 200;

  /** YAML ends a comment at each of these, or refuses it. */
  private static final Pattern UNPRINTABLE =
      Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\p{Cn}\\p{Cs}]");

  private final Findings findings;
  private final List<String> lines = new ArrayList<>();

  private DraftMapping(Findings findings) {
    this.findings = findings;
  }

  static String of(Findings findings) {
    DraftMapping draft = new DraftMapping(findings);
    draft.comment("", "A mapping for %s.".formatted(findings.file()));
    draft.comment(
        "",
        "Check each line that you need, remove its #, and replace any \"?\". Try it with `loanscore"
            + " inspect --mapping=FILE`. docs/mappings.md has every key.");
    draft.lines.add("format_version: " + MappingRules.FORMAT_VERSION);
    if ("xlsx".equals(findings.detected().get("format"))) {
      draft.heading("", "The one sheet to read. Without it, every sheet of loans is read.");
      draft.lines.add("# sheet: " + quoted(StringUtils.substringAfterLast(findings.file(), "!/")));
    }
    draft.addColumns();
    draft.addRest();
    return String.join("\n", draft.lines);
  }

  private void addColumns() {
    lines.addAll(List.of("", "columns: # ours: theirs"));
    Set<SourceColumn> found = findings.found().present();
    if (!found.isEmpty()) {
      comment("  ", "Found, so they need no line: " + FoundColumns.listed(found) + ".");
    }
    findings.unknown().forEach(this::addValues);
    MappingHints.of(findings)
        .forEach(
            (why, line) -> {
              heading("  ", why);
              lines.add("  # " + line);
            });
    if (!findings.guesses().isEmpty()) {
      heading("  ", "Guessed from near names. Keep only those that mean the same.");
      findings.guesses().forEach(this::addColumn);
    }
    Set<SourceColumn> unguessed = findings.missing();
    unguessed.removeAll(findings.guesses().keySet());
    if (!unguessed.isEmpty()) {
      heading("  ", "Not found. Name a column, or give every row one value, as in {constant: 0}.");
      unguessed.forEach(column -> addColumn(column, "?"));
    }
  }

  private void addValues(SourceColumn column, Map<String, Long> rows) {
    List<String> known = requireNonNull(Vocabulary.of(column.kind())).values();
    heading("  ", "No rule knows these values. Ours are: " + String.join(", ", known) + ".");
    String values =
        rows.keySet().stream()
            .map(ColumnRule::key)
            .distinct()
            .limit(MAX_VALUES)
            .map(value -> quoted(value) + ": \"?\"")
            .collect(joining(", "));
    lines.add("  # %s: {values: {%s}}".formatted(column, values));
  }

  private void addColumn(SourceColumn column, String name) {
    List<Unit> units = column.kind().units();
    String hint = "";
    if (Vocabulary.of(column.kind()) != null) {
      hint = " # can take values";
    } else if (!units.isEmpty() && column.kind() != ValueKind.NUMBER) {
      hint =
          units.stream().map(Object::toString).collect(joining(" or ", " # can take unit: ", ""));
    }
    lines.add("  # %s: {from: %s}%s".formatted(column, quoted(name), hint));
  }

  private void addRest() {
    Set<SourceColumn> absent = findings.found().lacking(SourceColumn.required());
    absent.removeIf(column -> !FoundColumns.canBeAbsent(column));
    absent.removeAll(findings.guesses().keySet());
    heading("", "Columns that `score` requires, and is to do without.");
    lines.add("# absent: [" + FoundColumns.listed(absent) + "]");
    heading("", "Further words for a missing value.");
    lines.add("# nulls: [\"unknown\"]");
    heading("", "How dates are written, if they are not read as they are.");
    lines.add("# dates: [\"dd.MM.yyyy\"]");
    heading("", "The columns that tell borrowers apart, if Lending Club's nine cannot.");
    lines.add("# member_id: [\"?\"]");
    if (!findings.unused().isEmpty()) {
      heading("", "Rows that are no loans, such as cancelled ones.");
      lines.add("# leave_out: {column: \"?\", one_of: [\"?\"]}");
      heading(
          "",
          "The file's other columns. Those that you keep reach the tables, and --by. A type is text, integer, decimal, date or boolean.");
      lines.add("extra:");
      findings.unused().stream()
          .limit(MAX_EXTRAS)
          .forEach(
              name ->
                  lines.add(
                      "  # %s: {from: %s, type: text}".formatted(extraName(name), quoted(name))));
    }
  }

  private static String extraName(String name) {
    String words =
        name.replaceAll("(?<=[a-z])(?=[A-Z])", "_")
            .toLowerCase(Locale.ROOT)
            .replaceAll("[^a-z0-9]+", "_");
    return StringUtils.left(StringUtils.strip(words, "_").replaceFirst("^(?![a-z])", "x_"), 60);
  }

  private void heading(String indent, String words) {
    lines.add("");
    comment(indent, words);
  }

  /** With two marks, so that taking one from every line leaves it a comment. */
  private void comment(String indent, String words) {
    WordUtils.wrap(printable(words), WIDTH - indent.length(), "\n", false)
        .lines()
        .forEach(line -> lines.add(indent + "## " + line));
  }

  static String quoted(String text) {
    String escaped = new String(JsonStringEncoder.getInstance().quoteAsString(text));
    return '"' + printable(escaped) + '"';
  }

  private static String printable(String text) {
    return UNPRINTABLE.matcher(text).replaceAll("?");
  }
}
