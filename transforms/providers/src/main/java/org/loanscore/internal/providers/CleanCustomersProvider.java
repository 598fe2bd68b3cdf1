package org.loanscore.internal.providers;

import java.util.List;
import org.loanscore.clean.CleanCustomers;
import org.loanscore.records.RawCustomer;

/** {@link CleanCustomers}, for other languages. */
public final class CleanCustomersProvider extends StepProvider {

  public CleanCustomersProvider() {
    super(
        "Cleans raw customers, keeps the distinct ones, and fills in employment lengths.",
        List.of(INPUT),
        List.of(OUTPUT),
        Setting.ERROR_HANDLING);
  }

  @Override
  void expand(Call call) {
    call.output(call.input(INPUT, RawCustomer.class).apply(CleanCustomers.create()));
  }
}
