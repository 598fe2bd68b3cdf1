package org.loanscore.it;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.loanscore.azure.testing.Tools;

/**
 * Beam Python beside the expansion service, in a network of their own, as Python's local runner
 * listens on every interface.
 */
final class BeamPython implements AutoCloseable {
  static final int PORT = 8097;

  private final Path home;
  private final Path python;
  private final Path serviceLog;
  private final NetworkNamespace network;

  /** Starts the service. Both it and Python work in {@code home}, a checkout or an archive. */
  BeamPython(Path home, ProcessBuilder service, Path work) throws Exception {
    this.home = home;
    this.python =
        Tools.conda(
                "python=3.11",
                "apache-beam=2.60.0",
                "pandas=2.2",
                "pyyaml",
                "jsonschema",
                "jinja2",
                "docstring_parser")
            .resolve("bin/python");
    this.serviceLog = work.resolve("service.log");
    this.network = new NetworkNamespace();
    try {
      network.serve(service.directory(home.toFile()), PORT, serviceLog);
    } catch (IOException | InterruptedException | AssertionError e) {
      network.close();
      throw e;
    }
  }

  void pythonExample(Path loans, Path output) throws Exception {
    run("examples/python/score.py", loans, output).succeeded();
  }

  void yamlExample(Path loans, Path output) throws Exception {
    String variables =
        new ObjectMapper()
            .writeValueAsString(Map.of("loans", loans.toString(), "output", output.toString()));
    run(
            "-m",
            "apache_beam.yaml.main",
            "--yaml_pipeline_file=examples/yaml/score.yaml",
            "--jinja_variables=" + variables)
        .succeeded();
  }

  Product.Run run(Object... arguments) throws Exception {
    // Python waits for ever for a worker that has died.
    List<String> command =
        Stream.concat(Stream.of("timeout", "5m", python), Stream.of(arguments))
            .map(Object::toString)
            .toList();
    ProcessBuilder process = new ProcessBuilder(command).directory(home.toFile());
    // conda-forge's native protobuf aborts the run.
    process.environment().put("PROTOCOL_BUFFERS_PYTHON_IMPLEMENTATION", "python");
    return Product.finish(network.inside(process));
  }

  List<InetSocketAddress> listeners() throws IOException {
    return network.listeners();
  }

  /** All that the service has printed. */
  List<String> serviceOutput() throws IOException {
    return Files.readAllLines(serviceLog);
  }

  @Override
  public void close() {
    network.close();
  }
}
