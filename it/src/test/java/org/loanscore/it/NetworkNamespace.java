package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * A network with nothing but loopback, for Beam's servers, which listen on every interface. Only
 * the processes started in it can reach each other, and every port in it is free.
 */
final class NetworkNamespace implements AutoCloseable {
  private static final String READY = "ready";
  private static final String LISTENING = "0A";
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  /** Keeps the namespace alive, and ends with this JVM, which holds its input open. */
  private final Process keeper;

  private final List<Process> started = new ArrayList<>();

  /** Skips the test where this user may not make one. */
  NetworkNamespace() throws IOException {
    String script = "exec unshare -n sh -c 'ip link set lo up && echo %s && exec cat'";
    keeper =
        new ProcessBuilder("sh", "-c", script.formatted(READY)).redirectErrorStream(true).start();
    String said = keeper.inputReader().readLine();
    Product.need(READY.equals(said), "a network namespace (root, unshare and ip): " + said);
  }

  /** Changes a command so that it runs in this network. Its process id stays the command's own. */
  ProcessBuilder inside(ProcessBuilder builder) {
    List<String> command = new ArrayList<>(List.of("nsenter", "-n", "-t", "" + keeper.pid(), "--"));
    command.addAll(builder.command());
    return builder.command(command);
  }

  /** Starts a process in this network, which {@link #close} ends. */
  Process start(ProcessBuilder builder) throws IOException {
    Process process = inside(builder).start();
    started.add(process);
    return process;
  }

  /** Starts a server, with its output in a file, and waits until it listens on the port. */
  Process serve(ProcessBuilder builder, int port, Path log)
      throws IOException, InterruptedException {
    Process server = start(builder.redirectErrorStream(true).redirectOutput(log.toFile()));
    Instant deadline = Instant.now().plus(PATIENCE);
    while (listeners().stream().noneMatch(address -> address.getPort() == port)) {
      assertThat(
          "Nothing listens on port %d:%n%s".formatted(port, Files.readString(log)),
          server.isAlive() && Instant.now().isBefore(deadline));
      Thread.sleep(100);
    }
    return server;
  }

  /** Every TCP address on which a process in this network listens now. */
  List<InetSocketAddress> listeners() throws IOException {
    return listeners(socket -> true);
  }

  /** Those of them on which this process listens. */
  List<InetSocketAddress> listenersOf(Process process) throws IOException {
    Set<String> open = new HashSet<>();
    try (Stream<Path> descriptors = Files.list(Path.of("/proc", "" + process.pid(), "fd"))) {
      for (Path descriptor : descriptors.toList()) {
        try {
          open.add(Files.readSymbolicLink(descriptor).toString());
        } catch (NoSuchFileException closedMeanwhile) {
          // So it is no listener.
        }
      }
    }
    return listeners(open::contains);
  }

  private List<InetSocketAddress> listeners(Predicate<String> isWanted) throws IOException {
    List<InetSocketAddress> listeners = new ArrayList<>();
    for (String table : List.of("tcp", "tcp6")) {
      Path file = Path.of("/proc", "" + keeper.pid(), "net", table);
      for (String line : Files.exists(file) ? Files.readAllLines(file) : List.<String>of()) {
        String[] fields = line.trim().split("\\s+");
        if (fields[3].equals(LISTENING) && isWanted.test("socket:[" + fields[9] + "]")) {
          listeners.add(address(fields[1]));
        }
      }
    }
    return listeners;
  }

  /** The kernel prints an address as 32-bit words in the machine's byte order. */
  private static InetSocketAddress address(String hex) throws IOException {
    int colon = hex.indexOf(':');
    ByteBuffer bytes = ByteBuffer.allocate(colon / 2).order(ByteOrder.nativeOrder());
    for (int at = 0; at < colon; at += 8) {
      bytes.putInt(Integer.parseUnsignedInt(hex, at, at + 8, 16));
    }
    return new InetSocketAddress(
        InetAddress.getByAddress(bytes.array()), Integer.parseInt(hex.substring(colon + 1), 16));
  }

  @Override
  public void close() {
    started.add(keeper);
    for (Process process : started) {
      process.descendants().forEach(ProcessHandle::destroyForcibly);
      process.destroyForcibly().onExit().join();
    }
  }
}
