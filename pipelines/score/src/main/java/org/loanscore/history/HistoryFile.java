package org.loanscore.history;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.YearMonth;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.TreeMap;
import java.util.TreeSet;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.loanscore.internal.deltalog.PublishedTable;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.Owner;
import org.loanscore.internal.tables.Tables;
import org.loanscore.runtime.Manifests;
import org.loanscore.runtime.Publication;

/**
 * history.json: the format that holds the months, and what each was when it was last written.
 *
 * @param json a missing node if there is no such file
 */
record HistoryFile(JsonNode json) {
  static final String PATH = Owner.HISTORY.manifest();
  static final String MONTHS = "months";
  static final String REPLACED = "replaced";
  static final String LOANS = "loans";

  /**
   * The sizes of a month's files, by path below the table's folder. Release 2 did not list them.
   */
  private static final String FILES = "files";

  /** The Delta version from which the months were copied to Parquet. */
  private static final String COPIED_FROM = "copied_from_version";

  /** What a change of the history owns, when it replaces the files in these folders. */
  static Publication.Owned owned(List<String> folders) {
    return new Publication.Owned(Owner.HISTORY.id(), PATH, folders, List.of());
  }

  static HistoryFile in(ResourceId output) throws IOException {
    return new HistoryFile(Manifests.find(output, Owner.HISTORY).orElse(MissingNode.getInstance()));
  }

  /** The next manifest, for a table in this folder: no months yet, and the same replaced ones. */
  Draft next(String folder) {
    ObjectNode next = Manifests.create(Owner.HISTORY.newestFormat()).put("folder", folder);
    next.putObject(MONTHS);
    ObjectNode replaced = next.putObject(REPLACED);
    listed(REPLACED).forEach(month -> replaced.set(month.toString(), about(REPLACED, month)));
    return new Draft(this, next);
  }

  /** The next manifest, which is this one but for its months. */
  Draft withoutMonths() {
    ObjectNode next = json.deepCopy();
    next.putObject(MONTHS);
    return new Draft(this, next);
  }

  /** A manifest that is being made to follow {@code earlier}. */
  record Draft(HistoryFile earlier, ObjectNode json) {
    void keep(YearMonth month, ObjectNode about) {
      json.withObjectProperty(MONTHS).set(month.toString(), about);
    }

    /** Notes that the month, as the earlier manifest has it, can be restored. */
    void replace(YearMonth month, long loans) {
      ObjectNode about = earlier.about(MONTHS, month).put(LOANS, loans);
      json.withObjectProperty(REPLACED).set(month.toString(), about.without(FILES));
    }

    void forgetReplaced(YearMonth month) {
      json.withObjectProperty(REPLACED).remove(month.toString());
    }

    Draft atVersion(long version) {
      if (version != PublishedTable.NO_VERSION) {
        json.withObjectProperty(PublishedTable.VERSIONS).put(Tables.HISTORY.id(), version);
      }
      return this;
    }

    void copiedFrom(long version) {
      if (version != PublishedTable.NO_VERSION) {
        json.put(COPIED_FROM, version);
      }
    }
  }

  /** Lists files of these sizes as a month's. */
  static ObjectNode withFiles(ObjectNode about, Map<String, Long> sizes) {
    return about.putPOJO(FILES, sizes);
  }

  /** Lists these staged files as a month's. */
  static ObjectNode withFiles(ObjectNode about, ResourceId staging, List<String> paths)
      throws IOException {
    int top = Tables.HISTORY.folder(FileFormat.PARQUET).length() + 1;
    ObjectNode files = about.putObject(FILES);
    for (String path : new TreeSet<>(paths)) {
      Storage.stat(Storage.file(staging, path).toString())
          .ifPresent(file -> files.put(path.substring(top), file.bytes()));
    }
    return about;
  }

  boolean exists() {
    return !json.isMissingNode();
  }

  /** The months under {@link #MONTHS} or {@link #REPLACED}. */
  NavigableSet<YearMonth> listed(String section) {
    NavigableSet<YearMonth> months = new TreeSet<>();
    json.path(section)
        .fieldNames()
        .forEachRemaining(name -> History.monthOf(name + "-01").ifPresent(months::add));
    return months;
  }

  /** A copy of what it says of a month, which may be nothing. */
  ObjectNode about(String section, YearMonth month) {
    return json.path(section).path(month.toString()) instanceof ObjectNode about
        ? about.deepCopy()
        : Manifests.JSON.createObjectNode();
  }

  /** Empty if it does not list the month's files. */
  Map<String, Long> files(YearMonth month) {
    Map<String, Long> files = new TreeMap<>();
    about(MONTHS, month)
        .path(FILES)
        .properties()
        .forEach(file -> files.put(file.getKey(), file.getValue().asLong()));
    return files;
  }

  long copiedFrom() {
    return json.path(COPIED_FROM).asLong(PublishedTable.NO_VERSION);
  }
}
