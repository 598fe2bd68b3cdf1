package org.loanscore.internal.model;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.CharConversionException;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.commons.codec.digest.DigestUtils;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.storage.JsonLimits;
import org.loanscore.internal.storage.Storage;
import org.loanscore.options.UnusableInputException;

/** A {@link SavedModel} as JSON. docs/models.md describes the format. */
public final class ModelFile {
  /** Its name in a model folder. */
  public static final String NAME = "model.json";

  private static final int FORMAT_VERSION = 1;
  private static final String DISTRIBUTIONS = "distributions";
  private static final String BASELINE = "baseline";

  /** No sum of products of such numbers overflows, so no probability is NaN. */
  private static final double MAX_NUMBER = 1e100;

  private static final ObjectMapper JSON =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .defaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL))
          .enable(DeserializationFeature.FAIL_ON_MISSING_CREATOR_PROPERTIES)
          .enable(DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .addModule(
              new SimpleModule()
                  .addDeserializer(double.class, new InRange())
                  .addDeserializer(Double.class, new InRange()))
          // The checksum is of the digits as written, which no JVM prints differently.
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();

  private ModelFile() {}

  /** The file's bytes; {@code training} tells people how it was made, and is not read back. */
  public static byte[] toBytes(SavedModel saved, JsonNode training) throws IOException {
    JsonNode body = JSON.readTree(JSON.writeValueAsBytes(saved.model()));
    ObjectNode file = JSON.createObjectNode().put("format_version", FORMAT_VERSION);
    file.set("training", training);
    file.put("checksum", checksum(body)).set("model", body);
    // Beside the model, where a release that does not know them passes over them.
    file.set(DISTRIBUTIONS, JSON.readTree(JSON.writeValueAsBytes(saved.distributions())));
    file.set(BASELINE, JSON.readTree(JSON.writeValueAsBytes(saved.baseline())));
    return (file.toPrettyString() + "\n").getBytes(UTF_8);
  }

  /**
   * Reads a model file, a folder that has one, or the output folder of {@code train}.
   *
   * @throws UnusableInputException if there is none, or it is damaged or too new
   */
  public static SavedModel load(String path) {
    try {
      return parse(find(path).id());
    } catch (IOException e) {
      throw new UnusableInputException(
          "%s cannot be read: %s. Check that you may read it.".formatted(path, e.getMessage()), e);
    }
  }

  private static Storage.Entry find(String path) throws IOException {
    ResourceId folder = Storage.resolve(path, true);
    for (Object place :
        List.of(path, Storage.file(folder, NAME), Storage.file(folder, "model/" + NAME))) {
      Optional<Storage.Entry> found = Storage.stat(place.toString());
      if (found.isPresent()) {
        return found.get();
      }
    }
    throw new UnusableInputException(
        "There is no %s at %s. Name the model folder that `loanscore train` wrote."
            .formatted(NAME, folder));
  }

  private static SavedModel parse(ResourceId source) throws IOException {
    JsonNode file;
    try {
      file = JSON.readTree(JsonLimits.read(source));
    } catch (JsonLimits.Exceeded e) {
      throw damaged(source, String.valueOf(e.getMessage()), e);
    } catch (JsonProcessingException | CharConversionException e) {
      throw damaged(source, "it is cut short, or is not JSON", e);
    }
    int version = file.path("format_version").asInt();
    if (version > FORMAT_VERSION) {
      throw new UnusableInputException(
          "%s has format version %d, and this release reads up to %d. Upgrade loanscore."
              .formatted(source, version, FORMAT_VERSION));
    }
    if (version < 1 || !file.path("model").isObject()) {
      throw damaged(source, "it lacks a format_version or a model", null);
    }
    // A model that was edited on purpose, or written by another program, leaves the checksum out.
    if (file.has("checksum")
        && !file.path("checksum").asText().equals(checksum(file.path("model")))) {
      throw damaged(source, "its contents do not match its checksum", null);
    }
    Model model = part(source, file, "model", Model.class);
    Distribution[] distributions =
        file.hasNonNull(DISTRIBUTIONS)
            ? part(source, file, DISTRIBUTIONS, Distribution[].class)
            : new Distribution[0];
    if (Arrays.asList(distributions).contains(null)) {
      throw damaged(source, "one of its distributions is null", null);
    }
    Baseline baseline =
        file.hasNonNull(BASELINE) ? part(source, file, BASELINE, Baseline.class) : null;
    return new SavedModel(model, List.of(distributions), baseline);
  }

  private static <T> T part(ResourceId source, JsonNode file, String name, Class<T> type) {
    try {
      return JSON.treeToValue(file.path(name), type);
    } catch (JsonProcessingException e) {
      String fault =
          e.getCause() instanceof IllegalArgumentException invalid
              ? invalid.getMessage() + where(name, e)
              : "a field is missing, unknown or of the wrong type" + where(name, e);
      throw damaged(source, fault, e);
    }
  }

  /** Jackson's own reader lets "NaN" and 1e999 through. */
  private static final class InRange extends JsonDeserializer<Double> {
    @Override
    public Double deserialize(JsonParser json, DeserializationContext context) throws IOException {
      double number = json.getValueAsDouble(Double.NaN);
      Model.check(
          Math.abs(number) <= MAX_NUMBER, "a value is not a number within the limit of 1e100");
      return number;
    }
  }

  private static String where(String part, JsonProcessingException failure) {
    return failure instanceof JsonMappingException mapping
        ? mapping.getPath().stream()
            .map(
                step ->
                    step.getIndex() < 0 ? "." + step.getFieldName() : "[" + step.getIndex() + "]")
            .collect(joining("", " at " + part, ""))
        : "";
  }

  private static String checksum(JsonNode model) {
    return DigestUtils.sha256Hex(model.toString());
  }

  private static UnusableInputException damaged(
      ResourceId source, String fault, @Nullable Throwable cause) {
    return new UnusableInputException(
        "%s is damaged, or is not a model: %s. Copy it again, or run `loanscore train` again."
            .formatted(source, fault),
        cause);
  }
}
