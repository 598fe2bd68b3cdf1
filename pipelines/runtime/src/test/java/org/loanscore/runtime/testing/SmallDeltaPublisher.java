package org.loanscore.runtime.testing;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.Matchers.in;

import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.OutputStream;
import java.io.PrintStream;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.LoanMonth;
import org.loanscore.internal.tables.Table;
import org.loanscore.internal.tables.TableFile;
import org.loanscore.internal.tables.Tables;
import org.loanscore.options.TableOptions;
import org.loanscore.options.TableOptions.TableFormat;
import org.loanscore.options.UnusableInputException;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.DeltaTables;
import org.loanscore.runtime.Manifests;
import org.loanscore.runtime.Publication;
import org.loanscore.runtime.RunFailedException;

/** A command with no job, that owns a table, and February in a table of months. */
public final class SmallDeltaPublisher {
  public static final Table<LoanMonth> PLAIN =
      Table.of("zone/plain", LoanMonth.class, "Plain.", FileFormat.PARQUET);
  public static final List<Table<?>> TABLES = List.of(PLAIN, Tables.HISTORY);

  /** A run of this name publishes January instead, and one of the other only begins. */
  public static final String JANUARY = "january";

  public static final String BEGIN = "begin";

  private SmallDeltaPublisher() {}

  /** Takes lines of {@code RUN FORMAT URL}, where the store's key must be in the environment. */
  public static void main(String[] flags) throws IOException {
    FileSystems.setDefaultPipelineOptions(PipelineOptionsFactory.fromArgs(flags).create());
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line; (line = in.readLine()) != null; ) {
      String[] words = line.split(" ");
      System.out.println(
          SmallPublisher.ANSWER + attempt(words[0], TableFormat.valueOf(words[1]), words[2]));
    }
  }

  /** Gives each table one loan, named after the run. Returns the failure's message, if any. */
  public static String attempt(String run, TableFormat format, String output) {
    TableOptions options = PipelineOptionsFactory.as(TableOptions.class);
    options.setTableFormat(format);
    LocalDate month = LocalDate.of(2018, run.equals(JANUARY) ? 1 : 2, 1);
    List<Table<?>> written = List.of(PLAIN, Tables.HISTORY.partitionOf(month));
    List<String> folders = written.stream().map(t -> t.folder(FileFormat.PARQUET)).toList();
    PrintStream nowhere = new PrintStream(OutputStream.nullOutputStream());
    try (Publication publication =
        Publication.begin(
            output,
            new Publication.Owned("small", SmallPublisher.MANIFEST, folders, List.of()),
            folders,
            new DeltaTables(options, TABLES, new Console(nowhere, nowhere)))) {
      if (!run.equals(BEGIN)) {
        List<String> paths = new ArrayList<>();
        for (Table<?> table : written) {
          TableFile file =
              new TableFile(publication.staging(), table, FileFormat.PARQUET, Instant.EPOCH);
          file.write(
              new LoanMonth(month, run, "Current", null, null, null, "standard", null, Map.of()));
          paths.add(file.finish().key());
        }
        publication.publish(paths, Manifests.create(1).put("run", run));
      }
      return "";
    } catch (IOException | UnusableInputException | RunFailedException e) {
      return String.valueOf(e.getMessage());
    }
  }
}
