package org.loanscore.model;

import org.apache.beam.sdk.options.Description;
import org.apache.beam.sdk.options.Validation;
import org.loanscore.options.InputOptions;
import org.loanscore.options.OutputOptions;

/** The options of a command that applies a saved model. */
public interface SavedModelOptions extends InputOptions, OutputOptions {
  @Description("The model folder that train wrote, or a model's JSON file.")
  @Validation.Required
  String getModel();

  void setModel(String value);
}
