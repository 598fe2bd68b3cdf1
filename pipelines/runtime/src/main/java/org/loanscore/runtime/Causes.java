package org.loanscore.runtime;

import static java.util.Objects.requireNonNullElse;

import java.util.Optional;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.loanscore.options.UnusableInputException;

/** Finds what to tell the user in a failure, which a runner may have wrapped many times. */
public final class Causes {
  public static final String MORE_MEMORY = "Give Java more memory, as in JAVA_OPTS=-Xmx8g.";

  private Causes() {}

  /** Whether memory ran out, at any depth. A runner may keep only the text of a worker's error. */
  public static boolean isOutOfMemory(Throwable failure) {
    return ExceptionUtils.getThrowableList(failure).stream()
        .anyMatch(
            cause ->
                cause instanceof OutOfMemoryError
                    || String.valueOf(cause.getMessage()).contains("java.lang.OutOfMemoryError"));
  }

  /** The outermost cause whose message was written for the user. */
  public static Optional<Throwable> forUser(Throwable failure) {
    return ExceptionUtils.getThrowableList(failure).stream()
        .filter(
            cause -> cause instanceof UnusableInputException || cause instanceof RunFailedException)
        .findFirst();
  }

  /** The first line of the innermost cause's message. */
  public static String innermostLine(Throwable failure) {
    Throwable root = ExceptionUtils.getRootCause(failure);
    return requireNonNullElse(root.getMessage(), root.toString()).lines().findFirst().orElse("");
  }
}
