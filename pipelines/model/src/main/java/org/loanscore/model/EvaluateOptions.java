package org.loanscore.model;

import org.apache.beam.sdk.options.Description;
import org.jspecify.annotations.Nullable;

/** The options of the evaluate command. */
public interface EvaluateOptions extends SavedModelOptions {
  @Description(
      "The month in which the input was taken, as YYYY-MM. Default: its latest issue or payment.")
  @Nullable String getAsOf();

  void setAsOf(@Nullable String value);
}
