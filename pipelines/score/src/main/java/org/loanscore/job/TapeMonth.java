package org.loanscore.job;

import java.io.IOException;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.NavigableSet;
import java.util.Optional;
import java.util.TreeSet;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.jspecify.annotations.Nullable;
import org.loanscore.history.History;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.Owner;
import org.loanscore.options.ScoreOptions;
import org.loanscore.options.UnusableInputException;
import org.loanscore.run.MonthText;

/** The month of a run's input, and whether the lake keeps a later one. */
public final class TapeMonth {
  private final ResourceId output;
  private final boolean isToBeFound;
  private Owner current = Owner.SCORE;
  private @Nullable YearMonth month;

  /** The months that the lake had, with its current tables, before this run published anything. */
  private @Nullable NavigableSet<YearMonth> kept;

  private TapeMonth(ScoreOptions options, boolean findUnlessStated) {
    String stated = options.getAsOf();
    this.output = Storage.resolve(options.getOutput(), true);
    this.month = parse(stated);
    this.isToBeFound = findUnlessStated && stated == null;
  }

  /** The stated month, or null if none is. */
  static @Nullable YearMonth parse(@Nullable String stated) {
    if (stated == null) {
      return null;
    }
    YearMonth month = MonthText.parse("asOf", stated);
    // A mistyped year would make every true month an earlier one.
    if (isInFuture(month)) {
      throw new UnusableInputException(
          "--asOf=%s is in the future. Give the month of the download.".formatted(stated));
    }
    return month;
  }

  private static boolean isInFuture(YearMonth month) {
    return month.isAfter(YearMonth.now(ZoneOffset.MAX));
  }

  /** The month of {@code --asOf}, or none. */
  public static TapeMonth stated(ScoreOptions options) {
    return new TapeMonth(options, false);
  }

  /** The month of {@code --asOf}, or else the one that the rows will show. */
  public static TapeMonth statedOrFound(ScoreOptions options) {
    return new TapeMonth(options, true);
  }

  /** For a run without scores: it is the report that an earlier month must not replace. */
  public void withoutScores() {
    current = Owner.REPORT;
  }

  boolean isToBeFound() {
    return isToBeFound;
  }

  /** Takes the month of the latest issue or payment, unless one was stated. */
  public void found(YearMonth latest) {
    if (isToBeFound && isInFuture(latest)) {
      throw new UnusableInputException(
          "The input has an issue or a payment in %s, which is in the future. Mend that date, or give the tape's month as --asOf."
              .formatted(latest));
    }
    month = isToBeFound ? latest : month;
  }

  public Optional<YearMonth> get() {
    return Optional.ofNullable(month);
  }

  /** The latest month kept, if that is a later one and the current tables are therefore to stay. */
  public Optional<YearMonth> laterMonth() throws IOException {
    if (month == null) {
      return Optional.empty();
    }
    if (kept == null) {
      boolean hasTables = Storage.exists(Storage.file(output, current.manifest()));
      kept = hasTables ? History.in(output).months() : new TreeSet<>();
    }
    return kept.higher(month) == null ? Optional.empty() : Optional.of(kept.last());
  }

  /** Whether the run replaces the current results. Ask once the folder is locked. */
  public boolean isCurrent() throws IOException {
    return laterMonth().isEmpty();
  }
}
