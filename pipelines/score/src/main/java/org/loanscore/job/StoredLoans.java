package org.loanscore.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.nio.channels.Channels;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.SortedSet;
import java.util.TreeSet;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.RecordField;
import org.loanscore.internal.deltalog.PublishedTable;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.internal.read.parquet.ParquetTable;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.Owner;
import org.loanscore.internal.tables.RecordAssembler;
import org.loanscore.internal.tables.Table;
import org.loanscore.internal.tables.TableFile;
import org.loanscore.internal.tables.Tables;
import org.loanscore.records.JoinedLoan;
import org.loanscore.run.ExtraColumns;
import org.loanscore.runtime.Manifests;

/** Looks a loan or member up in a finished run's tables. */
final class StoredLoans {
  private static final Set<String> IDS = Set.of("loan_id", "member_id");

  private final ResourceId output;

  StoredLoans(ResourceId output) {
    this.output = output;
  }

  /** The row of the One Big Table that has this loan id or member id. */
  Optional<JoinedLoan> joined(String id, JsonNode run) throws IOException {
    return first(PublishedTable.in(output, Tables.OBT, run).files(), id)
        .map(
            cells ->
                new RecordAssembler<>(JoinedLoan.class).assemble(field -> value(field, cells)));
  }

  /** The ids of a borrower's loans in the losses and the One Big Table. */
  SortedSet<String> loansOfBorrower(String borrowerId) throws IOException {
    SortedSet<String> loanIds = new TreeSet<>();
    for (Table<?> table : List.<Table<?>>of(Tables.LOAN_LOSS, Tables.OBT)) {
      JsonNode manifest = Manifests.find(output, Owner.of(table)).orElse(MissingNode.getInstance());
      if (ExtraColumns.in(manifest).stream()
          .anyMatch(column -> column.name().equals(Extra.BORROWER_ID))) {
        for (PublishedTable.DataFile file : PublishedTable.in(output, table, manifest).files()) {
          addLoans(file.id(), borrowerId, loanIds);
        }
      }
    }
    return loanIds;
  }

  private static void addLoans(ResourceId file, String borrowerId, Set<String> loanIds)
      throws IOException {
    try (ParquetTable table = ParquetTable.open(file)) {
      int loan = table.columns().indexOf("loan_id");
      int borrower = table.columns().indexOf(Extra.BORROWER_ID);
      for (int group = 0; borrower >= 0 && group < table.rowGroups(); group++) {
        table
            .read(group, Set.of("loan_id", Extra.BORROWER_ID)::contains)
            .forEachRemaining(
                row -> {
                  if (row.get(borrower).equals(borrowerId)) {
                    loanIds.add(row.get(loan));
                  }
                });
      }
    }
  }

  /** The cells, by column, of the first row in these files with this loan id or member id. */
  static Optional<Map<String, String>> first(List<PublishedTable.DataFile> files, String id)
      throws IOException {
    for (PublishedTable.DataFile file : files) {
      try (ParquetTable table = ParquetTable.open(file.id())) {
        for (int group = 0; group < table.rowGroups(); group++) {
          Iterator<List<String>> ids = table.read(group, IDS::contains);
          for (long row = 0; ids.hasNext(); row++) {
            if (ids.next().contains(id)) {
              return Optional.of(cells(table, group, row));
            }
          }
        }
      }
    }
    return Optional.empty();
  }

  /** The rows of a CSV table that have one of these loan ids or member ids. */
  List<Map<String, String>> rows(Table<?> table, Set<String> ids, int limit) throws IOException {
    CSVFormat format = CSVFormat.RFC4180.builder().setHeader().build();
    List<Map<String, String>> rows = new ArrayList<>();
    for (ResourceId file : files(table.folder(FileFormat.CSV))) {
      try (CSVParser csv = format.parse(Channels.newReader(FileSystems.open(file), UTF_8))) {
        for (CSVRecord row : csv) {
          // An id that looks like a formula was written after an apostrophe.
          if (rows.size() < limit
              && IDS.stream()
                  .filter(row::isMapped)
                  .map(row::get)
                  .anyMatch(
                      id ->
                          ids.contains(id)
                              || (id.startsWith("'") && ids.contains(id.substring(1))))) {
            rows.add(row.toMap());
          }
        }
      }
    }
    return rows;
  }

  private List<ResourceId> files(String folder) throws IOException {
    return Storage.list(Storage.folder(output, folder), false).stream()
        .filter(entry -> TableFile.isOurs(entry.name()))
        .map(Storage.Entry::id)
        .toList();
  }

  private static Map<String, String> cells(ParquetTable table, int group, long row)
      throws IOException {
    Iterator<List<String>> rows = table.read(group, any -> true);
    for (long skipped = 0; skipped < row; skipped++) {
      rows.next();
    }
    List<String> values = rows.next();
    Map<String, String> cells = new HashMap<>();
    for (int i = 0; i < values.size(); i++) {
      cells.put(table.columns().get(i), values.get(i));
    }
    return cells;
  }

  private static @Nullable Object value(RecordField field, Map<String, String> cells) {
    String text = cells.getOrDefault(field.name(), "");
    if (text.isEmpty()) {
      return null;
    }
    return switch (field.kind()) {
      case INT -> Integer.valueOf(text);
      case BOOLEAN -> Boolean.valueOf(text);
      case DECIMAL -> new BigDecimal(text);
      case DATE -> LocalDate.parse(text);
      default -> text;
    };
  }
}
