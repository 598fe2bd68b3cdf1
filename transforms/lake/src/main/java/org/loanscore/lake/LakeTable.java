package org.loanscore.lake;

import java.io.Serializable;
import org.apache.beam.sdk.transforms.SerializableFunction;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.tables.Table;
import org.loanscore.internal.tables.Tables;
import org.loanscore.predict.DefaultRisk;
import org.loanscore.records.BadMember;
import org.loanscore.records.BadRecord;
import org.loanscore.records.Customer;
import org.loanscore.records.Defaulter;
import org.loanscore.records.JoinedLoan;
import org.loanscore.records.Loan;
import org.loanscore.records.LoanScore;
import org.loanscore.records.RawCustomer;
import org.loanscore.records.RawDefaulter;
import org.loanscore.records.RawLoan;
import org.loanscore.records.RawRepayment;
import org.loanscore.records.Repayment;
import org.loanscore.records.RuleBreach;
import org.loanscore.records.UnscoredLoan;

/**
 * A table of the lake. {@link WriteTable} writes any of them; {@link ReadTable} reads those marked
 * readable, which are the Parquet tables that keep every component of their record.
 *
 * @param <T> the record that a row is made from
 */
public final class LakeTable<T extends Record> implements Serializable {
  /** {@code raw/customers}. */
  public static final LakeTable<RawCustomer> RAW_CUSTOMERS = of(Tables.RAW_CUSTOMERS);

  /** {@code raw/loans}. */
  public static final LakeTable<RawLoan> RAW_LOANS = of(Tables.RAW_LOANS);

  /** {@code raw/loans_repayments}. */
  public static final LakeTable<RawRepayment> RAW_REPAYMENTS = of(Tables.RAW_REPAYMENTS);

  /** {@code raw/loans_defaulters}. */
  public static final LakeTable<RawDefaulter> RAW_DEFAULTERS = of(Tables.RAW_DEFAULTERS);

  /** {@code cleaned/customers}; readable. */
  public static final LakeTable<Customer> CUSTOMERS = of(Tables.CUSTOMERS);

  /** {@code cleaned/loans}; readable. */
  public static final LakeTable<Loan> LOANS = of(Tables.LOANS);

  /** {@code cleaned/loans_repayments}. */
  public static final LakeTable<Repayment> REPAYMENTS = of(Tables.REPAYMENTS);

  /** {@code cleaned/loans_defaulters_delinq}; it takes only borrowers with a delinquency. */
  public static final LakeTable<Defaulter> DELINQUENCIES =
      new LakeTable<>(Tables.DELINQUENCIES, Defaulter::hasDelinquency);

  /** {@code cleaned/loans_defaulters_detail_rec_enq}. */
  public static final LakeTable<Defaulter> RECORDS_AND_ENQUIRIES = of(Tables.RECORDS_AND_ENQUIRIES);

  /** {@code bad/records}. */
  public static final LakeTable<BadRecord> BAD_RECORDS = of(Tables.BAD_RECORDS);

  /** {@code bad/members}. */
  public static final LakeTable<BadMember> BAD_MEMBERS = of(Tables.BAD_MEMBERS);

  /** {@code bad/unscored}. */
  public static final LakeTable<UnscoredLoan> UNSCORED = of(Tables.UNSCORED);

  /** {@code bad/warnings}. */
  public static final LakeTable<RuleBreach> WARNINGS = of(Tables.WARNINGS);

  /** {@code cleaned_final/customers_new}, for the customers that the join puts out; readable. */
  public static final LakeTable<Customer> FINAL_CUSTOMERS = of(Tables.FINAL_CUSTOMERS);

  /**
   * {@code cleaned_final/loans_defaulters_delinq_new}, for the defaulters that the join puts out;
   * it takes only borrowers with a delinquency.
   */
  public static final LakeTable<Defaulter> FINAL_DELINQUENCIES =
      new LakeTable<>(Tables.FINAL_DELINQUENCIES, Defaulter::hasDelinquency);

  /**
   * {@code cleaned_final/loans_defaulters_detail_rec_enq_new}, for the defaulters that the join
   * puts out.
   */
  public static final LakeTable<Defaulter> FINAL_RECORDS_AND_ENQUIRIES =
      of(Tables.FINAL_RECORDS_AND_ENQUIRIES);

  /** {@code processed/obt}, the One Big Table; readable. */
  public static final LakeTable<JoinedLoan> OBT = of(Tables.OBT);

  /** {@code processed/loan_score}; readable. */
  public static final LakeTable<LoanScore> SCORES = of(Tables.SCORES);

  /** {@code processed/default_risk}; readable. */
  public static final LakeTable<DefaultRisk> DEFAULT_RISK = of(Tables.DEFAULT_RISK);

  private final Table<T> definition;
  private final SerializableFunction<T, Boolean> takes;

  private LakeTable(Table<T> definition, SerializableFunction<T, Boolean> takes) {
    this.definition = definition;
    this.takes = takes;
  }

  private static <T extends Record> LakeTable<T> of(Table<T> definition) {
    return new LakeTable<>(definition, row -> true);
  }

  Table<T> definition() {
    return definition;
  }

  boolean takes(T row) {
    return takes.apply(row);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof LakeTable<?> table && definition.equals(table.definition);
  }

  @Override
  public int hashCode() {
    return definition.id().hashCode();
  }

  /** The zone and name, such as {@code cleaned/loans}. */
  @Override
  public String toString() {
    return definition.id();
  }
}
