package org.loanscore.internal.tables;

/** A column's type in the lake. */
public enum ColumnType {
  TEXT("STRING"),
  INT("INT"),
  LONG("BIGINT"),
  BOOLEAN("BOOLEAN"),
  MONEY("DECIMAL(14,2)"),
  POINTS("DECIMAL(10,3)"),
  PROBABILITY("DECIMAL(7,6)"),
  /** A lender's own decimal, of which nothing says how many places it needs. */
  NUMBER("DECIMAL(18,6)"),
  DATE("DATE"),
  TIMESTAMP("TIMESTAMP"),
  /** A number with all the digits it was read with. CSV only. */
  NUMBER_AS_READ("STRING"),
  /** A month as Lending Club writes it: Dec-2015. CSV only. */
  MONTH_AS_READ("STRING");

  private final String sql;

  ColumnType(String sql) {
    this.sql = sql;
  }

  /** The type in Spark SQL. */
  public String sql() {
    return sql;
  }

  public int precision() {
    return this == MONEY ? 14 : this == POINTS ? 10 : this == NUMBER ? 18 : 7;
  }

  public int scale() {
    return this == MONEY ? 2 : this == POINTS ? 3 : 6;
  }
}
