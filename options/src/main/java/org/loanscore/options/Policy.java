package org.loanscore.options;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import org.apache.beam.sdk.annotations.Internal;
import org.loanscore.internal.policy.PolicyParser;
import org.loanscore.internal.policy.Rulebook;
import org.loanscore.internal.yaml.YamlFile;

/**
 * The ratings, bands, weights and cut-offs that turn a loan into a score. Immutable.
 *
 * <p>A policy of your own is YAML that states only what it changes:
 *
 * <pre>{@code
 * Policy stricter = Policy.parse("stricter", "grades: {A: 2600}");
 * }</pre>
 */
public final class Policy implements Serializable {
  private static final int FORMAT_VERSION = 1;

  private final String name;
  private final String json;
  private final Rulebook rulebook;

  private Policy(String source, ObjectNode whole) {
    this.rulebook = PolicyParser.parse(file(source), whole);
    this.name = whole.path("name").asText();
    this.json = whole.toString();
  }

  /** The default policy, which rates every valid loan. */
  public static Policy standard() {
    return new Policy("standard", builtIn("standard"));
  }

  /** The PySpark notebooks' scores, slips included. It leaves about half of all loans unrated. */
  public static Policy notebook() {
    return new Policy("notebook", builtIn("notebook"));
  }

  /**
   * The policy called {@code standard} or {@code notebook}, or else the one in that YAML file.
   *
   * @throws UnusableInputException if the file cannot be read or is not a valid policy
   */
  public static Policy load(String nameOrFile) {
    if (isBuiltIn(nameOrFile)) {
      return new Policy(nameOrFile, builtIn(nameOrFile));
    }
    return parse(
        nameOrFile, file(nameOrFile).text("Use standard, notebook or the path of a YAML file"));
  }

  /**
   * Reads YAML or JSON that changes the standard policy, or the one it names in {@code extends}.
   *
   * @param source what to call the policy in messages, and its name unless it states one
   * @throws UnusableInputException naming the key at fault
   */
  public static Policy parse(String source, String yaml) {
    return new Policy(source, whole(source, read(source, yaml)));
  }

  public String name() {
    return name;
  }

  /** The policy in full, as JSON that {@link #parse} reads back. */
  public String toJson() {
    return json;
  }

  @Internal
  public Rulebook rulebook() {
    return rulebook;
  }

  /** Whether {@link #load} takes this as a name, and not as a file. */
  @Internal
  public static boolean isBuiltIn(String name) {
    return name.equals("standard") || name.equals("notebook");
  }

  private static ObjectNode builtIn(String name) {
    try (InputStream in = requireNonNull(Policy.class.getResourceAsStream(name + ".yaml"))) {
      ObjectNode stated = read(name, new String(in.readAllBytes(), UTF_8));
      return stated.has("extends") ? whole(name, stated) : stated;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static YamlFile file(String source) {
    return new YamlFile("Policy", source);
  }

  private static ObjectNode read(String source, String yaml) {
    return file(source).parse(yaml, "grades: {A: 2600}");
  }

  private static ObjectNode whole(String source, ObjectNode changes) {
    file(source).checkVersion(changes, FORMAT_VERSION);
    String base = changes.path("extends").asText("standard");
    if (!isBuiltIn(base)) {
      throw file(source).refusal("extends", "must be standard or notebook");
    }
    changes.remove("extends");
    return merge(builtIn(base).put("name", source), changes);
  }

  /** Maps merge key by key; a list or a value replaces the one it meets. */
  private static ObjectNode merge(ObjectNode base, ObjectNode changes) {
    changes
        .fields()
        .forEachRemaining(
            change -> {
              if (base.get(change.getKey()) instanceof ObjectNode inner
                  && change.getValue() instanceof ObjectNode innerChanges) {
                merge(inner, innerChanges);
              } else {
                base.set(change.getKey(), change.getValue());
              }
            });
    return base;
  }
}
