package org.loanscore.internal.providers;

import org.loanscore.options.UnusableInputException;

/** A message without a stack trace, as Beam shows a caller in another language the whole of one. */
final class Refusal extends UnusableInputException {
  Refusal(String message) {
    super(message);
  }

  @Override
  public synchronized Throwable fillInStackTrace() {
    return this;
  }
}
