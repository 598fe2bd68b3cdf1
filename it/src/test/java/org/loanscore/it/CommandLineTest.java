package org.loanscore.it;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasEntry;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.startsWith;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loanscore.examples.GeneratedLoans;

class CommandLineTest {
  @TempDir Path folder;

  @Test
  void helpListsCommandsFlagsAndExitCodes() {
    assertThat(
        Product.run("--help").succeeded().out(),
        allOf(containsString("explain"), containsString("3 quality gate")));
    assertThat(
        Product.run("score", "--help").succeeded().out().replaceAll("\\s+", " "),
        allOf(containsString("--maxBadPercent"), containsString("Default: standard.")));
    assertThat(Product.run("--version").succeeded().out(), startsWith("loanscore "));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          scroe                            | Did you mean score?
          score --inptu=IN --output=OUT    | Did you mean --input?
          score --output=OUT               | Missing required option: '--input
          explain --output=OUT             | Missing required parameter: 'ID'
          SCORE --max-bad-percent=3        | Did you mean --maxBadPercent?
          SCORE --runer=DirectRunner       | Did you mean --runner?
          SCORE --runner=Nope              | Unknown 'runner' specified 'Nope'
          SCORE stray                      | Unexpected argument 'stray'
          SCORE --delimiter=colon          | --delimiter
          SCORE --encoding=klingon         | --encoding=klingon
          SCORE --maxBadPercent=101        | from 0 to 100
          SCORE --ingestDate=yesterday     | --ingestDate=yesterday
          SCORE --tables=raw,lons          | no zone or table 'lons'
          SCORE --comparePolicy=notebook   | Add --report
          SCORE --report --comparePolicy=x | Policy x: no such file
          SCORE --warehouse=1              | without --register
          SCORE --register --warehouse=1   | Databricks cannot read
          SCORE --policy=strict            | Policy strict: no such file
          score --input=IN --output=faulty:/{a} | would read as a pattern
          score --input=s3://a/b --output=OUT | s3://a/b cannot be used
          """)
  void wrongUsageIsRefusedBeforeAnythingIsWritten(String line, String message) {
    Path output = folder.resolve("out");
    String[] args =
        Stream.of(line.replace("SCORE", "score --input=IN --output=OUT").split(" "))
            .map(arg -> arg.replace("=IN", "=" + Product.SAMPLE).replace("=OUT", "=" + output))
            .toArray(String[]::new);

    Product.run(args).failedWith(2, message);

    assertThat(Files.exists(output), is(false));
  }

  @Test
  void inputsMayRepeatAndHoldCommasAndWhatWasDetectedIsInRunJson() throws IOException {
    GeneratedLoans loans = new GeneratedLoans(1);
    Path first =
        Files.writeString(
            folder.resolve("a, b.csv"),
            GeneratedLoans.csv(loans.next(50)),
            Charset.forName("windows-1252"));
    List<Map<String, String>> older = loans.next(5);
    older.forEach(row -> row.remove("tot_hi_cred_lim"));
    Path second =
        Files.writeString(
            folder.resolve("c.csv"), GeneratedLoans.csv(older), Charset.forName("UTF-16"));

    Product.Run run =
        Product.score(
                first,
                folder.resolve("out"),
                "--input",
                second.toString(),
                first.toString(),
                "--runner=DirectRunner")
            .succeeded();

    JsonNode json = new Lake(folder.resolve("out")).runJson();
    assertThat(
        json.get("inputs").findValuesAsText("encoding"), contains("windows-1252", "UTF-16BE"));
    assertThat(json.get("inputs").findValuesAsText("rows"), contains("50", "5"));
    assertThat(
        json.get("warnings").toString(), containsString("scores lose their credit_limit_pts"));
    assertThat(run.err(), containsString(second + ", and read as missing: tot_hi_cred_lim."));
  }

  @Test
  void scoreCanGoOnToReportAndRegister() {
    Product.Run run =
        Product.score(
                Product.SAMPLE,
                folder,
                "--report",
                "--comparePolicy=notebook",
                "--register",
                "--print")
            .succeeded();

    assertThat(new Lake(folder).outcomes(), hasEntry("scored", 985L));
    assertThat(Files.exists(folder.resolve("report/index.html")), is(true));
    assertThat(run.out(), containsString("customers_loan_v"));
  }
}
