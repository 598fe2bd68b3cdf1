package org.loanscore.read;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.allOf;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.loanscore.read.Saving.csv;
import static org.loanscore.read.Saving.gzip;
import static org.loanscore.read.Saving.text;
import static org.loanscore.read.Saving.workbook;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.testing.TestPipeline;
import org.apache.beam.sdk.testing.TestPipelineExtension;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.loanscore.composite.CleanAndScore;
import org.loanscore.identity.DropDuplicates;
import org.loanscore.internal.composite.ScoreDistinctRows;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.internal.read.rows.Domain;
import org.loanscore.internal.totals.Totals;
import org.loanscore.options.Policy;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.BadMember;
import org.loanscore.records.LoanRow;
import org.loanscore.records.Origin;
import org.loanscore.records.SourceColumn;
import org.loanscore.testing.TestLoan;

@ExtendWith(TestPipelineExtension.class)
class FourTablesTest {
  @TempDir Path folder;

  /** Loan 1 belongs to member m1, and so on. */
  private static List<List<String>> table(Domain domain, List<TestLoan> loans) {
    List<String> header = new ArrayList<>();
    header.addAll(
        domain == Domain.LOANS || domain == Domain.REPAYMENTS ? List.of("loan_id") : List.of());
    header.addAll(domain == Domain.REPAYMENTS ? List.of() : List.of("member_id"));
    domain.columns().forEach(column -> header.add(column.toString()));
    List<List<String>> table = new ArrayList<>(List.of(header));
    for (TestLoan loan : loans) {
      Map<String, String> cells = new HashMap<>(loan.cells());
      cells.put("loan_id", cells.get("id"));
      cells.put("member_id", "m" + cells.get("id"));
      table.add(header.stream().map(cells::get).toList());
    }
    return table;
  }

  private static String csvOf(Domain domain, List<TestLoan> loans) {
    return Reading.join(table(domain, loans), ',', "\n", Reading::doubled);
  }

  private void save(Domain domain, String csv) throws IOException {
    Files.writeString(folder.resolve(domain + ".csv"), csv);
  }

  private static List<TestLoan> loans(String ids, TestLoan... more) {
    return Stream.concat(Stream.of(ids.split(" ")).map(TestLoan::withId), Stream.of(more)).toList();
  }

  @Test
  void theTablesGiveWholeRowsInAnyFormatAndBesideWholeFiles(TestPipeline pipeline)
      throws IOException {
    List<TestLoan> loans = loans("1", TestLoan.withId("2").with("pub_rec", "3").with("grade", "C"));
    Saving.folder(
        folder,
        Map.of(
            "a/part-0.csv", text(csvOf(Domain.LOANS, loans.subList(0, 1))),
            "a/part-1.csv",
                text(csvOf(Domain.LOANS, loans.subList(1, 2)).replace("term", "loan_term_months")),
            "b/c.xlsx", workbook(table(Domain.CUSTOMERS, loans)),
            "c/r.gz",
                gzip(
                    text(
                        csvOf(Domain.REPAYMENTS, loans)
                            .replace(',', ';')
                            .replace("total_rec_prncp", "total_principle_received"))),
            "e/whole.csv", csv(loans("3"))));
    String history = Domain.DEFAULTERS.columns().toString().replaceAll("[\\[\\]]", "");
    Saving.copy(
        loans, "'m' || id as member_id, " + history, folder.resolve("d/d"), "format parquet");

    ReadLoanFiles.Result read = pipeline.apply(ReadLoanFiles.from(folder.toString()));

    PAssert.that(texts("Rows", read.rows(), row -> row.withOrigin(Origin.of("", 0)).toString()))
        .containsInAnyOrder(Reading.valuesOf(loans("3", loans.toArray(TestLoan[]::new))));
    PAssert.that(
            texts(
                "Ids",
                read.rows().apply(CleanAndScore.create()).scores(),
                score -> score.memberId()))
        .containsInAnyOrder("m1", "m2", TestLoan.withId("3").row().memberId());
    pipeline.run();
  }

  private void saveTablesWithEachFault() throws IOException {
    save(
        Domain.LOANS,
        csvOf(Domain.LOANS, loans("1 1 2 3 4 5 6 7 8 9 10 11 12 13"))
            .replace("11,m11", "11,m10")
            .replace("12,m12", "12,"));
    save(
        Domain.CUSTOMERS,
        csvOf(
            Domain.CUSTOMERS,
            loans(
                "1 1 3 4 5 6 7 8 9 10 13 99", TestLoan.withId("5").with("tot_hi_cred_lim", "1"))));
    save(
        Domain.REPAYMENTS,
        csvOf(
            Domain.REPAYMENTS,
            loans(
                "1 2 4 5 6 7 8 10 11 13",
                TestLoan.withId("7").with("total_pymnt", "1"),
                TestLoan.withId("9").with("total_pymnt", "much"))));
    save(
        Domain.DEFAULTERS,
        csvOf(
                Domain.DEFAULTERS,
                loans(
                    "1 2 3 5 6 7 9 10",
                    TestLoan.withId("6").with("pub_rec", "1"),
                    TestLoan.withId("8").with("pub_rec", "many")))
            + "m13,\"0\n");
  }

  @Test
  void everyLoanRowGetsAnOutcome(TestPipeline pipeline) throws IOException {
    saveTablesWithEachFault();

    ReadLoanFiles.Result read = pipeline.apply(ReadLoanFiles.from(folder.toString()));
    CleanAndScore.Result told = read.rows().apply("Told", CleanAndScore.create());
    CleanAndScore.Result untold = read.rows().apply("Untold", CleanAndScore.create());

    PAssert.that(texts("Scored", told.scores(), score -> score.loanId()))
        .containsInAnyOrder("1", "4");
    PAssert.that(texts("Too", untold.scores(), score -> score.loanId()))
        .containsInAnyOrder("1", "4");
    PAssert.that(texts("Unscored", told.unscored(), loan -> loan.loanId() + " " + loan.reason()))
        .containsInAnyOrder(
            "2 invalid_customer",
            "3 invalid_repayment",
            "5 repeated_member",
            "6 repeated_member",
            "7 conflicting_loan_id",
            "10 repeated_member",
            "11 repeated_member");
    PCollection<LoanRow> distinct = read.rows().apply(DropDuplicates.create()).output();
    PAssert.that(distinct.apply(new ScoreDistinctRows(Policy.standard())).steps().badMembers())
        .containsInAnyOrder(
            new BadMember("m5", 2), new BadMember("m6", 2), new BadMember("m10", 2));
    PAssert.that(
            texts(
                "Bad",
                read.badRecords(),
                bad -> "%s %s %s".formatted(bad.table(), bad.loanId(), bad.reason())))
        .containsInAnyOrder(
            "loans 5 repeated_member",
            "loans 6 repeated_member",
            "loans 7 conflicting_loan_id",
            "loans 8 unreadable",
            "loans 9 unreadable",
            "loans 12 unreadable",
            "loans 13 unreadable",
            "loans_repayments 9 unreadable",
            "loans_defaulters null unreadable",
            "loans_defaulters null unreadable");
    PAssert.that(read.counts())
        .satisfies(
            parts -> {
              Totals counts = Totals.of(parts);
              assertThat(counts.total(Inspection.ROWS), is(14L));
              assertThat(counts.total(Inspection.UNREADABLE_ROWS), is(4L));
              assertThat(
                  Inspection.warningsAfter(counts),
                  contains(
                      containsString("no row in customers: 1."),
                      allOf(
                          containsString("no row in loans_defaulters: 1."),
                          containsString("clean record")),
                      containsString("no row in loans_repayments: 1."),
                      containsString("customers that belong to no loan: 2."),
                      containsString("loans_defaulters that belong to no loan: 1.")));
              return null;
            });
    pipeline.run();
  }

  @Test
  void aMissingTableOrColumnIsRefusedOnlyWhereItIsNeeded() throws IOException {
    for (Domain domain : List.of(Domain.LOANS, Domain.CUSTOMERS, Domain.REPAYMENTS)) {
      save(domain, csvOf(domain, loans("1")));
    }
    assertThat(refusal(), containsString("no input is their loans_defaulters table"));
    assertThat(
        ReadLoanFiles.from(folder.toString())
            .withColumns(
                Set.of(SourceColumn.GRADE), Set.of(SourceColumn.TERM, SourceColumn.PUB_REC))
            .inspect()
            .inputs()
            .get(0)
            .absent(),
        contains(SourceColumn.PUB_REC));

    save(Domain.DEFAULTERS, csvOf(Domain.DEFAULTERS, loans("1")).replace("inq_last_6mths", "x"));
    assertThat(
        refusal(), containsString("loans_defaulters.csv lacks required columns: inq_last_6mths."));
  }

  @Test
  void aTableAloneIsAFileWithFewColumns() throws IOException {
    save(Domain.LOANS, csvOf(Domain.LOANS, loans("1")));

    ReadLoanFiles files = ReadLoanFiles.from(folder.toString());

    assertThat(
        Reading.of(files.withColumns(Set.of(SourceColumn.TERM), Set.of())).values(), hasSize(1));
    assertThat(refusal(), containsString("lacks required columns"));
  }

  private String refusal() {
    return assertThrows(
            UnusableInputException.class, ReadLoanFiles.from(folder.toString())::inspect)
        .getMessage();
  }

  private static <T> PCollection<String> texts(
      String name, PCollection<T> records, SerializableFunction<T, String> text) {
    return records.apply(name, MapElements.into(TypeDescriptors.strings()).via(text));
  }
}
