package org.loanscore.run;

import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.apache.beam.sdk.options.PipelineOptions;
import org.loanscore.internal.tables.Owner;
import org.loanscore.runtime.Console;

/**
 * A product that {@code run} makes after the scores, losses, history and report, and publishes with
 * them. A line in {@code META-INF/services} is all that the commands need to know of it.
 */
public interface FurtherProduct {
  Owner owner();

  /** The product for a run, which always has a report. */
  Product create(Run run, PipelineOptions options, Console console);

  static List<FurtherProduct> all() {
    return ServiceLoader.load(FurtherProduct.class, FurtherProduct.class.getClassLoader()).stream()
        .map(ServiceLoader.Provider::get)
        .toList();
  }

  /** All that an output folder can hold. */
  static List<Owner> allOwners() {
    return Stream.concat(Owner.BUILT_IN.stream(), all().stream().map(FurtherProduct::owner))
        .toList();
  }
}
