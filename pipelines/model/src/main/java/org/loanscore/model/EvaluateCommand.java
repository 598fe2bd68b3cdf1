package org.loanscore.model;

import java.io.IOException;
import java.util.EnumSet;
import java.util.Optional;
import org.loanscore.internal.read.columns.FoundColumns;
import org.loanscore.records.SourceColumn;
import org.loanscore.run.Run;
import org.loanscore.runtime.Command;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.ReadsLoans;

/** Judges a saved model. */
public final class EvaluateCommand implements Command<EvaluateOptions>, ReadsLoans {

  @Override
  public String name() {
    return "evaluate";
  }

  @Override
  public String summary() {
    return "Judge a trained model on loans whose outcomes are now known.";
  }

  @Override
  public Class<EvaluateOptions> optionsType() {
    return EvaluateOptions.class;
  }

  /** What else it needs depends on the model. */
  @Override
  public Optional<String> needs(FoundColumns found) {
    return ReadsLoans.allOf(EnumSet.of(SourceColumn.LOAN_AMNT, SourceColumn.LOAN_STATUS), found);
  }

  @Override
  public void run(EvaluateOptions options, String parameter, Console console) throws IOException {
    ModelFolder.recover(options.getModel());
    new Run(options, console).with(new EvaluateProduct(options, console)).execute();
  }
}
