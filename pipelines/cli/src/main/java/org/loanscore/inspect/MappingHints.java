package org.loanscore.inspect;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.records.SourceColumn;

/**
 * Lines of a mapping that a file's unused column names call for. Like guesses, they need checking.
 */
final class MappingHints {
  private final Findings findings;
  private final Map<String, String> lines = new LinkedHashMap<>();

  private MappingHints(Findings findings) {
    this.findings = findings;
  }

  /** Each line under {@code columns}, by what the file seems to have. */
  static Map<String, String> of(Findings findings) {
    MappingHints hints = new MappingHints(findings);
    if (findings.detected().get(Inspection.MONTH_COLUMN) instanceof String month) {
      hints.add(month, "each row's month, as in a panel", "as_of: %s");
    }
    hints.find(
        "(client|customer|borrower|obligor)(id|no|nr|number|ref)?",
        "the borrower's number",
        "borrower_id: %s");
    hints.find(
        ".*(writ(e|ten)off|charged?off).*(amount|amt|principal)",
        "the amount written off",
        "written_off: %s");
    hints.find(
        ".*(writ(e|ten)off|charged?off|zerobalanceeffective)date",
        "the date of a charge-off",
        "charge_off_d: %s");
    if (findings.missing().contains(SourceColumn.TOTAL_REC_PRNCP)) {
      hints.find(
          "owing|outprncp|(current)?(principal)?balance|.*outstanding.*|.*endbalance.*|current.*upb",
          "a balance, from which the principal received follows",
          "total_rec_prncp: {from: \"?\", minus: [%s]}");
    }
    if (findings.missing().contains(SourceColumn.LOAN_STATUS)) {
      hints.find(
          "dpd|.*days(pastdue|inarrears|late|overdue).*|.*delinquencystatus",
          "how late a loan is, from which a status follows",
          "loan_status: {cases: [{when: {column: %s, above: 30}, value: Late (31-120 days)}, {value: Current}]}");
    }
    if (findings.missing().contains(SourceColumn.TERM)) {
      hints.find(
          "(term|tenor|duration)?(in)?days", "a term in days", "term: {from: %s, unit: days}");
    }
    return hints.lines;
  }

  private void find(String squeezedName, String what, String line) {
    findings.unused().stream()
        .filter(
            name -> name.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", "").matches(squeezedName))
        .findFirst()
        .ifPresent(name -> add(name, what, line));
  }

  private void add(String column, String what, String line) {
    if (findings.unused().contains(column)) {
      lines.put(
          "%s may be %s.".formatted(column, what), line.formatted(DraftMapping.quoted(column)));
    }
  }
}
