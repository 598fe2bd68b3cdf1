package org.loanscore.model;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.commons.codec.digest.DigestUtils;
import org.loanscore.internal.model.Feature;
import org.loanscore.internal.read.columns.UnknownValues;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.totals.Totals;
import org.loanscore.options.InputOptions;
import org.loanscore.options.UnusableInputException;
import org.loanscore.predict.PredictDefault;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.records.SourceColumn;

/** How the commands read loan files, and report the rows that they cannot use. */
final class LoanFiles {
  private static final int BUFFER_BYTES = 1 << 20;

  private LoanFiles() {}

  /**
   * Reads these columns, and the score job's too where a file has them: a row without an id then
   * gets the one that {@code score} gives it.
   */
  static ReadLoanFiles read(
      InputOptions options, Set<SourceColumn> required, Set<SourceColumn> wanted) {
    Set<SourceColumn> optional = SourceColumn.required();
    optional.addAll(SourceColumn.optional());
    optional.addAll(wanted);
    optional.removeAll(required);
    return ReadLoanFiles.of(options).withColumns(required, optional);
  }

  /**
   * Reads what a saved model takes. An unreadable cell in any other column spoils no row.
   *
   * @throws UnusableInputException if a file lacks too much of the model's weight
   */
  static ReadLoanFiles readFor(
      PredictDefault predict, InputOptions options, Set<SourceColumn> alsoRequired) {
    Set<SourceColumn> columns = predict.columns();
    Set<SourceColumn> required = new TreeSet<>(alsoRequired);
    // Other columns may be absent, but a file without an amount is some other kind of file.
    if (columns.contains(SourceColumn.LOAN_AMNT)) {
      required.add(SourceColumn.LOAN_AMNT);
    }
    Set<SourceColumn> unused = EnumSet.allOf(SourceColumn.class);
    unused.removeAll(columnsOf(predict.saved().model().features()));
    unused.removeAll(required);
    unused.remove(SourceColumn.ID);
    if (columns.contains(SourceColumn.EARLIEST_CR_LINE)) {
      unused.remove(SourceColumn.ISSUE_D);
    }
    ReadLoanFiles files = read(options, required, columns).withLenientColumns(unused);
    for (Inspection.Input input : files.inspect().inputs()) {
      predict.checkColumns(input.file(), input.absent()::contains);
    }
    return files;
  }

  /** Adds each file as it is stored: an archive once, and packed. */
  static void addChecksums(Inspection inspection, ArrayNode json) throws IOException {
    for (String path :
        inspection.files().stream().map(file -> file.location().path()).distinct().toList()) {
      try (SeekableByteChannel file =
          Storage.openSeekable(FileSystems.matchNewResource(path, false))) {
        InputStream in = new BufferedInputStream(Channels.newInputStream(file), BUFFER_BYTES);
        json.addObject()
            .put("file", path)
            .put("bytes", file.size())
            .put("sha256", DigestUtils.sha256Hex(in));
      }
    }
  }

  static Set<SourceColumn> columnsOf(List<Feature> features) {
    Set<SourceColumn> columns = EnumSet.noneOf(SourceColumn.class);
    features.forEach(feature -> columns.addAll(feature.columns()));
    return columns;
  }

  /**
   * Warns of files that were passed over, and of those of these columns that a file lacks.
   *
   * @param effect what such columns do, as in "count as missing"
   */
  static List<String> warnings(
      Inspection inspection,
      Set<SourceColumn> columns,
      Function<Set<SourceColumn>, String> effect) {
    Map<Set<SourceColumn>, List<String>> filesByAbsent = new LinkedHashMap<>();
    for (Inspection.Input input : inspection.inputs()) {
      Set<SourceColumn> absent = new TreeSet<>(input.absent());
      absent.retainAll(columns);
      if (!absent.isEmpty()) {
        filesByAbsent.computeIfAbsent(absent, any -> new ArrayList<>()).add(input.file());
      }
    }
    List<String> warnings = new ArrayList<>(inspection.warnings());
    filesByAbsent.forEach(
        (absent, files) ->
            warnings.add(
                "These columns are not in %s%s, and %s: %s."
                    .formatted(
                        files.get(0),
                        files.size() > 1 ? " and " + (files.size() - 1) + " more" : "",
                        effect.apply(absent),
                        FlagValues.listed(absent))));
    return warnings;
  }

  /** The same, for the columns of a saved model. */
  static List<String> warnings(Inspection inspection, PredictDefault predict) {
    return warnings(
        inspection,
        columnsOf(predict.saved().model().features()),
        absent ->
            "count as the average loan's (%d%% of the model's weight)"
                .formatted(Math.round(100 * predict.weightOf(absent::contains))));
  }

  /**
   * Adds the category values that no rule knows to a manifest, and returns the reader's warnings.
   */
  static List<String> reportUnknownValues(Totals counts, ObjectNode manifest) {
    Map<SourceColumn, Map<String, Long>> unknown = UnknownValues.in(counts);
    manifest.putPOJO("unknown_values", UnknownValues.byName(unknown));
    return Stream.concat(
            Inspection.warningsAfter(counts).stream(), UnknownValues.warnings(unknown).stream())
        .toList();
  }
}
