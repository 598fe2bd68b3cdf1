package org.loanscore.internal.providers;

import java.util.List;
import org.loanscore.composite.CleanAndScore;
import org.loanscore.options.Policy;

/** {@link CleanAndScore}, for other languages. */
public final class CleanAndScoreProvider extends StepProvider {
  private static final String SCORES = "scores";
  private static final String JOINED = "joined";
  private static final String UNSCORED = "unscored";

  public CleanAndScoreProvider() {
    super(
        "Hashes loan rows, drops duplicates, splits, cleans, joins and scores.",
        List.of(INPUT),
        List.of(SCORES, JOINED, UNSCORED),
        Setting.POLICY,
        Setting.ERROR_HANDLING);
  }

  @Override
  void expand(Call call) {
    Policy policy = call.get(Setting.POLICY).orElseGet(Policy::standard);
    CleanAndScore.Result scored = call.loanRows().apply(CleanAndScore.create().withPolicy(policy));
    call.output(SCORES, scored.scores());
    call.output(JOINED, scored.joined());
    call.output(UNSCORED, scored.unscored());
    call.badRecords(scored.badRecords());
  }
}
