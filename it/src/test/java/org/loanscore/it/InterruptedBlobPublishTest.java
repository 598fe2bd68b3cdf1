package org.loanscore.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.in;
import static org.hamcrest.Matchers.is;

import com.azure.core.util.BinaryData;
import com.azure.storage.blob.BlobContainerClient;
import com.azure.storage.blob.models.BlobItem;
import com.azure.storage.blob.models.ListBlobsOptions;
import java.io.Closeable;
import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import org.loanscore.azure.testing.Azurite;
import org.loanscore.azure.testing.Loopback;
import org.loanscore.azure.testing.Proxy;
import org.loanscore.runtime.testing.InterruptedPublishContract;
import org.loanscore.runtime.testing.Outage;
import org.loanscore.runtime.testing.Outage.Operation;
import org.loanscore.runtime.testing.SmallPublisher;
import org.loanscore.runtime.testing.SmallPublisher.Action;

/** Publishing on Azurite, through a proxy that spoils each HTTP request in turn. */
@Tag("slow")
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class InterruptedBlobPublishTest extends InterruptedPublishContract {
  /** The SDK does not retry this one, so a fault shows at once. */
  private static final String CONFLICT = Proxy.error(409, "OperationNotAllowed");

  private static Azurite azurite;
  private static BlobContainerClient container;
  private static Publisher refused;
  private static Publisher throttled;
  private static Folder throttledFolder;
  private static Future<String> throttledFailure;

  @BeforeAll
  static void start(@TempDir Path services) throws Exception {
    azurite = Azurite.overHttp(services);
    container = azurite.newContainer();
    refused = new Publisher(services.resolve("refused"), CONFLICT);
    throttled = new Publisher(services.resolve("throttled"), Proxy.error(503, "ServerBusy"));
    throttledFolder = folderWith(OLD, throttled);
    // After the trial move and the three earlier files, the new ones' turn comes.
    Outage busy = new Outage(Outage.Kind.MOVES_KEEP_FAILING, 5);
    // The SDK waits two minutes between its tries, so the other tests run meanwhile.
    FutureTask<String> attempt =
        new FutureTask<>(() -> throttledFolder.attempt(Action.PUBLISH, busy));
    new Thread(attempt).start();
    throttledFailure = attempt;
  }

  /** A publisher in a JVM of its own, which has the store's key. */
  static Process start(Class<?> main, Path folder, Azurite azurite, Proxy proxy) throws Exception {
    return new Loopback(folder)
        .java(
            Map.of("AZURE_STORAGE_KEY", azurite.key()),
            List.of(main.getName(), "--azureEndpoint=" + proxy.endpoint()))
        .redirectErrorStream(true)
        .start();
  }

  static String ask(Process publisher, String request) throws IOException {
    new PrintStream(publisher.getOutputStream(), true, UTF_8).println(request);
    StringBuilder logged = new StringBuilder();
    for (String line; (line = publisher.inputReader().readLine()) != null; ) {
      if (line.startsWith(SmallPublisher.ANSWER)) {
        return line.substring(SmallPublisher.ANSWER.length());
      }
      logged.append(line).append('\n');
    }
    throw new AssertionError("The publisher ended: " + logged);
  }

  @AfterAll
  static void stop() throws IOException {
    if (throttled != null) {
      refused.close();
      throttled.close();
      azurite.close();
    }
  }

  static String meddle(Outage outage, String request, Proxy.Upstream upstream) throws IOException {
    return meddle(outage, CONFLICT, request, upstream);
  }

  private static String meddle(
      Outage outage, String refusal, String request, Proxy.Upstream upstream) throws IOException {
    Operation operation =
        request.toLowerCase(Locale.ROOT).contains("\r\nx-ms-copy-source:")
            ? Operation.MOVE
            : request.matches("(?s)(GET|HEAD) .*") ? Operation.READ : Operation.WRITE;
    Outage.Fate fate = outage.fateOf(operation);
    String answer = fate == Outage.Fate.REFUSED ? refusal : upstream.send(request);
    return fate == Outage.Fate.DONE ? answer : refusal;
  }

  @Override
  public Folder folderWith(Map<String, String> files) {
    return folderWith(files, refused);
  }

  private static Folder folderWith(Map<String, String> files, Publisher publisher) {
    String prefix = UUID.randomUUID() + "/";
    files.forEach(
        (path, text) ->
            container
                .getBlobClient(prefix + path)
                .getBlockBlobClient()
                .upload(BinaryData.fromString(text)));
    return new Blobs(prefix, publisher, new HashMap<>());
  }

  @Test
  @Order(Integer.MAX_VALUE)
  void aStoreThatBeginsToAnswer503ToCopyBlobLosesNothing() throws Exception {
    Folder folder = throttledFolder;
    String failure = throttledFailure.get();

    assertThat(failure, allOf(containsString("503 ServerBusy"), containsString("Undoing failed")));
    Map<String, String> left = folder.files();
    assertThat(visible(left), is(USERS));
    assertThat(OLD.values(), everyItem(is(in(left.values()))));
    assertThat(NEW.values(), everyItem(is(in(left.values()))));
    assertThat(folder.attempt(Action.READ, Outage.NONE), is(""));
    assertThat(folder.files(), is(OLD));
  }

  @Test
  void aStoreThatCannotCopyIsRefusedBeforeTheJob() throws IOException {
    Folder folder = folderWith(OLD);

    assertThat(
        folder.attempt(Action.BEGIN, new Outage(Outage.Kind.MOVES_KEEP_FAILING, 1)),
        containsString("Cannot write to"));

    assertThat(folder.files(), is(OLD));
  }

  /** A publisher behind a proxy of its own, which gives this answer to a request that it spoils. */
  private static final class Publisher implements Closeable {
    private final Proxy proxy;
    private final Process process;
    private volatile Outage current = Outage.NONE;

    Publisher(Path folder, String refusal) throws Exception {
      proxy =
          new Proxy(azurite, (request, upstream) -> meddle(current, refusal, request, upstream));
      process = start(SmallPublisher.class, Files.createDirectory(folder), azurite, proxy);
    }

    @Override
    public void close() throws IOException {
      process.destroyForcibly();
      proxy.close();
    }
  }

  /** It fetches each version of a blob once. */
  private record Blobs(String prefix, Publisher publisher, Map<String, String> fetched)
      implements Folder {
    @Override
    public Map<String, String> files() {
      Map<String, String> files = new TreeMap<>();
      for (BlobItem blob : container.listBlobs(new ListBlobsOptions().setPrefix(prefix), null)) {
        files.put(
            blob.getName().substring(prefix.length()),
            fetched.computeIfAbsent(
                blob.getName() + blob.getProperties().getETag(),
                any -> container.getBlobClient(blob.getName()).downloadContent().toString()));
      }
      return files;
    }

    @Override
    public void delete(String path) {
      container.getBlobClient(prefix + path).delete();
    }

    @Override
    public String attempt(Action action, Outage outage) throws IOException {
      publisher.current = outage;
      return ask(publisher.process, action + " " + Azurite.abfss(container) + prefix);
    }
  }
}
