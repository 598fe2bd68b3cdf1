package org.loanscore.expansion;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import org.apache.beam.model.expansion.v1.ExpansionApi.ExpansionRequest;
import org.apache.beam.model.expansion.v1.ExpansionApi.ExpansionResponse;
import org.apache.beam.model.pipeline.v1.RunnerApi;
import org.apache.beam.model.pipeline.v1.SchemaApi;
import org.apache.beam.sdk.expansion.service.ExpansionService;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.util.construction.ModelCoders;
import org.apache.beam.vendor.grpc.v1p69p0.io.grpc.stub.StreamObserver;

/**
 * Beam's expansion service, with an explanation for an input field that Python pickles, such as a
 * date. Beam fails on one before any step sees it, with a stack trace and no way out.
 */
@SuppressWarnings("try") // It inherits a close() that declares Exception.
final class TypeCheckingService extends ExpansionService {
  private static final String PICKLED = "beam:logical:pythonsdk_any:v1";

  TypeCheckingService(PipelineOptions options) {
    super(options);
  }

  @Override
  public void expand(ExpansionRequest request, StreamObserver<ExpansionResponse> response) {
    List<String> pickled =
        request.getTransform().getInputsMap().values().stream()
            .flatMap(input -> fieldsOf(input, request.getComponents()).stream())
            // The type's text shows it at any depth.
            .filter(field -> field.getType().toString().contains(PICKLED))
            .map(SchemaApi.Field::getName)
            .toList();
    if (pickled.isEmpty()) {
      super.expand(request, response);
      return;
    }
    String refusal =
        "Only Python knows the type of %s. Drop each, or declare it as str, int, float or Decimal (in YAML, with output_type); give a date as text."
            .formatted(String.join(", ", pickled));
    response.onNext(ExpansionResponse.newBuilder().setError(refusal).build());
    response.onCompleted();
  }

  private static List<SchemaApi.Field> fieldsOf(String input, RunnerApi.Components components) {
    RunnerApi.FunctionSpec coder =
        components
            .getCodersOrThrow(components.getPcollectionsOrThrow(input).getCoderId())
            .getSpec();
    if (!coder.getUrn().equals(ModelCoders.ROW_CODER_URN)) {
      return List.of();
    }
    try {
      return SchemaApi.Schema.parseFrom(coder.getPayload()).getFieldsList();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
