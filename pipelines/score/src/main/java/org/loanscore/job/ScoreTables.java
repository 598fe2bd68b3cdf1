package org.loanscore.job;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.loanscore.internal.composite.ScoreDistinctRows;
import org.loanscore.internal.tables.Destination;
import org.loanscore.internal.tables.Table;
import org.loanscore.internal.tables.Tables;
import org.loanscore.internal.tables.WriteTables;
import org.loanscore.records.Defaulter;
import org.loanscore.records.LoanRow;
import org.loanscore.records.LoanScore;
import org.loanscore.records.Outcome;
import org.loanscore.records.RawCustomer;
import org.loanscore.records.RawDefaulter;
import org.loanscore.records.RawLoan;
import org.loanscore.records.RawRepayment;
import org.loanscore.run.Intake;
import org.loanscore.run.Ledger;

/** Writes each step's tables, one pass per PCollection, and says how many rows they must have. */
final class ScoreTables {
  /** Scores by grade. */
  private static final String GRADES = "grades";

  private ScoreTables() {}

  static void write(Intake intake, ScoreDistinctRows.Steps steps, Destination to) {
    intake.write(
        "Raw",
        intake.rows(),
        WriteTables.<LoanRow>to(to)
            .with(Tables.RAW_CUSTOMERS, RawCustomer::of)
            .with(Tables.RAW_LOANS, RawLoan::of)
            .with(Tables.RAW_REPAYMENTS, RawRepayment::of)
            .with(Tables.RAW_DEFAULTERS, RawDefaulter::of));
    intake.write("Customers", steps.customers(), WriteTables.to(to, Tables.CUSTOMERS));
    intake.write("Loans", steps.loans(), WriteTables.to(to, Tables.LOANS));
    intake.write("Repayments", steps.repayments(), WriteTables.to(to, Tables.REPAYMENTS));
    intake.write(
        "Defaulters",
        steps.defaulters(),
        defaulters(to, Tables.RECORDS_AND_ENQUIRIES, Tables.DELINQUENCIES));

    intake.write(
        "FinalCustomers", steps.finalCustomers(), WriteTables.to(to, Tables.FINAL_CUSTOMERS));
    intake.write(
        "FinalDefaulters",
        steps.finalDefaulters(),
        defaulters(to, Tables.FINAL_RECORDS_AND_ENQUIRIES, Tables.FINAL_DELINQUENCIES));
    intake.write("OneBigTable", steps.joined(), WriteTables.to(to, Tables.OBT));
    intake.write(
        "Scores",
        steps.scored().scores(),
        WriteTables.to(to, Tables.SCORES).counting(GRADES, LoanScore::loanFinalGrade));

    intake.write("BadMembers", steps.badMembers(), WriteTables.to(to, Tables.BAD_MEMBERS));
    intake.write("Unscored", steps.unscored(), WriteTables.to(to, Tables.UNSCORED));
    intake.write("Warnings", intake.warnings(), WriteTables.to(to, Tables.WARNINGS));
    intake.write("BadRecords", intake.badRecords(), WriteTables.to(to, Tables.BAD_RECORDS));
  }

  private static WriteTables<Defaulter> defaulters(
      Destination to, Table<Defaulter> all, Table<Defaulter> delinquent) {
    return WriteTables.to(to, all).with(delinquent, each -> each.hasDelinquency() ? each : null);
  }

  static Map<String, Long> grades(Ledger ledger) {
    Map<String, Long> grades = new LinkedHashMap<>();
    List.of("A", "B", "C", "D", "E", "F")
        .forEach(grade -> grades.put(grade, ledger.count(GRADES, grade)));
    return grades;
  }

  /** The rows that the tables must have, by the ledger. */
  static Map<Table<?>, Long> rowsMeant(Ledger ledger) {
    long readable = ledger.readable();
    long distinct = ledger.distinct();
    long scored = ledger.rows(Outcome.SCORED);
    long joined = scored + ledger.rows(Outcome.NOT_RATED) + ledger.rows(Outcome.INVALID_REPAYMENT);
    return Map.of(
        Tables.RAW_CUSTOMERS, readable,
        Tables.RAW_LOANS, readable,
        Tables.RAW_REPAYMENTS, readable,
        Tables.RAW_DEFAULTERS, readable,
        Tables.RECORDS_AND_ENQUIRIES, distinct - ledger.rows(Outcome.RULE_FAILED),
        Tables.UNSCORED, distinct - scored,
        Tables.OBT, joined,
        Tables.SCORES, scored);
  }
}
