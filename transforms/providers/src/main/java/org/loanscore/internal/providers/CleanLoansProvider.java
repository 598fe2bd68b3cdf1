package org.loanscore.internal.providers;

import java.util.List;
import org.loanscore.clean.CleanLoans;
import org.loanscore.records.RawLoan;

/** {@link CleanLoans}, for other languages. */
public final class CleanLoansProvider extends StepProvider {

  public CleanLoansProvider() {
    super("Cleans raw loans.", List.of(INPUT), List.of(OUTPUT), Setting.ERROR_HANDLING);
  }

  @Override
  void expand(Call call) {
    call.output(call.input(INPUT, RawLoan.class).apply(CleanLoans.create()));
  }
}
