package org.loanscore.report;

import org.apache.beam.sdk.options.Description;
import org.jspecify.annotations.Nullable;
import org.loanscore.options.InputOptions;
import org.loanscore.options.OutputOptions;
import org.loanscore.options.PolicyOptions;
import org.loanscore.options.ShuffleOptions;
import org.loanscore.run.GroupOptions;

/** The options of the report job. */
public interface ReportOptions
    extends InputOptions, OutputOptions, PolicyOptions, ShuffleOptions, GroupOptions {
  @Description("A second policy: the report shows how many loans would change grade under it.")
  @Nullable String getComparePolicy();

  void setComparePolicy(@Nullable String value);
}
