package org.loanscore.run;

import java.util.List;
import org.apache.beam.sdk.options.Description;
import org.apache.beam.sdk.options.PipelineOptions;
import org.jspecify.annotations.Nullable;

/** How the figures are broken down, beyond the usual ways. */
public interface GroupOptions extends PipelineOptions {
  @Description(
      "Break the figures down by these extra columns of the mapping, such as channel,branch.")
  @Nullable List<String> getBy();

  void setBy(@Nullable List<String> value);
}
