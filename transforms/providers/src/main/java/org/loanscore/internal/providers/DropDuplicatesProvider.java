package org.loanscore.internal.providers;

import java.util.List;
import org.loanscore.identity.DropDuplicates;

/** {@link DropDuplicates}, for other languages. */
public final class DropDuplicatesProvider extends StepProvider {

  public DropDuplicatesProvider() {
    super(
        "Keeps the first copy of each loan row, and reports copies and conflicting ids.",
        List.of(INPUT),
        List.of(OUTPUT),
        Setting.ERROR_HANDLING);
  }

  @Override
  void expand(Call call) {
    call.output(call.loanRows().apply(DropDuplicates.create()));
  }
}
