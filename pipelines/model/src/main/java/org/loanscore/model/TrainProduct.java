package org.loanscore.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.losses.LoanMoney;
import org.loanscore.internal.model.Feature;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.Owner;
import org.loanscore.internal.tables.Receipts;
import org.loanscore.internal.tables.Tables;
import org.loanscore.internal.tables.WriteTables;
import org.loanscore.options.UnusableInputException;
import org.loanscore.page.Page;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.records.SourceColumn;
import org.loanscore.run.Intake;
import org.loanscore.run.Ledger;
import org.loanscore.run.Product;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.Manifests;
import org.loanscore.runtime.Publication;
import org.loanscore.runtime.SparkHost;

/** The default models: it chooses and splits the loans, tunes, tests, and refits on all loans. */
final class TrainProduct extends Product {
  private static final String PAGE = Owner.TRAIN.page();
  private static final double CHANCE_AUC = 0.5;
  private static final List<String> BAD_FOLDER = Owner.TRAIN.folders();

  static final Set<SourceColumn> REQUIRED = Set.of(SourceColumn.LOAN_STATUS);

  private final TrainOptions options;
  private final TrainingPlan plan;
  private final ReadLoanFiles files;
  private final ObjectNode json = Manifests.create(Owner.TRAIN.newestFormat());
  private final List<String> staged = new ArrayList<>();
  private @Nullable SparkHost host;
  private @Nullable LoanChoice choice;

  TrainProduct(TrainOptions options, Console console) {
    super(Owner.TRAIN, console);
    this.options = options;
    this.plan = TrainingPlan.of(options);
    Set<SourceColumn> columns = LoanFiles.columnsOf(plan.features());
    Set<SourceColumn> wanted = EnumSet.copyOf(LoanMoney.OPTIONAL);
    wanted.addAll(columns);
    this.files =
        LoanFiles.read(options, REQUIRED, wanted)
            .withLenientColumns(
                Set.of(SourceColumn.RECOVERIES, SourceColumn.COLLECTION_RECOVERY_FEE));
    LoanFiles.warnings(files.inspect(), columns, absent -> "count as missing").forEach(this::warn);
  }

  @Override
  public ReadLoanFiles files() {
    return files;
  }

  @Override
  public String doing() {
    return "Reading";
  }

  @Override
  protected Publication begin(String output) throws IOException {
    // The context must be up before the engine starts, which then borrows it.
    host = new SparkHost(options, files.inspect().estimatedBytes());
    host.context();
    return super.begin(output);
  }

  private SparkSession spark() {
    return SparkSession.builder().sparkContext(requireNonNull(host).context().sc()).getOrCreate();
  }

  @Override
  public void attach(Intake intake) {
    intake.add(
        intake
            .usable()
            .apply(
                new ShuffleLoans(
                    publication().staging(), plan.seed(), files.inspect().estimatedBytes())));
    intake.write(
        "BadRecords",
        intake.badRecords(),
        WriteTables.to(destination(), Tables.BAD_TRAINING_RECORDS));
  }

  @Override
  public void judge(Ledger ledger) throws IOException {
    TrainingRows rows = new TrainingRows(ledger);
    console.print("Read %,d rows: %s.", ledger.rows(), rows.summary());
    json.putPOJO("inputs", files.inspect().fileNames());
    LoanFiles.addChecksums(files.inspect(), json.putArray("input_files"));
    json.put("rows", ledger.rows()).putPOJO("outcomes", rows.outcomes());
    LoanFiles.reportUnknownValues(ledger.counts(), json).forEach(this::warn);
    json.put("folds", plan.folds()).put("seed", plan.seed());
    Receipts receipts = receipts(ledger);
    staged.addAll(receipts.paths(BAD_FOLDER));
    try {
      rows.checkEnough(files.inspect());
      JavaSparkContext context = requireNonNull(host).context();
      choice =
          new LoanChoice(
              rows, SavedLoans.in(context, options, publication().staging(), rows.blocks()), plan);
    } catch (UnusableInputException refusal) {
      if (receipts.rows(BAD_FOLDER.get(0)) > 0) {
        console.progress("The bad rows are in %s.", publication().keepFromFailedRun(staged));
      }
      throw refusal;
    }
  }

  @Override
  public void stage(Ledger ledger) throws IOException {
    LoanChoice chosen = requireNonNull(choice);
    ResourceId staging = publication().staging();
    chosen.addTo(json);
    chosen.leftOut().ifPresent(why -> console.print("%s", why));
    chosen.warnings().forEach(this::warn);
    new TrainingRows(ledger).warnOfBadRows(BAD_FOLDER.get(0)).ifPresent(this::warn);
    SparkSession spark = spark();
    staged.addAll(refit(spark, compare(spark, chosen.split()), chosen, staging));
    warnings().forEach(json.putArray("warnings")::add);
    String page = Page.html("Default models", json, Evaluation.script("models.js"));
    Storage.write(Storage.file(staging, PAGE), page.getBytes(UTF_8));
    staged.add(PAGE);
    publication().stage(staged, json);
  }

  @Override
  public void close() {
    if (host != null) {
      host.close();
    }
  }

  /** The features that vary among these loans. */
  private List<Feature> usable(Sample sample) {
    List<Feature> usable = plan.features().stream().filter(sample::varies).toList();
    if (usable.isEmpty()) {
      throw new UnusableInputException(
          "No feature varies among the training loans of %s. Export them with some of: %s."
              .formatted(files.inspect(), FlagValues.listed(LoanFiles.columnsOf(plan.features()))));
    }
    return usable;
  }

  private List<Trained> compare(SparkSession spark, Split split) {
    Sample sample = Sample.of(split.training().sample(plan.sampleSize()), plan);
    List<Feature> used = usable(sample);
    json.putObject("sample").put("limit", plan.sampleSize()).put("training", sample.loans().size());
    json.putPOJO("features", used);
    json.putPOJO(
        "unused_features", plan.features().stream().filter(f -> !used.contains(f)).toList());
    console.progress(
        "Tuning on %,d of %,d loans with %d features and %d folds",
        sample.loans().size(), split.training().count().loans(), used.size(), plan.folds());
    Map<Kind, List<Settings>> grids = new EnumMap<>(Kind.class);
    plan.kinds().forEach(kind -> grids.put(kind, kind.grid()));
    List<Trained> models;
    try (Trainer trainer = new Trainer(spark, plan, plan.features(), sample, null, console)) {
      models = trainer.train(grids);
    }
    Trained withSubGrade = withSubGrade(spark, Trained.winner(models), sample);

    console.progress("Testing on %,d loans", split.test().count().loans());
    Comparison comparison = new Comparison(split, sample, models, withSubGrade);
    comparison.addTo(json, used);
    if (!comparison.hasSubGrade()) {
      warn("These loans have no sub_grade, so there is none to compare the models with.");
    }
    if (comparison.winnersAuc().low() <= CHANCE_AUC) {
      warn("On the test loans the winner is not clearly better than chance. Do not lend by it.");
    }
    return models;
  }

  /** The winner's kind and settings with one more feature; null if it has it, or cannot. */
  private @Nullable Trained withSubGrade(SparkSession spark, Trained winner, Sample sample) {
    if (plan.features().contains(Feature.SUB_GRADE) || !sample.varies(Feature.SUB_GRADE)) {
      return null;
    }
    console.progress("Trying the winner with the sub-grade added");
    List<Feature> features =
        Stream.concat(plan.features().stream(), Stream.of(Feature.SUB_GRADE)).sorted().toList();
    try (Trainer trainer = new Trainer(spark, plan, features, sample, null, console)) {
      return trainer.train(Map.of(winner.kind(), List.of(winner.best().settings()))).get(0);
    }
  }

  /** Fits the winner and the scorecard again, on all loans. */
  private List<String> refit(
      SparkSession spark, List<Trained> models, LoanChoice choice, ResourceId staging)
      throws IOException {
    Kind winner = Trained.winner(models).kind();
    Map<Kind, List<Settings>> chosen = new EnumMap<>(Kind.class);
    models.stream()
        .filter(model -> model.kind() == winner || model.kind() == Kind.SCORECARD)
        .forEach(model -> chosen.put(model.kind(), List.of(model.best().settings())));
    SavedLoans all = choice.split().all();
    console.progress("Refitting on all %,d loans", all.count().loans());
    Sample sample = Sample.of(choice.split().sampleOfAll(plan.sampleSize()), plan);
    json.put("winner", winner.toString()).put("refitted_on_loans", all.count().loans());
    json.withObject("/sample").put("refit", sample.loans().size());

    boolean isSampled = sample.loans().size() < all.count().loans();
    ValueCounts counts =
        isSampled ? all.summarise(sample.counts().emptyAndBounded()) : sample.counts();
    Trainer.Whole whole = isSampled ? new Trainer.Whole(all, counts) : null;
    ModelFolder folder = new ModelFolder(staging, counts, sample.loans(), choice);
    try (Trainer trainer = new Trainer(spark, plan, plan.features(), sample, whole, console)) {
      for (Trained model : trainer.train(chosen)) {
        if (model.kind() == winner) {
          folder.addWinner(model);
        }
        if (model.kind() == Kind.SCORECARD) {
          json.putPOJO("scorecard", folder.addScorecard(model));
        }
      }
    }
    return folder.staged();
  }

  @Override
  public void summarise(Ledger ledger) {
    TrainSummary.print(json, requireNonNull(choice).split(), console);
    console.print("Results: %s", publication().output());
    console.print(
        "  %-20s %s", PAGE, "the comparison; " + Owner.TRAIN.manifest() + " has its figures");
    console.print(
        "  %-20s %s", ModelFolder.WINNER, "the winner, for `loanscore predict`; also as PMML");
    if (plan.kinds().contains(Kind.SCORECARD)) {
      console.print(
          "  %-20s %s", ModelFolder.SCORECARD_TABLE, "the scorecard; also as SQL, JSON and PMML");
    }
  }
}
