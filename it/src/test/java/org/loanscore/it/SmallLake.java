package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.not;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.sql.SQLException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.ArrayUtils;
import org.loanscore.examples.GeneratedLoans;
import org.loanscore.history.History;
import org.loanscore.history.MonthChange;
import org.loanscore.internal.deltalog.PublishedTable;
import org.loanscore.internal.deltalog.PublishedTable.DataFile;
import org.loanscore.internal.read.parquet.ParquetTable;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.LoanMonth;
import org.loanscore.internal.tables.Owner;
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
import org.loanscore.runtime.testing.FaultyFileSystem;
import org.loanscore.runtime.testing.Outage;
import org.loanscore.testing.TestLoan;

/** What a run does to a lake, without the job: it publishes a month and two tables together. */
record SmallLake(Path root) {
  static final List<Table<?>> TABLES = List.of(table("zone/one"), table("zone/two"));

  private static final Publication.Owned OWNED =
      new Publication.Owned("small", "small.json", folders(TABLES), List.of());
  private static final PrintStream NOWHERE = new PrintStream(OutputStream.nullOutputStream());
  private static final Console CONSOLE = new Console(NOWHERE, NOWHERE);
  private static final Pattern REMOVED_AT = Pattern.compile("(?<=\"deletionTimestamp\":)[1-9]\\d*");

  private static Table<LoanMonth> table(String id) {
    return Table.of(id, LoanMonth.class, "Loans.", FileFormat.PARQUET);
  }

  private static List<String> folders(List<Table<?>> tables) {
    return tables.stream().map(table -> table.folder(FileFormat.PARQUET)).toList();
  }

  /** Returns the failure's message, if any. Without tables, only the month is published. */
  String load(
      YearMonth month, Set<String> loans, boolean delta, List<Table<?>> tables, Outage outage) {
    return FaultyFileSystem.during(outage, false, () -> load(month, loans, delta, tables));
  }

  private String load(YearMonth month, Set<String> loans, boolean delta, List<Table<?>> tables) {
    TableOptions options = PipelineOptionsFactory.as(TableOptions.class);
    options.setTableFormat(delta ? TableFormat.DELTA : TableFormat.PARQUET);
    MonthChange change =
        new MonthChange(
            Storage.resolve("faulty:" + root, true),
            new DeltaTables(options, List.of(Tables.HISTORY), CONSOLE),
            CONSOLE);
    try (Publication current =
            Publication.begin(
                "faulty:" + root,
                OWNED,
                folders(tables),
                new DeltaTables(options, TABLES, CONSOLE));
        Publication history = change.begin()) {
      change.choose(month);
      List<String> paths = new ArrayList<>();
      for (String loan : loans) {
        paths.add(
            write(change.staging(), Tables.HISTORY.partitionOf(month.atDay(1)), Set.of(loan)));
      }
      change.load(
          Map.of(month, paths),
          any -> Manifests.JSON.createObjectNode().put("loans", loans.size()));
      paths.clear();
      for (Table<?> table : tables) {
        paths.add(write(current.staging(), table, loans));
      }
      current.stage(paths, Manifests.create(1));
      Publication.publishTogether(tables.isEmpty() ? List.of(history) : List.of(current, history));
      return "";
    } catch (IOException | UnusableInputException | RunFailedException e) {
      return "Error: " + e.getMessage();
    }
  }

  /** Closes the month with the run command, and returns the failure's message, if any. */
  String run(YearMonth month, Set<String> loans, boolean delta, Outage outage) {
    Path tape = root.resolveSibling("tape.csv");
    List<Map<String, String>> rows =
        loans.stream()
            .map(id -> TestLoan.withId(id).with("last_pymnt_d", month.toString()).cells())
            .toList();
    try {
      Files.writeString(tape, GeneratedLoans.csv(rows));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    String format = "--tableFormat=" + (delta ? "delta" : "parquet");
    return command(
        outage,
        "run",
        "--input=" + tape,
        format,
        "--accept",
        "--tables=loan_score",
        "--runner=DirectRunner");
  }

  /** The months that the score tables, the losses and the report are of. */
  List<String> monthsOfResults() throws IOException {
    List<String> months = new ArrayList<>();
    for (Owner owner : List.of(Owner.SCORE, Owner.LOSSES, Owner.REPORT)) {
      Manifests.find(id(), owner)
          .ifPresent(
              json ->
                  months.add(
                      json.path(owner.equals(Owner.REPORT) ? "latest_month" : "as_of").asText()));
    }
    return months;
  }

  /** Runs the months command, and returns the failure's message, if any. */
  String months(String flag, Outage outage) {
    return command(outage, "months", flag);
  }

  private String command(Outage outage, String... arguments) {
    String[] all = ArrayUtils.add(arguments, "--output=faulty:" + root);
    Product.Run run = FaultyFileSystem.during(outage, false, () -> Product.run(all));
    assertThat(run.err(), not(containsString("\tat ")));
    return run.exitCode() == 0 ? "" : run.err();
  }

  static String write(ResourceId folder, Table<?> table, Set<String> loans) throws IOException {
    TableFile file = new TableFile(folder, table, FileFormat.PARQUET, Instant.EPOCH);
    for (String loan : loans) {
      file.write(
          new LoanMonth(
              LocalDate.EPOCH, loan, "Current", null, null, null, "standard", null, Map.of()));
    }
    return file.finish().key();
  }

  /** The months as the product's readers get them. */
  SortedMap<YearMonth, Set<String>> history() throws IOException {
    return byMonth(historyFiles());
  }

  List<DataFile> historyFiles() throws IOException {
    return History.in(id()).allFiles();
  }

  SortedMap<YearMonth, Set<String>> replaced() throws IOException {
    return byMonth(new PublishedTable(id(), Tables.REPLACED_MONTHS, -1).files());
  }

  boolean isDelta() throws IOException {
    return History.in(id()).table().isDelta();
  }

  /** The loans of each current table that has any, as the product's readers get them. */
  Map<Table<?>, Set<String>> tables() throws IOException {
    Publication.recover(id(), OWNED);
    Map<Table<?>, Set<String>> tables = new HashMap<>();
    Path manifest = root.resolve(OWNED.manifest());
    for (Table<?> table : Files.exists(manifest) ? TABLES : List.<Table<?>>of()) {
      JsonNode json = Manifests.JSON.readTree(manifest.toFile());
      for (DataFile file : PublishedTable.in(id(), table, json).files()) {
        tables.computeIfAbsent(table, any -> new TreeSet<>()).addAll(loans(file.id()));
      }
    }
    return tables;
  }

  private static SortedMap<YearMonth, Set<String>> byMonth(List<DataFile> files)
      throws IOException {
    SortedMap<YearMonth, Set<String>> months = new TreeMap<>();
    for (DataFile file : files) {
      YearMonth month = YearMonth.from(LocalDate.parse(file.partition()));
      for (String loan : loans(file.id())) {
        assertThat(
            loan + " is there once",
            months.computeIfAbsent(month, any -> new TreeSet<>()).add(loan));
      }
    }
    return months;
  }

  static List<String> loans(ResourceId file) throws IOException {
    List<String> loans = new ArrayList<>();
    try (ParquetTable rows = ParquetTable.open(file)) {
      rows.read(0, "loan_id"::equals).forEachRemaining(row -> loans.add(String.join("", row)));
    }
    return loans;
  }

  /** Lets days pass, by making every file and every removal in a log so much older. */
  void age(int days) throws IOException, SQLException {
    long millis = Duration.ofDays(days).toMillis();
    for (File each : FileUtils.listFiles(root.toFile(), null, true)) {
      Path file = each.toPath();
      long modified = each.lastModified();
      if (each.getName().matches("\\d{20}\\.json")) {
        Files.writeString(
            file,
            REMOVED_AT
                .matcher(Files.readString(file))
                .replaceAll(time -> String.valueOf(Long.parseLong(time.group()) - millis)));
      } else if (each.getName().endsWith(".checkpoint.parquet")) {
        Path aged = root.resolveSibling("aged.parquet");
        Lake.execute(
            ("copy (select * replace (case when remove is not null then struct_update(remove,"
                    + " deletionTimestamp := remove.deletionTimestamp - %d) end as remove) from '%s') to '%s'")
                .formatted(millis, file, aged));
        Files.move(aged, file, StandardCopyOption.REPLACE_EXISTING);
      }
      Files.setLastModifiedTime(file, FileTime.fromMillis(modified - millis));
    }
  }

  private ResourceId id() {
    return Storage.resolve(root.toString(), true);
  }
}
