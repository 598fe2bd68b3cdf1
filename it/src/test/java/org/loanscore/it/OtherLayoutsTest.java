package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.startsWith;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real files in other layouts than Lending Club's last, against DuckDB. */
@Tag("slow")
class OtherLayoutsTest {
  @TempDir Path folder;

  @Test
  void openIntrosFileLosesNoRowAndHasAmountsAndMonths() throws IOException {
    Path input = Product.realData("other-layouts/openintro.csv");

    JsonNode report = Report.of(input, folder).succeeded().json();

    assertThat(countAndTotal(report), is(countAndTotal(input, "loan_amount")));
    assertThat(report.at("/by/quarter").size(), is(1));
    assertThat(report.at("/by/quarter/0/name").asText(), startsWith("2018"));
    assertThat(report.get("unknown_values").size(), is(0));
  }

  @Test
  void theDownloadOf2014ScoresWithoutZipCodes() throws IOException {
    Path mapping = Files.writeString(folder.resolve("m.yaml"), "absent: [zip_code]");

    Product.score(
            Product.realData("other-layouts/download-2014.csv"), folder, "--mapping=" + mapping)
        .succeeded();

    assertThat(new Lake(folder).outcomes(), is(Map.of("scored", 998L)));
  }

  @Test
  void prospersTapeIsReportedThroughItsMapping() throws IOException {
    Path input = Product.realData("other-layouts/prosper-charged-off.csv");

    JsonNode report = Report.of(input, folder, mapping("prosper")).succeeded().json();

    // A spreadsheet has rounded some of this file's keys, which then name no loan or member.
    // Three with an exponent above 99 are no number to the reader, and pass as text.
    List<String> whole =
        Lake.query(
            "select count(*), sum(LoanOriginalAmount::bigint) from %s where not regexp_matches(ListingKey || ' ' || MemberKey, 'E[+][0-9]{2}( |$)')"
                .formatted(Lake.csv(input)));
    assertThat(countAndTotal(report), is(whole.get(0)));
    assertThat(report.at("/quality/outcomes/unreadable").asInt(), is(77));
    assertThat(report.get("unknown_values").size(), is(0));
  }

  @Test
  void aTapeWithoutIdsTrainsOnAllButItsTrueCopies() throws IOException {
    Path input = Product.realData("other-layouts/credit-risk-0-1.csv");

    Product.run(
            "train",
            "--input=" + input,
            "--output=" + folder,
            mapping("credit-risk"),
            "--split=random",
            "--models=naive_bayes",
            "--folds=2")
        .succeeded();

    JsonNode outcomes =
        new ObjectMapper().readTree(folder.resolve("models.json").toFile()).get("outcomes");
    assertThat(outcomes.get("duplicate").asInt(), is(165));
    assertThat(
        List.of(outcomes.get("paid").asText(), outcomes.get("defaulted").asText()),
        is(
            Lake.query(
                "select count(*) from (select distinct * from %s) group by loan_status order by loan_status"
                    .formatted(Lake.csv(input)))));
  }

  private static String mapping(String name) {
    return "--mapping=" + Product.HOME.resolve("examples/mappings/" + name + ".yaml");
  }

  private static String countAndTotal(JsonNode report) {
    return report.get("loans").asLong() + "|" + report.get("amount").asLong();
  }

  private static String countAndTotal(Path input, String amount) {
    return Lake.query("select count(*), sum(%s::bigint) from %s".formatted(amount, Lake.csv(input)))
        .get(0);
  }
}
