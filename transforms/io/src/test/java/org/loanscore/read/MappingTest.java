package org.loanscore.read;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;
import static org.hamcrest.Matchers.startsWith;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.beam.sdk.coders.MapCoder;
import org.apache.beam.sdk.coders.StringUtf8Coder;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.testing.TestPipeline;
import org.apache.beam.sdk.testing.TestPipelineExtension;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loanscore.identity.HashMembers;
import org.loanscore.options.Mapping;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;

@ExtendWith(TestPipelineExtension.class)
class MappingTest {
  private static final String YAML =
      """
      format_version: 1
      columns:
        id: Ref
        loan_amnt: {from: Cents, unit: cents}
        funded_amnt: {from: Cents, unit: cents}
        annual_inc: {from: Monthly Pay, unit: monthly}
        term: {unit: months}
        emp_length: {from: Tenure, unit: years}
        int_rate: {from: Rate, unit: percent}
        loan_status: {from: Bad, values: {1: charged off, 0: Fully Paid, "": Current}}
        issue_d: Start
        pub_rec: {values: {-9: null}}
        application_type: {constant: individual}
        dti: {from: Nowhere, optional: true}
      absent: [grade]
      nulls: [unknown]
      dates: [dd.MM.yy]
      member_id: [Customer]
      """;
  private static final String CSV =
      """
      Ref,Customer,Cents,Monthly Pay,term,Tenure,Rate,Bad,Start,pub_rec,grade
      a,7,500050,2946.666667,3,12,0.9,1.0,11.12.24,-9,not ours
      b,7.0,100,Unknown,36,0,12,,05.03.98,2,not ours
      c,,100,1,36,0,12,0,05.03.98,2,not ours
      """;
  private static final List<String> VALUES =
      List.of(
          "{id=a, emp_length=10+ years, annual_inc=35360, application_type=Individual, loan_amnt=5000.5,"
              + " funded_amnt=5000.5, term=3 months, int_rate=0.9, issue_d=2024-12, loan_status=Charged Off}",
          "{id=b, emp_length=< 1 year, application_type=Individual, loan_amnt=1, funded_amnt=1,"
              + " term=36 months, int_rate=12, issue_d=1998-03, loan_status=Current, pub_rec=2}");

  @TempDir Path folder;

  @Test
  void everyKeyChangesWhatIsRead() {
    Reading reading = Reading.of(new Tape(folder).mapped(YAML).files(CSV));

    assertThat(reading.values(), is(VALUES.stream().map(":0 "::concat).toList()));
    assertThat(reading.problems().get(0).detail(), startsWith("member_id has no value"));
  }

  @Test
  void aUsersOwnCellsAreMappedAsFilesAreAndKeepTheirMember(TestPipeline pipeline) {
    List<String[]> lines = CSV.lines().map(line -> line.split(",", -1)).toList();
    List<Map<String, String>> cells = new ArrayList<>();
    for (String[] line : lines.subList(1, lines.size())) {
      cells.add(new HashMap<>());
      for (int i = 0; i < line.length; i++) {
        cells.get(cells.size() - 1).put(lines.get(0)[i], line[i]);
      }
    }

    PCollection<LoanRow> hashed =
        pipeline
            .apply(
                Create.of(cells).withCoder(MapCoder.of(StringUtf8Coder.of(), StringUtf8Coder.of())))
            .apply(
                ParseLoanRows.fromCells("orders")
                    .withSettings(new Tape(folder).mapped(YAML).settings())
                    .withColumns(Set.of(SourceColumn.GRADE), EnumSet.allOf(SourceColumn.class)))
            .output()
            .apply(HashMembers.create());

    String member = DigestUtils.sha256Hex("7");
    PAssert.that(
            hashed.apply(
                MapElements.into(TypeDescriptors.strings()).via(row -> row.memberId() + row)))
        .containsInAnyOrder(VALUES.stream().map(values -> member + "orders:0 " + values).toList());
    pipeline.run();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          format_version: 2 | format_version is 2, but this release reads 1
          colums: {} | colums is an unknown key
          - a | the file must hold keys
          columns: {term: a, term: b} | is not valid YAML
          columns: {Cents: loan_amnt} | columns.Cents names Cents, which is not one of our columns
          columns: {term: {form: a}} | columns.term.form is an unknown key
          columns: {term: [a, b]} | columns.term must be one value
          columns: {term: Length} | columns.term is taken from Length, which
          columns: {term: {unit: weeks}} | columns.term.unit must be one of
          columns: {term: {unit: monthly}} | columns.term.unit must be one of [months, years, days]
          columns: {grade: {unit: years}} | columns.grade.unit cannot be stated
          columns: {term: {constant: long}} | columns.term.constant is not a number of months
          columns: {term: {constant: 36, from: a}} | columns.term has a constant
          columns: {id: {constant: 1}} | columns.id cannot be a constant
          columns: {loan_status: {values: {1: Charge Off}}} | columns.loan_status.values.1 must be one of Fully Paid
          columns: {grade: {values: {x: A, X: B}}} | columns.grade.values.X is stated twice
          absent: [zip] | absent names zip, which is not one
          {absent: [term], columns: {term: Rate}} | absent names term, and so does columns
          dates: [dd.mm.yyyy] | dates[0] must show a year and a month
          dates: [DD.MM.YYYY] | dates[0] must show a year and a month
          member_id: [Client] | member_id names Client, which
          """)
  void aFaultIsRefusedBeforeTheJobByItsKey(String yaml, String fault) {
    UnusableInputException refusal =
        assertThrows(
            UnusableInputException.class, () -> new Tape(folder).mapped(yaml).files(CSV).inspect());

    assertThat(refusal.getMessage(), startsWith("Mapping tape.yaml: "));
    assertThat(refusal.getMessage(), containsString(fault));
  }

  @Test
  void aColumnThatEveryLoanNeedsCannotBeDeclaredAbsent() {
    ReadLoanFiles files =
        new Tape(folder)
            .mapped("absent: [zip_code, installment]")
            .files(CSV)
            .withColumns(Set.of(SourceColumn.ZIP_CODE, SourceColumn.INSTALLMENT), Set.of());

    assertThat(
        assertThrows(UnusableInputException.class, files::inspect).getMessage(),
        containsString(
            "lacks required columns: installment. No loan is valid without installment"));
  }

  @Test
  void aSignatureInItsAddressIsNotRepeated() {
    UnusableInputException refusal =
        assertThrows(
            UnusableInputException.class, () -> Mapping.load("none://a/m.yaml?sv=1&sig=SECRET"));

    assertThat(ExceptionUtils.getStackTrace(refusal), not(containsString("SECRET")));
  }
}
