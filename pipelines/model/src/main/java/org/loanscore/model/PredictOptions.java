package org.loanscore.model;

import org.apache.beam.sdk.options.Description;
import org.jspecify.annotations.Nullable;

/** The options of the predict command. */
public interface PredictOptions extends SavedModelOptions {
  @Description(
      "Add a decision: decline an application whose chance of default is above this, such as 0.2.")
  @Nullable Double getCutOff();

  void setCutOff(@Nullable Double value);

  @Description("The month of applications that have no issue_d, as YYYY-MM. Default: this month.")
  @Nullable String getAsOf();

  void setAsOf(@Nullable String value);
}
