package org.loanscore.internal.tables;

import static org.loanscore.internal.tables.FileFormat.CSV;
import static org.loanscore.internal.tables.FileFormat.PARQUET;

import java.util.List;
import java.util.stream.Stream;
import org.loanscore.internal.codec.RecordField;
import org.loanscore.internal.codec.RecordType;
import org.loanscore.predict.DefaultRisk;
import org.loanscore.predict.ExplainedRisk;
import org.loanscore.records.BadMember;
import org.loanscore.records.BadRecord;
import org.loanscore.records.Customer;
import org.loanscore.records.Defaulter;
import org.loanscore.records.JoinedLoan;
import org.loanscore.records.Loan;
import org.loanscore.records.LoanLoss;
import org.loanscore.records.LoanScore;
import org.loanscore.records.Origin;
import org.loanscore.records.RawCustomer;
import org.loanscore.records.RawDefaulter;
import org.loanscore.records.RawLoan;
import org.loanscore.records.RawRepayment;
import org.loanscore.records.Repayment;
import org.loanscore.records.RuleBreach;
import org.loanscore.records.UnscoredLoan;

/** Every table of the lake. {@link Owner} says which command writes each. */
public final class Tables {
  public static final Table<RawCustomer> RAW_CUSTOMERS =
      raw("customers", RawCustomer.class, "loan_id");
  public static final Table<RawLoan> RAW_LOANS = raw("loans", RawLoan.class);
  public static final Table<RawRepayment> RAW_REPAYMENTS =
      raw("loans_repayments", RawRepayment.class, "member_id");
  public static final Table<RawDefaulter> RAW_DEFAULTERS =
      raw("loans_defaulters", RawDefaulter.class);

  public static final Table<Customer> CUSTOMERS =
      cleaned("customers", Customer.class, "Distinct customers that have an income.");
  public static final Table<Loan> LOANS = cleaned("loans", Loan.class, "Valid loans.");
  public static final Table<Repayment> REPAYMENTS =
      cleaned("loans_repayments", Repayment.class, "Valid repayments, one row per loan.")
          .without("member_id");
  public static final Table<Defaulter> DELINQUENCIES =
      cleaned("loans_defaulters_delinq", Defaulter.class, "Borrowers with a delinquency on record.")
          .withOnly(List.of("member_id", "delinq_2yrs", "delinq_amnt", "mths_since_last_delinq"));
  public static final Table<Defaulter> RECORDS_AND_ENQUIRIES =
      cleaned("loans_defaulters_detail_rec_enq", Defaulter.class, "Public records and enquiries.")
          .withOnly(List.of("member_id", "pub_rec", "pub_rec_bankruptcies", "inq_last_6mths"));

  public static final Table<BadRecord> BAD_RECORDS =
      Table.of("bad/records", BadRecord.class, "One row per problem.", CSV)
          .withOnly(
              List.of(
                  "file",
                  "position",
                  "loan_id",
                  "table",
                  "reason",
                  "column",
                  "value",
                  "original_text",
                  "detail"));
  public static final Table<BadMember> BAD_MEMBERS =
      Table.of("bad/members", BadMember.class, "Members on more than one loan.", CSV);
  public static final Table<UnscoredLoan> UNSCORED =
      Table.of("bad/unscored", UnscoredLoan.class, "Readable loans that have no score.", CSV);

  public static final Table<RuleBreach> WARNINGS =
      Table.of("bad/warnings", RuleBreach.class, "Rows that broke a rule which only warns.", CSV)
          .withOnly(List.of("file", "position", "loan_id", "rule", "column", "value", "detail"));

  public static final Table<Customer> FINAL_CUSTOMERS = withoutBadMembers(CUSTOMERS);
  public static final Table<Defaulter> FINAL_DELINQUENCIES = withoutBadMembers(DELINQUENCIES);
  public static final Table<Defaulter> FINAL_RECORDS_AND_ENQUIRIES =
      withoutBadMembers(RECORDS_AND_ENQUIRIES);

  public static final Table<JoinedLoan> OBT =
      Table.of("processed/obt", JoinedLoan.class, "The One Big Table: one row per loan.", PARQUET)
          .withOnly(obtColumns())
          .withIngestDate();
  public static final Table<LoanScore> SCORES =
      Table.of(
              "processed/loan_score",
              LoanScore.class,
              "Each loan's score and points.",
              CSV,
              PARQUET)
          .withDecimals(ColumnType.POINTS);

  /** What the library writes and reads of {@link #PREDICTIONS}. */
  public static final Table<DefaultRisk> DEFAULT_RISK =
      Table.of(
              "processed/default_risk",
              DefaultRisk.class,
              "Each application's chance of default.",
              CSV,
              PARQUET)
          .withDecimals(ColumnType.PROBABILITY);

  /** The library's table, and then the columns that only a row of a file can fill. */
  public static final Table<ExplainedRisk> PREDICTIONS =
      Table.of(DEFAULT_RISK.id(), ExplainedRisk.class, DEFAULT_RISK.description(), CSV, PARQUET)
          .withDecimals(DEFAULT_RISK.decimals());

  /** What stands in for {@link #PREDICTIONS} when a cut-off is given. */
  public static final Table<DecidedRisk> DECISIONS =
      Table.of(DEFAULT_RISK.id(), DecidedRisk.class, DEFAULT_RISK.description(), CSV, PARQUET)
          .withDecimals(DEFAULT_RISK.decimals());

  public static final Table<BadRecord> BAD_APPLICATIONS =
      badRecords("bad/applications", "Applications that could not be read.");
  public static final Table<BadRecord> BAD_TRAINING_RECORDS =
      badRecords("bad/training_records", "Rows that training could not use.");
  public static final Table<BadRecord> BAD_EVALUATION_RECORDS =
      badRecords("bad/evaluation_records", "Rows that an evaluation could not use.");

  public static final Table<LoanLoss> LOAN_LOSS =
      Table.of(
          "processed/loan_loss",
          LoanLoss.class,
          "What each loan has lost, or is expected to lose.",
          CSV,
          PARQUET);
  public static final Table<BadRecord> BAD_LOSS_RECORDS =
      badRecords("bad/loss_records", "Rows that are in no loss figure.");

  public static final Table<LoanMonth> HISTORY =
      Table.of("history/loan_history", LoanMonth.class, "Each loan in each month kept.", PARQUET)
          .partitionedBy("as_of");

  /** What the last load or drop of each month replaced. It is plain Parquet in either format. */
  public static final Table<LoanMonth> REPLACED_MONTHS =
      HISTORY.copyAs("history", "replaced", "Each month as it was before it was last replaced.");

  /** These end in the columns that a mapping adds. */
  public static final List<Table<?>> WITH_EXTRAS = List.of(OBT, LOAN_LOSS, HISTORY);

  static final List<Table<?>> OF_SCORE =
      List.of(
          RAW_CUSTOMERS,
          RAW_LOANS,
          RAW_REPAYMENTS,
          RAW_DEFAULTERS,
          CUSTOMERS,
          LOANS,
          REPAYMENTS,
          DELINQUENCIES,
          RECORDS_AND_ENQUIRIES,
          BAD_RECORDS,
          BAD_MEMBERS,
          UNSCORED,
          WARNINGS,
          FINAL_CUSTOMERS,
          FINAL_DELINQUENCIES,
          FINAL_RECORDS_AND_ENQUIRIES,
          OBT,
          SCORES);

  private Tables() {}

  private static <T extends Record> Table<T> raw(String name, Class<T> type, String... unlisted) {
    Stream<String> origin = RecordType.of(Origin.class).fields().stream().map(RecordField::name);
    return Table.of("raw/" + name, type, "Every readable row's values, as read.", CSV)
        .withDecimals(ColumnType.NUMBER_AS_READ)
        .without(Stream.concat(origin, Stream.of(unlisted)).toArray(String[]::new));
  }

  private static Table<BadRecord> badRecords(String id, String description) {
    return Table.of(id, BadRecord.class, description, CSV).withOnly(BAD_RECORDS.columnNames());
  }

  private static <T extends Record> Table<T> cleaned(
      String name, Class<T> type, String description) {
    return Table.of("cleaned/" + name, type, description, PARQUET).withIngestDate();
  }

  private static <T extends Record> Table<T> withoutBadMembers(Table<T> cleaned) {
    return cleaned.copyAs(
        "cleaned_final", cleaned.name() + "_new", cleaned.id() + " without the bad members.");
  }

  private static List<String> obtColumns() {
    Stream<String> fields =
        Stream.of(Customer.class, Loan.class, Repayment.class, Defaulter.class)
            .flatMap(type -> RecordType.of(type).fields().stream())
            .filter(field -> field.kind() != RecordField.Kind.MAP)
            .map(RecordField::name);
    return Stream.concat(Stream.of("loan_id"), fields).distinct().toList();
  }
}
