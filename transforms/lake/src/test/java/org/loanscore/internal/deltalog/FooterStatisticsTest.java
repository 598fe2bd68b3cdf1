package org.loanscore.internal.deltalog;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;

import com.fasterxml.jackson.databind.ObjectMapper;
import io.delta.kernel.defaults.engine.hadoopio.HadoopFileIO;
import io.delta.kernel.defaults.internal.parquet.ParquetStatsReader;
import io.delta.kernel.expressions.Column;
import io.delta.kernel.statistics.DataFileStatistics;
import io.delta.kernel.types.BooleanType;
import io.delta.kernel.types.DateType;
import io.delta.kernel.types.DecimalType;
import io.delta.kernel.types.IntegerType;
import io.delta.kernel.types.LongType;
import io.delta.kernel.types.StringType;
import io.delta.kernel.types.StructType;
import io.delta.kernel.types.TimestampType;
import java.io.File;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.TableFile;
import org.loanscore.internal.tables.Tables;
import org.loanscore.testing.TestLoan;

class FooterStatisticsTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final StructType SCHEMA =
      new StructType()
          .add("text", StringType.STRING)
          .add("small", IntegerType.INTEGER)
          .add("large", LongType.LONG)
          .add("flag", BooleanType.BOOLEAN)
          .add("money", new DecimalType(14, 2))
          .add("day", DateType.DATE)
          .add("moment", TimestampType.TIMESTAMP)
          .add("sparse", IntegerType.INTEGER)
          .add("empty", StringType.STRING)
          .add("added_later", StringType.STRING);

  @TempDir Path folder;

  @Test
  void theyAreThoseThatKernelFindsInEveryTypeOverSeveralRowGroups() throws Exception {
    Path file = folder.resolve("a.parquet");
    try (Connection duck = DriverManager.getConnection("jdbc:duckdb:")) {
      duck.createStatement()
          .execute(
              """
              copy (select if(i = 3000, 'é', 'z' || i) as text, (4000 - i)::int as small,
                  i * 1000000000 as large, i > 5000 as flag, ((i - 99) / 4)::decimal(14,2) as money,
                  date '2018-01-01' + i::int as day, to_timestamp(i) as moment,
                  if(i > 5000, i, null)::int as sparse, null::varchar as empty
                from range(6000) t(i)) to '%s' (row_group_size 2048)
              """
                  .formatted(file));
    }
    DataFileStatistics kernels =
        ParquetStatsReader.readDataFileStatistics(
            new HadoopFileIO(new Configuration()).newInputFile(file.toString(), Files.size(file)),
            SCHEMA,
            SCHEMA.fieldNames().stream().map(Column::new).toList());

    DataFileStatistics ours = FooterStatistics.of(Storage.resolve(file.toString(), false), SCHEMA);

    assertThat(ours.getNullCount().size(), is(SCHEMA.length() - 1));
    assertThat(
        JSON.readTree(ours.serializeAsJson(SCHEMA)),
        is(JSON.readTree(kernels.serializeAsJson(SCHEMA))));
  }

  @Test
  void aCommitNeedsNoGuavaFromHadoopsShadedClient() throws Exception {
    ClassLoader usual = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader cluster = withoutPackage("org.apache.hadoop.shaded.com.google.")) {
      Thread.currentThread().setContextClassLoader(cluster);
      cluster
          .loadClass(Committer.class.getName())
          .getMethod("commit", Path.class)
          .invoke(null, folder);
    } finally {
      Thread.currentThread().setContextClassLoader(usual);
    }

    assertThat(
        Files.readString(folder.resolve("cleaned/loans_delta/_delta_log/%020d.json".formatted(0))),
        containsString("minValues"));
  }

  private static URLClassLoader withoutPackage(String prefix) throws IOException {
    List<URL> classPath = new ArrayList<>();
    for (String entry : System.getProperty("java.class.path").split(File.pathSeparator, -1)) {
      classPath.add(Path.of(entry).toUri().toURL());
    }
    return new URLClassLoader(classPath.toArray(URL[]::new), ClassLoader.getPlatformClassLoader()) {
      @Override
      protected Class<?> findClass(String name) throws ClassNotFoundException {
        if (name.startsWith(prefix)) {
          throw new ClassNotFoundException(name);
        }
        return super.findClass(name);
      }
    };
  }

  /** Runs in that loader. */
  public static final class Committer {
    private Committer() {}

    public static void commit(Path root) throws IOException {
      ResourceId lake = Storage.resolve(root.toString(), true);
      TableFile file = new TableFile(lake, Tables.LOANS, FileFormat.PARQUET, Instant.EPOCH);
      file.write(TestLoan.withId("1").loan());
      Path written = root.resolve(file.finish().key());
      Path table = Files.createDirectories(root.resolve("cleaned/loans_delta"));
      Files.move(written, table.resolve(written.getFileName()));
      new DeltaTable(lake, Tables.LOANS)
          .replace(List.of(written.getFileName().toString()), null, null);
    }
  }
}
