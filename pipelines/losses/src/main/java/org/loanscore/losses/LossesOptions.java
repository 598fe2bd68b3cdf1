package org.loanscore.losses;

import org.apache.beam.sdk.options.Default;
import org.apache.beam.sdk.options.Description;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.losses.LoanMoney;
import org.loanscore.options.InputOptions;
import org.loanscore.options.ShuffleOptions;
import org.loanscore.options.TableOptions;
import org.loanscore.run.GroupOptions;

/** The options of the losses command. */
public interface LossesOptions extends InputOptions, TableOptions, ShuffleOptions, GroupOptions {
  @Description("The month of the download, as YYYY-MM. Default: the latest issue or payment in it.")
  @Nullable String getAsOf();

  void setAsOf(@Nullable String value);

  @Description("Months from a loan's last payment to its charge-off, for which a file has no date.")
  @Default.Integer(LoanMoney.CHARGE_OFF_LAG)
  int getChargeOffLag();

  void setChargeOffLag(int value);

  @Description("A YAML file of scenarios, for each of which the expected loss is given too.")
  @Nullable String getScenarios();

  void setScenarios(@Nullable String value);
}
