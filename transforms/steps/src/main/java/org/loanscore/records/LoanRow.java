package org.loanscore.records;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import java.io.Serializable;
import java.math.BigDecimal;
import java.security.MessageDigest;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.Arrays;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.PackedMap;
import org.loanscore.internal.codec.Unscaled;
import org.loanscore.internal.values.ExtraValues;
import org.loanscore.internal.values.ValueKind;
import org.loanscore.options.UnusableInputException;

/**
 * One readable row of a loan file, in Lending Club's spelling however the file was saved. Nothing
 * is rounded or imputed; a value that is missing, or was not asked for, is null. Immutable.
 *
 * <p>Its schema has {@code origin}, {@code member_id}, a field per {@link SourceColumn}, {@code
 * extras}, and {@code marks}: what earlier steps know of the row, and later ones need.
 */
@DefaultSchema(LoanRowCodec.Schemas.class)
public final class LoanRow implements Serializable {
  static final int INDEX_BYTES = 2 * SourceColumn.values().length;

  static {
    if (SourceColumn.values().length > Long.SIZE) {
      throw new IllegalStateException("A row's Source has one long for a bit of each column.");
    }
  }

  private final Origin origin;
  private final @Nullable String memberId;

  /**
   * Each column's end as two bytes, then all values as UTF-8. The job passes over a row several
   * times and needs a few values each time, so values are decoded only on demand.
   */
  private final byte[] cells;

  private final PackedMap extras;
  private final Source source;

  /**
   * What the reader knew beside the values. No part of the row's value.
   *
   * @param unread a bit for each column that the source has and that was not read
   * @param lacking a bit for each column that was asked for and that the source has not
   * @param otherCells a digest of the cells that were not read, for a row without an id
   * @param marks a bit for each of {@link #OWN_MEMBER}, {@link #IN_CONFLICT} and {@link #REJECTED}
   * @param memberRows how many differing rows the source has for the member, if several; else 0
   */
  record Source(long unread, long lacking, long otherCells, int marks, int memberRows)
      implements Serializable {
    static final int OWN_MEMBER = 1;
    static final int IN_CONFLICT = 2;
    static final int REJECTED = 4;

    boolean is(int mark) {
      return (marks & mark) != 0;
    }

    Source marked(int mark) {
      return new Source(unread, lacking, otherCells, marks | mark, memberRows);
    }

    Source withOtherCells(long digest) {
      return new Source(unread, lacking, digest, marks, memberRows);
    }

    Source withMemberRows(int rows) {
      return new Source(unread, lacking, otherCells, marks, rows);
    }
  }

  LoanRow(Origin origin, @Nullable String memberId, byte[] cells, PackedMap extras, Source source) {
    this.extras = extras;
    this.origin = origin;
    this.memberId = memberId;
    this.cells = cells;
    this.source = source;
  }

  @Internal
  public static Coder<LoanRow> coder() {
    return LoanRowCodec.INSTANCE.coder();
  }

  public Origin origin() {
    return origin;
  }

  /** The source's id; where it has none, {@code row-} and 16 hex digits derived from the values. */
  public String loanId() {
    return requireNonNull(text(SourceColumn.ID));
  }

  /**
   * The member id.
   *
   * @throws IllegalStateException if the row has not been through {@code HashMembers}
   */
  public String memberId() {
    if (memberId == null) {
      throw new IllegalStateException("This row has no member id yet: apply HashMembers first.");
    }
    return memberId;
  }

  /** The row with a member id of your own, which {@code HashMembers} keeps. */
  public LoanRow withMemberId(String id) {
    return new LoanRow(origin, id, cells, extras, source);
  }

  /** The row with its source's member id, in which copies must be equal too. */
  @Internal
  public LoanRow withOwnMemberId(String id) {
    return new LoanRow(origin, id, cells, extras, source.marked(Source.OWN_MEMBER));
  }

  @Internal
  public boolean hasOwnMemberId() {
    return source.is(Source.OWN_MEMBER);
  }

  /** The row, marked as one whose loan id a different row has too. */
  @Internal
  public LoanRow markedInConflict() {
    return new LoanRow(origin, memberId, cells, extras, source.marked(Source.IN_CONFLICT));
  }

  @Internal
  public boolean isInConflict() {
    return source.is(Source.IN_CONFLICT);
  }

  /** The row, marked as one that a rule rejected. */
  @Internal
  public LoanRow markedRejected() {
    return new LoanRow(origin, memberId, cells, extras, source.marked(Source.REJECTED));
  }

  @Internal
  public boolean isRejected() {
    return source.is(Source.REJECTED);
  }

  /** Whether its outcome is {@link Outcome#RULE_FAILED}, which a conflict comes before. */
  @Internal
  public boolean failedRule() {
    return isRejected() && !isInConflict();
  }

  /** The row, marked as one whose member the source has so many differing rows for. */
  @Internal
  public LoanRow withMemberRows(int rows) {
    return new LoanRow(origin, memberId, cells, extras, source.withMemberRows(rows));
  }

  /** 0 unless the source has several differing rows for the member. */
  @Internal
  public int memberRows() {
    return source.memberRows();
  }

  /** Whether the loan id is the source's. Different loans can share one that is not. */
  @Internal
  public boolean hasOwnId() {
    return isOwnId(loanId());
  }

  /** As {@link #hasOwnId}, for an id that has left its row. */
  @Internal
  public static boolean isOwnId(String loanId) {
    String prefix = LoanRowAssembler.DERIVED_ID;
    return !(loanId.startsWith(prefix) && loanId.matches(prefix + "[0-9a-f]{16}"));
  }

  /**
   * What copies of a row share: the id, and where that is derived, the cells that were not read.
   */
  @Internal
  public String copyKey() {
    return source.otherCells() == 0 ? loanId() : loanId() + "/" + source.otherCells();
  }

  public LoanRow withOrigin(Origin other) {
    return new LoanRow(other, memberId, cells, extras, source);
  }

  /**
   * The columns that a mapping adds, by name, without the missing ones. A number is plain, a date
   * is 2015-12-31, and a boolean is true or false.
   */
  public Map<String, String> extras() {
    return extras;
  }

  @Internal
  public LoanRow withExtras(Map<String, String> other) {
    return new LoanRow(origin, memberId, cells, PackedMap.of(other), source);
  }

  /** The month of an extra that is a date. */
  @Internal
  public @Nullable YearMonth extraMonth(String name) {
    String date = extras.get(name);
    return date == null ? null : YearMonth.from(ExtraValues.date(date));
  }

  public boolean has(SourceColumn column) {
    return start(column) < end(column);
  }

  /** Any column as text: a number is plain, without trailing zeros, and a month is 2015-12. */
  public @Nullable String text(SourceColumn column) {
    int start = start(column);
    int length = end(column) - start;
    return length == 0 ? null : new String(cells, start, length, UTF_8);
  }

  /** An amount, count or rate; a rate is in percent. */
  public @Nullable BigDecimal number(SourceColumn column) {
    checkKind(column, column.kind().isNumeric(), "a number");
    int start = start(column);
    int end = end(column);
    if (start == end) {
      return null;
    }
    if (end - start > Unscaled.MAX_DIGITS || cells[start] == '-') {
      return new BigDecimal(text(column));
    }
    long unscaled = 0;
    int scale = 0;
    for (int i = start; i < end; i++) {
      if (cells[i] == '.') {
        scale = end - i - 1;
      } else {
        unscaled = unscaled * 10 + (cells[i] - '0');
      }
    }
    return BigDecimal.valueOf(unscaled, scale);
  }

  public @Nullable Integer count(SourceColumn column) {
    checkKind(column, column.kind().type() == ValueKind.Type.COUNT, "a count");
    return has(column) ? digits(start(column), end(column)) : null;
  }

  /** The first day of the month. */
  public @Nullable LocalDate month(SourceColumn column) {
    checkKind(column, column.kind().type() == ValueKind.Type.MONTH, "a month");
    int start = start(column);
    return has(column)
        ? LocalDate.of(digits(start, start + 4), digits(start + 5, start + 7), 1)
        : null;
  }

  /**
   * Fails if one of these columns looks missing only because it was not read.
   *
   * @param remedy what has the reader read them
   */
  @Internal
  public void requireRead(Set<SourceColumn> columns, String remedy) {
    long unread = source.unread();
    if (unread != 0 && (unread & bits(columns)) != 0) {
      throw new UnusableInputException(
          "%s has the columns %s, which were not read and would count as missing. Read it %s."
              .formatted(
                  origin.file(),
                  columns.stream().filter(each -> (unread & bits(Set.of(each))) != 0).toList(),
                  remedy));
    }
  }

  /** Whether the row's file has no such column. False for a row that came from elsewhere. */
  @Internal
  public boolean sourceLacks(SourceColumn column) {
    return (source.lacking() & 1L << (slot(column) / 2)) != 0;
  }

  static long bits(Set<SourceColumn> columns) {
    long bits = 0;
    for (SourceColumn column : columns) {
      bits |= 1L << (slot(column) / 2);
    }
    return bits;
  }

  /** A digest of the values and of a member id that the source gave: equal only for copies. */
  @Internal
  public String fingerprint() {
    return DigestUtils.sha256Hex(cells)
        + (source.is(Source.OWN_MEMBER) ? memberId : "")
        // A map that has crossed as a Row is in another order.
        + (extras.isEmpty() ? "" : PackedMap.of(new TreeMap<>(extras)).packed());
  }

  /** Adds a value's UTF-8 bytes to a digest, without making a String of them. */
  @Internal
  public void digest(SourceColumn column, MessageDigest digest) {
    digest.update(cells, start(column), end(column) - start(column));
  }

  private static void checkKind(SourceColumn column, boolean matches, String wanted) {
    if (!matches) {
      throw new IllegalArgumentException(column + " is not " + wanted);
    }
  }

  private int digits(int from, int to) {
    int value = 0;
    for (int i = from; i < to; i++) {
      value = value * 10 + (cells[i] - '0');
    }
    return value;
  }

  int start(SourceColumn column) {
    int slot = slot(column);
    return slot == 0 ? INDEX_BYTES : offsetAt(slot - 2);
  }

  int end(SourceColumn column) {
    return offsetAt(slot(column));
  }

  private int offsetAt(int slot) {
    return (cells[slot] & 0xFF) << 8 | (cells[slot + 1] & 0xFF);
  }

  @SuppressWarnings("EnumOrdinal") // These bytes never outlive a run.
  private static int slot(SourceColumn column) {
    return 2 * column.ordinal();
  }

  Source source() {
    return source;
  }

  LoanRow withSource(Source other) {
    return new LoanRow(origin, memberId, cells, extras, other);
  }

  byte[] cells() {
    return cells;
  }

  @Internal
  public @Nullable String memberIdIfHashed() {
    return memberId;
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LoanRow row
        && origin.equals(row.origin)
        && Objects.equals(memberId, row.memberId)
        && Arrays.equals(cells, row.cells)
        && extras.equals(row.extras);
  }

  @Override
  public int hashCode() {
    return Arrays.hashCode(cells);
  }

  @Override
  public String toString() {
    return Arrays.stream(SourceColumn.values())
        .filter(this::has)
        .map(column -> column + "=" + text(column))
        .collect(
            joining(
                ", ",
                origin.file() + ":" + origin.position() + " {",
                extras.isEmpty() ? "}" : "} " + extras));
  }
}
