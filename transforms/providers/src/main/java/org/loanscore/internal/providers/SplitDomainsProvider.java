package org.loanscore.internal.providers;

import java.util.List;
import org.loanscore.split.SplitDomains;

/** {@link SplitDomains}, for other languages. */
public final class SplitDomainsProvider extends StepProvider {
  private static final String CUSTOMERS = "customers";
  private static final String LOANS = "loans";
  private static final String REPAYMENTS = "repayments";
  private static final String DEFAULTERS = "defaulters";

  public SplitDomainsProvider() {
    super(
        "Splits each hashed loan row into one raw record for each domain.",
        List.of(INPUT),
        List.of(CUSTOMERS, LOANS, REPAYMENTS, DEFAULTERS));
  }

  @Override
  void expand(Call call) {
    SplitDomains.Result domains = call.loanRows().apply(SplitDomains.create());
    call.output(CUSTOMERS, domains.customers());
    call.output(LOANS, domains.loans());
    call.output(REPAYMENTS, domains.repayments());
    call.output(DEFAULTERS, domains.defaulters());
  }
}
