package org.loanscore.losses;

import java.util.List;
import org.loanscore.internal.losses.Scenario;
import org.loanscore.internal.yaml.Key;
import org.loanscore.internal.yaml.YamlFile;

/** Reads the file of {@code --scenarios}. */
final class ScenarioFile {
  private static final int FORMAT_VERSION = 1;
  private static final int MAX_SCENARIOS = 20;
  private static final int MAX_FACTOR = 100;

  private ScenarioFile() {}

  static List<Scenario> read(String path) {
    YamlFile file = new YamlFile("Scenarios", path);
    String yaml = file.text("Give --scenarios the path of a YAML file");
    Key root = new Key(file, "", file.parse(yaml, "scenarios: {adverse: {charge_off: 1.5}}"));
    file.checkVersion(root.node(), FORMAT_VERSION);
    root.allowOnly(List.of("format_version", "scenarios"));
    Key all = root.get("scenarios");
    if (all.names().isEmpty() || all.names().size() > MAX_SCENARIOS) {
      throw all.refusal("must name from 1 to %d scenarios".formatted(MAX_SCENARIOS));
    }
    return all.names().stream().map(name -> scenario(name, all.get(name))).toList();
  }

  private static Scenario scenario(String name, Key key) {
    key.allowOnly(List.of("charge_off", "pay_off", "loss_given_default", "months"));
    Key months = key.get("months");
    if (months.isStated() && !(months.node().isInt() && months.node().asInt() > 0)) {
      throw months.refusal("must be a whole number above 0. Leave it out to mean for good");
    }
    return new Scenario(
        name,
        factor(key.get("charge_off")),
        factor(key.get("pay_off")),
        factor(key.get("loss_given_default")),
        months.node().asInt(Scenario.FOR_GOOD));
  }

  private static double factor(Key key) {
    double factor = key.node().asDouble(1);
    if (key.isStated() && !(key.node().isNumber() && factor >= 0 && factor <= MAX_FACTOR)) {
      throw key.refusal(
          "must be a factor from 0 to %d, such as 1.5 for half as much again"
              .formatted(MAX_FACTOR));
    }
    return factor;
  }
}
