package org.loanscore.expansion;

import org.apache.beam.sdk.options.Default;
import org.apache.beam.sdk.options.Description;
import org.apache.beam.sdk.options.PipelineOptions;

/** The flags of {@code expansion-service}. */
public interface ServiceOptions extends PipelineOptions {
  @Description("The port to listen on, at 127.0.0.1 only.")
  @Default.Integer(8097)
  int getPort();

  void setPort(int value);
}
