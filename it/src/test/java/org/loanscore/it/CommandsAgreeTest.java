package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.everyItem;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.loanscore.examples.GeneratedLoans;
import org.loanscore.runtime.Manifests;

/** Faulty inputs through every command that reads loans: each row ends the same way in all. */
class CommandsAgreeTest {
  private static final Path FAULTS = Product.HOME.resolve("it/src/test/resources/faults");
  private static final List<String> SHARED =
      List.of("unreadable", "duplicate", "conflicting_loan_id");
  private static final int ROWS = 40;

  @TempDir Path work;

  /** The rows of each shared outcome, as every command counts them and lists them. */
  private Map<String, Long> agreedOn(Path input, String... more) throws IOException {
    Map<String, Long> agreed = null;
    List<String> listed = null;
    for (String command : List.of("score", "losses", "report", "train")) {
      Path output = work.resolve(command);
      List<String> flags =
          new ArrayList<>(List.of(command, "--input=" + input, "--output=" + output));
      flags.addAll(List.of(more));
      flags.addAll(
          command.equals("score") ? List.of("--maxBadPercent=100", "--tables=bad") : List.of());
      Product.Run run = Product.run(flags.toArray(String[]::new));
      Map<String, Long> outcomes = command.equals("train") ? printed(run) : counted(run, output);
      assertThat(command, outcomes, is(agreed == null ? outcomes : agreed));
      agreed = outcomes;
      if (!command.equals("report")) {
        List<String> rows = badRows(output);
        assertThat(command, rows, is(listed == null ? rows : listed));
        listed = rows;
      }
    }
    return agreed;
  }

  private static Map<String, Long> counted(Product.Run run, Path output) throws IOException {
    run.succeeded();
    Path manifest =
        Stream.of("run.json", "losses/losses.json", "report/report.json")
            .map(output::resolve)
            .filter(Files::exists)
            .findFirst()
            .orElseThrow();
    JsonNode outcomes = Manifests.JSON.readTree(manifest.toFile()).findValue("outcomes");
    return SHARED.stream()
        .collect(Collectors.toMap(name -> name, name -> outcomes.get(name).asLong()));
  }

  /** So few loans train no model, but the refusal comes after every row is accounted for. */
  private static Map<String, Long> printed(Product.Run run) {
    run.failedWith(2, "Too few loans");
    Map<String, Long> outcomes = new HashMap<>();
    for (String name : SHARED) {
      Matcher count = Pattern.compile("(\\d+) " + name).matcher(run.out());
      outcomes.put(name, count.find() ? Long.parseLong(count.group(1)) : 0);
    }
    return outcomes;
  }

  /** From the tables of bad records or bad applications. */
  private static List<String> badRows(Path output) {
    return Lake.query(
        ("select distinct file, position, reason from read_csv('%s/**/bad/*[dn]s_csv/*.csv',"
                + " all_varchar = true) where reason in ('%s') order by all")
            .formatted(output, String.join("', '", SHARED)));
  }

  private static Map<String, Long> outcomes(long unreadable, long copies, long conflicting) {
    return Map.of(
        "unreadable", unreadable, "duplicate", copies, "conflicting_loan_id", conflicting);
  }

  @Test
  void aLoanWithTwoRowsOfRepaymentsIsInConflict() throws IOException {
    assertThat(agreedOn(FAULTS.resolve("four_tables_conflict")), is(outcomes(0, 0, 1)));
  }

  @Test
  @Tag("slow")
  void aCutLineOfOneOfTheFourTablesMakesItsLoanUnreadable() throws IOException {
    assertThat(agreedOn(FAULTS.resolve("four_tables_cut_line")), is(outcomes(1, 0, 0)));
  }

  @Test
  @Tag("slow")
  void oneLoanUnderTwoCustomerNumbersIsInConflict() throws IOException {
    String mapping = "--mapping=" + FAULTS.resolve("two_customer_numbers.yaml");
    assertThat(
        agreedOn(FAULTS.resolve("two_customer_numbers.csv"), mapping), is(outcomes(0, 0, 2)));
  }

  /** Odd seeds go through a mapping. The faults are in columns that all the commands read. */
  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3})
  @Tag("slow")
  void randomFaultsEndAlike(long seed) throws IOException {
    Random random = new Random(seed);
    List<Map<String, String>> rows = new GeneratedLoans(seed).next(ROWS);
    for (int fault = 0; fault < ROWS / 2; fault++) {
      Map<String, String> row = rows.get(random.nextInt(ROWS / 2));
      Map<String, String> other = rows.get(random.nextInt(ROWS / 2));
      switch (fault % 4) {
        case 0 -> row.putAll(other);
        case 1 -> row.put("id", other.get("id"));
        case 2 -> row.put("id", "");
        default -> row.put("term", "plenty");
      }
    }
    boolean mapped = seed % 2 == 1;
    String csv = GeneratedLoans.csv(rows) + "1,cut short\n";
    Path input =
        Files.writeString(
            work.resolve("tape.csv"), mapped ? csv.replace("funded_amnt", "Lent") : csv);
    Path mapping = Files.writeString(work.resolve("tape.yaml"), "columns: {funded_amnt: Lent}");

    String[] flags = mapped ? new String[] {"--mapping=" + mapping} : new String[0];
    Map<String, Long> outcomes = agreedOn(input, flags);

    assertThat(outcomes.values(), everyItem(greaterThan(0L)));
    // To predict, a copy is one more application.
    assertThat(
        badRows(predicted(input, flags)),
        is(
            badRows(work.resolve("score")).stream()
                .filter(row -> row.endsWith("unreadable"))
                .toList()));
  }

  private Path predicted(Path input, String... more) throws IOException {
    Release release = Release.all().findFirst().orElseThrow();
    Path model = release.unpackInto(work.resolve("release")).out().resolve("model");
    Path output = work.resolve("predict");
    Stream<String> flags =
        Stream.of("predict", "--input=" + input, "--output=" + output, "--model=" + model);
    Product.run(Stream.concat(flags, Stream.of(more)).toArray(String[]::new)).succeeded();
    return output;
  }
}
