package org.loanscore.internal.providers;

import java.util.List;
import org.loanscore.options.Policy;
import org.loanscore.records.JoinedLoan;
import org.loanscore.score.ScoreLoans;

/** {@link ScoreLoans}, for other languages. */
public final class ScoreLoansProvider extends StepProvider {
  private static final String SCORES = "scores";
  private static final String UNSCORED = "unscored";

  public ScoreLoansProvider() {
    super(
        "Scores each joined loan under a policy.",
        List.of(INPUT),
        List.of(SCORES, UNSCORED),
        Setting.POLICY);
  }

  @Override
  void expand(Call call) {
    Policy policy = call.get(Setting.POLICY).orElseGet(Policy::standard);
    ScoreLoans.Result scored =
        call.input(INPUT, JoinedLoan.class).apply(ScoreLoans.create().withPolicy(policy));
    call.output(SCORES, scored.scores());
    call.output(UNSCORED, scored.unscored());
  }
}
