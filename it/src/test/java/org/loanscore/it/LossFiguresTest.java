package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.comparesEqualTo;
import static org.hamcrest.Matchers.is;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Path;
import java.sql.SQLException;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.loanscore.runtime.Manifests;

/** Losses on the real loans of 2007 to 2011, against a separate program's figures and hindsight. */
class LossFiguresTest {
  /**
   * Finished loans as a download of an earlier month would have shown them. One that had not ended
   * is on its schedule up to its last payment, and late from then until it is charged off.
   */
  private static final String REWIND =
      """
      create table loans as select id, term, int_rate, grade, purpose, issue_d, loan_status, last_pymnt_d,
        funded_amnt, total_rec_prncp, total_rec_int, total_rec_late_fee, recoveries, collection_recovery_fee,
        strptime(issue_d, '%%b-%%Y') as issued, funded_amnt::double as funded, installment::double as due,
        int_rate::double / 1200 as rate, datediff('month', issued, date '%2$s-01') as age,
        coalesce(datediff('month', issued, strptime(last_pymnt_d, '%%b-%%Y')), 0) as paid,
        age < paid + if(loan_status like '%%Charged Off', 5, 0) as open, least(age, paid) as made,
        least(greatest(0, (due / rate - funded) * ((1 + rate) ** made - 1)), total_rec_prncp::double, funded - 1) as principal
      from %1$s where age >= 0;
      copy (select id, term, int_rate, grade, purpose, issue_d, funded_amnt,
        case when not open then loan_status when age <= paid then 'Current'
          when age = paid + 1 then 'Late (16-30 days)' else 'Late (31-120 days)' end as loan_status,
        if(open, if(made > 0, strftime(issued + to_months(made::int), '%%b-%%Y'), null), last_pymnt_d) as last_pymnt_d,
        if(open, printf('%%.2f', principal), total_rec_prncp) as total_rec_prncp,
        if(open, printf('%%.2f', least(greatest(0, due * made - principal), total_rec_int::double)), total_rec_int) as total_rec_int,
        if(open, '0', total_rec_late_fee) as total_rec_late_fee, if(open, '0', recoveries) as recoveries,
        if(open, '0', collection_recovery_fee) as collection_recovery_fee
      from loans) to '%3$s'""";

  /** The net loss of all these loans in the end. */
  private static final double FINAL_LOSS = 44_967_397.76;

  @TempDir Path folder;

  private static String finishedLoans() {
    return Product.realData("") + "/loans-20*.csv.gz";
  }

  private JsonNode rewoundTo(String month) throws IOException, SQLException {
    Path download = folder.resolve("download.csv");
    Lake.execute(REWIND.formatted(Lake.csv(finishedLoans()), month, download));
    return Losses.of(download, folder).json();
  }

  private static void assertFigures(JsonNode found, String rightAnswers) throws IOException {
    JsonNode expected =
        Manifests.JSON.readTree(Product.realData("expected/" + rightAnswers).toFile());
    assertGroup(found.get("all"), expected.get("all"));
    for (String by : List.of("year", "grade", "term")) {
      assertThat(by, found.at("/by/" + by).size(), is(expected.get(by).size()));
      for (JsonNode group : found.at("/by/" + by)) {
        assertGroup(group, expected.get(by).required(group.get("name").asText()));
      }
    }
  }

  private static void assertGroup(JsonNode found, JsonNode expected) {
    for (Map.Entry<String, JsonNode> field : expected.properties()) {
      assertThat(
          field.getKey() + " of " + found.get("name"),
          found.required(field.getKey()).decimalValue(),
          comparesEqualTo(field.getValue().decimalValue()));
    }
  }

  @Test
  void theFinishedBookHasTheRightFigures() throws IOException {
    assertFigures(
        Losses.of(finishedLoans(), folder, "--asOf=2017-12").json(), "losses-2007-2011.json");
  }

  @Test
  @Tag("slow")
  void aDownloadWithOpenLoansHasTheRightFigures() throws Exception {
    assertFigures(rewoundTo("2012-12"), "losses-rewound-2012-12.json");
  }

  @Test
  @Tag("slow")
  void theExpectedLossIsWithinFivePercentOfWhatFollowed() throws Exception {
    String month = "2012-12";
    JsonNode json = rewoundTo(month);
    double followed = FINAL_LOSS - json.at("/all/net_loss").asDouble();

    assertThat(json.get("as_of").asText(), is(month));
    assertThat(json.at("/all/expected_loss").asDouble(), closeTo(followed, 0.05 * followed));
  }
}
