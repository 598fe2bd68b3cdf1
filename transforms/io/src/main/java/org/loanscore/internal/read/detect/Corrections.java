package org.loanscore.internal.read.detect;

import java.io.IOException;
import java.io.Serializable;
import java.time.YearMonth;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.internal.read.files.Refusals;
import org.loanscore.internal.read.rows.Line;
import org.loanscore.internal.read.source.Lines;
import org.loanscore.internal.read.source.LoanFile;
import org.loanscore.internal.read.source.Part;
import org.loanscore.internal.totals.Totals;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.BadRecord;
import org.loanscore.records.LoanRow;
import org.loanscore.records.Origin;

/**
 * Mended rows, which stand in for the input's rows of the same loan ids, readable or not.
 *
 * @param files the names of the tables that hold them
 */
public record Corrections(Set<String> files, Set<String> loanIds) implements Serializable {
  public static final Corrections NONE = new Corrections(Set.of(), Set.of());

  /** The input's rows that were left out for a correction, by loan id. */
  public static final String REPLACED = "replaced_rows";

  /** Every task is given all their ids. */
  private static final int MAX_LOANS = 100_000;

  /** Reads their ids, and refuses a row that would replace nothing or mend nothing. */
  static Corrections in(List<LoanFile> files) {
    Set<String> ids = new HashSet<>();
    for (LoanFile file : files) {
      try (Lines lines =
          new Lines(
              file,
              file.format().open(file.location(), file.wanted(), Part.Bounds.WHOLE),
              file.layout())) {
        while (lines.next()) {
          add(lines.read(), ids);
        }
      } catch (IOException e) {
        throw Refusals.unreadable(file.name(), e);
      }
    }
    return new Corrections(Set.copyOf(files.stream().map(LoanFile::name).toList()), ids);
  }

  private static void add(Line line, Set<String> ids) {
    LoanRow row = line.row();
    if (!line.problems().isEmpty()) {
      BadRecord problem = line.problems().get(0);
      throw refusal(problem.origin(), "cannot be read: " + problem.detail() + ". Mend it");
    }
    if (row != null && !row.hasOwnId()) {
      throw refusal(row.origin(), "has no loan id to say which row it replaces. Give it one");
    }
    if (row != null && ids.add(keyOf(row)) && ids.size() > MAX_LOANS) {
      throw refusal(
          row.origin(), "is past the limit of 100,000 loans. Export the tape again instead");
    }
  }

  /** In a panel, a correction is of one month of its loan. */
  private static String keyOf(LoanRow row) {
    YearMonth month = row.extraMonth(Extra.AS_OF);
    return month == null ? row.loanId() : row.loanId() + " in " + month;
  }

  private static UnusableInputException refusal(Origin origin, String fault) {
    return new UnusableInputException(
        "The correction at %s:%d %s.".formatted(origin.file(), origin.position(), fault));
  }

  /** The loan id of a line of the input that a correction replaces; else null. */
  public @Nullable String replacing(Line line) {
    if (loanIds.isEmpty() || files.contains(line.file())) {
      return null;
    }
    LoanRow row = line.row();
    String id =
        row != null
            ? keyOf(row)
            : line.problems().isEmpty() ? null : line.problems().get(0).loanId();
    return id != null && loanIds.contains(id) ? id : null;
  }

  /** For a manifest: how many of the loans were in the input, and how many are new. */
  public Map<String, Object> describe(Totals counts) {
    int replaced = counts.byKey(REPLACED).size();
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("files", new TreeSet<>(files));
    facts.put("replaced", replaced);
    facts.put("added", loanIds.size() - replaced);
    return facts;
  }
}
