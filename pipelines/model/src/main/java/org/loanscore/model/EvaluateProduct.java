package org.loanscore.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.YearMonth;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.apache.beam.sdk.values.PCollection;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.model.Baseline;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.Owner;
import org.loanscore.internal.tables.Tables;
import org.loanscore.internal.tables.WriteTables;
import org.loanscore.internal.totals.Totals;
import org.loanscore.options.UnusableInputException;
import org.loanscore.page.Page;
import org.loanscore.predict.PredictDefault;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;
import org.loanscore.run.Intake;
import org.loanscore.run.Ledger;
import org.loanscore.run.MonthText;
import org.loanscore.run.Product;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.Manifests;

/** How a saved model does on loans that have ended, beside the lender's own grade. */
final class EvaluateProduct extends Product {
  private static final String PAGE = Owner.EVALUATE.page();
  private static final String BAD_CSV = Tables.BAD_EVALUATION_RECORDS.folder(FileFormat.CSV);
  private static final String GRADE = "lender_grade";

  private final @Nullable YearMonth statedAsOf;
  private final PredictDefault predict;
  private final ReadLoanFiles files;
  private final ObjectNode json = Manifests.create(Owner.EVALUATE.newestFormat());

  EvaluateProduct(EvaluateOptions options, Console console) {
    super(Owner.EVALUATE, console);
    String month = options.getAsOf();
    this.statedAsOf = month == null ? null : MonthText.parse("asOf", month);
    this.predict =
        PredictDefault.withModel(options.getModel())
            .withAsOf(statedAsOf == null ? YearMonth.now(ZoneOffset.UTC) : statedAsOf);
    this.files = LoanFiles.readFor(predict, options, Set.of(SourceColumn.LOAN_STATUS));
    json.put("model", ModelFolder.shown(options.getModel()));
    warn(LoanFiles.warnings(files.inspect(), predict));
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
  public void attach(Intake intake) {
    PCollection<LoanRow> loans = intake.usable();
    intake.add(loans.apply(new RankLoans(predict)));
    intake.add(Shifts.count(loans, predict));
    intake.write(
        "BadRecords",
        intake.badRecords(),
        WriteTables.to(destination(), Tables.BAD_EVALUATION_RECORDS));
  }

  @Override
  public void judge(Ledger ledger) throws IOException {
    long defaults = ledger.rows(Status.DEFAULTED);
    if (Split.isEnoughToTest(new LoanCount(defaults + ledger.rows(Status.PAID), defaults))) {
      return;
    }
    if (receipts(ledger).rows(BAD_CSV) > 0) {
      List<String> bad = receipts(ledger).paths(List.of(BAD_CSV));
      console.progress("The bad rows are in %s.", publication().keepFromFailedRun(bad));
    }
    throw new UnusableInputException(
        ("Too few loans in %s have ended to judge a model (%s). It takes %d defaulted and as many"
                + " paid. Add older loans, and export them without a filter on loan_status.")
            .formatted(
                files.inspect(),
                ledger.rows() == 0 ? "no rows" : new TrainingRows(ledger).summary(),
                Split.MIN_TEST_OF_EACH));
  }

  @Override
  public void stage(Ledger ledger) throws IOException {
    TrainingRows rows = new TrainingRows(ledger);
    json.putPOJO("inputs", files.inspect().fileNames());
    json.put("rows", ledger.rows()).putPOJO("outcomes", rows.outcomes());
    warn(LoanFiles.reportUnknownValues(ledger.counts(), json));
    rows.warnOfBadRows(BAD_CSV).ifPresent(this::warn);
    reportYoungLoans(rows);
    reportTrainingMonths(rows);
    addFigures(ledger.counts());
    warn(Shifts.report(predict.saved(), ledger.counts(), json));
    Shifts.unchecked(predict.saved()).ifPresent(this::warn);
    warnings().forEach(json.putArray("warnings")::add);
    String page = Page.html("Model evaluation", json, Evaluation.script("evaluation.js"));
    Storage.write(Storage.file(publication().staging(), PAGE), page.getBytes(UTF_8));
    List<String> staged = new ArrayList<>(receipts(ledger).paths(List.of(BAD_CSV)));
    staged.add(PAGE);
    publication().stage(staged, json);
  }

  private void reportYoungLoans(TrainingRows rows) {
    YearMonth asOf = statedAsOf != null ? statedAsOf : rows.asOf();
    json.put("as_of", Objects.toString(asOf, null)).putNull("too_young");
    if (asOf == null) {
      warn(
          "The input does not show when it was taken, so loans too young to judge would go"
              + " unnoticed. That takes issue_d, and last_pymnt_d or --asOf.");
      return;
    }
    long young = rows.ended(cohort -> cohort.isYoung(asOf));
    json.put("too_young", young);
    if (young > 0) {
      warn(
          String.format(
              Locale.ROOT,
              "%,d of the %,d ended loans are too young to judge: they had not run their term by"
                  + " %s. Those that end early are no fair sample, so the figures are biased.",
              young,
              rows.ended(cohort -> true),
              asOf));
    } else {
      rows.warnOfOpenVintages(cohort -> true).ifPresent(this::warn);
    }
  }

  private void reportTrainingMonths(TrainingRows rows) {
    Baseline baseline = predict.saved().baseline();
    NavigableMap<YearMonth, Long> months = new TreeMap<>(rows.endedByMonth(cohort -> true));
    json.putNull("in_training_months");
    if (baseline == null || baseline.months().isEmpty() || months.isEmpty()) {
      warn(
          "%s, so make sure yourself that the model was not trained on these loans."
              .formatted(
                  months.isEmpty()
                      ? "The loans have no issue_d"
                      : "The model has no record of its training months"));
      return;
    }
    months.keySet().removeIf(month -> !baseline.months().contains(month.toString()));
    long loans = months.values().stream().mapToLong(Long::longValue).sum();
    json.put("in_training_months", loans);
    if (loans > 0) {
      warn(
          String.format(
              Locale.ROOT,
              "%,d of the ended loans are of months that the model was trained on (%s to %s). If it"
                  + " learned from them, the figures flatter it. Use later loans.",
              loans,
              months.firstKey(),
              months.lastKey()));
    }
  }

  private void addFigures(Totals counts) {
    RankLoans.By grade =
        RankLoans.By.SUB_GRADE.loans(counts) >= RankLoans.By.GRADE.loans(counts)
            ? RankLoans.By.SUB_GRADE
            : RankLoans.By.GRADE;
    SortedMap<String, Histogram> risks = RankLoans.By.MODEL.byVintage(counts);
    SortedMap<String, Histogram> grades = grade.byVintage(counts);
    addFigures(json, Histogram.of(risks.values()), grade, Histogram.of(grades.values()));
    ArrayNode vintages = json.putArray("vintages");
    risks.forEach(
        (vintage, ofVintage) ->
            addFigures(
                vintages.addObject().put("vintage", vintage),
                ofVintage,
                grade,
                grades.getOrDefault(vintage, new Histogram())));
    long ungraded = RankLoans.By.MODEL.loans(counts) - grade.loans(counts);
    if (grades.isEmpty()) {
      warn("These loans have no sub_grade or grade, so there is none to compare the model with.");
    } else if (ungraded > 0) {
      warn("Ended loans without a %s, which its figures leave out: %d.".formatted(grade, ungraded));
    }
  }

  private static void addFigures(
      ObjectNode figures, Histogram risks, RankLoans.By grade, Histogram grades) {
    risks.total().addTo(figures);
    new Evaluation(risks).addBriefly(figures);
    figures.putNull(GRADE);
    if (grades.total().loans() > 0) {
      ObjectNode lenders = figures.putObject(GRADE).put("column", grade.toString());
      new Evaluation(grades).addRanking(lenders.put("loans", grades.total().loans()));
    }
  }

  @Override
  public void summarise(Ledger ledger) {
    console.print("Read %,d rows: %s.", ledger.rows(), new TrainingRows(ledger).summary());
    console.print(
        "Of %,d ended loans, %.1f%% defaulted. The model predicted %.1f%%.",
        json.path("loans").asLong(),
        100 * json.path("default_rate").asDouble(),
        100 * json.path("mean_predicted").asDouble());
    printRanking("model", json);
    printRanking(json.path(GRADE).path("column").asText(), json.path(GRADE));
    Shifts.summarise(json, console);
    console.print("Results: %s", publication().output());
    console.print("  %-20s the page; %s has its figures", PAGE, Owner.EVALUATE.manifest());
  }

  private void printRanking(String name, JsonNode figures) {
    if (figures.has("auc")) {
      console.print(
          "  %-10s AUC %.3f (95%%: %.3f to %.3f), KS %.3f",
          name,
          figures.path("auc").asDouble(),
          figures.at("/auc_interval/0").asDouble(),
          figures.at("/auc_interval/1").asDouble(),
          figures.path("ks").asDouble());
    }
  }
}
