package org.loanscore.internal.tables;

import java.util.List;
import org.loanscore.internal.model.ModelFile;

/**
 * One result that an output folder can hold. It replaces its tables and its other files together,
 * and they are whole where its manifest is.
 *
 * @param id the name of its folder under {@code _loanscore/}
 * @param command what to run to write it
 * @param manifest its JSON file, below the output folder
 * @param newestFormat the latest {@code format_version} of that file
 * @param files its other files, below the output folder
 */
public record Owner(
    String id,
    String command,
    String manifest,
    int newestFormat,
    List<Table<?>> tables,
    List<String> files) {
  public static final Owner SCORE =
      new Owner("score", "score", "run.json", 2, Tables.OF_SCORE, List.of());
  public static final Owner HISTORY =
      of("history", "score --asOf", "history/history.json", Tables.HISTORY);
  public static final Owner LOSSES =
      of("losses", "losses", "losses/losses.json", Tables.LOAN_LOSS, Tables.BAD_LOSS_RECORDS)
          .withFiles("losses/index.html");
  public static final Owner REPORT =
      of("report", "report", "report/report.json").withFiles("report/index.html");
  public static final Owner FRONT =
      of("front", "run", "summary.json").withFiles("index.html", "summary.xlsx");
  public static final Owner PREDICT =
      of("predict", "predict", "predictions.json", Tables.PREDICTIONS, Tables.BAD_APPLICATIONS);
  public static final Owner TRAIN =
      of("train", "train", "models.json", Tables.BAD_TRAINING_RECORDS)
          .withFiles(
              "models.html",
              "model/" + ModelFile.NAME,
              "model/scorecard.json",
              "model/scorecard.csv",
              "model/scorecard.sql",
              "model/model.pmml",
              "model/scorecard.pmml");
  public static final Owner EVALUATE =
      of("evaluate", "evaluate", "evaluation.json", Tables.BAD_EVALUATION_RECORDS)
          .withFiles("evaluation.html");

  /** Those of the commands' own products. A further product of {@code run} brings its own. */
  public static final List<Owner> BUILT_IN =
      List.of(SCORE, HISTORY, LOSSES, REPORT, PREDICT, TRAIN, EVALUATE);

  public Owner {
    if (!id.matches("[a-z]{1,20}")) {
      throw new IllegalArgumentException("An owner's id is up to 20 small letters, not " + id);
    }
  }

  /** An owner whose manifest is in its first format. */
  public static Owner of(String id, String command, String manifest, Table<?>... tables) {
    return new Owner(id, command, manifest, 1, List.of(tables), List.of());
  }

  /** The owner of the table in {@link Tables} with this one's id. */
  public static Owner of(Table<?> table) {
    return BUILT_IN.stream()
        .filter(owner -> owner.tables.stream().anyMatch(each -> each.id().equals(table.id())))
        .findFirst()
        .orElseThrow(() -> new IllegalArgumentException(table.id() + " has no owner"));
  }

  public Owner withFiles(String... others) {
    return new Owner(id, command, manifest, newestFormat, tables, List.of(others));
  }

  /** The first of its other files, for an owner that has a page. */
  public String page() {
    return files.get(0);
  }

  /** The folders of its tables, in the formats that are written by default. */
  public List<String> folders() {
    return tables.stream().flatMap(table -> table.formats().stream().map(table::folder)).toList();
  }
}
