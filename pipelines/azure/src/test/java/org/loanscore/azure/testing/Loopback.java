package org.loanscore.azure.testing;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** A certificate for servers on loopback, and JVMs that trust it and can resolve no other host. */
public final class Loopback {
  static final String PASSWORD = "loopback";
  static final String VAULT_HOST = "acme.vault.test";

  private final Path folder;

  public Loopback(Path folder) throws Exception {
    this.folder = folder;
    Tools.Ended keytool =
        Tools.run(
            new ProcessBuilder(
                Tools.jdk("keytool"),
                "-genkeypair",
                "-keyalg",
                "EC",
                "-dname",
                "CN=loopback",
                "-ext",
                "san=ip:127.0.0.1,dns:" + VAULT_HOST,
                "-storepass",
                PASSWORD,
                "-keystore",
                keyStore().toString()));
    assertEquals(0, keytool.exitCode(), keytool.output());
    // Spark, Hadoop and Log4j look up the machine's own name.
    String self = Tools.run(new ProcessBuilder("hostname")).output().strip();
    Files.writeString(
        folder.resolve("hosts"), "127.0.0.1 localhost %s %s\n".formatted(self, VAULT_HOST));
  }

  Path keyStore() {
    return folder.resolve("loopback.pfx");
  }

  SSLContext tls() throws Exception {
    KeyStore store = KeyStore.getInstance(keyStore().toFile(), PASSWORD.toCharArray());
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(store, PASSWORD.toCharArray());
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext tls = SSLContext.getInstance("TLS");
    tls.init(keys.getKeyManagers(), trust.getTrustManagers(), null);
    return tls;
  }

  public List<String> jvmOptions() {
    List<String> options = new ArrayList<>(Tools.ONE_COMPILER);
    options.add("-Djdk.net.hosts.file=" + folder.resolve("hosts"));
    options.add("-Djavax.net.ssl.trustStore=" + keyStore());
    options.add("-Djavax.net.ssl.trustStorePassword=" + PASSWORD);
    return options;
  }

  /** A JVM on the tests' class path. */
  public ProcessBuilder java(Map<String, String> environment, List<String> arguments) {
    List<String> command = new ArrayList<>(List.of(Tools.jdk("java")));
    command.addAll(jvmOptions());
    command.addAll(Tools.UNVERIFIED);
    command.add("@" + Tools.HOME.resolve("bin/jvm.options"));
    command.addAll(List.of("-cp", System.getProperty("java.class.path")));
    command.addAll(arguments);
    return command(environment, command);
  }

  /** A program that inherits none of the developer's credentials. */
  public ProcessBuilder command(Map<String, String> environment, List<String> command) {
    ProcessBuilder builder = new ProcessBuilder(command).directory(folder.toFile());
    Map<String, String> variables = builder.environment();
    variables.clear();
    variables.put("PATH", "/usr/bin:/bin");
    variables.put("LANG", "C.UTF-8");
    variables.put("SPARK_LOCAL_IP", "127.0.0.1");
    // Should a test lose its credential, the SDK must not go on to the instance metadata address.
    variables.put("AZURE_TOKEN_CREDENTIALS", "EnvironmentCredential");
    variables.putAll(environment);
    return builder;
  }
}
