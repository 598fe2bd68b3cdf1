package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Beam Python and Beam YAML, through the expansion service. */
@Tag("slow")
class PythonTest {
  @TempDir static Path folder;
  private static BeamPython python;

  @BeforeAll
  static void serve() throws Exception {
    ProcessBuilder service = Product.process("expansion-service");
    service.command().add(1, "-Xmx1g");
    python = new BeamPython(Product.HOME, service, folder);
  }

  @AfterAll
  static void stop() throws Exception {
    try (BeamPython ended = python) {
      if (ended != null) {
        assertThat(
            ended.listeners(), contains(new InetSocketAddress("127.0.0.1", BeamPython.PORT)));
        assertThat(
            ended.serviceOutput(),
            contains("Serving the steps at 127.0.0.1:8097. Ctrl-C stops it."));
      }
    }
  }

  static Stream<Path> tapes() throws Exception {
    OddTapes tapes = new OddTapes(1);
    return Stream.of(
        Product.SAMPLE.toRealPath(),
        tapes.fourTables(folder.resolve("four-tables")),
        tapes.withoutIds(folder.resolve("without-ids.csv")));
  }

  @ParameterizedTest
  @MethodSource("tapes")
  void bothExamplesGiveTheCommandsScoresAndBadRecords(Path tape, @TempDir Path work)
      throws Exception {
    Lake lake = new Lake(work.resolve("command"));
    Product.score(tape, lake.root(), "--maxBadPercent=100").succeeded();

    python.pythonExample(tape, work.resolve("python"));
    python.yamlExample(tape, work.resolve("yaml"));

    for (String language : List.of("python", "yaml")) {
      assertSameCells(work.resolve(language) + "/scores-*", lake.table("processed/loan_score_csv"));
      assertSameCells(work.resolve(language) + "/bad-*", lake.table("bad/records_csv"));
    }
  }

  private static void assertSameCells(String files, String table) {
    assertThat(Lake.query("from " + table), is(not(empty())));
    for (String query :
        List.of("select column_name from (describe from %s)", "from %s order by all")) {
      assertThat(
          files,
          Lake.query(query.formatted(Lake.csv(files))),
          is(Lake.query(query.formatted(table))));
    }
  }

  @Test
  void aPythonUsersOwnRowsGoInAndMistakesAreExplained() throws Exception {
    python.run("it/src/test/resources/own_rows_test.py").succeeded();
  }
}
