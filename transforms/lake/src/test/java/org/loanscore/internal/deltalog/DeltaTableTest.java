package org.loanscore.internal.deltalog;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.junit.jupiter.api.Assertions.assertThrows;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.delta.kernel.TableManager;
import io.delta.kernel.engine.Engine;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loanscore.internal.delta.DeltaEngine;
import org.loanscore.internal.read.parquet.ParquetTable;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.Table;
import org.loanscore.internal.tables.TableFile;
import org.loanscore.internal.tables.Tables;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.Loan;
import org.loanscore.testing.TestLoan;

class DeltaTableTest {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Table<Loan> LOANS = Tables.LOANS;

  private ResourceId lake;
  private Path folder;

  @BeforeEach
  void nameAFolderThatNoUriCouldHold(@TempDir Path scratch) {
    Path root = scratch.resolve("a lake [1], 5%20 #é");
    lake = Storage.resolve(root.toString(), true);
    folder = root.resolve("cleaned/loans_delta");
  }

  private DeltaTable table() {
    return new DeltaTable(lake, LOANS);
  }

  /** Writes a file into the table's folder, and returns its name. */
  private String write(Table<Loan> columns, String... ids) throws IOException {
    TableFile file = new TableFile(lake, columns, FileFormat.PARQUET, Instant.EPOCH);
    for (String id : ids) {
      file.write(TestLoan.withId(id).loan());
    }
    Path written = Path.of(lake.toString(), file.finish().key());
    Files.move(written, Files.createDirectories(folder).resolve(written.getFileName()));
    return written.getFileName().toString();
  }

  private long commit(String... ids) throws IOException {
    return table().replace(List.of(write(LOANS, ids)), null, null);
  }

  @Test
  void aPublishedTableReadsItsLogAndItsFolderOnce() throws IOException {
    PublishedTable published = new PublishedTable(lake, LOANS, commit("1"));
    List<PublishedTable.DataFile> files = published.files();
    Files.move(folder, folder.resolveSibling("moved"));

    assertThat(files, hasSize(1));
    assertThat(published.files(), is(files));
    assertThat(published.asPublished(), is(Optional.of(files)));
  }

  private void tidy() throws IOException {
    table().tidy(table().heldVersion());
  }

  private List<String> ids(long named) throws IOException {
    List<String> ids = new ArrayList<>();
    for (PublishedTable.DataFile file : new PublishedTable(lake, LOANS, named).files()) {
      try (ParquetTable rows = ParquetTable.open(file.id())) {
        for (int group = 0; group < rows.rowGroups(); group++) {
          rows.read(group, "loan_id"::equals).forEachRemaining(row -> ids.add(row.get(0)));
        }
      }
    }
    return ids;
  }

  private Path log(long version) {
    return folder.resolve("_delta_log/%020d.json".formatted(version));
  }

  private List<JsonNode> actions(long version, String kind) throws IOException {
    List<JsonNode> actions = new ArrayList<>();
    for (String line : Files.readAllLines(log(version))) {
      actions.addAll(JSON.readTree(line).findValues(kind));
    }
    return actions;
  }

  /** Commits, as another writer, the first version's metadata with these properties. */
  private void alter(long version, String protocol, String key, String value) throws IOException {
    ObjectNode metadata = (ObjectNode) actions(0, "metaData").get(0);
    ((ObjectNode) metadata.get("configuration")).put(key, value);
    Files.writeString(
        log(version), "{\"metaData\":%s}\n{\"protocol\":%s}\n".formatted(metadata, protocol));
  }

  private static String writer(int version) {
    return "{\"minReaderVersion\":1,\"minWriterVersion\":" + version + "}";
  }

  @Test
  void aCommitHasCommentsAndStatisticsAndReplacesTheOneBefore() throws IOException {
    assertThat(commit("7", "3"), is(0L));
    JsonNode metadata = actions(0, "metaData").get(0);
    assertThat(metadata.get("description").asText(), is("Valid loans."));
    assertThat(metadata.get("schemaString").asText(), containsString("Amount lent, in dollars."));
    JsonNode statistics = JSON.readTree(actions(0, "stats").get(0).asText());
    assertThat(statistics.get("numRecords").asInt(), is(2));
    assertThat(statistics.at("/minValues/loan_id").asText(), is("3"));
    assertThat(statistics.at("/maxValues/loan_id").asText(), is("7"));
    assertThat(
        statistics.at("/maxValues/funded_amount").asDouble(),
        is(TestLoan.withId("7").loan().fundedAmount().doubleValue()));

    assertThat(commit(), is(1L));
    assertThat(actions(1, "metaData"), is(empty()));
    assertThat(ids(1), is(empty()));
    assertThat("a run that no manifest names is not read", ids(0), contains("7", "3"));
  }

  @Test
  void aRepeatedCommitChangesNothing() throws IOException {
    commit("1");
    List<String> files = List.of(write(LOANS, "2"));
    assertThat(table().replace(files, null, null), is(1L));
    assertThat(table().replace(files, null, null), is(1L));
    assertThat(Files.exists(log(2)), is(false));
  }

  @Test
  void ofTwoCommitsOnOneSnapshotTheSecondFailsAndTheFirstStands() throws IOException {
    commit("1");
    Engine engine = DeltaEngine.create();
    ResourceId place = Storage.resolve(folder.toString(), true);
    Commit stale =
        new Commit(
            engine, place, TableManager.loadSnapshot(DeltaEngine.tablePath(place)).build(engine));
    stale.addWritten(write(LOANS, "late"), "");
    commit("first");
    String winner = Files.readString(log(1));

    assertThat(
        assertThrows(IOException.class, () -> stale.write(1)).getMessage(),
        containsString("another writer committed version 1 of " + folder));
    assertThat(Files.readString(log(1)), is(winner));
    assertThat(ids(1), contains("first"));
  }

  @Test
  void aCommitThatNoManifestNamesIsTakenBackOnce() throws IOException {
    commit("old");
    commit("unfinished");
    table().takeBackTo(0);
    table().takeBackTo(0);
    assertThat(actions(2, "stats"), hasItem(actions(0, "stats").get(0)));
    assertThat(Files.exists(log(3)), is(false));
    assertThat(ids(0), contains("old"));
    assertThat(table().heldVersion(), is(0L));
  }

  @Test
  void takingBackKeepsOthersChangesAndUndoesTheRetention() throws IOException {
    commit("old");
    table().replace(List.of(write(LOANS, "unfinished")), 0, null);
    ObjectNode metadata = (ObjectNode) actions(1, "metaData").get(0);
    ((ObjectNode) metadata.get("configuration")).put("owner", "risk");
    Files.writeString(log(2), "{\"metaData\":%s}\n".formatted(metadata));

    table().takeBackTo(0);

    assertThat(ids(0), contains("old"));
    assertThat(
        actions(3, "configuration").get(0),
        is(JSON.<JsonNode>valueToTree(Map.of("owner", "risk", PublishedTable.MARK, "1"))));
  }

  @Test
  void aFailedFirstRunLeavesNoShortRetention() throws IOException {
    table().replace(List.of(write(LOANS, "unfinished")), 0, null);

    table().takeBackTo(PublishedTable.NO_VERSION);

    assertThat(actions(1, "configuration").get(0).size(), is(1));
  }

  @Test
  void rowsThatAnotherWriterAddedToAnUnfinishedRunAreNeitherTakenBackNorRead() throws IOException {
    commit("old");
    commit("unfinished");
    ObjectNode added = (ObjectNode) actions(1, "add").get(0);
    Files.writeString(
        log(2), "{\"add\":%s}\n".formatted(added.put("path", write(LOANS, "theirs"))));

    table().takeBackTo(0);

    assertThat(Files.exists(log(3)), is(false));
    assertThat(
        assertThrows(UnusableInputException.class, () -> ids(0)).getMessage(),
        containsString("rows of an unfinished run"));
    assertThat(ids(commit("next")), contains("next"));
  }

  @Test
  void onlyAnnouncedFilesThatNoCommitHasAreWithdrawn() throws IOException {
    commit("old");
    String committed = write(LOANS, "committed");
    table().replace(List.of(committed), null, null);
    String unmentioned = write(LOANS, "unmentioned");
    String abandoned = write(LOANS, "abandoned");
    new Arrivals(lake, LOANS).announce(List.of(committed, abandoned));

    table().withdrawArrivals();

    assertThat(
        Stream.of(committed, unmentioned, abandoned)
            .filter(name -> Files.exists(folder.resolve(name)))
            .toList(),
        contains(committed, unmentioned));
    assertThat(new Arrivals(lake, LOANS).arePending(), is(false));
  }

  @Test
  void nothingIsDeletedUnderAProtocolThatWeDoNotKnow() throws IOException {
    String replaced = write(LOANS, "1");
    table().replace(List.of(replaced), 0, null);
    commit("2");
    alter(2, writer(7).replace("7}", "7,\"writerFeatures\":[\"fromTheFuture\"]}"), "owner", "risk");

    assertThrows(UnusableInputException.class, this::tidy);

    assertThat(Files.exists(folder.resolve(replaced)), is(true));
  }

  @Test
  void aCheckpointKeepsTheRemovalsOfTheOneBefore() throws IOException {
    String first = write(LOANS, "first");
    table().replace(List.of(first), null, null);
    for (int version = 1; version <= 20; version++) {
      commit("v" + version);
      tidy();
    }
    table().replace(List.of(write(LOANS, "last")), 0, null);
    assertThat(Files.exists(folder.resolve(first)), is(true));

    tidy();

    assertThat("the log and the last file", folder.toFile().list().length, is(2));
  }

  @Test
  void replacedFilesStayForTheRetentionAndUnmentionedOnesForEver() throws IOException {
    String first = write(LOANS, "1");
    table().replace(List.of(first), null, null);
    String abandoned = write(LOANS, "never committed");
    Files.writeString(folder.resolve("part-00000.parquet"), "someone else's");
    for (File file : folder.toFile().listFiles()) {
      Files.setLastModifiedTime(
          file.toPath(), FileTime.from(Instant.now().minus(Duration.ofDays(8))));
    }
    String second = write(LOANS, "2");
    table().replace(List.of(second), null, null);
    tidy();

    assertThat("it is old, but was only just replaced", ids(0), contains("1"));

    Files.writeString(
        log(1),
        Files.readString(log(1))
            .replaceAll(
                "(deletionTimestamp\":)\\d+",
                "$1" + Instant.now().minus(Duration.ofHours(7 * 24 + 1)).toEpochMilli()));
    tidy();
    assertThat(
        List.of(folder.toFile().list()),
        containsInAnyOrder("_delta_log", "part-00000.parquet", abandoned, second));
  }

  @Test
  void aStatedRetentionIsRememberedAndTheLogKeptAsLong() throws IOException {
    table().replace(List.of(write(LOANS, "1")), 90, null);
    JsonNode properties = actions(0, "configuration").get(0);
    assertThat(
        properties.get("delta.deletedFileRetentionDuration").asText(), is("interval 90 days"));
    assertThat(properties.get("delta.logRetentionDuration").asText(), is("interval 90 days"));

    table().replace(List.of(write(LOANS, "2")), 0, null);
    String last = write(LOANS, "3");
    table().replace(List.of(last), null, null);
    tidy();
    assertThat(List.of(folder.toFile().list()), containsInAnyOrder("_delta_log", last));
  }

  @Test
  void everyTenthVersionGetsACheckpointThatStandsForTheCommitsBeforeIt() throws IOException {
    for (int version = 0; version <= 11; version++) {
      commit("v" + version);
      tidy();
    }
    assertThat(
        List.of(
            folder.resolve("_delta_log").toFile().list((any, name) -> name.endsWith("parquet"))),
        contains("00000000000000000010.checkpoint.parquet"));
    for (int version = 0; version < 10; version++) {
      Files.delete(log(version));
    }
    assertThat(ids(10), contains("v10"));
    assertThat(ids(11), contains("v11"));
  }

  @Test
  void aNewColumnIsAppended() throws IOException {
    Table<Loan> narrow = LOANS.withOnly(List.of("loan_id"));
    new DeltaTable(lake, narrow).replace(List.of(write(narrow, "1")), null, null);
    commit("2");
    JsonNode schema = JSON.readTree(actions(1, "schemaString").get(0).asText());
    assertThat(
        schema.findValuesAsText("name").subList(0, 3),
        contains("loan_id", "ingest_date", "member_id"));
  }

  @ParameterizedTest
  @CsvSource({
    "2, delta.appendOnly, true, delta.appendOnly' = false",
    "3, delta.constraints.positive, loan_amount > 0, DROP CONSTRAINT positive",
    "4, delta.enableChangeDataFeed, true, delta.enableChangeDataFeed' = false",
    "5, delta.columnMapping.mode, name, Move the folder away",
    "2, loanscore.format_version, 2, Upgrade loanscore",
    "7, owner, risk, fromTheFuture"
  })
  void whatWeCannotWriteIsRefusedWithTheWayOut(int writer, String key, String value, String advice)
      throws IOException {
    commit("1");
    alter(1, writer(writer).replace("7}", "7,\"writerFeatures\":[\"fromTheFuture\"]}"), key, value);
    assertThat(
        assertThrows(UnusableInputException.class, table()::checkWritable).getMessage(),
        allOf(
            containsString(folder.toString()),
            containsString(advice),
            not(containsString("beam:"))));
  }

  @Test
  void aFeatureThatWasTurnedOffAgainIsNoObstacle() throws IOException {
    commit("1");
    alter(1, writer(4), "delta.enableChangeDataFeed", "false");
    assertThat(commit("2"), is(2L));
  }

  @Test
  void someoneElsesTableIsNeitherWrittenNorEmptied() throws IOException {
    commit("1");
    Files.writeString(log(0), Files.readString(log(0)).replace(PublishedTable.MARK, "theirs"));
    assertThat(
        assertThrows(UnusableInputException.class, table()::checkWritable).getMessage(),
        containsString("loanscore did not make it"));
    table().takeBackTo(PublishedTable.NO_VERSION);
    assertThat(Files.exists(log(1)), is(false));
  }

  @Test
  void aDamagedLogIsRefused() throws IOException {
    commit("1");
    Files.writeString(log(1), "{\"add\": {\"pa");
    assertThat(
        assertThrows(UnusableInputException.class, table()::checkWritable).getMessage(),
        containsString(log(1) + " is empty or cut short"));
  }
}
