package org.loanscore.report;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.options.Policy;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.records.SourceColumn;

/**
 * What a report is asked for, and what the files' columns allow.
 *
 * @param compared the policy to compare with, if any
 */
record ReportPlan(ReadLoanFiles files, Policy policy, @Nullable Policy compared) {
  /** What a granted loan has and an application has not. A file needs one of them. */
  static final Set<SourceColumn> LOAN_COLUMNS =
      Set.of(
          SourceColumn.FUNDED_AMNT,
          SourceColumn.TERM,
          SourceColumn.INT_RATE,
          SourceColumn.LOAN_STATUS,
          SourceColumn.GRADE);

  /** Loads the policies and inspects the files, refusing what cannot be used. */
  static ReportPlan of(ReportOptions options) {
    Policy policy = Policy.load(options.getPolicy());
    Policy compared = compared(options);
    ReadLoanFiles strict = ReadLoanFiles.of(options);
    Set<SourceColumn> wanted = SourceColumn.required();
    wanted.addAll(SourceColumn.optional());
    ReadLoanFiles files = strict.withColumns(Set.of(), wanted).withColumnProfile();
    if (files.inspect().inputs().stream()
        .anyMatch(input -> input.absent().containsAll(LOAN_COLUMNS))) {
      // This throws the reader's own refusal, which knows the usual wrong files.
      strict.withColumns(LOAN_COLUMNS, EnumSet.allOf(SourceColumn.class)).inspect();
    }
    return new ReportPlan(files, policy, compared);
  }

  static @Nullable Policy compared(ReportOptions options) {
    String second = options.getComparePolicy();
    return second == null ? null : Policy.load(second);
  }

  List<Inspection.Input> inputs() {
    return files.inspect().inputs();
  }

  /** Whether any file has the column. */
  boolean has(SourceColumn column) {
    return inputs().stream().anyMatch(input -> !input.absent().contains(column));
  }

  /** The columns that a score needs and this file lacks. */
  static Set<SourceColumn> lacking(Inspection.Input input) {
    return input.found().lacking(SourceColumn.required());
  }

  /** A member's rows may be in any file, so either all files are scored or none is. */
  boolean canScore() {
    return inputs().stream().allMatch(input -> lacking(input).isEmpty());
  }

  SourceColumn amountColumn() {
    boolean onlyRequested = !has(SourceColumn.FUNDED_AMNT) && has(SourceColumn.LOAN_AMNT);
    return onlyRequested ? SourceColumn.LOAN_AMNT : SourceColumn.FUNDED_AMNT;
  }

  /** The files that were left out, and what keeps the others from being scored. */
  List<String> warnings() {
    List<String> warnings = new ArrayList<>(files.inspect().warnings());
    Map<Set<SourceColumn>, List<String>> filesByLack = new LinkedHashMap<>();
    inputs()
        .forEach(
            input ->
                filesByLack
                    .computeIfAbsent(lacking(input), any -> new ArrayList<>())
                    .add(input.file()));
    filesByLack.remove(Set.<SourceColumn>of());
    filesByLack.forEach(
        (columns, names) ->
            warnings.add(
                "No loan is scored, as these columns are not in %s%s: %s."
                    .formatted(
                        names.get(0),
                        names.size() > 1 ? " and " + (names.size() - 1) + " more" : "",
                        columns.stream().map(Object::toString).collect(joining(", ")))));
    return warnings;
  }
}
