package org.loanscore.internal.providers;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.emptyArray;
import static org.hamcrest.Matchers.endsWith;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.stream.Stream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.schemas.Schema.FieldType;
import org.apache.beam.sdk.schemas.transforms.SchemaTransformProvider;
import org.apache.beam.sdk.testing.CrashingRunner;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.values.PCollectionRowTuple;
import org.apache.beam.sdk.values.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.loanscore.internal.codec.RecordCoder;
import org.loanscore.records.RawLoan;

class ProvidersTest {
  private static final Schema RAW_LOAN = RecordCoder.of(RawLoan.class).getSchema();
  private static final List<SchemaTransformProvider> STEPS =
      ServiceLoader.load(SchemaTransformProvider.class).stream()
          .map(ServiceLoader.Provider::get)
          .filter(StepProvider.class::isInstance)
          .toList();

  @Test
  void theProvidersFileNamesEveryStep() throws IOException {
    Path file = Path.of(System.getProperty("loanscore.home"), "config/beam-providers.yaml");

    assertThat(
        Files.readAllLines(file).stream()
            .filter(line -> line.endsWith(":v1"))
            .map(String::strip)
            .toList(),
        containsInAnyOrder(
            STEPS.stream().map(step -> name(step) + ": " + step.identifier()).toArray()));
  }

  @Test
  void everyStepAndSettingIsDescribed() {
    for (SchemaTransformProvider step : STEPS) {
      assertThat(step.description(), endsWith("."));
      for (Schema.Field setting : step.configurationSchema().getFields()) {
        assertThat(setting.getDescription(), endsWith("."));
      }
    }
  }

  static Stream<Arguments> mistakes() {
    Schema own = Schema.builder().addStringField("id").build();
    Schema mistyped =
        RAW_LOAN.getFields().stream()
            .map(
                field ->
                    field.getName().equals("int_rate") ? field.withType(FieldType.STRING) : field)
            .collect(Schema.toSchema());
    Row clashing =
        Row.withSchema(Setting.ERROR_HANDLING.field().getType().getRowSchema())
            .addValue("output")
            .build();
    return Stream.of(
        Arguments.of(new ReadLoanFilesProvider(), Map.of(), Map.of(), "Give it path: A loan file"),
        Arguments.of(
            new ReadLoanFilesProvider(), Map.of("path", "no-such.csv"), Map.of(), "no-such.csv"),
        Arguments.of(
            new ReadLoanFilesProvider(),
            Map.of("date_order", "odd"),
            Map.of(),
            "date_order is odd. Give one of "),
        Arguments.of(
            new MeasureLossesProvider(), Map.of("as_of", "May"), Map.of(), "Write it as 2018-12"),
        Arguments.of(
            new MeasureLossesProvider(), Map.of("charge_off_lag", -1L), Map.of(), "from 0 to 24"),
        Arguments.of(
            new CleanAndScoreProvider(),
            Map.of(),
            Map.of("any", own),
            "Rows of your own go through ParseLoanRows"),
        Arguments.of(
            new CleanLoansProvider(),
            Map.of(),
            Map.of("input", mistyped),
            "input.int_rate has the type STRING. Declare it as DECIMAL."),
        Arguments.of(
            new CleanLoansProvider(),
            Map.of("error_handling", clashing),
            Map.of("input", RAW_LOAN),
            "Name another in error_handling"),
        Arguments.of(
            new JoinOneBigTableProvider(),
            Map.of(),
            Map.of("loan", own),
            "It takes the inputs [loans, "),
        Arguments.of(
            new JoinOneBigTableProvider(),
            Map.of(),
            Map.of("loans", own),
            "Give it the input customers."));
  }

  @ParameterizedTest
  @MethodSource("mistakes")
  void aMistakeIsRefusedBeforeTheJobByTheStepsNameAndWithoutATrace(
      StepProvider step, Map<String, Object> settings, Map<String, Schema> inputs, String message) {
    Row configuration =
        Row.withSchema(
                settings.keySet().stream()
                    .map(step.configurationSchema()::getField)
                    .collect(Schema.toSchema()))
            .addValues(List.copyOf(settings.values()))
            .build();

    Refusal refusal =
        assertThrows(Refusal.class, () -> emptyInputs(inputs).apply(step.from(configuration)));

    assertThat(refusal.getMessage(), containsString(name(step) + ": "));
    assertThat(refusal.getMessage(), containsString(message));
    assertThat(refusal.getStackTrace(), is(emptyArray()));
  }

  private static PCollectionRowTuple emptyInputs(Map<String, Schema> schemas) {
    PipelineOptions options = PipelineOptionsFactory.create();
    options.setRunner(CrashingRunner.class);
    Pipeline pipeline = Pipeline.create(options);
    PCollectionRowTuple inputs = PCollectionRowTuple.empty(pipeline);
    for (Map.Entry<String, Schema> input : schemas.entrySet()) {
      inputs = inputs.and(input.getKey(), pipeline.apply(Create.empty(input.getValue())));
    }
    return inputs;
  }

  private static String name(SchemaTransformProvider step) {
    return step.getClass().getSimpleName().replace("Provider", "");
  }
}
