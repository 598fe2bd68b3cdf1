package org.loanscore.internal.read.detect;

import static java.util.stream.Collectors.joining;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.read.delta.DeltaFolders;
import org.loanscore.internal.read.delta.DeltaInput;
import org.loanscore.internal.read.detect.Sniffer.Sniffed;
import org.loanscore.internal.read.files.Bytes;
import org.loanscore.internal.read.files.FileNames;
import org.loanscore.internal.read.files.InputPaths;
import org.loanscore.internal.read.files.InputPaths.Listing;
import org.loanscore.internal.read.files.InputPaths.Match;
import org.loanscore.internal.read.files.Location;
import org.loanscore.internal.read.files.Refusals;
import org.loanscore.internal.read.files.Signature;
import org.loanscore.internal.read.parquet.Projection;
import org.loanscore.internal.read.rows.Domain;
import org.loanscore.internal.read.source.Format;
import org.loanscore.internal.storage.Storage;
import org.loanscore.options.UnusableInputException;

/** Goes through the inputs for their tables, and takes each once. */
final class Search {
  private static final int FOLDERS_NAMED = 3;

  private final Inspector.Request request;
  private final DeltaFolders deltaFolders = new DeltaFolders();
  private final Map<String, DeltaInput> deltaTables = new HashMap<>();
  private final Map<String, List<Sniffed>> tablesByPath = new HashMap<>();
  private final Map<String, Sniffed> tables = new LinkedHashMap<>();
  private final Set<String> named = new HashSet<>();
  private final List<UnusableInputException> leftOut = new ArrayList<>();
  private final Set<String> warnings = new LinkedHashSet<>();

  Search(List<String> inputs, Inspector.Request request, Copies copies) {
    this.request = request;
    for (String input : inputs) {
      try {
        withoutRawZones(find(input)).forEach(each -> tables.putIfAbsent(each.file().name(), each));
      } catch (IOException e) {
        throw Refusals.unreadable(input, e);
      }
    }
    if (tables.isEmpty()) {
      throw leftOut.get(0);
    }
    leftOut.forEach(reason -> warnings.add("Left out: " + Refusals.withoutWayOut(reason)));
    copies
        .among(tables().stream().map(Sniffed::file).toList(), named)
        .forEach(
            (copy, warning) -> {
              tables.remove(copy);
              warnings.add(warning);
            });
  }

  List<Sniffed> tables() {
    return List.copyOf(tables.values());
  }

  List<String> warnings() {
    return List.copyOf(warnings);
  }

  /** Beside loans, a subfolder may well be old/ or done/, so it is read only in their absence. */
  private List<Sniffed> find(String input) throws IOException {
    Listing top = InputPaths.at(input, warnings::add);
    List<Sniffed> found = inspect(top, input);
    if (!top.deltaTables().isEmpty() || top.files().stream().anyMatch(Match::named)) {
      return found;
    }
    List<@Nullable Domain> domains = found.stream().map(each -> each.file().domain()).toList();
    if (domains.contains(null) || domains.containsAll(List.of(Domain.values()))) {
      warnOfSubfolders(input);
      return found;
    }
    Listing deeper = InputPaths.deeper(input, warnings::add);
    if (top.isEmpty() && deeper.isEmpty()) {
      throw new UnusableInputException(
          ("No file matches %s. Name a file, a folder that holds the files, or a glob such as"
                  + " 'loans/**.csv'. A pipe cannot be read: save it first. Of a run's output, name the raw folder.")
              .formatted(input));
    }
    found.addAll(inspect(deeper, input));
    return found;
  }

  private void warnOfSubfolders(String input) throws IOException {
    Listing deeper = InputPaths.deeper(input, warning -> {});
    String folder = Storage.resolve(input, true).toString();
    Set<String> subfolders = new TreeSet<>();
    Stream.concat(
            deeper.deltaTables().stream(),
            deeper.files().stream()
                .map(Match::path)
                .filter(path -> FileNames.isTable(path) && !FileNames.isOwn(path)))
        .forEach(path -> subfolders.add(path.substring(folder.length()).split("/", 2)[0]));
    if (!subfolders.isEmpty()) {
      warnings.add(
          "Left out: the subfolders of %s, which has loans of its own: %s%s. '%1$s**' reads them too."
              .formatted(
                  folder,
                  subfolders.stream().limit(FOLDERS_NAMED).collect(joining(", ")),
                  subfolders.size() > FOLDERS_NAMED ? " and more" : ""));
    }
  }

  /** The raw zone of an earlier run may lie among the loans that it was made from. */
  private List<Sniffed> withoutRawZones(List<Sniffed> found) {
    List<Sniffed> others =
        found.stream().filter(each -> !FileNames.isOwn(each.file().name())).toList();
    for (Sniffed table : others.isEmpty() ? List.<Sniffed>of() : found) {
      String name = table.file().name();
      if (FileNames.isOwn(name)) {
        warnings.add(FileNames.resultsLeftOut(name.substring(0, name.lastIndexOf('/') + 1)));
      }
    }
    return others.isEmpty() ? found : others;
  }

  private List<Sniffed> inspect(Listing listing, String input) {
    List<Sniffed> found = new ArrayList<>();
    Map<String, Set<String>> matchedByTable = new LinkedHashMap<>();
    for (Match file : listing.files()) {
      Optional<String> table =
          isParquet(file) ? deltaFolders.around(file.path()) : Optional.empty();
      if (table.isPresent()) {
        matchedByTable.computeIfAbsent(table.get(), any -> new HashSet<>()).add(file.path());
      } else {
        found.addAll(inspect(file));
      }
    }
    listing
        .deltaTables()
        .forEach(table -> matchedByTable.put(table, delta(table).files().keySet()));
    matchedByTable.forEach(
        (table, matched) -> {
          if (isResultBelow(input, table)) {
            leftOut.add(
                new Refusals.NoLoans(
                    new Location(table, null), "holds a run's results. Name the loans"));
          } else {
            found.addAll(inspectDelta(table, matched));
          }
        });
    return found;
  }

  /** Once a table of ours is emptied or compacted, no file's name shows whose it is. */
  private boolean isResultBelow(String input, String table) {
    String zone = table.replaceFirst("[^/]*/\\z", "");
    return delta(table).isResult() && !Storage.resolve(input, true).toString().startsWith(zone);
  }

  private static boolean isParquet(Match file) {
    try {
      return Bytes.signature(file.path()) == Signature.PARQUET;
    } catch (IOException e) {
      throw Refusals.unreadable(file.path(), e);
    }
  }

  private List<Sniffed> inspect(Match file) {
    List<Sniffed> found = tablesByPath.get(file.path());
    if (found == null) {
      Inspector inspector = new Inspector(file, request, warnings::add);
      found = inspector.inspect();
      leftOut.addAll(inspector.leftOut());
      tablesByPath.put(file.path(), found);
    }
    for (Sniffed table : file.named() ? found : List.<Sniffed>of()) {
      Location location = table.file().location();
      boolean isSheet = table.file().format() instanceof Format.Xlsx;
      if ((isSheet ? location.workbook() : location).entry() == null) {
        named.add(table.file().name());
      }
    }
    return found;
  }

  private DeltaInput delta(String folder) {
    return deltaTables.computeIfAbsent(folder, DeltaInput::at);
  }

  /** Those of the matched files that are in the table's current version, as that has them. */
  private List<Sniffed> inspectDelta(String folder, Set<String> matched) {
    DeltaInput table = delta(folder);
    Map<String, Projection> current = new LinkedHashMap<>(table.files());
    current.keySet().retainAll(matched);
    List<Sniffed> found = new ArrayList<>();
    current.forEach(
        (path, projection) ->
            found.addAll(
                new Inspector(new Match(path, table.bytesOf(path), false), request, warnings::add)
                    .inspect(projection)));
    for (Sniffed each : found) {
      each.facts().put("delta_table", folder);
      each.facts().put("delta_version", table.version());
    }
    boolean partly = current.size() < table.files().size();
    if (found.isEmpty()) {
      leftOut.add(
          new Refusals.NoRows(
              new Location(folder, null),
              "is a Delta table whose current version, %d, has no rows%s"
                  .formatted(table.version(), partly ? " in these files. Name its folder" : "")));
    } else if (partly) {
      warnings.add(
          "Only %d of the %d files of the Delta table %s are read. Name its folder to read all."
              .formatted(current.size(), table.files().size(), folder));
    }
    return found;
  }
}
