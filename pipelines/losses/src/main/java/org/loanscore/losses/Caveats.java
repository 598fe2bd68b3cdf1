package org.loanscore.losses;

import static java.util.stream.Collectors.joining;

import java.time.YearMonth;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.losses.LossFigures;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.internal.mapping.MappingRules;
import org.loanscore.internal.read.columns.UnknownValues;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.Tables;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.records.SourceColumn;

/** What a reader must know before relying on the figures, in words. */
final class Caveats {
  /** A current loan pays every month, though a download may not show the latest yet. */
  private static final int MAX_MONTHS_UNPAID = 3;

  private Caveats() {}

  /** Warnings of files that were passed over, and of columns that the figures had to do without. */
  static List<String> ofInputs(Inspection inspection, MappingRules mapping) {
    Map<String, List<String>> filesByLack = new LinkedHashMap<>();
    for (Inspection.Input input : inspection.inputs()) {
      StringJoiner lacks = new StringJoiner("; no ");
      for (SourceColumn column : input.absent()) {
        String effect = effectOfAbsent(column, input.absent());
        boolean isGrave =
            column == SourceColumn.TOTAL_REC_INT
                || (column == SourceColumn.LAST_PYMNT_D && !mapping.has(Extra.AS_OF));
        boolean isNews =
            column != SourceColumn.LAST_PYMNT_D && !input.found().declaredAbsent().contains(column);
        if (effect != null && (isGrave || isNews)) {
          lacks.add(column + " column, so " + effect);
        }
      }
      if (lacks.length() > 0) {
        filesByLack.computeIfAbsent(lacks.toString(), any -> new ArrayList<>()).add(input.file());
      }
    }
    List<String> warnings = new ArrayList<>(inspection.warnings());
    filesByLack.forEach(
        (lack, files) ->
            warnings.add(
                files.size() == 1
                    ? text("%s has no %s.", files.get(0), lack)
                    : text("%s and %d more have no %s.", files.get(0), files.size() - 1, lack)));
    return warnings;
  }

  private static @Nullable String effectOfAbsent(SourceColumn column, Set<SourceColumn> absent) {
    return switch (column) {
      case TOTAL_REC_INT -> "the annual return and the annual loss rate are unknown";
      case RECOVERIES ->
          absent.contains(SourceColumn.TOTAL_PYMNT) || absent.contains(SourceColumn.TOTAL_REC_INT)
              ? "recoveries count as 0, as total_pymnt cannot show them either"
              : "recoveries are total_pymnt less principal, interest and late fees";
      case LAST_PYMNT_D ->
          "no loan's end is known. Its dollars hold, but do not use the curves, the lifetime"
              + " default or the expected loss";
      case COLLECTION_RECOVERY_FEE -> "that fee counts as 0";
      case TOTAL_REC_LATE_FEE -> "late fees count as 0";
      case GRADE -> "its loans are all in the grade 'other'";
      case PURPOSE -> "its loans are all in the purpose 'other'";
      default -> null;
    };
  }

  /** Warnings of odd rows, of an as-of month that the loans belie, and of a short history. */
  static List<String> ofResults(LossFigures figures, LossRows rows, ReadLoanFiles files) {
    List<String> warnings = new ArrayList<>(Inspection.warningsAfter(rows.ledger().counts()));
    Map<SourceColumn, Map<String, Long>> unknown = rows.unknownValues();
    unknown
        .keySet()
        .removeIf(column -> files.mapping().ownCategories().contains(column.toString()));
    warnings.addAll(UnknownValues.warnings(unknown));
    if (rows.unknownValues().containsKey(SourceColumn.LOAN_STATUS)) {
      warnings.add("Loans of an unknown status count as open and up to date.");
    }
    if (rows.leftOut() > 0) {
      warnings.add(
          text(
              "%,d of %,d rows are in no figure: %s. See %s.",
              rows.leftOut(),
              rows.ledger().rows(),
              rows.causes(),
              Tables.BAD_LOSS_RECORDS.folder(FileFormat.CSV)));
    }
    if (figures.latestMonth().isAfter(figures.asOf())) {
      warnings.add(
          text(
              "The input has payments up to %s, after the as-of month, %s. --asOf dates a download"
                  + " and does not wind it back: statuses and dollars are the file's, and loans that"
                  + " ended later count as ending in %2$s. Check --asOf.",
              figures.latestMonth(), figures.asOf()));
    }
    YearMonth usual = figures.usualLastPayment();
    boolean hasDates =
        files.inspect().inputs().stream()
            .noneMatch(input -> input.absent().contains(SourceColumn.LAST_PYMNT_D));
    if (usual != null && hasDates && usual.plusMonths(MAX_MONTHS_UNPAID).isBefore(figures.asOf())) {
      warnings.add(
          text(
              "Half or more of the current loans last paid in %s or before, but the as-of month is"
                  + " %s. If the download is older than that, their ages are too high and their"
                  + " expected loss too low: give its month as --asOf.",
              usual, figures.asOf()));
    }
    if (figures.all().open() > 0 && figures.basis().thin()) {
      long seen = figures.basis().chargeOffsSeen();
      warnings.add(
          seen == 0
              ? "No loan has been charged off, so there is no history to estimate from. The"
                  + " expected loss is a guess. If the tape leaves out closed loans, it is too low."
              : text("The expected loss is a rough guess: the charge-offs seen number %d.", seen));
    } else if (figures.basis().lateLoans() > 0 && figures.basis().marksTooFew()) {
      warnings.add(
          "Less of the balance is late than the book's recent charge-offs make likely. Either the book"
              + " is improving, or the tape does not mark all its late loans. The expected loss"
              + " takes some to be unmarked.");
    }
    return warnings;
  }

  /** What the figures take for granted. */
  static List<String> assumptions(LossFigures figures, boolean asOfGiven) {
    LossFigures.Basis basis = figures.basis();
    return List.of(
        text("The as-of month is %s, %s.", figures.asOf(), asOfSource(asOfGiven)),
        text(
            "A file has no date of charge-off, so it is taken to be %d months after the last"
                + " payment, and never after the as-of month. Late and Default loans are open.",
            basis.chargeOffLag()),
        "The return is before the service fee. Young loans have paid interest and had little time"
            + " to go bad, so their return will fall.",
        "An open loan repays its balance evenly over the rest of its term. Its monthly chances of"
            + " charge-off and of pay-off are its grade's, chiefly from the latest months; a thin"
            + " grade borrows from the book. The chance of charge-off follows a fixed curve by age,"
            + " which peaks at month 10.",
        lateLoans(basis),
        text(
            "A future charge-off loses %.1f%% of its balance, %s. Recoveries arrive late, so that"
                + " is on the high side for a young book.",
            basis.lossGivenDefault().movePointRight(2),
            figures.all().lossGivenDefault() == null
                ? "as nothing has been written off to measure it by"
                : "as the book's have"),
        "The range is meant to hold the outcome four times in five. It allows for luck, thin"
            + " evidence and ordinary drift, and not for a recession.",
        "The expected loss is undiscounted and has no economic forecast. It is not a CECL or"
            + " IFRS 9 allowance.");
  }

  static String asOfSource(boolean given) {
    return given ? "as given" : "the latest issue or payment in the input";
  }

  private static String lateLoans(LossFigures.Basis basis) {
    if (basis.lateLoans() == 0) {
      return "No open loan is marked late, so all have the chances of their group.";
    }
    String source =
        basis.lateChancesMeasured().isEmpty()
            ? "is assumed, as too few months are kept, or too few loans in them were late, to"
                + " measure it. It is raised if the book's history says that more charge-offs are due"
            : text(
                "is measured on %d steps from one kept month to the next", basis.monthsMeasured());
    return basis.lateChances().entrySet().stream()
        .map(
            late ->
                text(
                    "%s %.0f%% (%s)",
                    late.getKey(),
                    late.getValue().movePointRight(2),
                    basis.lateChancesMeasured().contains(late.getKey()) ? "measured" : "assumed"))
        .collect(
            joining(", ", "The chance that a late loan never catches up " + source + ": ", "."));
  }

  private static String text(String format, Object... values) {
    return String.format(Locale.ROOT, format, values);
  }
}
