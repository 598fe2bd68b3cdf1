package org.loanscore.run;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.StringJoiner;
import java.util.stream.Stream;
import org.loanscore.internal.conditions.StatedRule;
import org.loanscore.internal.read.columns.FoundColumns;
import org.loanscore.internal.rules.BuiltInRules;
import org.loanscore.internal.rules.RowRule;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.records.SourceColumn;

/** What the rules found in the rows of one {@link Intake}. A row's copies count once. */
public final class RuleCounts {
  /** Rows, by the name of a rule that they broke. */
  static final String BROKEN = "rules";

  private final ReadLoanFiles files;
  private final Ledger ledger;

  public RuleCounts(ReadLoanFiles files, Ledger ledger) {
    this.files = files;
    this.ledger = ledger;
  }

  /** The user's rules, and the built-in ones that some row broke. */
  public List<RowRule> listed() {
    return Stream.concat(
            files.boundRules().stream(),
            BuiltInRules.ALL.stream().filter(rule -> rows(rule.name()) > 0))
        .toList();
  }

  public long rows(String rule) {
    return ledger.count(BROKEN, rule);
  }

  Map<String, Long> byName() {
    Map<String, Long> rows = new LinkedHashMap<>();
    listed().forEach(rule -> rows.put(rule.name(), rows(rule.name())));
    return rows;
  }

  /** One for each rule that was broken. */
  List<String> warnings() {
    return listed().stream()
        .filter(rule -> rows(rule.name()) > 0)
        .map(
            rule ->
                String.format(
                    Locale.ROOT,
                    "Rows that break the rule %s (%s) and %s: %,d, such as loan %s.",
                    rule.name(),
                    rule.demand(),
                    rule.rejects() ? "are rejected" : "are kept",
                    rows(rule.name()),
                    examples(rule.name())))
        .toList();
  }

  /** Names the rules that test a column which a file lacks, and so may never be broken there. */
  static List<String> untested(ReadLoanFiles files) {
    List<String> untested = new ArrayList<>();
    for (StatedRule rule : files.rules().stated()) {
      Set<SourceColumn> lacking = RowRule.columnsOf(Stream.of(rule));
      lacking.removeIf(
          column ->
              files.inspect().inputs().stream()
                  .noneMatch(input -> input.absent().contains(column)));
      if (!lacking.isEmpty()) {
        untested.add("%s (%s)".formatted(rule.name(), FoundColumns.listed(lacking)));
      }
    }
    return untested.isEmpty()
        ? List.of()
        : List.of(
            "These rules test columns that the input lacks, whose values count as missing: "
                + String.join(", ", untested)
                + ".");
  }

  /** The rules that more rows broke than their {@code max_percent} allows. */
  Optional<String> objection() {
    StringJoiner objections = new StringJoiner(" ");
    for (StatedRule rule : files.rules().stated()) {
      BigDecimal limit = rule.maxPercent();
      long rows = rows(rule.name());
      if (limit != null
          && BigDecimal.valueOf(100 * rows)
                  .compareTo(limit.multiply(BigDecimal.valueOf(ledger.judged())))
              > 0) {
        objections.add(
            String.format(
                Locale.ROOT,
                "%,d of %,d rows (%.1f%%) break the rule %s, whose max_percent is %s. Among them are loan %s.",
                rows,
                ledger.judged(),
                100.0 * rows / ledger.judged(),
                rule.name(),
                limit.toPlainString(),
                examples(rule.name())));
      }
    }
    return objections.length() == 0 ? Optional.empty() : Optional.of(objections.toString());
  }

  private String examples(String rule) {
    return Tally.examples(ledger.counts(), BROKEN, rule::equals);
  }
}
