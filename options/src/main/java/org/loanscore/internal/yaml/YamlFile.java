package org.loanscore.internal.yaml;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.cfg.JsonNodeFeature;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.dataformat.yaml.YAMLMapper;
import com.fasterxml.jackson.dataformat.yaml.YAMLParser;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.util.regex.Pattern;
import org.apache.beam.sdk.io.FileSystems;
import org.loanscore.options.UnusableInputException;

/**
 * A file of settings, such as a policy or a mapping: reads it within limits, and words its faults.
 *
 * @param kind what its messages start with
 * @param source its path, or what else to call it
 */
public record YamlFile(String kind, String source) {
  private static final int MAX_BYTES = 1 << 20;

  /** A policy's band is at depth 5, and each nested condition of a rule adds 2. */
  private static final int MAX_DEPTH = 20;

  /** A policy's name may be its file's path. */
  private static final int MAX_TEXT_LENGTH = 4096;

  private static final Pattern SIGNATURE = Pattern.compile("(?i)(?<=[?&]sig=)[^&\\s]+");
  private static final ObjectMapper YAML =
      YAMLMapper.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS)
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .disable(JsonNodeFeature.STRIP_TRAILING_BIGDECIMAL_ZEROES)
          .build();

  /** The text at {@code source}, on any of Beam's file systems. */
  public String text(String wayOut) {
    try (InputStream in =
        Channels.newInputStream(FileSystems.open(FileSystems.matchNewResource(source, false)))) {
      byte[] bytes = in.readNBytes(MAX_BYTES + 1);
      if (bytes.length > MAX_BYTES) {
        throw new IOException("it is larger than 1 MiB");
      }
      return new String(bytes, UTF_8);
    } catch (UnusableInputException e) {
      throw e;
    } catch (IOException | IllegalArgumentException e) {
      String cause = e instanceof FileNotFoundException ? "no such file" : e.getMessage();
      String message = "%s %s: %s. %s.".formatted(kind, source, cause, wayOut);
      String safe = SIGNATURE.matcher(message).replaceAll("REDACTED");
      throw new UnusableInputException(safe, safe.equals(message) ? e : null);
    }
  }

  /** The keys and their values; {@code example} shows what one looks like. */
  public ObjectNode parse(String yaml, String example) {
    try (JsonParser tokens = YAML.createParser(yaml)) {
      checkLimits(tokens);
      if (YAML.readTree(yaml) instanceof ObjectNode object) {
        return object;
      }
      throw refusal("the file", "must hold keys, such as `" + example + "`");
    } catch (JacksonException e) {
      JsonLocation at = e.getLocation();
      throw refusal(
          at == null ? "the file" : "line " + at.getLineNr(),
          "is not valid YAML (" + e.getOriginalMessage().lines().findFirst().orElse("") + ")");
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A file that states no version has the first. */
  public void checkVersion(JsonNode file, int supported) {
    JsonNode version = file.path("format_version");
    if (!version.isMissingNode() && !version.asText().equals(String.valueOf(supported))) {
      throw refusal(
          "format_version",
          "is %s, but this release reads %d. Upgrade loanscore".formatted(version, supported));
    }
  }

  public UnusableInputException refusal(String key, String fault) {
    return new UnusableInputException("%s %s: %s %s.".formatted(kind, source, key, fault));
  }

  /** Runs before a tree is built, which deep nesting would overflow the stack for. */
  private void checkLimits(JsonParser yaml) throws IOException {
    int depth = 0;
    while (yaml.nextToken() != null) {
      depth += yaml.currentToken().isStructStart() ? 1 : yaml.currentToken().isStructEnd() ? -1 : 0;
      String line = "line " + yaml.currentTokenLocation().getLineNr();
      if (depth > MAX_DEPTH) {
        throw refusal(line, "is nested deeper than the limit of " + MAX_DEPTH + ". Flatten it");
      }
      if (yaml.getTextLength() > MAX_TEXT_LENGTH) {
        throw refusal(line, "has a key or value past the limit of 4,096 characters. Shorten it");
      }
      // Jackson would take the alias's own name for the value.
      if (yaml instanceof YAMLParser parser && parser.isCurrentAlias()) {
        throw refusal(line, "uses an alias (*name). Write the value out");
      }
    }
  }
}
