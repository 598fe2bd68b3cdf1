package org.loanscore.internal.providers;

import java.util.List;
import org.loanscore.options.Mapping;
import org.loanscore.options.Rules;
import org.loanscore.rules.CheckRules;

/** {@link CheckRules}, for other languages. */
public final class CheckRulesProvider extends StepProvider {
  private static final String WARNINGS = "warnings";
  private static final Setting<Rules> RULES =
      Setting.text("rules", "A YAML file of checks, each of which warns or rejects.", Rules::load);

  public CheckRulesProvider() {
    super(
        "Checks each loan row against the built-in warnings and your own rules.",
        List.of(INPUT),
        List.of(OUTPUT, WARNINGS),
        RULES,
        Setting.MAPPING,
        Setting.ERROR_HANDLING);
  }

  @Override
  void expand(Call call) {
    Rules rules = call.get(RULES).orElse(Rules.NONE);
    CheckRules step =
        call.get(Setting.MAPPING)
            .map(file -> CheckRules.create().withRules(rules, Mapping.load(file)))
            .orElseGet(() -> CheckRules.create().withRules(rules));
    CheckRules.Result checked = call.loanRows().apply(step);
    call.output(OUTPUT, checked.output());
    call.output(WARNINGS, checked.warnings());
    call.badRecords(checked.badRecords());
  }
}
