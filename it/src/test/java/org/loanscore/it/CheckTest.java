package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.startsWith;

import com.azure.storage.blob.BlobContainerClient;
import com.azure.storage.blob.BlobServiceClientBuilder;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.io.azure.options.BlobstoreClientBuilderFactory;
import org.apache.beam.sdk.io.azure.options.BlobstoreOptions;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.loanscore.azure.testing.Azurite;
import org.loanscore.azure.testing.Loopback;
import org.loanscore.cli.Main;
import org.loanscore.it.Product.Run;

/** The check command. {@link ClusterContract} has what needs a cluster. */
class CheckTest {
  private static final String INPUT = "--input=" + Product.SAMPLE;

  @TempDir Path folder;

  /** A user's own, which knows the endpoint and the key from a variable that we do not read. */
  public static final class OwnFactory implements BlobstoreClientBuilderFactory {
    @Override
    public BlobServiceClientBuilder createBuilder(BlobstoreOptions options) {
      return new BlobServiceClientBuilder().connectionString(System.getenv("OWN_CONNECTION"));
    }
  }

  @Test
  void aGoodSetUpPassesAndNothingIsLeft() {
    Run run =
        Product.run("check", INPUT, "--output=" + folder.resolve("new/lake"), "--register")
            .succeeded();
    assertThat(
        named("ok", run),
        contains(
            "versions", "input", "write", "copy", "access mode", "executors", "delete", "catalog"));
    assertThat(List.of(folder.toFile().list()), is(empty()));
  }

  @Test
  void aJobServerThatIsNotThereFailsIt() throws Exception {
    String endpoint;
    try (ServerSocket gone = new ServerSocket(0, 1, InetAddress.getByName("127.0.0.1"))) {
      endpoint = "127.0.0.1:" + gone.getLocalPort();
    }
    Run run =
        Product.run(
            "check",
            INPUT,
            "--output=" + folder,
            "--runner=PortableRunner",
            "--jobEndpoint=" + endpoint);
    run.failedWith(2, "would fail on: runner.");
    assertThat(run.out(), containsString("No job server answers at " + endpoint));
  }

  @Test
  void eachFailureHasItsLineAndTheOthersAreStillTried() throws Exception {
    Path file = Files.createFile(folder.resolve("file"));
    Run run =
        Product.run(
            "check", "--input=" + folder.resolve("none.csv"), "--output=" + file, "--catalog=main");
    run.failedWith(2, "input, write, catalog");
    assertThat(named("ok", run), contains("versions", "access mode"));
    assertThat(
        run.out(),
        allOf(
            containsString("none.csv"),
            containsString("Give --output a folder"),
            containsString("Add --warehouse=ID")));
  }

  @Test
  @Tag("slow")
  void itFindsWhatStorageAndTheCatalogLack() throws Exception {
    try (Azurite azurite = Azurite.overHttp(folder);
        SparkSession spark = Sparks.session(folder).getOrCreate();
        FakeWarehouse warehouse = new FakeWarehouse(spark, "unused")) {
      Loopback loopback = new Loopback(folder);
      BlobContainerClient container = azurite.newContainer();
      String output = "--output=" + Azurite.abfss(container) + "out";
      String endpoint = "--azureEndpoint=" + azurite.endpoint();
      Map<String, String> environment = new HashMap<>(warehouse.environment(FakeWarehouse.TOKEN));

      environment.put("AZURE_STORAGE_SAS_TOKEN", Azurite.sas(container, "rl", 1));
      Run readOnly = check(loopback, environment, output, endpoint, "--catalog=nowhere");
      readOnly.failedWith(2, "on: write, catalog.");
      assertThat(
          readOnly.out(), allOf(containsString("sp=rcwdl"), containsString("SHOW CATALOGS")));

      environment.remove("AZURE_STORAGE_SAS_TOKEN");
      environment.put(
          "OWN_CONNECTION",
          "AccountName=acme;AccountKey=%s;BlobEndpoint=%s"
              .formatted(azurite.key(), azurite.accountUrl()));
      warehouse.externalLocations.add(List.of("lake", Azurite.abfss(container)));
      String factory = "--blobstoreClientFactoryClass=" + OwnFactory.class.getName();
      Run good = check(loopback, environment, output, factory).succeeded();
      assertThat(good.out(), containsString("lake covers the output"));
      assertThat(container.listBlobs().stream().toList(), is(empty()));
      assertThat(warehouse.statements, everyItem(startsWith("SHOW ")));

      warehouse.externalLocations.set(0, List.of("near", Azurite.abfss(container) + "ou"));
      environment.put("AZURE_STORAGE_SAS_TOKEN", Azurite.sas(container, "rcwl", 1));
      Run noDelete = check(loopback, environment, output, endpoint, "--runner=DirectRunner");
      noDelete.failedWith(2, "on: delete, external location.");
      assertThat(noDelete.out(), containsString("Then remove abfss://"));
    }
  }

  private static Run check(Loopback loopback, Map<String, String> environment, String... flags)
      throws Exception {
    List<String> arguments =
        new ArrayList<>(List.of(Main.class.getName(), "check", INPUT, "--warehouse=w"));
    arguments.addAll(List.of(flags));
    return Product.finish(loopback.java(environment, arguments));
  }

  private static List<String> named(String verdict, Run run) {
    return run.out()
        .lines()
        .filter(line -> line.startsWith(verdict + " "))
        .map(line -> line.split("  +")[1])
        .toList();
  }
}
