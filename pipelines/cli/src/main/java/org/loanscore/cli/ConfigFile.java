package org.loanscore.cli;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.yaml.Key;
import org.loanscore.internal.yaml.YamlFile;
import org.loanscore.options.Policy;

/** The file of {@code --config}: flags as YAML keys, for all the commands that use one lake. */
final class ConfigFile {
  static final String FLAG = "--config";

  private static final int FORMAT_VERSION = 1;
  private static final Set<String> PATHS =
      Set.of(
          "input",
          "output",
          "mapping",
          "rules",
          "corrections",
          "model",
          "policy",
          "comparePolicy",
          "scenarios");

  private final ResourceId file;
  private final Key root;

  ConfigFile(String path) {
    this.file = Storage.resolve(path, false);
    YamlFile yaml = new YamlFile("Config", file.toString());
    this.root =
        new Key(yaml, "", yaml.parse(yaml.text("Give the path of a YAML file"), "output: lake"));
    yaml.checkVersion(root.node(), FORMAT_VERSION);
  }

  /**
   * Its keys as arguments.
   *
   * @param known the flags of every command
   * @param wanted whether the command is to take a flag from the file
   */
  List<String> arguments(Set<String> known, Predicate<String> wanted) {
    List<String> arguments = new ArrayList<>();
    for (String name : root.names()) {
      String flag = "--" + name;
      Key key = root.get(name);
      if (!known.contains(flag) && !name.equals("format_version")) {
        throw key.refusal(
            "is an unknown key. "
                + Flags.closest(flag, List.copyOf(known))
                    .map(near -> "The nearest is " + near.substring(2))
                    .orElse("A key is a flag's name, as `loanscore run --help` lists them"));
      }
      if (known.contains(flag) && wanted.test(flag)) {
        for (Key value : key.node().isArray() ? key.items() : List.of(key)) {
          arguments.add(flag + "=" + resolved(name, text(value)));
        }
      }
    }
    return arguments;
  }

  /** Whether the file turns this switch on. */
  boolean turnsOn(String flag) {
    return root.get(flag.substring(2)).node().asBoolean();
  }

  private static String text(Key value) {
    if (!value.node().isValueNode() || value.node().isNull()) {
      throw value.refusal("must be one value, or a list of them");
    }
    if (value.node().asText().matches("(?is).*[?&]sig=.*")) {
      throw value.refusal("holds a signature. Take it out, and set AZURE_STORAGE_SAS_TOKEN");
    }
    return value.node().asText();
  }

  private String resolved(String name, String value) {
    boolean isPolicy = name.equals("policy") || name.equals("comparePolicy");
    if (!PATHS.contains(name)
        || value.isBlank()
        || Storage.isAbsolute(value)
        || (isPolicy && Policy.isBuiltIn(value))) {
      return value;
    }
    return file.getCurrentDirectory() + value.replaceFirst("^\\./", "");
  }
}
