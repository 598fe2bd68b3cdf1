package org.loanscore.internal.providers;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import java.math.BigDecimal;
import java.time.LocalDate;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.schemas.Schema.FieldType;
import org.apache.beam.sdk.schemas.logicaltypes.SqlTypes;
import org.apache.beam.sdk.values.Row;
import org.junit.jupiter.api.Test;

class PortableRowsTest {
  private static final FieldType DATE = FieldType.logicalType(SqlTypes.DATE);

  @Test
  void aDecimalLosesItsExponentAndAFloatItsBinaryTail() {
    assertThat(
        cast(new BigDecimal("1E+3"), FieldType.DECIMAL, FieldType.DECIMAL),
        is(new BigDecimal("1000")));
    assertThat(cast(10.65, FieldType.DOUBLE, FieldType.DECIMAL), is(new BigDecimal("10.65")));
  }

  @Test
  void aDateCrossesAsText() {
    assertThat(cast(LocalDate.of(2015, 12, 1), DATE, FieldType.STRING), is("2015-12-01"));
    assertThat(cast("2015-12-01", FieldType.STRING, DATE), is(LocalDate.of(2015, 12, 1)));
  }

  @Test
  void aValueThatWouldChangeIsRefused() {
    assertThat(refusal("Dec-2015", FieldType.STRING, DATE), containsString("x is Dec-2015"));
    assertThat(refusal(1.5, FieldType.DOUBLE, FieldType.INT32), containsString("x is 1.5"));
    assertThat(refusal(1L << 40, FieldType.INT64, FieldType.INT32), containsString("valid INT32"));
    assertThat(refusal(Double.NaN, FieldType.DOUBLE, FieldType.DECIMAL), containsString("NaN"));
  }

  private static String refusal(Object value, FieldType from, FieldType to) {
    return assertThrows(Refusal.class, () -> cast(value, from, to)).getMessage();
  }

  private static Object cast(Object value, FieldType from, FieldType to) {
    Row row = Row.withSchema(Schema.of(Schema.Field.of("x", from))).addValue(value).build();
    return PortableRows.cast(row, Schema.of(Schema.Field.of("x", to))).getValue("x");
  }
}
