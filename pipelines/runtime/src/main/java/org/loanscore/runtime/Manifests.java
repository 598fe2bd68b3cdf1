package org.loanscore.runtime;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.CharConversionException;
import java.io.IOException;
import java.util.Optional;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.loanscore.internal.storage.JsonLimits;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.Owner;
import org.loanscore.options.UnusableInputException;

/** The JSON files, such as run.json, that describe a command's results and mark them whole. */
public final class Manifests {
  public static final ObjectMapper JSON =
      JsonMapper.builder()
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();

  private static final String WRITTEN_BY = "loanscore_version";

  private Manifests() {}

  /** This release's version. */
  public static String version() {
    return requireNonNullElse(
        Manifests.class.getPackage().getImplementationVersion(), "unpackaged");
  }

  /** A new manifest, marked as this product's. */
  public static ObjectNode create(int formatVersion) {
    return JSON.createObjectNode().put("format_version", formatVersion).put(WRITTEN_BY, version());
  }

  /** The manifest of an owner's finished run, after undoing a run that was interrupted. */
  public static Optional<JsonNode> find(ResourceId output, Owner owner) throws IOException {
    Publication.recover(output, Publication.Owned.by(owner));
    ResourceId file = Storage.file(output, owner.manifest());
    return Storage.exists(file) ? Optional.of(read(file, owner)) : Optional.empty();
  }

  /** As {@link #find}, for a command that cannot do without it. */
  public static JsonNode require(ResourceId output, Owner owner) throws IOException {
    return find(output, owner)
        .orElseThrow(
            () ->
                new UnusableInputException(
                    "%s does not exist, so that folder has no finished run. Run `loanscore %s` first."
                        .formatted(Storage.file(output, owner.manifest()), owner.command())));
  }

  private static JsonNode read(ResourceId file, Owner owner) throws IOException {
    JsonNode manifest = parse(file);
    if (!manifest.has(WRITTEN_BY)) {
      throw new UnusableInputException(
          "%s is damaged, or is not loanscore's. %s."
              .formatted(
                  file,
                  owner.equals(Owner.HISTORY)
                      ? "Move it away; the months are found without it"
                      : "Move it and run `loanscore %s` again".formatted(owner.command())));
    }
    if (manifest.path("format_version").asInt() > owner.newestFormat()) {
      throw new UnusableInputException(
          "%s was written by a newer release (%s). Upgrade loanscore."
              .formatted(file, manifest.path(WRITTEN_BY).asText()));
    }
    return manifest;
  }

  /** A missing node if there is no such file, or it is not a manifest of ours. */
  static JsonNode ifOurs(ResourceId file) throws IOException {
    JsonNode manifest = Storage.exists(file) ? parse(file) : JSON.missingNode();
    return manifest.has(WRITTEN_BY) ? manifest : JSON.missingNode();
  }

  static boolean isOurs(ResourceId file) throws IOException {
    return parse(file).has(WRITTEN_BY);
  }

  /** A missing node if the file is not JSON. */
  static JsonNode parse(ResourceId file) throws IOException {
    try {
      return JSON.readTree(JsonLimits.readManifest(file));
    } catch (JsonLimits.Exceeded e) {
      throw new UnusableInputException(
          "%s is damaged, or is not loanscore's: %s. Move it, or choose another --output."
              .formatted(file, e.getMessage()),
          e);
    } catch (JacksonException | CharConversionException notJson) {
      return JSON.missingNode();
    }
  }

  public static byte[] toBytes(JsonNode manifest) throws IOException {
    return (JSON.writerWithDefaultPrettyPrinter().writeValueAsString(manifest) + "\n")
        .getBytes(UTF_8);
  }
}
