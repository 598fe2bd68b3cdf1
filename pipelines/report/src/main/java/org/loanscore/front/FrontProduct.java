package org.loanscore.front;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.YearMonth;
import java.util.Optional;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.options.PipelineOptions;
import org.jspecify.annotations.Nullable;
import org.loanscore.history.History;
import org.loanscore.history.MonthReserve;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.Owner;
import org.loanscore.page.Page;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.run.FurtherProduct;
import org.loanscore.run.Intake;
import org.loanscore.run.Ledger;
import org.loanscore.run.Product;
import org.loanscore.run.Run;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.Manifests;

/**
 * index.html, summary.xlsx and summary.json. It reads no rows, but lays out what the products
 * before it in the run have staged.
 */
public final class FrontProduct extends Product {
  static final String WORKBOOK = Owner.FRONT.files().get(1);

  private final @Nullable Product score;
  private final @Nullable Product losses;
  private final Product report;

  /** How {@code run} finds it. */
  public static final class InRun implements FurtherProduct {
    @Override
    public Owner owner() {
      return Owner.FRONT;
    }

    @Override
    public Product create(Run run, PipelineOptions options, Console console) {
      return new FrontProduct(run, console);
    }
  }

  private FrontProduct(Run run, Console console) {
    super(Owner.FRONT, console);
    this.score = run.find(Owner.SCORE);
    this.losses = run.find(Owner.LOSSES);
    this.report = requireNonNull(run.find(Owner.REPORT));
  }

  @Override
  public ReadLoanFiles files() {
    return report.files();
  }

  @Override
  public String doing() {
    return report.doing();
  }

  @Override
  public void attach(Intake intake) {}

  @Override
  public void judge(Ledger ledger) {}

  @Override
  public void stage(Ledger ledger) throws IOException {
    Summary summary = new Summary(figuresOf(score), figuresOf(losses), figuresOf(report));
    Optional<YearMonth> last = summary.lastMonth();
    ObjectNode json =
        summary.json(
            last.isEmpty()
                ? MissingNode.getInstance()
                : History.in(publication().output()).about(last.get()).path(MonthReserve.TOTALS));
    ResourceId staging = publication().staging();
    String page =
        Page.html("Month-end summary", json, Page.resource(FrontProduct.class, "front.js"));
    Storage.write(Storage.file(staging, Owner.FRONT.page()), page.getBytes(UTF_8));
    Storage.write(Storage.file(staging, WORKBOOK), SummaryWorkbook.of(summary, json));
    publication().stage(Owner.FRONT.files(), json);
  }

  /** As a reader of its manifest will find them. A staged one still holds plain Java objects. */
  private static JsonNode figuresOf(@Nullable Product product) throws IOException {
    return product == null
        ? MissingNode.getInstance()
        : Manifests.JSON.readTree(Manifests.toBytes(product.manifest()));
  }

  @Override
  public void summarise(Ledger ledger) {
    ResourceId output = publication().output();
    console.print("The month on one page: %s", Storage.file(output, Owner.FRONT.page()));
    console.print("Its workbook: %s", Storage.file(output, WORKBOOK));
  }
}
