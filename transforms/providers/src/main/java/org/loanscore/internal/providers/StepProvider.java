package org.loanscore.internal.providers;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.schemas.transforms.SchemaTransform;
import org.apache.beam.sdk.schemas.transforms.SchemaTransformProvider;
import org.apache.beam.sdk.values.PCollectionRowTuple;
import org.apache.beam.sdk.values.Row;

/**
 * What every step's provider does. A subclass describes its step, and wires it to a {@link Call}.
 */
abstract class StepProvider implements SchemaTransformProvider {
  static final String INPUT = "input";
  static final String OUTPUT = "output";

  private final String step;
  private final String description;
  private final List<String> inputs;
  private final List<String> outputs;
  private final Schema configuration;

  StepProvider(
      String description, List<String> inputs, List<String> outputs, Setting<?>... settings) {
    this.step = getClass().getSimpleName().replaceFirst("Provider$", "");
    this.description = description;
    this.inputs = inputs;
    this.outputs = outputs;
    this.configuration = Stream.of(settings).map(Setting::field).collect(Schema.toSchema());
  }

  abstract void expand(Call call);

  @Override
  public final String identifier() {
    String snakeCase = step.replaceAll("(?<=.)[A-Z]", "_$0").toLowerCase(Locale.ROOT);
    return "beam:schematransform:org.loanscore:" + snakeCase + ":v1";
  }

  @Override
  public final String description() {
    return description;
  }

  @Override
  public final Schema configurationSchema() {
    return configuration;
  }

  @Override
  public final List<String> inputCollectionNames() {
    return inputs;
  }

  /** Without the bad records, whose name the caller chooses. */
  @Override
  public final List<String> outputCollectionNames() {
    return outputs;
  }

  @Override
  public final SchemaTransform from(Row settings) {
    return new SchemaTransform() {
      @Override
      public PCollectionRowTuple expand(PCollectionRowTuple given) {
        try {
          Call call = new Call(step, settings, named(given));
          StepProvider.this.expand(call);
          return call.outputs();
        } catch (IllegalArgumentException | ArithmeticException refusal) {
          throw new Refusal(step + ": " + refusal.getMessage());
        }
      }
    };
  }

  /** A step's only input may come under any name. */
  private PCollectionRowTuple named(PCollectionRowTuple given) {
    if (inputs.size() == 1 && given.getAll().size() == 1) {
      return PCollectionRowTuple.of(inputs.get(0), given.getSinglePCollection());
    }
    if (!inputs.containsAll(given.getAll().keySet())) {
      throw new Refusal(
          "It takes the inputs %s, not %s.".formatted(inputs, given.getAll().keySet()));
    }
    return given;
  }
}
