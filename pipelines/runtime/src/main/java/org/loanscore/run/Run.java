package org.loanscore.run;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.options.PipelineOptions;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.internal.tables.Owner;
import org.loanscore.internal.totals.Totals;
import org.loanscore.options.OutputOptions;
import org.loanscore.options.UnusableInputException;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.Engine;
import org.loanscore.runtime.Handoff;
import org.loanscore.runtime.Publication;
import org.loanscore.runtime.RunFailedException;

/**
 * Makes a list of {@link Product}s from one pass over the input. It locks their parts of the output
 * folder, runs one pipeline, reconciles the ledger, and publishes all of them or none.
 */
public final class Run {
  private final PipelineOptions options;
  private final Console console;
  private final Map<Product, Condition> products = new LinkedHashMap<>();

  /** Whether to publish a product, which may depend on what the rows showed. */
  public interface Condition {
    boolean holds() throws IOException;
  }

  public Run(PipelineOptions options, Console console) {
    this.options = options;
    this.console = console;
  }

  public Run with(Product product) {
    return with(product, () -> true);
  }

  /** Adds a product that is always judged, and is published only if the condition holds. */
  public Run with(Product product, Condition publish) {
    products.put(product, publish);
    return this;
  }

  /** The product of this owner, or null if the run has none. */
  public @Nullable Product find(Owner owner) {
    return products.keySet().stream()
        .filter(product -> product.owner().equals(owner))
        .findAny()
        .orElse(null);
  }

  /**
   * Runs the products.
   *
   * @throws UnusableInputException if the input or the output folder cannot be used
   * @throws RunFailedException if the pipeline fails, or a product refuses its results
   */
  public void execute() throws IOException {
    Map<Product, Publication> publications = new LinkedHashMap<>();
    try {
      for (Product product : products.keySet()) {
        publications.put(product, product.open(options.as(OutputOptions.class).getOutput()));
      }
      Map<Product, Ledger> ledgers = runPipeline(publications.values().iterator().next().staging());
      for (Map.Entry<Product, Ledger> each : ledgers.entrySet()) {
        each.getValue().reconcile();
        each.getKey().review(each.getValue());
        each.getKey().judge(each.getValue());
      }
      publish(ledgers, publications);
    } finally {
      products.keySet().forEach(Product::close);
      publications.values().forEach(Publication::close);
    }
  }

  private Map<Product, Ledger> runPipeline(ResourceId staging) throws IOException {
    List<ReadLoanFiles> readings =
        products.keySet().stream().map(Product::files).distinct().toList();
    Inspection input = readings.get(0).inspect();
    String doing = products.keySet().iterator().next().doing();
    console.progress("%s %s on %s", doing, input, options.getRunner().getSimpleName());
    try (Engine engine = Engine.start(options, input.estimatedBytes(), console)) {
      Pipeline pipeline = Pipeline.create(options);
      List<Intake> intakes = new ArrayList<>();
      for (ReadLoanFiles.Result read : ReadLoanFiles.applyTogether(pipeline, readings)) {
        ReadLoanFiles files = readings.get(intakes.size());
        intakes.add(
            new Intake(intakes.isEmpty() ? "" : "View" + intakes.size(), read, files, staging));
      }
      for (Product product : products.keySet()) {
        product.attach(intakes.get(readings.indexOf(product.files())));
      }
      List<Handoff<Totals>> totals = intakes.stream().map(Intake::total).toList();
      engine.run(pipeline);
      List<Ledger> ofIntakes = new ArrayList<>();
      for (Handoff<Totals> total : totals) {
        ofIntakes.add(new Ledger(total.get()));
      }
      Map<Product, Ledger> ledgers = new LinkedHashMap<>();
      for (Product product : products.keySet()) {
        ledgers.put(product, ofIntakes.get(readings.indexOf(product.files())));
      }
      return ledgers;
    }
  }

  private void publish(Map<Product, Ledger> ledgers, Map<Product, Publication> publications)
      throws IOException {
    Map<Product, Ledger> staged = new LinkedHashMap<>();
    for (Map.Entry<Product, Ledger> each : ledgers.entrySet()) {
      if (requireNonNull(products.get(each.getKey())).holds()) {
        each.getKey().stage(each.getValue());
        each.getKey().describeIntake(each.getValue());
        staged.put(each.getKey(), each.getValue());
      }
    }
    if (!staged.isEmpty()) {
      Publication.publishTogether(staged.keySet().stream().map(publications::get).toList());
    }
    for (Map.Entry<Product, Ledger> each : staged.entrySet()) {
      each.getKey().summarise(each.getValue());
    }
  }
}
