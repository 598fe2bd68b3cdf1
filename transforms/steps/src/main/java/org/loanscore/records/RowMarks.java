package org.loanscore.records;

import static java.util.stream.Collectors.joining;

import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.loanscore.internal.codec.Doc;
import org.loanscore.records.LoanRow.Source;

/** A {@link Source} in a Beam Row. It names its columns, as a Row may outlive a run. */
record RowMarks(
    @Doc("The source's columns that were not read, joined by commas.") String unread,
    @Doc("The columns that were asked for and that the source has not.") String lacking,
    @Doc("For a row without an id, a digest of the cells that were not read.") long otherCells,
    @Doc("Whether the member id is the source's.") boolean ownMemberId,
    @Doc("Whether a different row has the same loan id.") boolean inConflict,
    @Doc("Whether a rule rejected the row.") boolean rejected,
    @Doc("How many differing rows the source has for the member, if several.") int memberRows) {

  static RowMarks of(Source source) {
    return new RowMarks(
        names(source.unread()),
        names(source.lacking()),
        source.otherCells(),
        source.is(Source.OWN_MEMBER),
        source.is(Source.IN_CONFLICT),
        source.is(Source.REJECTED),
        source.memberRows());
  }

  /** The row with these marks, less those that a change to its Row has made untrue. */
  LoanRow on(LoanRow row) {
    int marks =
        (ownMemberId && row.memberIdIfHashed() != null ? Source.OWN_MEMBER : 0)
            | (inConflict ? Source.IN_CONFLICT : 0)
            | (rejected ? Source.REJECTED : 0);
    return row.withSource(
        new Source(
            stillEmpty(unread, row), stillEmpty(lacking, row), otherCells, marks, memberRows));
  }

  private static String names(long bits) {
    return Stream.of(SourceColumn.values())
        .filter(column -> (bits & LoanRow.bits(Set.of(column))) != 0)
        .map(SourceColumn::toString)
        .collect(joining(","));
  }

  private static long stillEmpty(String names, LoanRow row) {
    List<String> named = List.of(names.split(",", -1));
    Set<SourceColumn> columns = EnumSet.allOf(SourceColumn.class);
    columns.removeIf(column -> !named.contains(column.toString()));
    columns.removeIf(column -> column == SourceColumn.ID ? row.hasOwnId() : row.has(column));
    return LoanRow.bits(columns);
  }
}
