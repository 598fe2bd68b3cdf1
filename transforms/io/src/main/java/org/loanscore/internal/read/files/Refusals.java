package org.loanscore.internal.read.files;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.FileNotFoundException;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.loanscore.internal.read.columns.FoundColumns;
import org.loanscore.internal.read.columns.LackingColumns;
import org.loanscore.internal.values.Text;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.SourceColumn;

/** Says why a file cannot be used, and what to do about it. */
public final class Refusals {
  private static final String WAY_OUT = "Use Lending Club's file of accepted loans";
  private static final Pattern DICTIONARY =
      Pattern.compile("loanstatnew|browsenotesfile|rejectstats file");
  private static final Pattern ONLY_OF_LOANS =
      Pattern.compile("term|grade|status|intrate|interest|funded|installment|annualinc|default");

  /** A file with no rows, which is no fault in a folder whose other files have some. */
  public static final class NoRows extends UnusableInputException {
    public NoRows(Location file, String cause) {
      super(file + " " + cause + ".");
    }
  }

  /** A table with no loan columns, which is no fault in a workbook whose other sheets have some. */
  public static final class NoHeader extends UnusableInputException {
    private final Location file;

    public NoHeader(Location file, String cause) {
      super(file + " " + cause + ".");
      this.file = file;
    }

    public boolean isAbout(Location other) {
      return file.equals(other);
    }
  }

  /** What is known to be something else, which is no fault beside files that hold loans. */
  public static final class NoLoans extends UnusableInputException {
    public NoLoans(Location file, String cause) {
      super(file + " " + cause + ".");
    }
  }

  private Refusals() {}

  public static UnusableInputException of(Location file, String cause) {
    return new UnusableInputException(file + " " + cause + ".");
  }

  /** Libraries report a damaged file with any kind of exception. */
  public static UnusableInputException unreadable(Object file, Exception failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof UnusableInputException known) {
        return known;
      }
    }
    if (failure instanceof CharacterCodingException) {
      return new UnusableInputException(
          file + " is cut short, or is not in the encoding it was read as. Pass --encoding.",
          failure);
    }
    String cause =
        failure instanceof EOFException || failure.getMessage() == null
            ? "it ends too soon"
            : failure.getMessage().lines().findFirst().orElse("");
    String wayOut =
        failure instanceof FileNotFoundException
            ? "Check that it exists and that you may read it"
            : "If it is damaged or truncated, download it again";
    return new UnusableInputException(
        "%s cannot be read: %s. %s.".formatted(file, cause, wayOut), failure);
  }

  /** For a file in which no record names loan columns. */
  public static UnusableInputException noHeader(Location file, String head, int linesSearched) {
    String start = Text.trim(head).toLowerCase(Locale.ROOT);
    if (start.isEmpty()) {
      return new NoRows(file, "is empty. Download or export it again");
    }
    if (DICTIONARY.matcher(start).find()) {
      return new NoLoans(
          file, "is the data dictionary: it describes the columns and holds no loans. " + WAY_OUT);
    }
    if (start.lines().anyMatch(line -> areRejected(List.of(line.split("[,;|\t]", -1))))) {
      return rejected(file);
    }
    String cause;
    if (start.startsWith("version https://git-lfs")) {
      cause = "is a Git LFS pointer, not the data. Run `git lfs pull`, or download the file itself";
    } else if (start.startsWith("<")) {
      cause = "is an HTML or XML page, not the data. Download the raw file, signing in if need be";
    } else if (start.indexOf('\0') >= 0) {
      cause = "is not text, Excel or Parquet. Save it as CSV; if it is text, pass --encoding";
    } else if (startsWithValues(start)) {
      cause =
          "has no header: its first line holds values, not the names of columns. Add a line of names, or list them under `header` in a --mapping";
    } else {
      cause =
          "has no header that names loan columns, such as loan_amnt, in its first %d lines. %s, with"
                  .formatted(linesSearched, WAY_OUT)
              + " its header, separated by commas, semicolons, tabs or bars. If it is another lender's, "
              + LackingColumns.SEE_INSPECT;
    }
    return new NoHeader(file, cause);
  }

  private static boolean startsWithValues(String start) {
    List<String> cells =
        Stream.of(start.lines().findFirst().orElse("").split("[,;|\t]"))
            .filter(cell -> !cell.isBlank())
            .toList();
    long numbers = cells.stream().filter(cell -> cell.matches("[\" ]*-?[\\d.]+%?[\" ]*")).count();
    return numbers >= 3 && 4 * numbers >= cells.size();
  }

  public static UnusableInputException lacking(
      String where, FoundColumns found, Set<SourceColumn> missing) {
    Set<SourceColumn> present = found.present();
    boolean rejected =
        present.containsAll(
                List.of(SourceColumn.ZIP_CODE, SourceColumn.EMP_LENGTH, SourceColumn.DTI))
            && !present.contains(SourceColumn.TERM)
            && !present.contains(SourceColumn.ANNUAL_INC);
    return rejected
        ? new UnusableInputException(
            "%s %s. It lacks the columns %s."
                .formatted(where, rejectedApplications(), FoundColumns.listed(missing)))
        : new LackingColumns(where, found, missing);
  }

  /** Whether a header is that of the rejected applications, however it has been respelled. */
  public static boolean areRejected(List<String> header) {
    List<String> names =
        header.stream()
            .map(name -> name.toLowerCase(Locale.ROOT).replaceAll("[^a-z]", ""))
            .toList();
    boolean applied =
        names.contains("amountrequested")
            || (names.contains("riskscore") && names.contains("applicationdate"));
    // The first files of accepted loans had an Amount Requested too.
    return applied && names.stream().noneMatch(ONLY_OF_LOANS.asPredicate());
  }

  public static NoLoans rejected(Location file) {
    return new NoLoans(file, rejectedApplications());
  }

  /** The cause alone, for a file that is left out. */
  public static String withoutWayOut(UnusableInputException refusal) {
    return requireNonNull(refusal.getMessage()).replaceFirst("\\. [A-Z][^/]*$", ".");
  }

  private static String rejectedApplications() {
    return "holds rejected applications, which never became loans. " + WAY_OUT;
  }
}
