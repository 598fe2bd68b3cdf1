package org.loanscore.benchmark;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Option;

/** Times the product and its baselines as whole processes, and prints their ratios. Linux only. */
@CommandLine.Command(name = "benchmark", mixinStandardHelpOptions = true, showDefaultValues = true)
public final class Benchmark implements Callable<Integer> {
  private static final int SMALL_ROWS = 2000;
  private static final YearMonth MONTH = YearMonth.of(2020, 12);
  private static final List<String> RELEASE_COMMITS = List.of("11a3e38", "09d6d1f");

  /** What is timed, and the case whose time it is compared with. */
  enum Case {
    SCORE(null),
    SPARK_SQL(SCORE),
    NOTEBOOK(SCORE),
    DUCKDB(SCORE),
    RELEASE_1(SCORE),
    RELEASE_2(SCORE),
    TEN_RULES(SCORE),
    FIVE_EXTRAS(SCORE),
    RUN(SCORE),
    RUN_HEAP_1G(RUN),
    UNFUSED(SCORE),
    WITH_REPORT(SCORE),
    HEAP_2G(SCORE),
    HEAP_1G(SCORE),
    ONE_CORE(SCORE),
    GZIP(SCORE),
    DUCKDB_GZIP(GZIP),
    SCORES_ONLY(SCORE),
    ONE_MEMBER(null),
    REPORT(SCORE),
    DELTA(SCORE),
    FIRST_MONTH(SCORE),
    TWELFTH_MONTH(FIRST_MONTH),
    LOSSES(SCORE),
    LOSSES_RELEASE_2(LOSSES),
    TEN_TIMES(SCORE),
    SMALL(null),
    SMALL_SPARK_SQL(SMALL),
    SMALL_RELEASE_1(SMALL),
    SMALL_RELEASE_2(SMALL),
    SMALL_DIRECT(SMALL),
    TRAIN(SCORE),
    TRAIN_TENTH(TRAIN);

    final @Nullable Case against;

    Case(@Nullable Case against) {
      this.against = against;
    }

    /** The number of the release that it runs; 0 for this checkout. */
    int release() {
      return name().contains("RELEASE_") ? Integer.parseInt(name().replaceAll("\\D", "")) : 0;
    }
  }

  @Option(
      names = "--sample",
      description = "A clean 151-column loan file to repeat. May repeat. Without it, made-up rows.")
  private List<Path> samples = new ArrayList<>();

  @Option(
      names = "--trainOn",
      description = "The input of the train case. Without it, the large file.")
  private @Nullable String trainOn;

  @Option(names = "--rows", description = "Rows in the large file.")
  private long rows = 2_260_668;

  @Option(names = "--runs", description = "Runs of each case; the median counts.")
  private int runs = 3;

  @Option(names = "--cases", split = ",", description = "What to time.")
  private List<Case> cases = List.of(Case.values());

  @Option(names = "--once", split = ",", description = "Cases to run only once.")
  private List<Case> once =
      List.of(Case.UNFUSED, Case.TEN_TIMES, Case.ONE_MEMBER, Case.TRAIN, Case.TRAIN_TENTH);

  @Option(names = "--folder", description = "Where to work. ten_times needs 80 GB there.")
  private Path folder = Path.of(System.getProperty("java.io.tmpdir"));

  private final Path home = Path.of(System.getProperty("loanscore.home", "."));

  public static void main(String[] args) {
    System.exit(
        new CommandLine(new Benchmark()).setCaseInsensitiveEnumValuesAllowed(true).execute(args));
  }

  @Override
  public Integer call() throws IOException, InterruptedException {
    folder = Files.createTempDirectory(folder, "loanscore-benchmark");
    GrownFile grown = samples.isEmpty() ? new GrownFile() : new GrownFile(samples);
    // An installation's first run prepares the later ones, so it is not timed.
    measure(Case.SMALL, grown);
    for (Case small : List.of(Case.SMALL_RELEASE_1, Case.SMALL_RELEASE_2)) {
      if (cases.stream().anyMatch(each -> each.release() == small.release())) {
        checkOut(small);
        measure(small, grown);
      }
    }
    Map<Case, List<Measurement>> results = new EnumMap<>(Case.class);
    for (int round = 1; round <= runs; round++) {
      // Cases take turns, so that a slow spell of the machine falls on all of them.
      for (Case each : cases) {
        if (round == runs || !once.contains(each)) {
          Measurement measured = measure(each, grown);
          results.computeIfAbsent(each, any -> new ArrayList<>()).add(measured);
          System.err.printf(
              Locale.ROOT,
              "round %d: %s %.1f s, %.1f CPU s, %.1f GB%n",
              round,
              name(each),
              measured.wallSeconds(),
              measured.cpuSeconds(),
              measured.peakGigabytes());
        }
      }
    }
    print(results);
    FileUtils.deleteDirectory(folder.toFile());
    return 0;
  }

  /** Its launcher builds it on the first run. */
  private void checkOut(Case timed) throws IOException, InterruptedException {
    String checkout = installation(timed).toString();
    String commit = RELEASE_COMMITS.get(timed.release() - 1);
    Path log = folder.resolve("git.log");
    Measurement.of(new ProcessBuilder("git", "clone", "-q", home.toString(), checkout), log);
    Measurement.of(new ProcessBuilder("git", "-C", checkout, "checkout", "-q", commit), log);
  }

  private Path installation(Case timed) {
    return timed.release() == 0 ? home : folder.resolve("release-" + timed.release());
  }

  private String settings(String flag, String file) {
    return "--%s=%s".formatted(flag, home.resolve("it/src/main/benchmark/" + file));
  }

  private Measurement measure(Case timed, GrownFile grown)
      throws IOException, InterruptedException {
    String input = input(timed, grown);
    Path output = folder.resolve("output");
    List<String> score = product(installation(timed), "score", input, output);
    ProcessBuilder process =
        new ProcessBuilder(
            switch (timed) {
              case SPARK_SQL, SMALL_SPARK_SQL -> baseline("spark-sql", input, output);
              case NOTEBOOK, DUCKDB -> baseline(name(timed), input, output);
              case DUCKDB_GZIP -> baseline("duckdb", input, output);
              case RUN_HEAP_1G -> product(home, "run", input, output);
              case REPORT, LOSSES, RUN -> product(home, name(timed), input, output);
              case LOSSES_RELEASE_2 -> product(installation(timed), "losses", input, output);
              case TRAIN, TRAIN_TENTH -> product(home, "train", input, output);
              case DELTA -> concat(score, List.of("--tableFormat=delta"));
              case FIRST_MONTH, TWELFTH_MONTH -> concat(score, List.of("--asOf=" + MONTH));
              case TEN_RULES -> concat(score, List.of(settings("rules", "ten-rules.yaml")));
              case FIVE_EXTRAS -> concat(score, List.of(settings("mapping", "five-extras.yaml")));
              case UNFUSED -> concat(score, List.of("--optimize=false"));
              case WITH_REPORT -> concat(score, List.of("--report"));
              case ONE_CORE -> concat(List.of("taskset", "-c", "0"), score);
              case SCORES_ONLY -> concat(score, List.of("--tables=loan_score"));
              case SMALL_DIRECT -> concat(score, List.of("--runner=DirectRunner"));
              case ONE_MEMBER -> concat(score, List.of("--maxBadPercent=100"));
              default -> score;
            });
    process.environment().put("SPARK_LOCAL_IP", "127.0.0.1");
    process.environment().put("SPARK_LOCAL_DIRS", folder.toString());
    process
        .environment()
        .put(
            "JAVA_OPTS",
            switch (timed) {
              case HEAP_2G, ONE_MEMBER, TRAIN, TRAIN_TENTH -> "-Xmx2g";
              case HEAP_1G, RUN_HEAP_1G, LOSSES, LOSSES_RELEASE_2 -> "-Xmx1g";
              default -> "";
            });
    if (timed == Case.TWELFTH_MONTH) {
      keepElevenMonths(output, grown);
    }
    Measurement measured = Measurement.of(process, folder.resolve(name(timed) + ".log"));
    if (timed == Case.FIRST_MONTH && !Files.exists(oneMonth())) {
      Files.move(output.resolve(partition(MONTH)), oneMonth());
    }
    FileUtils.deleteDirectory(output.toFile());
    if (timed == Case.TEN_TIMES) {
      Files.delete(Path.of(input));
    }
    return measured;
  }

  /**
   * Copies of the first month's files stand for the earlier loads, which would take as long again
   * each.
   */
  private void keepElevenMonths(Path output, GrownFile grown)
      throws IOException, InterruptedException {
    if (!Files.exists(oneMonth())) {
      measure(Case.FIRST_MONTH, grown);
    }
    for (int ago = 1; ago <= 11; ago++) {
      FileUtils.copyDirectory(
          oneMonth().toFile(), output.resolve(partition(MONTH.minusMonths(ago))).toFile());
    }
  }

  private Path oneMonth() {
    return folder.resolve("one-month");
  }

  private static String partition(YearMonth month) {
    return "history/loan_history_parquet/as_of=" + month.atDay(1);
  }

  /** A case's input, made when first needed. */
  private String input(Case timed, GrownFile grown) throws IOException {
    if (timed == Case.TRAIN && trainOn != null) {
      return trainOn;
    }
    String name =
        switch (timed) {
          case SMALL, SMALL_SPARK_SQL, SMALL_RELEASE_1, SMALL_RELEASE_2, SMALL_DIRECT ->
              "small.csv";
          case GZIP, DUCKDB_GZIP -> "large.csv.gz";
          case TEN_TIMES, ONE_MEMBER, TRAIN_TENTH -> name(timed) + ".csv";
          default -> "large.csv";
        };
    Path file = folder.resolve(name);
    if (!Files.exists(file)) {
      switch (timed) {
        case SMALL, SMALL_SPARK_SQL, SMALL_RELEASE_1, SMALL_RELEASE_2, SMALL_DIRECT ->
            grown.write(file, SMALL_ROWS);
        case TEN_TIMES -> grown.write(file, 10 * rows);
        case ONE_MEMBER -> grown.writeOneMember(file, Math.min(rows, 1_000_000));
        case TRAIN_TENTH -> grown.write(file, rows / 10);
        case GZIP, DUCKDB_GZIP -> {
          try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file), 1 << 16)) {
            Files.copy(Path.of(input(Case.SCORE, grown)), out);
          }
        }
        default -> grown.write(file, rows);
      }
    }
    return file.toString();
  }

  private static List<String> product(
      Path installation, String command, String input, Path output) {
    return List.of(
        installation.resolve("bin/loanscore").toString(),
        command,
        "--input=" + input,
        "--output=" + output);
  }

  private List<String> baseline(String engine, String input, Path output) {
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    return List.of(
        java,
        "@" + home.resolve("bin/jvm.options"),
        "-Xmx8g",
        "-cp",
        System.getProperty("java.class.path"),
        Baselines.class.getName(),
        engine,
        input,
        output.toString());
  }

  private static List<String> concat(List<String> first, List<String> second) {
    return Stream.concat(first.stream(), second.stream()).toList();
  }

  private static String name(Case each) {
    return each.name().toLowerCase(Locale.ROOT);
  }

  private static void print(Map<Case, List<Measurement>> results) {
    System.out.println(
        "| case | runs | wall s | range | CPU s | peak GB | wall time as a multiple |");
    System.out.println("|---|---|---|---|---|---|---|");
    results.forEach(
        (each, measured) -> {
          Measurement median = Measurement.median(measured);
          DoubleSummaryStatistics walls =
              measured.stream().mapToDouble(Measurement::wallSeconds).summaryStatistics();
          String ratio = "";
          if (each.against != null && results.get(each.against) != null) {
            double base = Measurement.median(results.get(each.against)).wallSeconds();
            ratio =
                String.format(
                    Locale.ROOT, "%.2f of %s", median.wallSeconds() / base, name(each.against));
          }
          System.out.printf(
              Locale.ROOT,
              "| %s | %d | %.1f | %.1f to %.1f | %.1f | %.1f | %s |%n",
              name(each),
              measured.size(),
              median.wallSeconds(),
              walls.getMin(),
              walls.getMax(),
              median.cpuSeconds(),
              median.peakGigabytes(),
              ratio);
        });
  }
}
