package org.loanscore.portable;

import java.net.ConnectException;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.beam.sdk.options.PortablePipelineOptions;
import org.apache.beam.sdk.util.construction.Environments;
import org.loanscore.options.UnusableInputException;
import org.loanscore.runtime.RunFailedException;

/** Recovers why a job failed, which a job server returns only as the text of a stack trace. */
final class JobFailure {
  /** An exception of ours, and its message up to the first frame. */
  private static final Pattern OURS =
      Pattern.compile("(?s)(org\\.loanscore\\.[\\w.$]+): (.*?)(?=\\R\\t|\\s*\\z)");

  private static final String BEAMS_HEADING = "The Runner experienced";
  private static final String FROM_A_STEP = "from SDK harness";
  private static final String CAUSED_BY = "Caused by: ";

  private JobFailure() {}

  /** The failure as a local run would have thrown it. */
  static RuntimeException explain(RuntimeException failure, PortablePipelineOptions sent) {
    String trace = String.valueOf(failure.getMessage());
    Matcher thrown = OURS.matcher(trace);
    while (thrown.find()) {
      if (isA(UnusableInputException.class, thrown.group(1))) {
        return new UnusableInputException(thrown.group(2), failure);
      }
      if (isA(RunFailedException.class, thrown.group(1))) {
        return new RunFailedException(thrown.group(2), failure);
      }
    }
    String cause = innermostLine(trace);
    // The server does not say which address refused it.
    if (cause.startsWith(ConnectException.class.getName())
        && !trace.contains(FROM_A_STEP)
        && Environments.ENVIRONMENT_EXTERNAL.equals(sent.getDefaultEnvironmentType())) {
      return new RunFailedException(
          ("The job server was refused a connection, most likely to the workers at %s."
                  + " Run it and its executors on this"
                  + " machine's own network, or name other workers with --defaultEnvironmentType.")
              .formatted(sent.getDefaultEnvironmentConfig()),
          failure);
    }
    // Not as the cause: the user is shown the innermost message.
    RuntimeException plain = new IllegalStateException(cause);
    plain.addSuppressed(failure);
    return plain;
  }

  private static boolean isA(Class<?> type, String className) {
    try {
      return type.isAssignableFrom(
          Class.forName(className, false, JobFailure.class.getClassLoader()));
    } catch (ClassNotFoundException onlyLooksLikeAClass) {
      return false;
    }
  }

  private static String innermostLine(String trace) {
    return trace
        .lines()
        .filter(line -> !line.startsWith(BEAMS_HEADING))
        .reduce((outer, line) -> line.startsWith(CAUSED_BY) ? line : outer)
        .map(line -> line.replaceFirst("^" + CAUSED_BY, ""))
        .orElse(trace);
  }
}
