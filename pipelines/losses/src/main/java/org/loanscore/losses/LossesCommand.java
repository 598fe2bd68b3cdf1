package org.loanscore.losses;

import java.io.IOException;
import java.util.Optional;
import org.loanscore.internal.read.columns.FoundColumns;
import org.loanscore.run.Run;
import org.loanscore.runtime.Command;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.ReadsLoans;

/** Measures a book's losses and returns. */
public final class LossesCommand implements Command<LossesOptions>, ReadsLoans {
  @Override
  public String name() {
    return "losses";
  }

  @Override
  public String summary() {
    return "Show what the loans lost and earned, and what the open ones will still lose.";
  }

  @Override
  public Class<LossesOptions> optionsType() {
    return LossesOptions.class;
  }

  @Override
  public Optional<String> needs(FoundColumns found) {
    return ReadsLoans.allOf(LossesProduct.required(found.isMapped()), found);
  }

  @Override
  public void run(LossesOptions options, String parameter, Console console) throws IOException {
    new Run(options, console).with(new LossesProduct(options, month -> {}, console)).execute();
  }
}
