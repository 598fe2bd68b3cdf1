package org.loanscore.run;

import org.loanscore.runtime.RunFailedException;

/** A run that was stopped because its input is too bad to replace earlier results with. */
public final class GateFailure extends RunFailedException {
  public GateFailure(String message) {
    super(message);
  }

  @Override
  public int exitCode() {
    return 3;
  }
}
