package org.loanscore.internal.providers;

import java.util.List;
import org.loanscore.clean.CleanRepayments;
import org.loanscore.records.RawRepayment;

/** {@link CleanRepayments}, for other languages. */
public final class CleanRepaymentsProvider extends StepProvider {

  public CleanRepaymentsProvider() {
    super("Cleans raw repayments.", List.of(INPUT), List.of(OUTPUT), Setting.ERROR_HANDLING);
  }

  @Override
  void expand(Call call) {
    call.output(call.input(INPUT, RawRepayment.class).apply(CleanRepayments.create()));
  }
}
