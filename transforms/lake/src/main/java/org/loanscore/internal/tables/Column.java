package org.loanscore.internal.tables;

import java.io.Serializable;
import java.math.BigDecimal;
import org.loanscore.internal.values.ExtraValues;

/**
 * A column of a table.
 *
 * @param leaf its place among the leaves of the table's record; -1 for ingest_date and for an extra
 */
public record Column(String name, ColumnType type, String description, int leaf)
    implements Serializable {
  static final Column INGEST_DATE =
      new Column("ingest_date", ColumnType.TIMESTAMP, "When the run started, unless stated.", -1);

  /** A column that a mapping adds. */
  public static Column extra(String name, ColumnType type) {
    return new Column(name, type, "A column of the lender's own.", -1);
  }

  /** An extra's value, from the text that a row holds. */
  Object parse(String text) {
    return switch (type) {
      case LONG -> Long.valueOf(text);
      case NUMBER -> new BigDecimal(text).setScale(type.scale());
      case DATE -> ExtraValues.date(text);
      case BOOLEAN -> Boolean.valueOf(text);
      default -> text;
    };
  }
}
