package org.loanscore.portable;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.loanscore.options.UnusableInputException;

/** Checks {@code --jobEndpoint}. Beam would wait a minute in silence for a server to appear. */
final class JobEndpoint {
  private static final int PATIENCE_MILLIS = 10_000;
  private static final int MAX_PORT = 65_535;
  private static final Pattern HOST_AND_PORT = Pattern.compile("(\\[.+]|[^:/]+):(\\d{1,5})");

  private JobEndpoint() {}

  static void check(@Nullable String endpoint) {
    try (Socket socket = new Socket()) {
      socket.connect(address(endpoint), PATIENCE_MILLIS);
    } catch (IOException e) {
      throw new UnusableInputException(
          "No job server answers at %s. Start one, or correct --jobEndpoint.".formatted(endpoint),
          e);
    }
  }

  private static InetSocketAddress address(@Nullable String endpoint) {
    Matcher parts = HOST_AND_PORT.matcher(String.valueOf(endpoint));
    if (!parts.matches() || Integer.parseInt(parts.group(2)) > MAX_PORT) {
      throw new UnusableInputException(
          "PortableRunner needs a job server's host and port, without http://, as in --jobEndpoint=localhost:8099.");
    }
    return new InetSocketAddress(parts.group(1), Integer.parseInt(parts.group(2)));
  }
}
