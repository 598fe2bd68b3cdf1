package org.loanscore.optimizer;

import java.io.Serializable;
import org.apache.beam.sdk.util.UserCodeException;
import org.jspecify.annotations.Nullable;

/**
 * What ends a stage. Unfused, a DoFn cannot catch the failure of a later step or of a coder, so a
 * stage keeps it here, passes on nothing more, and throws it once that DoFn has returned.
 */
final class FirstFailure implements Serializable {
  private transient @Nullable Throwable failure;

  void keep(Throwable thrown) {
    if (failure == null) {
      failure = thrown;
    }
  }

  boolean happened() {
    return failure != null;
  }

  /** Runs a part of the stage, and throws the first failure, be it the part's own or a kept one. */
  void runOrThrow(Runnable part) {
    try {
      part.run();
    } catch (RuntimeException | Error thrown) {
      keep(thrown);
    }
    throwIfAny();
  }

  void throwIfAny() {
    if (failure instanceof RuntimeException exception) {
      throw exception;
    } else if (failure instanceof Error error) {
      throw error;
    } else if (failure != null) {
      throw UserCodeException.wrap(failure);
    }
  }
}
