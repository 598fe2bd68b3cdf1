package org.loanscore.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.loanscore.internal.model.Baseline;
import org.loanscore.internal.model.Bins;
import org.loanscore.internal.model.Distribution;
import org.loanscore.internal.model.Feature;
import org.loanscore.internal.model.Model;
import org.loanscore.internal.model.ModelFile;
import org.loanscore.internal.model.SavedModel;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.Owner;
import org.loanscore.internal.tables.TableFile;
import org.loanscore.runtime.Manifests;
import org.loanscore.runtime.Publication;

/** The files of {@code DIR/model}. */
final class ModelFolder {
  static final String WINNER = "model/" + ModelFile.NAME;
  static final String SCORECARD_TABLE = "model/scorecard.csv";
  private static final String SCORECARD_MODEL = "model/scorecard.json";
  private static final String SCORECARD_SQL = "model/scorecard.sql";
  private static final String WINNER_PMML = "model/model.pmml";
  private static final String SCORECARD_PMML = "model/scorecard.pmml";

  private final ResourceId staging;
  private final ValueCounts loans;
  private final List<Example> sample;
  private final LoanChoice choice;
  private final List<String> staged = new ArrayList<>();

  /** For models that were fitted on these loans, of which the driver has this sample. */
  ModelFolder(ResourceId staging, ValueCounts loans, List<Example> sample, LoanChoice choice) {
    this.staging = staging;
    this.loans = loans;
    this.sample = sample;
    this.choice = choice;
  }

  /** Undoes an interrupted train, given its output folder, the model folder or a file in that. */
  static void recover(String model) throws IOException {
    String folder = Storage.resolve(model, true).toString().replaceFirst("[^/]+\\.json/$", "");
    for (String output : new TreeSet<>(List.of(folder, folder.replaceFirst("/model/$", "/")))) {
      Publication.recover(Storage.resolve(output, true), Publication.Owned.by(Owner.TRAIN));
    }
  }

  /** A model's path, for a manifest. A URL's query may hold a signature. */
  static String shown(String model) {
    return model.replaceFirst("\\?.*=.*", "");
  }

  List<String> staged() {
    return staged;
  }

  void addWinner(Trained winner) throws IOException {
    addModel(WINNER, winner);
    add(WINNER_PMML, Pmml.of(winner.kind(), winner.model()).getBytes(UTF_8));
  }

  /** Adds the scorecard in its four forms, and returns its table. */
  List<Scorecard.Line> addScorecard(Trained trained) throws IOException {
    Scorecard scorecard = new Scorecard(trained.model());
    addModel(SCORECARD_MODEL, trained);
    add(SCORECARD_SQL, scorecard.sql().getBytes(UTF_8));
    add(SCORECARD_PMML, Pmml.of(trained.kind(), trained.model()).getBytes(UTF_8));
    List<Scorecard.Line> lines = scorecard.lines(loans);
    TableFile table = new TableFile(staging, Scorecard.TABLE, FileFormat.CSV, Instant.EPOCH);
    for (Scorecard.Line line : lines) {
      table.write(line);
    }
    add(SCORECARD_TABLE, Storage.read(Storage.file(staging, table.finish().key())));
    return lines;
  }

  private void addModel(String path, Trained trained) throws IOException {
    ObjectNode training =
        Manifests.JSON
            .createObjectNode()
            .put("loanscore_version", Manifests.version())
            .put("kind", trained.kind().toString())
            .putPOJO("settings", trained.best().settings().values())
            .put(
                "fitted_on",
                choice.testsOnYoung()
                    ? "all matured loans"
                    : "all loans, those of the test included")
            .put("loans", loans.total().loans())
            .put("defaults", loans.total().defaults());
    Model model = trained.model();
    SavedModel saved = new SavedModel(model, distributions(model), baseline(model));
    add(path, ModelFile.toBytes(saved, training));
  }

  private Baseline baseline(Model model) {
    Histogram risks = new Histogram();
    // At round cuts, the last bit of a probability moves no loan to another bin.
    sample.forEach(
        loan ->
            risks.add(ThreeDigits.floor(model.probability(loan.application())), loan.defaulted()));
    double[] edges = Evaluation.edges(risks);
    List<Double> cuts = Arrays.stream(edges, 1, edges.length - 1).boxed().toList();
    return new Baseline(choice.months(), cuts, Evaluation.sizes(risks, edges));
  }

  /** A model of loans that all had one term does not use it, and yet is wrong for any other. */
  private List<Distribution> distributions(Model model) {
    Map<Feature, Double> weights = new EnumMap<>(Feature.class);
    if (loans.numbers(Feature.TERM).total().loans() > 0) {
      weights.put(Feature.TERM, 0.0);
    }
    weights.putAll(Evaluation.importance(model, sample));
    List<Distribution> distributions = new ArrayList<>();
    weights.forEach(
        (feature, weight) -> {
          Bins bins = Binning.seen(feature, loans);
          distributions.add(new Distribution(bins, loans.sizes(bins), weight));
        });
    return distributions;
  }

  private void add(String path, byte[] content) throws IOException {
    Storage.write(Storage.file(staging, path), content);
    staged.add(path);
  }
}
