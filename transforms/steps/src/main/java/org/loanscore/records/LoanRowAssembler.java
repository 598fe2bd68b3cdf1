package org.loanscore.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.PackedMap;
import org.loanscore.internal.values.Dialect;
import org.loanscore.internal.values.Spelling;
import org.loanscore.internal.values.UnreadableValue;
import org.loanscore.options.UnusableInputException;

/** Assembles {@link LoanRow}s from their values, in column order. */
@Internal
public final class LoanRowAssembler {
  static final String DERIVED_ID = "row-";

  private static final List<SourceColumn> COLUMNS = List.of(SourceColumn.values());
  private static final int MAX_BYTES = 0xFFFF;

  private final LoanRow.Source source;
  private byte[] cells = new byte[1024];
  private int size = LoanRow.INDEX_BYTES;
  private int slot;

  /** For rows of a source that has these columns too, which are not read. */
  public LoanRowAssembler(Set<SourceColumn> unread) {
    this(unread, Set.of());
  }

  /** For rows of a file that also lacks some of the columns that were asked for. */
  public LoanRowAssembler(Set<SourceColumn> unread, Set<SourceColumn> lacking) {
    this.source = new LoanRow.Source(LoanRow.bits(unread), LoanRow.bits(lacking), 0, 0, 0);
  }

  /** Adds to the current column's value, which must be in its final spelling. */
  public void append(byte[] utf8, int from, int to) {
    int needed = size + to - from;
    if (needed > cells.length) {
      if (needed > MAX_BYTES) {
        throw new IllegalArgumentException("A row's values are past " + MAX_BYTES + " bytes.");
      }
      cells = Arrays.copyOf(cells, Math.min(MAX_BYTES, 2 * needed));
    }
    System.arraycopy(utf8, from, cells, size, to - from);
    size = needed;
  }

  private void append(@Nullable String value) {
    if (value != null) {
      byte[] utf8 = value.getBytes(UTF_8);
      append(utf8, 0, utf8.length);
    }
  }

  public void endColumn() {
    cells[slot++] = (byte) (size >> 8);
    cells[slot++] = (byte) size;
  }

  /** Returns the row, and starts the next. */
  public LoanRow take(Origin origin) {
    return new LoanRow(origin, null, takeCells(), PackedMap.EMPTY, source);
  }

  private byte[] takeCells() {
    byte[] taken = Arrays.copyOf(cells, size);
    size = LoanRow.INDEX_BYTES;
    slot = 0;
    return taken;
  }

  /** Gives each column's value in its final spelling, or null if it is missing. */
  public interface Values {
    @Nullable String of(SourceColumn column) throws UnreadableValue;
  }

  /**
   * A whole row.
   *
   * @param faults told of each value that cannot be read, and what is wrong with it
   */
  public LoanRow spell(Origin origin, Values values, BiConsumer<SourceColumn, String> faults) {
    for (SourceColumn column : COLUMNS) {
      try {
        append(values.of(column));
      } catch (UnreadableValue e) {
        faults.accept(column, column + " " + e.getMessage());
      }
      endColumn();
    }
    return take(origin);
  }

  /** An identified row from text, numbers and dates, for callers with nowhere to report faults. */
  public static LoanRow spellOrThrow(
      Origin origin, Function<SourceColumn, @Nullable Object> values, Dialect dialect) {
    LoanRowAssembler assembler = new LoanRowAssembler(Set.of());
    BiConsumer<SourceColumn, String> refuse =
        (column, fault) -> {
          throw new UnusableInputException(
              "%s:%d: %s. Correct it, or let ParseLoanRows set such rows aside."
                  .formatted(origin.file(), origin.position(), fault));
        };
    Values spelled = column -> Spelling.ofTyped(column.kind(), values.apply(column), dialect);
    return assembler.identified(assembler.spell(origin, spelled, refuse), 0);
  }

  /**
   * A row without an id gets one from its values, so that copies of it get the same.
   *
   * @param otherCells a digest of its cells that were not read, which may show it to be no copy
   */
  public LoanRow identified(LoanRow row, long otherCells) {
    if (row.has(SourceColumn.ID)) {
      return row;
    }
    MessageDigest digest = DigestUtils.getSha256Digest();
    for (SourceColumn column : COLUMNS) {
      // A loan's id must not depend on which command read it; an application has fewer values to
      // tell it from others, and needs them all.
      if (row.has(column) && (!column.isOnRequest() || !row.has(SourceColumn.LOAN_STATUS))) {
        digest.update(("\0" + column + "\0").getBytes(UTF_8));
        row.digest(column, digest);
      }
    }
    if (row.hasOwnMemberId()) {
      digest.update(row.memberId().getBytes(UTF_8));
    }
    for (SourceColumn column : COLUMNS) {
      if (column == SourceColumn.ID) {
        append(DERIVED_ID + HexFormat.of().formatHex(digest.digest(), 0, 8));
      } else {
        append(row.cells(), row.start(column), row.end(column));
      }
      endColumn();
    }
    return new LoanRow(
        row.origin(),
        row.memberIdIfHashed(),
        takeCells(),
        PackedMap.of(row.extras()),
        row.source().withOtherCells(otherCells));
  }
}
