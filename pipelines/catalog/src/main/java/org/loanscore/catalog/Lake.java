package org.loanscore.catalog;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.loanscore.history.History;
import org.loanscore.internal.deltalog.PublishedTable;
import org.loanscore.internal.deltalog.PublishedTable.DataFile;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.Owner;
import org.loanscore.internal.tables.Table;
import org.loanscore.internal.tables.TableFile;
import org.loanscore.internal.tables.Tables;
import org.loanscore.options.UnusableInputException;
import org.loanscore.run.ExtraColumns;
import org.loanscore.run.FurtherProduct;
import org.loanscore.runtime.Manifests;
import org.loanscore.runtime.Publication;

/** The tables that an output folder holds. */
record Lake(ResourceId root, List<SqlTable> tables) {
  /** Releases differ in its columns, so they are read from its files. */
  private static final SqlTable DEFAULT_RISK =
      new SqlTable(
          Tables.PREDICTIONS.name(),
          "Each loan's predicted probability of default.",
          Tables.PREDICTIONS.folder(FileFormat.PARQUET),
          FileFormat.PARQUET,
          List.of(),
          null);

  /** The names of all the tables and views that a lake can hold. */
  static Set<String> possibleNames() {
    Set<String> names = new HashSet<>(ownersByName().keySet());
    View.ALL.forEach(view -> names.add(view.name()));
    names.add(Borrowers.NAME);
    return names;
  }

  private static Map<String, Owner> ownersByName() {
    Map<String, Owner> owners = new HashMap<>();
    for (Owner owner : FurtherProduct.allOwners()) {
      owner.tables().forEach(table -> owners.put(SqlTable.nameOf(table), owner));
    }
    return owners;
  }

  static Lake open(String output) throws IOException {
    ResourceId root = Storage.resolve(output, true);
    List<SqlTable> tables = new ArrayList<>();
    for (Owner owner : FurtherProduct.allOwners()) {
      tables.addAll(tablesOf(root, owner));
    }
    if (tables.isEmpty()) {
      Manifests.require(root, Owner.SCORE);
    }
    return new Lake(root, tables);
  }

  private static List<SqlTable> tablesOf(ResourceId root, Owner owner) throws IOException {
    if (owner.tables().isEmpty()) {
      // The page of a run that was killed must not outlive that run's tables.
      Publication.recover(root, Publication.Owned.by(owner));
    }
    // Bad records alone, such as what training left out, are nothing to query.
    if (owner.tables().stream().allMatch(table -> table.zone().equals("bad"))) {
      return List.of();
    }
    if (owner.equals(Owner.HISTORY)) {
      // Its months outlive its manifest.
      History kept = History.in(root);
      PublishedTable history = kept.table();
      return history.isDelta() || !history.listed().isEmpty()
          ? List.of(SqlTable.of(history).with(Tables.HISTORY, kept.extras()))
          : List.of();
    }
    if (owner.equals(Owner.PREDICT)) {
      Publication.recover(root, Publication.Owned.by(owner));
      return Storage.exists(Storage.file(root, owner.manifest()))
          ? List.of(DEFAULT_RISK)
          : List.of();
    }
    return Manifests.find(root, owner)
        .map(json -> named(root, json, owner.tables()))
        .orElse(List.of());
  }

  /** Those of the tables whose folders a manifest lists, each typed if it can be. */
  private static List<SqlTable> named(ResourceId root, JsonNode manifest, List<Table<?>> tables) {
    Set<String> written = new HashSet<>();
    manifest.path("folders").forEach(folder -> written.add(folder.asText()));
    List<SqlTable> named = new ArrayList<>();
    for (Table<?> table : tables) {
      PublishedTable typed = PublishedTable.in(root, table, manifest);
      if (typed.isDelta() || written.contains(typed.folder())) {
        named.add(SqlTable.of(typed).with(table, ExtraColumns.in(manifest)));
      } else if (written.contains(table.folder(FileFormat.CSV))) {
        named.add(SqlTable.of(table, FileFormat.CSV).with(table, ExtraColumns.in(manifest)));
      }
    }
    return named;
  }

  /** The views whose tables are all here. */
  List<View> views() {
    return Stream.concat(
            View.ALL.stream().filter(view -> names().containsAll(view.sources())),
            Borrowers.over(tables).stream())
        .toList();
  }

  List<String> names() {
    return tables.stream().map(SqlTable::name).toList();
  }

  /** A table's files. Without a log, even an empty table has one, so none means they were lost. */
  List<DataFile> files(SqlTable table) throws IOException {
    PublishedTable published = table.published();
    if (published != null && published.table().equals(Tables.HISTORY)) {
      return History.in(root).allFiles();
    }
    List<DataFile> files =
        published != null
            ? published.files()
            : Storage.list(Storage.folder(root, table.folder()), false).stream()
                .filter(file -> TableFile.isOurs(file.name()))
                .map(file -> new DataFile(file.id(), file.bytes(), ""))
                .toList();
    if (files.isEmpty() && !table.isDelta()) {
      throw new UnusableInputException(
          "%s has no files, though its run finished. Run `loanscore %s` again."
              .formatted(
                  Storage.folder(root, table.folder()),
                  requireNonNull(ownersByName().get(table.name())).command()));
    }
    return files;
  }
}
