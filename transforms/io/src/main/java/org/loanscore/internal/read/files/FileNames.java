package org.loanscore.internal.read.files;

import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toSet;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** What their names alone say of the files in a folder, a glob or an archive. */
public final class FileNames {
  /** Markers, checksums, editors' lock files, and what this product writes beside its input. */
  private static final Pattern NEVER_DATA =
      Pattern.compile(
          "(?is)[._].*|~\\$.*|run\\.json|thumbs\\.db|desktop\\.ini|deletion_vector_.*\\.bin");

  /** Where tools keep their own state, and the leavings of failed attempts. */
  private static final Pattern TOOLS_FOLDER =
      Pattern.compile(
          "(?s)\\.(?!\\.?$).*|__MACOSX|__pycache__|metastore_db"
              + "|_(temporary(-[-0-9a-f]+)?|loanscore|spark_metadata|change_data|delta_log)");

  private static final Pattern DOCUMENT =
      Pattern.compile(
          "(?is)(readme|licen[cs]e)(\\..*)?|.*\\.(md|rst|rtf|log|ya?ml|html?|pdf|docx?|pptx?"
              + "|ipynb|py|r|rmd|sh|png|jpe?g|gif|svg|md5|sha256)");

  private static final Pattern TABLE =
      Pattern.compile(
          "(?is).*\\.([ctp]sv|txt|dat|t?gz|bz2|zst|xz|zip|tar|7z|xls[xm]?|parquet|jsonl|ndjson)");
  private static final Pattern DELTA_LOG = Pattern.compile("(?s)(|.*?/)_delta_log/.*");
  private static final Pattern OWN = Pattern.compile("part-[0-9a-f]{16}\\.loanscore\\..*");

  /** A file in a zone of a run's output, if that is what the folder is. */
  private static final Pattern IN_ZONE =
      Pattern.compile(
          "(?s)(|.*/)(raw|cleaned|cleaned_final|processed|history|bad|report|model|losses)/.*");

  private static final Pattern MANIFEST =
      Pattern.compile("(?s)(|.*/)(history|losses|model|report)/\\2\\.json");
  private static final Pattern SCORECARD =
      Pattern.compile("(?s)((?:|.*/)model/)scorecard\\.(csv|json|sql)");

  /**
   * Paths below a folder.
   *
   * @param deltaTables their folders, each empty or ending in a slash
   */
  public record Sorted(List<String> data, Set<String> deltaTables) {}

  private FileNames() {}

  /** Picks what may hold loans from these paths below {@code folder}, and warns of the rest. */
  public static Sorted sort(String folder, Collection<String> paths, Consumer<String> warnings) {
    Set<String> results = results(paths);
    Sorted sorted = new Sorted(new ArrayList<>(), new TreeSet<>());
    Set<String> leftOut = new TreeSet<>();
    for (String path : paths) {
      Matcher log = DELTA_LOG.matcher(path);
      if (log.matches() && !inToolsFolder(log.group(1)) && !results.contains(path)) {
        sorted.deltaTables().add(log.group(1));
      }
    }
    for (String path : paths) {
      String name = last(path);
      if (inToolsFolder(path)) {
        continue;
      }
      if (results.contains(path)) {
        leftOut.add(resultsLeftOut(IN_ZONE.matcher(path).replaceFirst("$1$2/")));
      } else if (sorted.deltaTables().stream().anyMatch(path::startsWith)) {
        if (isTable(name) && !name.endsWith(".parquet")) {
          leftOut.add(path + " was left out: it is no part of the Delta table around it.");
        }
      } else if (DOCUMENT.matcher(name).matches() && !name.startsWith(".")) {
        leftOut.add(path + " was left out: by its name, it holds no loans.");
      } else if (!NEVER_DATA.matcher(name).matches()) {
        sorted.data().add(path);
      } else if (name.startsWith("_") && isTable(name)) {
        leftOut.add(path + " was left out: its name starts with _. Name it to have it read.");
      }
    }
    leftOut.forEach(warning -> warnings.accept(folder + warning));
    return sorted;
  }

  /** The warning for a folder, of which anything else is still read. */
  public static String resultsLeftOut(String folder) {
    return folder + " holds a run's results, which were left out.";
  }

  /** What runs wrote, known by the files' own names: a user's folder may be named like a zone. */
  private static Set<String> results(Collection<String> paths) {
    Set<String> results = ownTableFiles(paths);
    List<String> deltaTables =
        paths.stream()
            .map(DELTA_LOG::matcher)
            .filter(Matcher::matches)
            .map(log -> log.group(1))
            .distinct()
            .filter(table -> table.endsWith("_delta/"))
            .filter(table -> results.stream().anyMatch(file -> file.startsWith(table)))
            .toList();
    for (String path : paths) {
      Matcher scorecard = SCORECARD.matcher(path);
      if (MANIFEST.matcher(path).matches()
          || (scorecard.matches() && paths.contains(scorecard.group(1) + "model.json"))
          || (IN_ZONE.matcher(path).matches() && deltaTables.stream().anyMatch(path::startsWith))) {
        results.add(path);
      }
    }
    return results;
  }

  /** A raw zone alone is an input. */
  private static Set<String> ownTableFiles(Collection<String> paths) {
    List<Matcher> own =
        paths.stream()
            .filter(FileNames::isOwn)
            .map(IN_ZONE::matcher)
            .filter(Matcher::matches)
            .toList();
    Set<String> lakes =
        own.stream()
            .filter(file -> !file.group(2).equals("raw"))
            .map(file -> file.group(1))
            .collect(toSet());
    return own.stream()
        .filter(file -> lakes.contains(file.group(1)))
        .map(Matcher::group)
        .collect(toCollection(HashSet::new));
  }

  private static boolean inToolsFolder(String path) {
    List<String> names = List.of(path.split("/", -1));
    return names.subList(0, names.size() - 1).stream().anyMatch(FileNames::isToolsFolder);
  }

  private static boolean isToolsFolder(String name) {
    return TOOLS_FOLDER.matcher(name).matches();
  }

  /** Whether the name ends as those of tables and archives do. */
  public static boolean isTable(String path) {
    return TABLE.matcher(path).matches();
  }

  /** Whether the name ends as that of a single compressed file does. */
  public static boolean isCompressed(String path) {
    return path.matches("(?is).*\\.(gz|bz2|zst)");
  }

  /** Whether this product wrote the file. */
  public static boolean isOwn(String path) {
    return OWN.matcher(last(path)).matches();
  }

  static String last(String path) {
    return path.substring(path.lastIndexOf('/') + 1);
  }
}
