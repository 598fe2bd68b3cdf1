package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.loanscore.examples.GeneratedLoans;
import org.loanscore.runtime.Manifests;
import org.loanscore.testing.TestLoan;

/** Rules, corrections and month checks, through the commands. */
@Tag("slow")
class TapeChecksTest {
  private static final String RULES =
      """
      rules:
        - {name: rate_cap, check: {column: int_rate, at_most: 36}, action: reject}
        - {name: debt, check: {column: dti, below: 40}, action: warn, max_percent: %s}
      """;

  @TempDir Path work;

  private static List<TestLoan> book(String paid, int loans) {
    return IntStream.rangeClosed(1, loans)
        .mapToObj(id -> TestLoan.withId("" + id).with("last_pymnt_d", paid).with("dti", "10"))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  private Path save(String name, List<TestLoan> loans) throws IOException {
    return Files.writeString(
        work.resolve(name), GeneratedLoans.csv(loans.stream().map(TestLoan::cells).toList()));
  }

  private Product.Run run(String command, List<TestLoan> tape, String... more) throws IOException {
    Stream<String> args =
        Stream.of(command, "--input=" + save("tape.csv", tape), "--output=" + work.resolve("lake"));
    return Product.run(Stream.concat(args, Stream.of(more)).toArray(String[]::new));
  }

  private JsonNode json(String manifest) throws IOException {
    return Manifests.JSON.readTree(work.resolve("lake/" + manifest).toFile());
  }

  @Test
  void everyProductSeesTheCorrectedRowsUnderTheSameRules() throws IOException {
    List<TestLoan> tape = book("2018-11", 30);
    tape.set(0, tape.get(0).with("int_rate", "37"));
    tape.add(tape.get(0));
    tape.set(1, tape.get(1).with("dti", "45"));
    tape.set(2, tape.get(2).with("funded_amnt", "plenty"));
    tape.set(5, tape.get(5).with("pub_rec", "many"));
    tape.add(tape.get(3).with("int_rate", "38"));
    tape.add(tape.get(4).with("int_rate", "39"));
    List<TestLoan> mended = book("2018-11", 31);
    Path corrections = save("mended.csv", List.of(mended.get(2), mended.get(3), mended.get(30)));
    Path rules = Files.writeString(work.resolve("rules.yaml"), RULES.formatted(5));

    Product.Run run =
        run("run", tape, "--rules=" + rules, "--corrections=" + corrections).succeeded();

    Lake lake = new Lake(work.resolve("lake"));
    assertThat(
        lake.outcomes(),
        is(
            Map.of(
                "duplicate",
                1L,
                "conflicting_loan_id",
                2L,
                "rule_failed",
                1L,
                "unreadable",
                1L,
                "scored",
                28L)));
    for (String manifest : List.of("run.json", "losses/losses.json", "report/report.json")) {
      JsonNode json = json(manifest);
      assertThat(manifest, json.get("rules").toString(), is("{\"rate_cap\":2,\"debt\":1}"));
      assertThat(manifest, json.findValue("outcomes").get("rule_failed").asInt(), is(1));
      assertThat(
          json.at("/corrections/replaced").asInt() + " " + json.at("/corrections/added"),
          is("2 1"));
    }
    assertThat(
        Lake.query("select loan_id, value from " + lake.table("bad/warnings_csv")),
        contains("2|45"));
    assertThat(lake.count("processed/loan_loss_csv"), is(29L));
    assertThat(lake.count("cleaned/loans_parquet"), is(30L));
    assertThat(
        Lake.query(
            "select count(*), sum(expected_loss) from %s"
                .formatted(lake.table("history/loan_history_parquet/*"))),
        contains(
            "30|"
                + json("losses/losses.json").at("/all/expected_loss").decimalValue().setScale(2)));
    assertThat(StringUtils.countMatches(run.err(), "the rule debt"), is(1));

    Files.writeString(rules, RULES.formatted(3));
    run("losses", tape, "--rules=" + rules)
        .failedWith(3, "1 of 33 rows (3.0%) break the rule debt", "loan 2");
    run("score", tape, "--corrections=" + save("bad.csv", List.of(tape.get(2))))
        .failedWith(2, "bad.csv:2 cannot be read");
  }

  @Test
  void aGrowingPanelKeepsTheScoresAndReservesOfTheMonthsThatItClosed() throws IOException {
    String mapping =
        "--mapping=" + Files.writeString(work.resolve("m.yaml"), "columns: {as_of: title}");
    List<TestLoan> panel = new ArrayList<>();
    panel.add(
        TestLoan.withId("99")
            .with("dti", "10")
            .with("title", "2018-10")
            .with("loan_status", "Charged Off"));
    book("2018-10", 30).forEach(loan -> panel.add(loan.with("title", "2018-10")));
    book("2018-11", 30).forEach(loan -> panel.add(loan.with("title", "2018-11")));
    Product.Run first = run("run", panel, mapping).succeeded();
    assertThat(first.err(), not(containsString("too low")));

    book("2018-12", 30).forEach(loan -> panel.add(loan.with("title", "2018-12")));
    Product.Run second = run("run", panel, mapping).succeeded();

    assertThat(second.out(), containsString("with their scores and reserves: 2018-11."));
    assertThat(
        Lake.query(
            "select as_of, count(*), count(loan_score), count(expected_loss) from '%s/lake/history/loan_history_parquet/*/*.parquet' where loan_id <> '99' group by 1 order by 1"
                .formatted(work)),
        contains("2018-10-01|30|0|0", "2018-11-01|30|30|30", "2018-12-01|30|30|30"));
  }

  @Test
  void aPanelWithoutScoresIsGatedCheckedAndCorrectedByTheMonth() throws IOException {
    List<TestLoan> panel = book("2018-11", 30);
    panel.addAll(book("2018-12", 30));
    panel.replaceAll(loan -> loan.with("title", loan.cells().get("last_pymnt_d")));
    String mapping =
        "--mapping="
            + Files.writeString(
                work.resolve("m.yaml"), "{columns: {as_of: title}, absent: [annual_inc]}");

    run("run", panel.subList(0, 50), mapping)
        .failedWith(3, "10 of the 30 loans that were open in 2018-11");
    List<TestLoan> damaged = new ArrayList<>(panel);
    IntStream.range(0, 25).forEach(i -> damaged.set(i, damaged.get(i).with("int_rate", "high")));
    run("run", damaged, mapping).failedWith(3, "quality gate", "int_rate is not a number");

    Path mended = save("mended.csv", List.of(panel.get(31).with("loan_status", "Default")));
    Product.Run closed =
        run("run", panel.subList(0, 59), mapping, "--corrections=" + mended).succeeded();
    assertThat(
        closed.err(), containsString("1 open loans have no usable row for 2018-12 (such as 30)"));
    assertThat(
        Lake.query(
            "select loan_status from '%s/lake/history/loan_history_parquet/*/*.parquet' where loan_id = '2' order by as_of"
                .formatted(work)),
        contains("Current", "Default"));
  }

  @Test
  void aPartialStaleOrMisdatedTapeChangesNothing() throws IOException {
    List<TestLoan> november = book("2018-11", 30);
    List<TestLoan> december = book("2018-12", 30);
    IntStream.range(0, 4)
        .forEach(i -> december.set(i, december.get(i).with("loan_status", "Charged Off")));
    run("run", december).succeeded();
    String before = json("run.json") + "" + json("history/history.json");

    run("run", november, "--asOf=2019-01")
        .failedWith(
            3,
            "no payment in 2019-01",
            "4 loans that were closed in 2018-12",
            "such as 1, 2, 3",
            "--accept");
    run("run", december, "--asOf=2018-11")
        .failedWith(3, "30 loans have a payment or were issued after 2018-11");
    run("run", december.subList(0, 20))
        .failedWith(3, "10 of the 26 loans that were open", "The tape has 20 loans");
    assertThat(json("run.json") + "" + json("history/history.json"), is(before));

    List<TestLoan> january = book("2019-01", 30).subList(4, 20);
    assertThat(
        run("run", january, "--accept").succeeded().err(),
        allOf(
            containsString("Warning: 10 of the 26"),
            containsString("4 loans that were charged off")));
    assertThat(json("run.json").at("/month_checks/0/check").asText(), is("vanished"));
  }
}
