package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loanscore.examples.GeneratedLoans;

/** The score job on the generated sample, read back by DuckDB. */
class ScoreTest {
  @TempDir static Path shared;
  private static Lake lake;
  private static Product.Run run;

  @BeforeAll
  static void scoreTheSample() {
    lake = new Lake(shared.resolve("lake"));
    run =
        Product.score(Product.SAMPLE, lake.root(), "--csv", "--ingestDate=2024-05-01T12:00:00Z")
            .succeeded();
  }

  @Test
  void theSampleIsWhatItsGeneratorWrites() throws IOException {
    assertThat(Files.readString(Product.SAMPLE), is(GeneratedLoans.sample()));
  }

  @Test
  void everyKindOfBadRowEndsInItsOutcome() {
    assertThat(
        lake.outcomes(),
        is(
            Map.of(
                "unreadable",
                3L,
                "duplicate",
                2L,
                "conflicting_loan_id",
                2L,
                "repeated_member",
                2L,
                "invalid_customer",
                2L,
                "invalid_loan",
                2L,
                "invalid_repayment",
                2L,
                "scored",
                985L)));
    assertThat(lake.runJson().get("rows").asInt(), is(1000));
    assertThat(lake.runJson().get("skipped_lines").asInt(), is(3));
    assertThat(
        run.out(),
        allOf(containsString("Read 1,000 rows"), containsString(lake.root().toString())));
  }

  @Test
  void everyTableHasTheRowsThatRunJsonStates() {
    assertThat(lake.folders(), hasSize(28));
    for (String folder : lake.folders()) {
      String table = folder.substring(0, folder.lastIndexOf('_'));
      assertThat(folder, lake.count(folder), is(lake.runJson().get("tables").get(table).asLong()));
    }
    assertThat(lake.count("raw/loans_csv"), is(997L));
    assertThat(lake.count("cleaned/loans_parquet"), is(993L));
    assertThat(lake.count("cleaned_final/loans_defaulters_detail_rec_enq_new_parquet"), is(993L));
    assertThat(lake.count("processed/obt_parquet"), is(987L));
  }

  /** These names and types are promised to every later release. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          raw/customers_csv | member_id emp_title emp_length home_ownership annual_inc addr_state zip_code country \
          grade sub_grade verification_status tot_hi_cred_lim application_type annual_inc_joint verification_status_joint
          raw/loans_csv | loan_id member_id loan_amnt funded_amnt term int_rate installment issue_d loan_status purpose title
          raw/loans_repayments_csv | loan_id total_rec_prncp total_rec_int total_rec_late_fee total_pymnt \
          last_pymnt_amnt last_pymnt_d next_pymnt_d
          raw/loans_defaulters_csv | member_id delinq_2yrs delinq_amnt pub_rec pub_rec_bankruptcies inq_last_6mths \
          total_rec_late_fee mths_since_last_delinq mths_since_last_record
          cleaned/loans_defaulters_delinq_parquet | member_id delinq_2yrs:int delinq_amnt:$ mths_since_last_delinq:int \
          ingest_date:time
          cleaned/loans_defaulters_detail_rec_enq_parquet | member_id pub_rec:int pub_rec_bankruptcies:int \
          inq_last_6mths:int ingest_date:time
          bad/records_csv | file position loan_id table reason column value original_text detail
          bad/members_csv | member_id loan_count
          bad/unscored_csv | loan_id member_id reason
          processed/obt_parquet | loan_id member_id emp_title emp_length:int emp_length_imputed:bool home_ownership \
          annual_income:$ address_state address_zipcode address_country grade sub_grade verification_status \
          total_high_credit_limit:$ application_type join_annual_income:$ verification_status_joint loan_amount:$ \
          funded_amount:$ loan_term_years:int interest_rate:$ monthly_installment:$ issue_date:date loan_status \
          loan_purpose loan_title total_principal_received:$ total_interest_received:$ total_late_fee_received:$ \
          total_payment_received:$ last_payment_amount:$ last_payment_date:date next_payment_date:date delinq_2yrs:int \
          delinq_amnt:$ mths_since_last_delinq:int pub_rec:int pub_rec_bankruptcies:int inq_last_6mths:int ingest_date:time
          processed/loan_score_parquet | member_id payment_history_pts:p defaulters_history_pts:p financial_health_pts:p \
          loan_score:p loan_final_grade loan_id last_payment_pts:p total_payment_pts:p delinq_pts:p public_records_pts:p \
          public_bankruptcies_pts:p enq_pts:p loan_status_pts:p home_pts:p credit_limit_pts:p grade_pts:p reasons
          """)
  void aTableHasItsColumnsAndTypes(String folder, String columns) {
    String sql =
        """
        select column_name || case column_type when 'VARCHAR' then '' when 'INTEGER' then ':int'
          when 'DECIMAL(14,2)' then ':$' when 'DECIMAL(10,3)' then ':p' when 'BOOLEAN' then ':bool'
          when 'DATE' then ':date' when 'TIMESTAMP WITH TIME ZONE' then ':time' else column_type end
        from (describe select * from %s)""";

    assertThat(String.join(" ", Lake.query(sql.formatted(lake.table(folder)))), is(columns));
  }

  @Test
  void csvAndParquetHoldTheSameValues() {
    for (String parquet :
        lake.folders().stream().filter(folder -> folder.endsWith("_parquet")).toList()) {
      String both = "select count(*) from (select * from %s except all select * from %s)";
      String csv = lake.table(parquet.replace("_parquet", "_csv"));
      // Inserting casts the text to the Parquet file's types.
      String typed =
          "create table t as from %s limit 0; insert into t from %s; "
              .formatted(lake.table(parquet), csv);

      assertThat(
          parquet, Lake.query(typed + both.formatted(lake.table(parquet), "t")), contains("0"));
    }
  }

  @Test
  void everyBadRecordLeadsToItsLineAndText() throws IOException {
    List<String> lines = Files.readAllLines(Product.SAMPLE);
    List<String> records =
        Lake.query("select position, original_text from " + lake.table("bad/records_csv"));

    assertThat(records, hasSize(13));
    for (String record : records) {
      String[] cells = record.split("\\|", 2);
      assertThat(cells[1], is(lines.get(Integer.parseInt(cells[0]) - 1)));
    }
  }

  @Test
  void explainShowsEachRulesInputBandAndPoints() {
    String[] score =
        Lake.query(
                "select member_id, loan_score from %s where loan_id = '1000001'"
                    .formatted(lake.table("processed/loan_score_csv")))
            .get(0)
            .split("\\|");

    String byLoan = explain("1000001").succeeded().out();

    assertThat(byLoan, allOf(containsString(score[0]), containsString(score[1] + "  grade")));
    assertThat(
        byLoan.replaceAll(" +", " "),
        containsString("public_bankruptcies_pts pub_rec_bankruptcies 0 up to 0 800"));
    assertThat(explain(score[0].toUpperCase(Locale.ROOT)).out(), is(byLoan));
  }

  @ParameterizedTest
  @CsvSource({
    "1000011, 'generated-loans.csv:13: unreadable: loan_amnt is not a number (ten thousand)'",
    "1000051, 'has no score: conflicting_loan_id'",
    "1000062, 'has no score: repeated_member'",
    "1000071, 'annual_inc is missing'",
    "1000091, 'invalid_repayment: total_pymnt is missing'",
  })
  void explainSaysWhyThereIsNoScore(String id, String why) {
    assertThat(explain(id).succeeded().out(), containsString(why));
  }

  @Test
  void explainRefusesAnUnknownIdOrFolder() {
    explain("42").failedWith(2, "no loan or member '42'");
    Product.run("explain", "--output=" + shared, "42").failedWith(2, "no finished run");
  }

  @Test
  void aPolicyFileChangesScoresAndIsExplainedFromRunJson(@TempDir Path output) {
    Product.score(
            Product.SAMPLE,
            output,
            "--policy=" + Product.HOME.resolve("examples/policies/cautious.yaml"),
            "--tables=processed")
        .succeeded();

    assertThat(new Lake(output).runJson().at("/policy/grades/A").asInt(), is(2600));
    assertThat(new Lake(output).runJson().get("grades"), not(lake.runJson().get("grades")));
    assertThat(
        Product.run("explain", "--output=" + output, "1000001").out(),
        containsString("(weight 0.50)"));
  }

  @Test
  void aDozenPartitionsOnSparkGiveEveryRowOfEveryTable(@TempDir Path output) {
    Product.withSparkSetting(
        "spark.default.parallelism",
        "13",
        () ->
            Product.score(
                    Product.SAMPLE,
                    output,
                    "--csv",
                    "--ingestDate=2024-05-01T12:00:00Z",
                    "--buckets=26")
                .succeeded());

    assertThat(output.resolve("raw/loans_csv").toFile().list().length, greaterThan(11));
    assertThat(output.resolve("processed/obt_parquet").toFile().list().length, greaterThan(12));
    assertThat(new Lake(output).contents(), is(lake.contents()));
  }

  private static Product.Run explain(String id) {
    return Product.run("explain", "--output=" + lake.root(), id);
  }
}
