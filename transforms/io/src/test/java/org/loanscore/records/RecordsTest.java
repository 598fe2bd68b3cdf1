package org.loanscore.records;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.schemas.transforms.Convert;
import org.apache.beam.sdk.schemas.transforms.Select;
import org.apache.beam.sdk.testing.CoderProperties;
import org.apache.beam.sdk.testing.PAssert;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.values.Row;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.loanscore.internal.codec.Codec;
import org.loanscore.internal.codec.RecordCoder;
import org.loanscore.options.UnusableInputException;
import org.loanscore.read.LoanRows;
import org.loanscore.testing.TestLoan;

class RecordsTest {
  private static final TestLoan LOAN =
      TestLoan.withId("1")
          .with("title", "é😀".repeat(20))
          .with("total_rec_late_fee", "-9.5e-09")
          .with("total_pymnt", "6714.5422032180000000001");

  static Stream<Arguments> records() {
    LoanRow row =
        LOAN.row()
            .withOrigin(new Origin("a long file name, long enough.csv", 5, 1L << 40, 9, "text"));
    return Stream.of(
        Arguments.of(LoanRowCodec.INSTANCE, row),
        Arguments.of(Codec.of(RawRepayment.class), RawRepayment.of(row)),
        Arguments.of(Codec.of(JoinedLoan.class), LOAN.joined()),
        Arguments.of(
            Codec.of(JoinedLoan.class),
            new JoinedLoan(LOAN.loan(), LOAN.customer(), null, LOAN.defaulter())),
        Arguments.of(
            Codec.of(BadRecord.class),
            new BadRecord(
                row.origin(), null, null, "source", Outcome.UNREADABLE, null, "", "why")));
  }

  @ParameterizedTest
  @MethodSource("records")
  <T> void aRecordSurvivesItsBytesAndItsRow(Codec<T> codec, T record) throws Exception {
    assertThat(codec.fromRow(codec.toRow(record)), is(record));
    CoderProperties.coderDecodeEncodeEqual(codec.coder(), record);
    CoderProperties.coderSerializable(codec.coder());
  }

  @Test
  void aRowBecomesARecordByNameWhateverTheOrderOfItsFields() {

    List<String> reversed = new ArrayList<>(RecordCoder.of(Loan.class).getSchema().getFieldNames());
    Collections.reverse(reversed);
    Pipeline plain = Pipeline.create();

    PAssert.that(
            plain
                .apply(Create.of(LOAN.loan()))
                .apply(Select.fieldNames(reversed.toArray(String[]::new)))
                .apply(Convert.to(Loan.class)))
        .containsInAnyOrder(LOAN.loan());
    plain.run().waitUntilFinish();
  }

  @Test
  void aRowWithoutAValueThatItsRecordNeedsIsRefusedByName() {
    Row row = changed(Codec.of(Loan.class).toRow(LOAN.loan()), "loan_status", null);

    Exception refusal =
        assertThrows(UnusableInputException.class, () -> Codec.of(Loan.class).fromRow(row));

    assertThat(refusal.getMessage(), containsString("a Loan, as its loan_status is null"));
  }

  @Test
  void aLoanRowFromARowIsSpelledAndCheckedAsAFilesRowIs() {
    Row row = LoanRowCodec.INSTANCE.toRow(LOAN.row());

    assertThat(loanRow(changed(row, "home_ownership", " rent")), is(LOAN.row()));
    assertThat(loanRow(changed(row, "id", null)).loanId(), is(LOAN.with("id", "").row().loanId()));
    assertThat(
        loanRow(changed(row, "int_rate", new BigDecimal("0.50"))).text(SourceColumn.INT_RATE),
        is("0.5"));
    assertThat(
        assertThrows(UnusableInputException.class, () -> loanRow(changed(row, "pub_rec", -1)))
            .getMessage(),
        containsString("pub_rec is not a count"));
  }

  @Test
  void aLoanRowsMarksSurviveItsRow() {
    LoanRow.Source source =
        new LoanRow.Source(
            LoanRow.bits(Set.of(SourceColumn.DTI, SourceColumn.RECOVERIES)),
            LoanRow.bits(Set.of(SourceColumn.REVOL_UTIL)),
            Long.MIN_VALUE,
            LoanRow.Source.OWN_MEMBER | LoanRow.Source.IN_CONFLICT | LoanRow.Source.REJECTED,
            3);
    Row row = LoanRowCodec.INSTANCE.toRow(LOAN.row().withSource(source));

    assertThat(loanRow(row).source(), is(source));
    assertThat(
        "A column that was filled in is no longer unread",
        loanRow(changed(row, "dti", BigDecimal.TEN)).source().unread(),
        is(LoanRow.bits(Set.of(SourceColumn.RECOVERIES))));
  }

  @Test
  void aRowWithoutExtrasStillConverts() {
    List<String> names = new ArrayList<>(LoanRowCodec.INSTANCE.coder().getSchema().getFieldNames());
    names.remove("extras");
    Pipeline plain = Pipeline.create();

    PAssert.that(
            plain
                .apply(Create.of(LOAN.row()))
                .apply(Select.fieldNames(names.toArray(String[]::new)))
                .apply(Convert.to(LoanRow.class)))
        .containsInAnyOrder(LOAN.row());
    plain.run().waitUntilFinish();
  }

  @Test
  void aCopyStaysOneWhateverTheOrderOfItsExtras() {
    TreeMap<String, String> extras = new TreeMap<>(Map.of("desk", "north", "share", "0.5"));

    assertThat(
        LOAN.row().withExtras(extras.descendingMap()).fingerprint(),
        is(LOAN.row().withExtras(extras).fingerprint()));
  }

  @Test
  void everyColumnHasItsOwnBitAmongTheUnreadOnes() {
    assertThat(
        Long.bitCount(LoanRow.bits(Set.of(SourceColumn.values()))),
        is(SourceColumn.values().length));
  }

  private static LoanRow loanRow(Row row) {
    return LoanRowCodec.INSTANCE.fromRow(row);
  }

  private static Row changed(Row row, String field, Object value) {
    List<Object> values = new ArrayList<>(row.getValues());
    values.set(row.getSchema().indexOf(field), value);
    return Row.withSchema(row.getSchema()).attachValues(values);
  }

  @Test
  void aRowThatWasNotHashedSaysSo() {
    LoanRow row = LoanRows.of(Origin.of("test", 1), LOAN.cells());

    assertThat(
        assertThrows(IllegalStateException.class, row::memberId).getMessage(),
        containsString("HashMembers"));
  }
}
