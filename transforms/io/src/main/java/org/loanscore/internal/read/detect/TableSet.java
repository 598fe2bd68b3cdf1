package org.loanscore.internal.read.detect;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toMap;

import java.io.Serializable;
import java.util.Collections;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.loanscore.internal.read.columns.FoundColumns;
import org.loanscore.internal.read.columns.LackingColumns;
import org.loanscore.internal.read.rows.ColumnRequest;
import org.loanscore.internal.read.rows.Domain;
import org.loanscore.internal.read.source.LoanFile;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.SourceColumn;

/**
 * Files that each hold part of one of the four tables, and what a joined row has of them.
 *
 * @param domains each file's table, by the file's name
 * @param wanted what was asked for of a joined row
 */
public record TableSet(Map<String, Domain> domains, FoundColumns found, ColumnRequest wanted)
    implements Serializable {
  /** Whether there is something to join: a table alone is just a file with few columns. */
  static boolean canBeMadeOf(List<LoanFile> files) {
    Set<Domain> domains = files.stream().map(TableSet::domain).collect(Collectors.toSet());
    return domains.contains(Domain.LOANS) && domains.size() > 1;
  }

  /** Refuses tables that together lack a required column. */
  static TableSet of(List<LoanFile> files, ColumnRequest wanted) {
    Map<Domain, List<LoanFile>> tables =
        files.stream()
            .collect(
                groupingBy(
                    TableSet::domain, () -> new EnumMap<>(Domain.class), Collectors.toList()));
    Set<SourceColumn> present = new TreeSet<>();
    tables.forEach(
        (domain, parts) -> {
          Set<SourceColumn> inAll = new TreeSet<>(parts.get(0).layout().found().present());
          parts.forEach(part -> inAll.retainAll(part.layout().found().present()));
          inAll.removeIf(domain::isForeign);
          present.addAll(inAll);
        });
    FoundColumns first = files.get(0).layout().found();
    FoundColumns found = new FoundColumns(present, first.declaredAbsent(), first.isMapped());
    Set<SourceColumn> lacking = found.lacking(wanted.required());
    for (Domain domain : Domain.values()) {
      if (!tables.containsKey(domain) && !Collections.disjoint(lacking, domain.columns())) {
        throw new UnusableInputException(
            "%s is the %s table of the notebooks' four, and no input is their %s table. Name all four, or their folder."
                .formatted(files.get(0).name(), domain(files.get(0)), domain));
      }
    }
    for (LoanFile file : files) {
      Set<SourceColumn> own = file.layout().found().lacking(lacking);
      own.removeIf(domain(file)::isForeign);
      if (!own.isEmpty()) {
        throw new LackingColumns(file.name(), found, own);
      }
    }
    return new TableSet(
        files.stream().collect(toMap(LoanFile::name, TableSet::domain)), found, wanted);
  }

  private static Domain domain(LoanFile file) {
    return requireNonNull(file.domain());
  }

  public Domain domainOf(String file) {
    return requireNonNull(domains.get(file));
  }

  /** The tables that some file is part of. */
  public Set<Domain> given() {
    return Set.copyOf(domains.values());
  }

  /** The columns that were asked for, and that a joined row is without. */
  public Set<SourceColumn> absent() {
    Set<SourceColumn> absent = new TreeSet<>(wanted.required());
    absent.addAll(wanted.optional());
    absent.removeAll(found.present());
    return absent;
  }

  /** The columns that the tables have, and that were not asked for. */
  public Set<SourceColumn> unread() {
    Set<SourceColumn> unread = new TreeSet<>(found.present());
    unread.removeAll(wanted.required());
    unread.removeAll(wanted.optional());
    unread.remove(SourceColumn.ID);
    return unread;
  }
}
