package org.loanscore.internal.tables;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.loanscore.internal.model.ModelFile;

/**
 * The registry of what an output folder can hold. Each owner replaces its tables and its other
 * files together, and they are whole where its manifest is.
 */
public enum Owner {
  SCORE("run.json", 2, Tables.OF_SCORE),
  HISTORY("history/history.json", 1, List.of(Tables.HISTORY)),
  LOSSES(
      "losses/losses.json",
      1,
      List.of(Tables.LOAN_LOSS, Tables.BAD_LOSS_RECORDS),
      "losses/index.html"),
  REPORT("report/report.json", 1, List.of(), "report/index.html"),
  FRONT("summary.json", 1, List.of(), "index.html", "summary.xlsx"),
  PREDICT("predictions.json", 1, List.of(Tables.PREDICTIONS, Tables.BAD_APPLICATIONS)),
  TRAIN(
      "models.json",
      1,
      List.of(Tables.BAD_TRAINING_RECORDS),
      "models.html",
      "model/" + ModelFile.NAME,
      "model/scorecard.json",
      "model/scorecard.csv",
      "model/scorecard.sql",
      "model/model.pmml",
      "model/scorecard.pmml"),
  EVALUATE("evaluation.json", 1, List.of(Tables.BAD_EVALUATION_RECORDS), "evaluation.html");

  private final String manifest;
  private final int newestFormat;

  @SuppressWarnings("ImmutableEnumChecker") // An unmodifiable list of records.
  private final List<Table<?>> tables;

  @SuppressWarnings("ImmutableEnumChecker") // An unmodifiable list.
  private final List<String> files;

  Owner(String manifest, int newestFormat, List<Table<?>> tables, String... files) {
    this.manifest = manifest;
    this.newestFormat = newestFormat;
    this.tables = tables;
    this.files = List.of(files);
  }

  /** The owner of the table with this one's id. */
  public static Owner of(Table<?> table) {
    return Stream.of(values())
        .filter(owner -> owner.tables.stream().anyMatch(each -> each.id().equals(table.id())))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException(table.id() + " has no owner"));
  }

  /** The name of its folder under {@code _loanscore/}. */
  public String id() {
    return name().toLowerCase(Locale.ROOT);
  }

  /** What to run to write it. */
  public String command() {
    return this == HISTORY ? "score --asOf" : this == FRONT ? "run" : id();
  }

  /** Its JSON file, below the output folder. */
  public String manifest() {
    return manifest;
  }

  /** The latest {@code format_version} of that file. */
  public int newestFormat() {
    return newestFormat;
  }

  public List<Table<?>> tables() {
    return tables;
  }

  /** Its other files, below the output folder. */
  public List<String> files() {
    return files;
  }

  /** The first of those, for an owner that has a page. */
  public String page() {
    return files.get(0);
  }

  /** The folders of its tables, in the formats that are written by default. */
  public List<String> folders() {
    return tables.stream().flatMap(table -> table.formats().stream().map(table::folder)).toList();
  }
}
