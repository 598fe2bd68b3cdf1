package org.loanscore.internal.read.rows;

import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.read.columns.ColumnMapping;
import org.loanscore.options.ReadSettings;
import org.loanscore.records.SourceColumn;

/**
 * What a read asks for.
 *
 * @param lenient those in which a value that cannot be read is missing, and spoils no row
 * @param anyHeader whether a table that names none of our columns will do
 */
public record ColumnRequest(
    Set<SourceColumn> required,
    Set<SourceColumn> optional,
    Set<SourceColumn> lenient,
    Cells cells,
    ColumnMapping mapping,
    boolean anyHeader)
    implements Serializable {
  /** What the score job reads. */
  public static final ColumnRequest SCORING =
      new ColumnRequest(SourceColumn.required(), SourceColumn.optional(), false);

  public ColumnRequest(Set<SourceColumn> required, Set<SourceColumn> optional, boolean profiled) {
    this(
        required,
        optional,
        Set.of(),
        profiled ? Cells.PROFILED : Cells.WANTED,
        ColumnMapping.NONE,
        false);
  }

  /** The same request, for other columns. */
  public ColumnRequest of(Set<SourceColumn> otherRequired, Set<SourceColumn> otherOptional) {
    return new ColumnRequest(
        Set.copyOf(otherRequired), Set.copyOf(otherOptional), lenient, cells, mapping, anyHeader);
  }

  /** The same request, and these columns too, in which an unreadable value spoils its row. */
  public ColumnRequest checking(Set<SourceColumn> columns) {
    Set<SourceColumn> more = new HashSet<>(optional);
    more.addAll(columns);
    more.removeAll(required);
    Set<SourceColumn> stillLenient = new HashSet<>(lenient);
    stillLenient.removeAll(columns);
    return of(required, more).withLenient(stillLenient);
  }

  /** A request for every cell that either wants, with which to open a file for both. */
  public ColumnRequest and(ColumnRequest other) {
    Set<SourceColumn> more = new HashSet<>(optional);
    more.addAll(other.required);
    more.addAll(other.optional);
    return other.needsAllCells() ? of(required, more).withAllCells() : of(required, more);
  }

  /** The same request, through the settings' mapping. */
  public ColumnRequest under(ReadSettings settings) {
    ColumnMapping stated = ColumnMapping.of(settings);
    ColumnRequest mapped = new ColumnRequest(required, optional, lenient, cells, stated, anyHeader);
    return stated.rules().readsOtherCells() ? mapped.withAllCells() : mapped;
  }

  public ColumnRequest withAllCells() {
    return profiled()
        ? this
        : new ColumnRequest(required, optional, lenient, Cells.ALL, mapping, anyHeader);
  }

  public ColumnRequest withProfile() {
    return new ColumnRequest(required, optional, lenient, Cells.PROFILED, mapping, anyHeader);
  }

  public ColumnRequest withLenient(Set<SourceColumn> columns) {
    return new ColumnRequest(required, optional, Set.copyOf(columns), cells, mapping, anyHeader);
  }

  public ColumnRequest withAnyHeader() {
    return new ColumnRequest(required, optional, lenient, cells, mapping, true);
  }

  public boolean profiled() {
    return cells == Cells.PROFILED;
  }

  public boolean needsAllCells() {
    return cells != Cells.WANTED;
  }

  boolean includes(SourceColumn column) {
    return required.contains(column) || optional.contains(column);
  }

  /** The wanted columns that a file is read without. */
  public Set<SourceColumn> absentFrom(Layout layout) {
    Set<SourceColumn> absent = new TreeSet<>(required);
    absent.addAll(optional);
    absent.removeAll(layout.found().present());
    return absent;
  }

  /** The value that a mapping gives every row, if the column is wanted. */
  @Nullable String constant(SourceColumn column) {
    return includes(column) ? mapping.constants().get(column) : null;
  }

  /** Whether a wanted column may have this name. */
  public boolean includesHeader(String name) {
    return columnsIn(List.of(name)).stream().anyMatch(this::includes);
  }

  /** Our columns that a header has, wanted or not. */
  public Set<SourceColumn> columnsIn(List<String> header) {
    return mapping.locate(header).keySet();
  }
}
