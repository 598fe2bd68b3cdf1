package org.loanscore.azure.testing;

import com.azure.core.http.jdk.httpclient.JdkHttpClientBuilder;
import com.azure.storage.blob.BlobContainerClient;
import com.azure.storage.blob.BlobServiceClient;
import com.azure.storage.blob.BlobServiceClientBuilder;
import com.azure.storage.blob.sas.BlobContainerSasPermission;
import com.azure.storage.blob.sas.BlobServiceSasSignatureValues;
import com.azure.storage.common.StorageSharedKeyCredential;
import java.io.BufferedReader;
import java.net.http.HttpClient;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.time.OffsetDateTime;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Microsoft's storage emulator on loopback, with one account and a key made for the test. */
public final class Azurite implements AutoCloseable {
  public static final String ACCOUNT = "acme";

  private final AtomicInteger containers = new AtomicInteger();
  private final String key;
  private final Process process;
  private final String origin;
  private final BlobServiceClient client;

  private Azurite(Path folder, List<String> flags, HttpClient.Builder http) throws Exception {
    byte[] random = new byte[64];
    new SecureRandom().nextBytes(random);
    key = Base64.getEncoder().encodeToString(random);
    Path program = Tools.npm("azurite", "3.35.0").resolve("dist/src/blob/main.js");
    List<String> command = new ArrayList<>(List.of("node", program.toString()));
    command.addAll(List.of("--blobHost", "127.0.0.1", "--blobPort", "0", "--silent"));
    command.addAll(List.of("--disableTelemetry", "--skipApiVersionCheck"));
    command.add("--inMemoryPersistence");
    command.addAll(flags);
    ProcessBuilder builder =
        new ProcessBuilder(command).directory(folder.toFile()).redirectErrorStream(true);
    builder.environment().put("AZURITE_ACCOUNTS", ACCOUNT + ":" + key);
    process = builder.start();
    Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
    origin = awaitOrigin(process.inputReader());
    client =
        new BlobServiceClientBuilder()
            .endpoint(accountUrl())
            .httpClient(new JdkHttpClientBuilder(http).build())
            .credential(new StorageSharedKeyCredential(ACCOUNT, key))
            .buildClient();
  }

  /** Takes keys and SAS. */
  public static Azurite overHttp(Path folder) throws Exception {
    return new Azurite(folder, List.of(), HttpClient.newBuilder());
  }

  /** Takes tokens too. It checks their form and audience, but knows no roles. */
  public static Azurite overHttps(Path folder, Loopback loopback) throws Exception {
    return new Azurite(
        folder,
        List.of(
            "--oauth",
            "basic",
            "--cert",
            loopback.keyStore().toString(),
            "--pwd",
            Loopback.PASSWORD),
        HttpClient.newBuilder().sslContext(loopback.tls()));
  }

  private static String awaitOrigin(BufferedReader output) throws Exception {
    StringBuilder seen = new StringBuilder();
    for (String line; (line = output.readLine()) != null; seen.append(line)) {
      Matcher listening = Pattern.compile("listens on (\\S+)").matcher(line);
      if (listening.find()) {
        return listening.group(1);
      }
    }
    throw new AssertionError("Azurite did not start: " + seen);
  }

  public String key() {
    return key;
  }

  public int port() {
    return Integer.parseInt(origin.substring(origin.lastIndexOf(':') + 1));
  }

  /** The value for --azureEndpoint. */
  public String endpoint() {
    return origin + "/{account}";
  }

  /** The endpoint as the SDK and Beam's options take it. */
  public String accountUrl() {
    return origin + "/" + ACCOUNT;
  }

  public BlobContainerClient newContainer() {
    return client.createBlobContainer("lake" + containers.incrementAndGet());
  }

  public static String abfss(BlobContainerClient container) {
    return "abfss://%s@%s.dfs.core.windows.net/"
        .formatted(container.getBlobContainerName(), ACCOUNT);
  }

  /** A container SAS that ends so many hours from now. */
  public static String sas(BlobContainerClient container, String permissions, int hours) {
    return container.generateSas(
        new BlobServiceSasSignatureValues(
            OffsetDateTime.now().plusHours(hours), BlobContainerSasPermission.parse(permissions)));
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
