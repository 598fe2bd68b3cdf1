package org.loanscore.read;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.internal.read.rows.CellParser;
import org.loanscore.internal.read.rows.ColumnRequest;
import org.loanscore.internal.read.rows.Line;
import org.loanscore.internal.read.source.Lines;
import org.loanscore.internal.read.source.LoanFile;
import org.loanscore.internal.read.source.Part;
import org.loanscore.options.Mapping;
import org.loanscore.options.ReadSettings;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;

/** What a mapping makes of several cells, from a file and from a program's own cells alike. */
class DerivedColumnsTest {
  private static final String MAPPING =
      """
      dates: [d_M_yyyy]
      header: [Account, Advanced, Owing, Fee, Days, DPD, Closed, Opened, Vip]
      columns:
        id: Account
        total_rec_prncp: {from: Advanced, minus: [Owing]}
        total_pymnt: {from: Advanced, plus: [Fee]}
        term: {from: Days, unit: days}
        loan_status:
          cases:
            - {when: {column: Closed, one_of: [WO]}, value: Charged Off}
            - {when: {column: DPD, above: 30}, value: Late (31-120 days)}
            - {value: Current}
      extra:
        opened: {type: date}
        vip: {type: boolean}
      leave_out: {column: Closed, one_of: [CANCELLED]}
      """;

  @TempDir Path folder;

  private static String shown(LoanRow row) {
    return row.toString().replaceFirst("^[^{]*", "");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      7;1000,50;400,25;;365;0;;31.01.2018;Y | {id=7, term=12 months, loan_status=Current, total_rec_prncp=600.25, total_pymnt=1000.5} {opened=2018-01-31, vip=true}
      7;1000;;5;14;31;;;no                  | {id=7, term=1 months, loan_status=Late (31-120 days), total_pymnt=1005} {vip=false}
      7;1000;0;;90;junk;wo;;                | {id=7, term=3 months, loan_status=Charged Off, total_rec_prncp=1000, total_pymnt=1000}
      7;1000;0;;90;junk;;;                  | loan_status compares a value of DPD that is neither a number nor a date
      7;1000;0;;90;0;;03.02.2018;           | opened may have its day or its month first; see --dateOrder
      7;1000;0;;90;0;;31_2_2024;            | opened is not a date such as 2015-12-31
      7;;;;;0;;31_12_9999;                  | {id=7, loan_status=Current} {opened=9999-12-31}
      7;1000;0;;90;0;;1_1_0001;             | opened is not a date from 1900 to 2199; if it stands for none, add it to the mapping's nulls
      7;junk;0;;90;0;Cancelled;;            | ''
      """)
  void aLineGivesItsRowOrItsProblem(String line, String expected) throws IOException {
    ReadSettings settings =
        ReadSettings.DETECT
            .withMapping(Mapping.parse("tape", MAPPING))
            .withDecimalMark(ReadSettings.DecimalMark.COMMA);
    ColumnRequest all = new ColumnRequest(Set.of(), EnumSet.allOf(SourceColumn.class), false);
    LoanFile file =
        new Inspection(
                List.of(Files.writeString(folder.resolve("tape.csv"), line).toString()),
                settings,
                all)
            .files()
            .get(0);
    StringBuilder fromFile = new StringBuilder();
    try (Lines lines =
        new Lines(
            file, file.format().open(file.location(), all, Part.Bounds.WHOLE), file.layout())) {
      while (lines.next()) {
        Line read = lines.read();
        Stream.ofNullable(read.row()).forEach(row -> fromFile.append(shown(row)));
        read.problems().forEach(problem -> fromFile.append(problem.detail()));
      }
    }
    Map<String, String> cells = new HashMap<>();
    file.layout().written().forEach(name -> cells.put(name, line.split(";", -1)[cells.size()]));
    StringBuilder fromCells = new StringBuilder();
    new CellParser("cells", settings, all)
        .parse(cells, problem -> fromCells.append(problem.detail()))
        .ifPresent(row -> fromCells.append(shown(row)));

    assertThat(fromFile.toString(), is(expected));
    assertThat(fromCells.toString(), is(expected));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      extra: {"a;drop": Desk}                                     | extra.a;drop must be named with letters
      extra: {grade: Desk}                                        | extra.grade is one of our columns
      extra: {desk: {type: money}}                                | extra.desk.type must be one of
      extra: {desk: Dsk}                                          | extra.desk names Dsk, which
      columns: {grade: {from: Desk, minus: [id]}}                 | columns.grade holds no numbers
      columns: {loan_status: {cases: [{value: Gone}]}}            | columns.loan_status.cases must be one of
      columns: {term: {cases: [{value: 36}, {value: 60}]}}        | columns.term.cases[1] follows a case without
      leave_out: {column: Desk, above: soon}                      | leave_out.above compares a value
      leave_out: {column: Table, present: true}                   | leave_out.column names Table
      """)
  void aFaultIsRefusedByItsKey(String mapping, String message) throws IOException {
    Path file = Files.writeString(folder.resolve("tape.csv"), "id,term,Desk\n1,36,North\n");
    Executable read =
        () ->
            ReadLoanFiles.from(file.toString())
                .withSettings(ReadSettings.DETECT.withMapping(Mapping.parse("m", mapping)))
                .withColumns(Set.of(), Set.of(SourceColumn.ID))
                .inspect();
    assertThat(
        assertThrows(UnusableInputException.class, read).getMessage(), containsString(message));
  }
}
