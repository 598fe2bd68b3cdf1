package org.loanscore.options;

import java.io.Serializable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.annotations.Internal;
import org.loanscore.internal.conditions.StatedRule;
import org.loanscore.internal.yaml.Key;
import org.loanscore.internal.yaml.YamlFile;

/**
 * A lender's own checks on rows, as data: each warns or rejects. Immutable. {@code CheckRules}
 * checks the columns and values that they name while the pipeline is built.
 *
 * <pre>{@code
 * Rules caps =
 *     Rules.parse("caps", "rules: [{name: cap, check: {column: int_rate, at_most: 36}, action: reject}]");
 * }</pre>
 */
public final class Rules implements Serializable {
  private static final int FORMAT_VERSION = 1;

  /** No rules. */
  @Internal public static final Rules NONE = new Rules("", List.of());

  private final String source;
  private final List<StatedRule> stated;

  private Rules(String source, List<StatedRule> stated) {
    this.source = source;
    this.stated = stated;
  }

  /**
   * The rules in a YAML file.
   *
   * @throws UnusableInputException if the file cannot be read or does not hold valid rules
   */
  public static Rules load(String file) {
    return parse(
        file, new YamlFile("Rules", file).text("Name a YAML file, as docs/checks.md shows"));
  }

  /**
   * Reads YAML or JSON.
   *
   * @param source what to call the rules in messages
   * @throws UnusableInputException naming the key at fault
   */
  public static Rules parse(String source, String yaml) {
    YamlFile file = new YamlFile("Rules", source);
    Key root = new Key(file, "", file.parse(yaml, "rules: [...]"));
    file.checkVersion(root.node(), FORMAT_VERSION);
    root.allowOnly(List.of("format_version", "rules"));
    Map<String, StatedRule> byName = new LinkedHashMap<>();
    Key list = root.get("rules");
    for (Key each : list.isStated() && list.isBlank() ? List.<Key>of() : list.items()) {
      StatedRule rule = StatedRule.parse(each);
      if (byName.put(rule.name(), rule) != null) {
        throw each.get("name").refusal("is that of an earlier rule too. Rename one");
      }
    }
    return new Rules(source, List.copyOf(byName.values()));
  }

  @Internal
  public List<StatedRule> stated() {
    return stated;
  }

  @Internal
  public YamlFile file() {
    return new YamlFile("Rules", source);
  }

  /** What they are called in messages. */
  @Override
  public String toString() {
    return source;
  }
}
