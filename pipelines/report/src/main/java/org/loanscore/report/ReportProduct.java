package org.loanscore.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static org.loanscore.runtime.RunFailedException.expectRows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.YearMonth;
import java.util.List;
import java.util.Locale;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.jspecify.annotations.Nullable;
import org.loanscore.history.History;
import org.loanscore.history.KeptMonths;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.Owner;
import org.loanscore.job.HistoryProduct;
import org.loanscore.job.ScoreProduct;
import org.loanscore.options.ScoreOptions;
import org.loanscore.options.UnusableInputException;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.records.Outcome;
import org.loanscore.run.ExtraColumns;
import org.loanscore.run.Intake;
import org.loanscore.run.Ledger;
import org.loanscore.run.MonthText;
import org.loanscore.run.Product;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.Handoff;

/**
 * The report's page and its figures. It has no quality gate, as a report is how one looks at bad
 * data, but it needs one loan.
 */
public final class ReportProduct extends Product {
  private static final String PAGE = Owner.REPORT.page();
  private static final String FIGURES = Owner.REPORT.manifest();
  private static final String LATEST_MONTH = "latest_month";

  private final ReportOptions options;
  private final ReportPlan plan;
  private final List<String> groups;
  private MonthSource months;
  private @Nullable Handoff<Figures> handoff;
  private long loans;

  /** Gives the months for "Month to month". */
  public interface MonthSource {
    KeptMonths get() throws IOException;
  }

  private ReportProduct(ReportOptions options, ReportPlan plan, Console console) {
    super(Owner.REPORT, console);
    this.options = options;
    this.plan = plan;
    this.groups = ExtraColumns.toGroupBy(options, plan.files().mapping());
    this.months = () -> History.in(Storage.resolve(options.getOutput(), true)).kept();
  }

  /** A report on whatever columns the input has. */
  public static ReportProduct alone(ReportOptions options, Console console) {
    ReportPlan plan = ReportPlan.of(options);
    plan.warnings().forEach(console::warn);
    return new ReportProduct(options, plan, console);
  }

  /** The same, in a run that has already said why it has no scores. */
  public static ReportProduct withoutScores(ReportOptions options, Console console) {
    ReportPlan plan = ReportPlan.of(options);
    plan.files().inspect().warnings().forEach(console::warn);
    return new ReportProduct(options, plan, console);
  }

  /** A report on the rows that the run scores. */
  public static ReportProduct with(ScoreProduct score, ReportOptions options, Console console) {
    ReportPlan plan = new ReportPlan(score.files(), score.policy(), ReportPlan.compared(options));
    return new ReportProduct(options, plan, console);
  }

  /** Includes the months that this product, which comes before it in the run, keeps. */
  public void follow(HistoryProduct history) {
    months = history::monthsAfter;
  }

  @Override
  public ReadLoanFiles files() {
    return plan.files();
  }

  @Override
  public String doing() {
    return "Reporting on";
  }

  @Override
  public void attach(Intake intake) {
    handoff = new Handoff<>(publication().staging(), "figures");
    handoff.save(ReportPipeline.on(intake, plan, groups));
    intake.findLatestMonth();
  }

  @Override
  public void judge(Ledger ledger) throws IOException {
    if (ledger.distinct() == ledger.rows(Outcome.RULE_FAILED)) {
      Problems problems = requireNonNull(handoff).get().problems();
      throw new UnusableInputException(
          String.format(
              Locale.ROOT,
              "There is no loan to report on in %s: none of its %,d rows can be %s%s. No earlier report was replaced. `loanscore inspect` lists the problems.",
              plan.files().inspect(),
              ledger.rows(),
              ledger.rows(Outcome.UNREADABLE) < ledger.rows() ? "used" : "read",
              problems.leading().map(". The leading cause: "::concat).orElse("")));
    }
  }

  @Override
  public void stage(Ledger ledger) throws IOException {
    Figures figures = requireNonNull(handoff).get();
    Quality quality = new Quality(ledger, figures.problems());
    ObjectNode json = ReportFile.of(figures, quality, plan);
    warnings().forEach(json.withArrayProperty("warnings")::add);
    loans = json.path("loans").asLong();
    long unreadable = ledger.rows(Outcome.UNREADABLE);
    expectRows("the report's loans", loans, ledger.distinct() - ledger.rows(Outcome.RULE_FAILED));
    quality.warnings(plan).forEach(console::warn);
    if (unreadable > 0) {
      console.progress(
          "Warning: %,d of %,d rows could not be read. The page's Data quality section says why.",
          unreadable, ledger.rows());
    }
    JsonNode earlier = publication().earlierManifest().path(LATEST_MONTH);
    ledger
        .latestMonth()
        .flatMap(month -> MonthText.ifEarlier(month, earlier, "the report"))
        .ifPresent(console::warn);
    String latest = ledger.latestMonth().map(YearMonth::toString).orElse(null);
    String stated = options.as(ScoreOptions.class).getAsOf();
    json.put(LATEST_MONTH, latest)
        .put("as_of", stated == null ? latest : MonthText.parse("asOf", stated).toString());
    ResourceId staging = publication().staging();
    MonthFigures.gather(options, months, staging, console)
        .ifPresent(history -> json.set("history", history));
    Storage.write(Storage.file(staging, PAGE), ReportPage.html(json).getBytes(UTF_8));
    publication().stage(List.of(PAGE), ReportFile.compact(json));
  }

  @Override
  public void summarise(Ledger ledger) {
    console.print("Report on %,d loans: %s", loans, Storage.file(publication().output(), PAGE));
    console.print("Its figures: %s", Storage.file(publication().output(), FIGURES));
  }
}
