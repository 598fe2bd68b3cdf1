package org.loanscore.it;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.loanscore.it.OversizedFiles.LOANS;
import static org.loanscore.it.OversizedFiles.bomb;
import static org.loanscore.it.OversizedFiles.packed;
import static org.loanscore.it.OversizedFiles.parquet;
import static org.loanscore.it.OversizedFiles.parquetStating;
import static org.loanscore.it.OversizedFiles.tar;
import static org.loanscore.it.OversizedFiles.text;
import static org.loanscore.it.OversizedFiles.workbook;
import static org.loanscore.it.OversizedFiles.zeros;
import static org.loanscore.it.OversizedFiles.zip;
import static org.loanscore.it.OversizedFiles.zipped;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.function.IOConsumer;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.loanscore.examples.GeneratedLoans;

/** Each limit, through the command with a heap of 1 GB. */
@Tag("slow")
class LimitsTest {
  private static final String EXPANDS = "expands more than 500 times";
  private static final String DEEP = "[".repeat(100_000) + "]".repeat(100_000);
  private static final String JSON_ROW = "{\"id\": 1, \"term\": 36}\n";
  private static final long HUGE = 3L << 30;

  private static SmallHeap jvm;

  @TempDir Path folder;

  @BeforeAll
  static void start(@TempDir Path logs) throws IOException {
    jvm = new SmallHeap(logs);
  }

  @AfterAll
  static void stop() {
    jvm.close();
  }

  /** A file, and what the refusal must say of it. */
  record Case(String name, IOConsumer<Path> maker, String message) {
    @Override
    public String toString() {
      return name;
    }
  }

  static Stream<Case> textsAndArchives() {
    return Stream.of(
        new Case("blank.gz", file -> Files.write(file, bomb("gz", LOANS, "\n")), EXPANDS),
        new Case("junk.bz2", file -> Files.write(file, bomb("bzip2", LOANS, "xxxxxxx\n")), EXPANDS),
        new Case("inner.zip", file -> zip(file, Map.of("a.gz", bomb("gz", LOANS, "x\n"))), EXPANDS),
        new Case("entries.zip", file -> zip(file, copies(20, "x\n".repeat(8 << 20))), EXPANDS),
        new Case("many.zip", file -> zip(file, copies(50_001, "")), "limit of 50,000 files"),
        new Case(
            "nested.zip",
            file -> zip(file, Map.of("a.zip", zipped(copies(20, "x\n".repeat(4 << 20))))),
            EXPANDS),
        new Case("deep.zip", file -> Files.write(file, nested(9)), "limit of 4 archives"),
        new Case(
            "spread.zip",
            file -> zip(file, Map.of("a.zip", zipped(copies(50_000, "")))),
            "limit of 50,000 files"),
        new Case(
            "many.tar",
            file -> Files.write(file, tar(copies(50_001, ""))),
            "limit of 50,000 files"),
        new Case(
            "tail.tgz",
            file -> Files.write(file, bomb("gz", new String(tar(copies(1, "")), UTF_8), "x")),
            EXPANDS),
        new Case("blank.jsonl.gz", file -> Files.write(file, bomb("gz", JSON_ROW, "\n")), EXPANDS),
        new Case("deep.json", text("[" + JSON_ROW + "," + DEEP + "]"), "past a limit"),
        new Case("wide.csv", text("a,".repeat(5_000_000)), "more than 4000 columns"),
        new Case("late.csv", text("note\n".repeat(100) + LOANS), "in its first 100 lines"),
        new Case("zeros.csv", zeros(HUGE), "is empty"));
  }

  static Stream<Case> workbooks() {
    String laughs =
        IntStream.range(0, 10)
            .mapToObj(i -> "<!ENTITY e%d '%s'>".formatted(i + 1, ("&e" + i + ";").repeat(10)))
            .collect(Collectors.joining("", "<!DOCTYPE worksheet [<!ENTITY e0 'ha'>", "]>"));
    return Stream.of(
        new Case("texts.xlsx", file -> workbook(file, "", "", manyTexts()), "limit of 128 MiB"),
        new Case("cells.xlsx", sheet("", "<c/>".repeat(30 << 20)), EXPANDS),
        new Case("digits.xlsx", sheet("", cell("A1", "9".repeat(20 << 20))), "limit of 256 KiB"),
        new Case("column.xlsx", sheet("", cell("ZZZZZZ1", "1")), "past Excel's last column"),
        new Case("exponent.xlsx", sheet("", cell("A1", "1e999999999")), "has no header"),
        new Case("entities.xlsx", sheet(laughs, cell("A1", "&e10;")), "cannot be read"));
  }

  static Stream<Case> parquetFiles() {
    return Stream.of(
        new Case(
            "rows.parquet",
            parquetStating(footer -> footer.getRow_groups().get(0).setNum_rows(2_000_000_000)),
            EXPANDS),
        new Case(
            "chunks.parquet", parquetStating(OversizedFiles::stateHugeChunks), "fit in memory"),
        new Case(
            "dictionary.parquet",
            file -> parquet(file, 1000, "repeat('x', 200000) as title"),
            EXPANDS),
        new Case(
            "nested.parquet", parquetStating(OversizedFiles::nestDeeply), "nested too deeply"));
  }

  @ParameterizedTest
  @MethodSource({"textsAndArchives", "workbooks", "parquetFiles"})
  void anInputIsRefusedBeforeTheJob(Case input) throws Exception {
    assertRefusedBeforeTheJob(input, "score", "--input=" + make(input));
  }

  static Stream<Case> lateInputs() {
    String head = GeneratedLoans.csv(new GeneratedLoans(1).next(15_000));
    String junk = "x".repeat(50_000) + "\n";
    byte[] blanks = (LOANS + "\n".repeat(30 << 20)).getBytes(UTF_8);
    return Stream.of(
        new Case("late.gz", file -> Files.write(file, bomb("gz", head, junk)), EXPANDS),
        new Case("junk.zst", file -> Files.write(file, bomb("zstd", LOANS, junk)), EXPANDS),
        new Case("blank.csv", file -> Files.write(file, blanks), "2,000,000 empty lines"),
        new Case("few.gz", file -> Files.write(file, packed("gz", blanks)), "2,000,000 empty"));
  }

  @ParameterizedTest
  @MethodSource("lateInputs")
  void anInputStopsTheJobWhenReadingReachesTheExcess(Case input) throws Exception {
    run("score", "--input=" + make(input)).failedWith(2, input.name(), input.message());
  }

  static Stream<Case> policies() {
    String laughs =
        IntStream.range(0, 30)
            .mapToObj(i -> "  a%d: &a%<d [*a%d, *a%<d]\n".formatted(i + 1, i))
            .collect(Collectors.joining("", "name:\n  a0: &a0 ha\n", ""));
    return Stream.of(
        new Case("deep.yaml", text("name: " + DEEP), "nested deeper than the limit of 20"),
        new Case("aliases.yaml", text(laughs), "line 3 uses an alias"),
        new Case("list.yaml", text("name: [a]"), "name must be text"),
        new Case("digits.yaml", text("grades: {A: %s}".formatted("9".repeat(999_999))), "4,096"),
        new Case("exponent.yaml", text("grades: {A: 1e999999999}"), "grades.A must be a number"),
        new Case("overflow.yaml", text("grades: {A: 1e99999999999}"), "Malformed numeric value"),
        new Case("zeros.yaml", zeros(HUGE), "larger than 1 MiB"));
  }

  @ParameterizedTest
  @MethodSource("policies")
  void aPolicyIsRefusedBeforeTheJob(Case policy) throws Exception {
    assertRefusedBeforeTheJob(
        policy, "score", "--input=" + Product.SAMPLE, "--policy=" + make(policy));
  }

  static Stream<Case> jsonFiles() {
    String start = "{\"loanscore_version\": \"1\", \"format_version\": ";
    return Stream.of(
        new Case("deep", text(start + DEEP + "}"), "nested deeper than the limit of 100"),
        new Case("exponent", text(start + "1e999999999}"), "exponent is past the limit"),
        new Case("digits", text(start + "9".repeat(9 << 20) + "}"), "is too long"),
        new Case("values", text(start + "[" + "{},".repeat(20 << 20) + "1]}"), "4,000,000 keys"),
        new Case("zeros", zeros(HUGE), "larger than the limit of 64 MiB"));
  }

  @ParameterizedTest
  @MethodSource("jsonFiles")
  void aModelIsRefusedBeforeTheJob(Case model) throws Exception {
    assertRefusedBeforeTheJob(
        model, "predict", "--input=" + Product.SAMPLE, "--model=" + make(model));
  }

  @ParameterizedTest
  @MethodSource("jsonFiles")
  void aManifestIsRefused(Case json) throws Exception {
    Case manifest = new Case("out/run.json", json.maker(), json.message());
    make(manifest);

    assertRefusedBeforeTheJob(manifest, "explain", "1");
  }

  @Test
  void aHugeManifestOrJournalStopsAWriterBeforeTheJob() throws Exception {
    for (String name : List.of("out/run.json", "out/_loanscore/score/swap/journal.json")) {
      Case huge = new Case(name, zeros(HUGE), "larger than the limit of 64 MiB");
      make(huge);

      assertRefusedBeforeTheJob(huge, "score", "--input=" + Product.SAMPLE);
    }
  }

  @Test
  void aHugeLockFileIsOnlyALock() throws Exception {
    make(new Case("out/_loanscore/score/locks/1.lock", zeros(HUGE), ""));

    run("score", "--input=" + Product.SAMPLE).failedWith(1, "Another run is writing");
  }

  @Test
  void aRowPastALimitCostsOnlyItself() throws Exception {
    List<Map<String, String>> loans = new GeneratedLoans(1).next(30);
    loans.get(0).put("title", "x".repeat(100 << 20));
    loans.get(1).put("title", "COMMAS");
    loans.get(2).put("title", "x".repeat(4001));
    loans.get(3).put("annual_inc", "9".repeat(999_999));
    loans.get(4).put("annual_inc", "100000000000");
    loans.get(5).put("annual_inc", "1e999999999");
    String csv = GeneratedLoans.csv(loans).replace("COMMAS", ",".repeat(999_999));

    run("score", "--input=" + Files.writeString(folder.resolve("rows.csv"), csv)).succeeded();

    Lake lake = new Lake(folder.resolve("out"));
    assertThat(lake.outcomes().get("unreadable"), is(6L));
    assertThat(
        Lake.query("select detail from " + lake.table("bad/records_csv")),
        containsInAnyOrder(
            containsString("limit of 1 MiB"),
            containsString("more fields than the limit of 4000"),
            containsString("limit of 4000 characters"),
            containsString("limit of 128 characters"),
            containsString("limit of 11 whole digits"),
            containsString("is not a number")));
  }

  @Test
  void aParquetDecimalOfAnyScaleIsOnlyUnreadable() throws Exception {
    Path file = folder.resolve("scale.parquet");
    parquetStating(OversizedFiles::stateAHugeScale).accept(file);

    run("score", "--input=" + file).failedWith(3, "annual_inc is not a number");
  }

  private static Map<String, byte[]> copies(int count, String lines) {
    byte[] bytes = lines.isEmpty() ? new byte[0] : (LOANS + lines).getBytes(UTF_8);
    return IntStream.range(0, count).boxed().collect(Collectors.toMap(i -> i + ".csv", i -> bytes));
  }

  private static byte[] nested(int zips) throws IOException {
    return zips == 0 ? LOANS.getBytes(UTF_8) : zipped(Map.of("a", nested(zips - 1)));
  }

  private static IOConsumer<Path> sheet(String prolog, String cells) {
    return file -> workbook(file, prolog, cells, "<sst/>".getBytes(UTF_8));
  }

  private static String cell(String reference, String value) {
    return "<c r=\"%s\"><v>%s</v></c>".formatted(reference, value);
  }

  /** With enough noise to stay within the limit of expansion. */
  private static byte[] manyTexts() {
    byte[] noise = new byte[1 << 20];
    new Random(1).nextBytes(noise);
    return Arrays.copyOf(noise, 129 << 20);
  }

  private Path make(Case oversized) throws IOException {
    Path file = folder.resolve(oversized.name());
    Files.createDirectories(file.getParent());
    oversized.maker().accept(file);
    return file;
  }

  private void assertRefusedBeforeTheJob(Case file, String... command) throws Exception {
    Product.Run run = run(command);
    run.failedWith(2, file.name(), file.message());
    assertThat(run.err(), not(containsString(" on SparkRunner")));
  }

  private Product.Run run(String... command) throws Exception {
    List<String> arguments = new ArrayList<>(List.of(command));
    arguments.add("--output=" + folder.resolve("out"));
    return jvm.run(arguments);
  }
}
