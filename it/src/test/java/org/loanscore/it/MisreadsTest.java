package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasItem;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.beam.sdk.io.BoundedSource;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.internal.read.rows.Line;
import org.loanscore.internal.read.source.LoanSource;
import org.loanscore.options.Mapping;
import org.loanscore.options.ReadSettings;
import org.loanscore.read.ReadLoanFiles;
import org.loanscore.records.SourceColumn;

/** Files that can be read in a wrong way without any error. Each stands for a kind. */
class MisreadsTest {
  private static final Path FAULTS = Product.HOME.resolve("it/src/test/resources/faults");

  @TempDir Path work;

  /** Each row's values or its first problem, and then the reader's warnings. */
  private static List<String> read(Path file, ReadSettings settings) throws IOException {
    Inspection input =
        ReadLoanFiles.from(file.toString())
            .withSettings(settings)
            .withColumns(Set.of(), EnumSet.allOf(SourceColumn.class))
            .inspect();
    List<String> read = new ArrayList<>();
    try (BoundedSource.BoundedReader<Line> lines =
        new LoanSource(List.of(input.files().get(0).whole()))
            .createReader(PipelineOptionsFactory.create())) {
      for (boolean more = lines.start(); more; more = lines.advance()) {
        Line line = lines.getCurrent();
        Stream.ofNullable(line.row())
            .forEach(row -> read.add(row.toString().replaceFirst(".*\\{", "{")));
        line.problems().stream().limit(1).forEach(problem -> read.add(problem.detail()));
      }
    }
    read.addAll(input.warnings());
    return read;
  }

  private static List<String> read(Path file) throws IOException {
    return read(file, ReadSettings.DETECT);
  }

  private List<String> read(String lines) throws IOException {
    return read(Files.writeString(work.resolve("tape.csv"), lines.replace(';', '\n')));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "rates_below_1.csv",
        "rates_above_100_as_fractions.csv",
        "afternoon_timestamps.parquet",
        "total_row.csv",
        "dates_mmyyyy.csv"
      })
  void theRowsAreThoseOfThePlainFile(String name) throws IOException {
    List<String> plain = read(FAULTS.resolve("plain/" + name.replace(".parquet", ".csv")));
    assertThat(plain, hasSize(24));
    assertThat(read(FAULTS.resolve(name)), is(plain));
  }

  @ParameterizedTest
  @ValueSource(strings = {"MMyyyy", "Myyyy"})
  void aDateThatIsOneNumberMayHaveLostItsZero(String pattern) throws IOException {
    ReadSettings mapped =
        ReadSettings.DETECT.withMapping(Mapping.parse("tape", "dates: " + pattern));
    assertThat(
        read(FAULTS.resolve("dates_mmyyyy.csv"), mapped),
        is(read(FAULTS.resolve("plain/dates_mmyyyy.csv"))));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      id,int_rate;1,0.9;2,0.5;3,4.9                                    | int_rate=0.9}
      id,int_rate;1,0.09;2,0.105;3,1.2                                 | int_rate=9}
      id,funded_amnt,term,installment,int_rate;1,10800,60,184.15,0.9   | int_rate=0.9,
      id,funded_amnt,term,installment,int_rate;1,23900,36,2469.9,1.2   | int_rate=120,
      id,int_rate;1,0.095;2,0.105;3,9.5;4,10.5                         | mixes units in int_rate
      id,term;1.00023E+11,36                                           | rounded by a spreadsheet
      id,term;1.00023020488E+11,36                                     | id=100023020488,
      id,int_rate,issue_d,funded_amnt;144,,,300 | as a line of totals would
          id,term;1e+05,36                                                 | id=100000,
      id,issue_d;1,62014;2,Jan-2015;3,Feb-2015                         | issue_d is not a month
      id,issue_d;1,42005                                               | issue_d=2015-01
      id,emp_title,loan_amnt;1,Total,100                               | emp_title=Total
      emp_title,loan_amnt,term;Total Wine,100,36                       | emp_title=Total Wine
      """)
  void theColumnSettlesWhatAValueMeans(String lines, String found) throws IOException {
    assertThat(read(lines), hasItem(containsString(found)));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "Grand Total,,,,,300",
        ",A Total,,,,300",
        "Subtotal,A,,,,300",
        ",,,,,300",
        "2,,Total,,,300",
        "TOTAL:,300"
      })
  void aLineOfTotalsIsNoLoan(String line) throws IOException {
    assertThat(
        read("id,grade,loan_status,term,issue_d,funded_amnt;1,A,Current,36,Jan-2015,300;" + line),
        hasSize(1));
  }

  @Test
  void aMappingsDatesLeaveTypedDatesReadable() throws IOException {
    ReadSettings mapped =
        ReadSettings.DETECT.withMapping(
            Mapping.parse(
                "tape", "{dates: dd.MM.yyyy, leave_out: {column: issue_d, above: 2024-04}}"));
    Path file =
        Files.writeString(work.resolve("tape.csv"), "id,issue_d\n1,2024-04-28\n2,01.05.2024\n");
    assertThat(read(file, mapped), contains("{id=1, issue_d=2024-04}"));
  }

  /** The first of February and of July, or the last of the months before. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      timestamptz | 2018-01-31 23:00:00+00 | 2018-06-30 22:00:00+00 | 2018-07
      timestamptz | 2018-01-31 18:30:00+00 | 2018-06-30 18:30:00+00 | 2018-07
      timestamptz | 2018-02-01 05:00:00+00 | 2018-07-01 04:00:00+00 | 2018-07
      timestamp   | 2018-01-31 15:00:00    | 2018-06-30 15:00:00    | 2018-07
      timestamp   | 2017-01-19 17:00:00    | 2018-06-30 17:00:00    | 2018-06
      timestamptz | 2017-01-19 09:12:00+00 | 2018-06-30 16:00:00+00 | 2018-06
      """)
  void onlyAColumnOfMidnightsMovesToTheNextDay(
      String type, String first, String second, String month) throws Exception {
    Path file = work.resolve("tape.parquet");
    Lake.execute(
        "copy (select * from (values (1, %1$s '%2$s'), (2, %1$s '%3$s')) t(id, issue_d)) to '%4$s'"
            .formatted(type, first, second, file));
    assertThat(read(file).get(1), is("{id=2, issue_d=" + month + "}"));
  }

  @Test
  void inspectNamesAPanelAndAFileWithoutAHeader() {
    assertThat(
        Product.run("inspect", "--input=" + FAULTS.resolve("monthly_panel.csv")).succeeded().err(),
        containsString("as_of: report_month"));
    Product.run("inspect", "--input=" + FAULTS.resolve("no_header.csv"))
        .failedWith(2, "has no header:");
  }

  @Test
  @Tag("slow")
  void impossibleValuesAreRefusedOrWarnedOf() {
    Product.score(FAULTS.resolve("impossible_values.csv"), work, "--tables=bad").succeeded();
    Lake lake = new Lake(work);
    assertThat(lake.outcomes(), is(Map.of("invalid_repayment", 1L, "scored", 23L)));
    assertThat(
        Lake.query("select loan_id, rule from " + lake.table("bad/warnings_csv") + " order by all"),
        contains("5000002|principal_above_funded", "5000003|payment_before_issue"));
  }

  @Test
  @Tag("slow")
  void negativeReceiptsAndRoundedIdsBecomeNoFigure() {
    Product.run("losses", "--input=" + FAULTS.resolve("negative_payments.csv"), "--output=" + work)
        .failedWith(2, "24 invalid_repayment", "positive number");
    Product.score(FAULTS.resolve("ids_scientific.csv"), work, "--asOf=2018-12")
        .failedWith(3, "rounded by a spreadsheet");
  }

  @Test
  @Tag("slow")
  void aLoanThatCannotBeScoredStaysInTheHistory() {
    for (String month : List.of("2018-12", "2019-01")) {
      Product.score(
              FAULTS.resolve("roll_blank_installment/" + month + ".csv"),
              work,
              "--asOf=" + month,
              "--tables=bad")
          .succeeded();
    }
    assertThat(
        Product.sql(
            work,
            "select sum(loans), sum(opening_balance) from roll_rates where from_status like 'Late%' and to_status = 'Charged Off'"),
        containsString("4,31726.28"));
  }
}
