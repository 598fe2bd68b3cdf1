package org.loanscore.catalog;

import java.io.IOException;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkContext$;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.storage.Storage;
import org.loanscore.options.UnusableInputException;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.RunFailedException;
import org.loanscore.runtime.SparkHost;
import org.loanscore.runtime.SparkLine;

/** The catalog of the running Spark session, or else a Hive metastore through a new session. */
final class SparkCatalog implements Catalog {
  private static final String IMPLEMENTATION = "spark.sql.catalogImplementation";
  private static final String DELTA_EXTENSION = "io.delta.sql.DeltaSparkSessionExtension";
  private static final String SESSION_CATALOG = "spark.sql.catalog.spark_catalog";

  private final SparkHost host;
  private final @Nullable Metastore metastore;
  private final SparkSession session;

  private SparkCatalog(SparkHost host, @Nullable Metastore metastore) {
    this.host = host;
    this.metastore = metastore;
    SparkSession.Builder builder = SparkSession.builder();
    if (!hasSession()) {
      // A session takes these settings from its context alone.
      SparkConf conf = host.context().sc().conf();
      conf.setIfMissing(IMPLEMENTATION, "hive");
      // Also for a Parquet lake: the schema may have Delta tables from an earlier one.
      if (isOnClassPath(DELTA_EXTENSION) && !conf.contains(SESSION_CATALOG)) {
        conf.setIfMissing("spark.sql.extensions", DELTA_EXTENSION);
        conf.set(SESSION_CATALOG, "org.apache.spark.sql.delta.catalog.DeltaCatalog");
        // Its default, 50 tasks to read a table's log, suits millions of files.
        conf.setIfMissing("spark.databricks.delta.snapshotPartitions", "1");
      }
    }
    if (metastore != null) {
      metastore.settings().forEach(builder::config);
    }
    this.session = builder.getOrCreate();
  }

  static SparkCatalog open(RegisterOptions options, String location, Console console)
      throws IOException {
    Metastore metastore = usesClusterCatalog(options) ? null : Metastore.open(options, location);
    SparkHost host = new SparkHost(options, 0);
    try {
      SparkCatalog catalog = new SparkCatalog(host, metastore);
      if (options.getCatalog() == null
          && catalog.session.conf().get(IMPLEMENTATION).equals("in-memory")) {
        console.warn("This Spark session has no metastore, so the tables end when it does.");
      }
      return catalog;
    } catch (RuntimeException e) {
      try (metastore;
          host) {
        throw e;
      }
    }
  }

  static void check(RegisterOptions options, String location) {
    SparkHost.checkRunner(options);
    if (usesClusterCatalog(options)) {
      return;
    }
    if (hasSession()) {
      throw new UnusableInputException(
          "The running Spark session has its own catalog. Leave out --metastore.");
    }
    String catalog = options.getCatalog();
    if (options.getStorageCredential() != null
        || (catalog != null && !catalog.equals("spark_catalog"))) {
      throw new UnusableInputException(
          "--catalog and --storageCredential are for Unity Catalog. Add --warehouse=ID or --print,"
              + " or run this on Databricks.");
    }
    if (!options.getSchema().matches("\\w+")) {
      throw new UnusableInputException(
          "Hive cannot name a schema '%s'. Use letters, digits and underscores."
              .formatted(options.getSchema()));
    }
    if (!hadoopKnows(location.substring(0, location.indexOf(':')))) {
      throw new UnusableInputException(
          ("A Hive metastore needs Hadoop's own driver for %s, which only a cluster has. Run this"
                  + " with spark-submit or on Databricks, or add --warehouse=ID or --print.")
              .formatted(location));
    }
    Metastore.check(options);
  }

  /** A Spark without Delta would fail only after the earlier tables were dropped. */
  static void checkKnowsDelta() {
    boolean knows =
        hasSession()
            ? SparkSession.getDefaultSession().get().conf().getOption(SESSION_CATALOG).isDefined()
            : isOnClassPath(DELTA_EXTENSION);
    if (!Storage.isDatabricks() && !knows) {
      throw new UnusableInputException(
          ("This Spark cannot register Delta tables. Start it with --packages"
                  + " %s --conf spark.sql.extensions=%s --conf"
                  + " %s=org.apache.spark.sql.delta.catalog.DeltaCatalog, or add --print.")
              .formatted(SparkLine.ofThisJar().deltaPackage(), DELTA_EXTENSION, SESSION_CATALOG));
    }
  }

  private static boolean isOnClassPath(String name) {
    return Thread.currentThread()
            .getContextClassLoader()
            .getResource(name.replace('.', '/') + ".class")
        != null;
  }

  private static boolean hadoopKnows(String scheme) {
    try {
      return FileSystem.getFileSystemClass(scheme, new Configuration()) != null;
    } catch (IOException | RuntimeException noSuchClass) {
      return false;
    }
  }

  /** Whether opening it would open, or create, a metastore in a local folder. */
  static boolean isEmbedded(RegisterOptions options) {
    return !usesClusterCatalog(options) && !Metastore.isService(options);
  }

  private static boolean usesClusterCatalog(RegisterOptions options) {
    return options.getMetastore() == null
        && (SparkContext$.MODULE$.getActive().isDefined()
            || new SparkConf().contains("spark.master"));
  }

  private static boolean hasSession() {
    return SparkSession.getDefaultSession().exists(each -> !each.sparkContext().isStopped());
  }

  @Override
  public String description() {
    return metastore == null ? "the Spark session's catalog" : metastore.toString();
  }

  @Override
  public List<List<String>> execute(String statement) {
    try {
      return session.sql(statement).collectAsList().stream().map(SparkCatalog::cells).toList();
    } catch (Exception e) { // Scala throws checked exceptions undeclared.
      String cause = ExceptionUtils.getRootCause(e).getMessage();
      RunFailedException failure =
          failure(statement, String.valueOf(cause).replaceFirst("(?s)\\s+at \\S+\\(.*", ""));
      failure.addSuppressed(e);
      throw failure;
    }
  }

  private static List<String> cells(Row row) {
    return IntStream.range(0, row.size()).mapToObj(i -> Objects.toString(row.get(i), "")).toList();
  }

  @Override
  public void close() throws IOException {
    try (metastore) {
      host.close();
    }
  }
}
