package org.loanscore.internal.providers;

import java.util.List;
import org.loanscore.clean.CleanDefaulters;
import org.loanscore.records.RawDefaulter;

/** {@link CleanDefaulters}, for other languages. */
public final class CleanDefaultersProvider extends StepProvider {

  public CleanDefaultersProvider() {
    super("Cleans raw credit histories.", List.of(INPUT), List.of(OUTPUT));
  }

  @Override
  void expand(Call call) {
    call.output(OUTPUT, call.input(INPUT, RawDefaulter.class).apply(CleanDefaulters.create()));
  }
}
