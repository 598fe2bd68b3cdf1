package org.loanscore.records;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.schemas.SchemaCoder;
import org.apache.beam.sdk.schemas.logicaltypes.SqlTypes;
import org.apache.beam.sdk.values.Row;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.ByteReader;
import org.loanscore.internal.codec.ByteWriter;
import org.loanscore.internal.codec.Codec;
import org.loanscore.internal.codec.PackedMap;
import org.loanscore.internal.codec.RecordCoder;
import org.loanscore.internal.codec.RecordSchemas;
import org.loanscore.internal.codec.RecordType;
import org.loanscore.internal.mapping.Unit;
import org.loanscore.internal.values.Dialect;
import org.loanscore.internal.values.ValueKind;
import org.loanscore.options.UnusableInputException;

/** A {@link LoanRow} as bytes and as a Beam row. */
enum LoanRowCodec implements Codec<LoanRow> {
  INSTANCE;

  private static final String EXTRAS = "extras";
  private static final String MARKS = "marks";
  private static final RecordType<Origin> ORIGIN = RecordType.of(Origin.class);
  private static final RecordType<RowMarks> ROW_MARKS = RecordType.of(RowMarks.class);
  private static final RecordCoder<LoanRow> CODER =
      new RecordCoder<>(schema(), LoanRow.class, INSTANCE);

  /** The schema's rates are in percent, however small. */
  private static final Dialect TYPED = Dialect.PLAIN.with(ValueKind.RATE, Unit.PERCENT);

  /** Public only because Beam creates it by reflection. */
  @Internal
  public static final class Schemas extends RecordSchemas {
    @Override
    @SuppressWarnings("unchecked") // Only LoanRow names this provider.
    protected <T> SchemaCoder<T> coder(TypeDescriptor<T> type) {
      return (SchemaCoder<T>) CODER;
    }
  }

  @Override
  public void write(LoanRow row, ByteWriter out) {
    ORIGIN.write(row.origin(), out);
    out.writeText(row.memberIdIfHashed());
    out.writeBytes(row.cells());
    out.writeText(row.extras().isEmpty() ? null : PackedMap.of(row.extras()).packed());
    out.writeNumber(row.source().unread());
    out.writeNumber(row.source().lacking());
    out.writeNumber(row.source().otherCells());
    out.writeNumber(row.source().marks());
    out.writeNumber(row.source().memberRows());
  }

  @Override
  public LoanRow read(ByteReader in) {
    return new LoanRow(
        ORIGIN.read(in),
        in.readText(),
        in.readBytes(),
        PackedMap.unpack(in.readText()),
        new LoanRow.Source(
            in.readNumber(),
            in.readNumber(),
            in.readNumber(),
            (int) in.readNumber(),
            (int) in.readNumber()));
  }

  @Override
  public RecordCoder<LoanRow> coder() {
    return CODER;
  }

  private static Schema schema() {
    Schema.Builder schema =
        Schema.builder().addRowField("origin", ORIGIN.schema()).addNullableStringField("member_id");
    for (SourceColumn column : SourceColumn.values()) {
      schema.addNullableField(
          column.toString(),
          switch (column.kind().type()) {
            case COUNT -> Schema.FieldType.INT32;
            case MONTH -> Schema.FieldType.logicalType(SqlTypes.DATE);
            case DECIMAL -> Schema.FieldType.DECIMAL;
            case TEXT -> Schema.FieldType.STRING;
          });
    }
    return schema
        .addMapField(EXTRAS, Schema.FieldType.STRING, Schema.FieldType.STRING)
        .addNullableField(MARKS, Schema.FieldType.row(ROW_MARKS.schema()))
        .build();
  }

  @Override
  public Row toRow(LoanRow row) {
    List<@Nullable Object> values = new ArrayList<>();
    values.add(ORIGIN.toRow(row.origin()));
    values.add(row.memberIdIfHashed());
    for (SourceColumn column : SourceColumn.values()) {
      values.add(
          switch (column.kind().type()) {
            case COUNT -> row.count(column);
            case MONTH -> row.month(column);
            case DECIMAL -> row.number(column);
            case TEXT -> row.text(column);
          });
    }
    values.add(row.extras());
    values.add(ROW_MARKS.toRow(RowMarks.of(row.source())));
    return Row.withSchema(CODER.getSchema()).attachValues(values);
  }

  /** A Row with release 1's fields lacks the columns that came later. */
  private static @Nullable Object valueIn(Row row, SourceColumn column) {
    if (row.getSchema().hasField(column.toString())) {
      return row.getValue(column.toString());
    }
    if (column.compareTo(SourceColumn.REVOL_UTIL) > 0) {
      return null;
    }
    throw new UnusableInputException(
        "A Row cannot become a LoanRow, as it has no %s. Rows of your own go through ParseLoanRows."
            .formatted(column));
  }

  @Override
  public LoanRow fromRow(Row row) {
    Row origin = row.getRow("origin");
    LoanRow read =
        LoanRowAssembler.spellOrThrow(
            origin == null ? Origin.of("rows", 0) : ORIGIN.fromRow(origin),
            column -> valueIn(row, column),
            TYPED);
    Map<String, String> extras = row.getSchema().hasField(EXTRAS) ? row.getMap(EXTRAS) : null;
    read = extras == null ? read : read.withExtras(extras);
    String memberId = row.getString("member_id");
    read = memberId == null ? read : read.withMemberId(memberId);
    Row marks = row.getSchema().hasField(MARKS) ? row.getRow(MARKS) : null;
    return marks == null ? read : ROW_MARKS.fromRow(marks).on(read);
  }
}
