package org.loanscore.job;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.policy.Award;
import org.loanscore.internal.policy.Rule;
import org.loanscore.internal.scoring.Scoring;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.tables.Owner;
import org.loanscore.internal.tables.Tables;
import org.loanscore.options.OutputOptions;
import org.loanscore.options.Policy;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.Customer;
import org.loanscore.records.Defaulter;
import org.loanscore.records.JoinedLoan;
import org.loanscore.records.Loan;
import org.loanscore.records.LoanScore;
import org.loanscore.records.Outcome;
import org.loanscore.records.Repayment;
import org.loanscore.runtime.Command;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.Manifests;
import org.loanscore.score.ScoreLoans;

/** Prints how one loan came by its score, or why it has none. */
public final class ExplainCommand implements Command<OutputOptions> {
  private static final int MAX_ROWS_SHOWN = 20;
  private static final String ROW = "%-24s %-44s %-24s %9s";

  @Override
  public String name() {
    return "explain";
  }

  @Override
  public String summary() {
    return "Show how a loan, or a member's or borrower's loans, came by their scores, or why they have none.";
  }

  @Override
  public Class<OutputOptions> optionsType() {
    return OutputOptions.class;
  }

  @Override
  public String parameter() {
    return "ID";
  }

  @Override
  public void run(OutputOptions options, String parameter, Console console) throws IOException {
    ResourceId output = Storage.resolve(options.getOutput(), true);
    if (parameter.isBlank()) {
      throw new UnusableInputException("The ID is empty. Give a loan id or a member id.");
    }
    String id = parameter.strip();
    id = id.matches("\\p{XDigit}{64}") ? id.toLowerCase(Locale.ROOT) : id;
    Set<String> borrowed = new StoredLoans(output).loansOfBorrower(id);
    // A borrower's number may be a loan's too.
    if (!borrowed.contains(id) && !explainLoan(output, id, console) && borrowed.isEmpty()) {
      throw new UnusableInputException(
          "The tables in %s have no loan or member '%s'. Give a loan_id, a whole member_id or a borrower_id."
              .formatted(output, id));
    }
    if (!borrowed.isEmpty()) {
      console.print(
          "Borrower %s has %,d %s%s.",
          id,
          borrowed.size(),
          borrowed.size() == 1 ? "loan" : "loans",
          borrowed.size() > MAX_ROWS_SHOWN
              ? ", of which these are the first " + MAX_ROWS_SHOWN
              : "");
    }
    for (String loanId : borrowed.stream().limit(MAX_ROWS_SHOWN).toList()) {
      console.print("");
      explainLoan(output, loanId, console);
    }
  }

  /** Whether any table knows the id. */
  private static boolean explainLoan(ResourceId output, String id, Console console)
      throws IOException {
    Optional<JsonNode> losses = Manifests.find(output, Owner.LOSSES);
    boolean onlyLosses =
        Manifests.find(output, Owner.SCORE).isEmpty()
            && (losses.isPresent() || Manifests.find(output, Owner.FRONT).isPresent());
    Optional<String> scored = onlyLosses ? Optional.empty() : explainScore(output, id, console);

    String loanId = scored.orElse(id);
    List<Map<String, String>> months = ExplainMonths.find(output, loanId, console);
    Optional<Map<String, String>> loss =
        losses.isEmpty() ? Optional.empty() : ExplainLoss.find(output, losses.get(), loanId);
    if (scored.isEmpty()) {
      if (months.isEmpty() && loss.isEmpty()) {
        return false;
      }
      console.print(
          onlyLosses
              ? "Loan %s has no score, as no run has written scores to this folder."
              : "Loan %s is not in the current tables of scores.",
          id);
    }
    loss.ifPresent(cells -> ExplainLoss.print(cells, console));
    ExplainMonths.print(months, console);
    return true;
  }

  /** Returns the loan's id, unless the score job's tables do not know this id. */
  private static Optional<String> explainScore(ResourceId output, String id, Console console)
      throws IOException {
    JsonNode run = Manifests.require(output, Owner.SCORE);
    if (!run.path("tables").has(Tables.OBT.id())) {
      throw new UnusableInputException(
          "The run in %s did not write processed/obt, which holds each rule's input. Score again without --tables."
              .formatted(output));
    }
    Policy policy = Policy.parse(Owner.SCORE.manifest(), run.path("policy").toString());
    StoredLoans stored = new StoredLoans(output);
    Optional<JoinedLoan> joined = stored.joined(id, run);
    if (joined.isPresent() && joined.get().repayment() != null) {
      explain(joined.get(), policy, console);
    } else if (!explainAbsence(stored, id, console)) {
      return Optional.empty();
    }
    return Optional.of(joined.map(found -> found.loan().loanId()).orElse(id));
  }

  private static void explain(JoinedLoan joined, Policy policy, Console console) {
    console.print(
        "Loan %s, member %s, policy %s\n",
        joined.loan().loanId(), joined.loan().memberId(), policy.name());
    console.print(ROW, "rule", "input", "band", "points");
    for (Rule rule : Rule.values()) {
      Award award = Scoring.award(rule, joined, policy.rulebook());
      String points = award.points() == null ? "not rated" : plain(award.points());
      console.print(ROW, rule.key(), input(rule, joined), award.band(), points);
    }
    LoanScore score = ScoreLoans.score(joined, policy).orElse(null);
    if (score == null) {
      console.print("\nNo score: not_rated. The policy leaves out the band marked above.");
      return;
    }
    List<BigDecimal> weighted =
        List.of(
            score.paymentHistoryPts(), score.defaultersHistoryPts(), score.financialHealthPts());
    console.print("");
    for (int i = 0; i < weighted.size(); i++) {
      Rule.Group group = List.of(Rule.Group.values()).get(i);
      console.print(
          "%-24s %9s  (weight %s)",
          group.key() + "_pts", weighted.get(i), policy.rulebook().weight(group));
    }
    console.print("%-24s %9s  grade %s", "loan_score", score.loanScore(), score.loanFinalGrade());
    console.print(
        "Cost the most: %s",
        score.reasons().isEmpty() ? "nothing" : score.reasons().replace(";", ", "));
  }

  private static String input(Rule rule, JoinedLoan joined) {
    Loan loan = joined.loan();
    Customer customer = joined.customer();
    Repayment paid = requireNonNull(joined.repayment());
    Defaulter history = joined.defaulter();
    return switch (rule) {
      case LAST_PAYMENT ->
          "last payment "
              + paid.lastPaymentAmount()
              + " / installment "
              + loan.monthlyInstallment();
      case TOTAL_PAYMENT ->
          "received " + paid.totalPaymentReceived() + " / funded " + loan.fundedAmount();
      case DELINQ ->
          "delinq_2yrs "
              + history.delinq2yrs()
              + (history.hasDelinquency() ? "" : ", no delinquency row");
      case PUBLIC_RECORDS -> "pub_rec " + history.pubRec();
      case PUBLIC_BANKRUPTCIES -> "pub_rec_bankruptcies " + history.pubRecBankruptcies();
      case ENQ -> "inq_last_6mths " + history.inqLast6mths();
      case LOAN_STATUS -> loan.loanStatus();
      case HOME -> shown(customer.homeOwnership());
      case CREDIT_LIMIT ->
          "funded " + loan.fundedAmount() + " / limit " + shown(customer.totalHighCreditLimit());
      case GRADE ->
          "grade " + shown(customer.grade()) + ", sub-grade " + shown(customer.subGrade());
    };
  }

  private static String shown(@Nullable Object value) {
    return Objects.toString(value, "missing");
  }

  private static String plain(BigDecimal number) {
    return number.stripTrailingZeros().toPlainString();
  }

  /** Whether the bad zone knows the id. */
  private static boolean explainAbsence(StoredLoans stored, String id, Console console)
      throws IOException {
    Set<String> loanIds = new HashSet<>(Set.of(id));
    List<Map<String, String>> unscored = stored.rows(Tables.UNSCORED, Set.of(id), MAX_ROWS_SHOWN);
    for (Map<String, String> loan : unscored) {
      String reason = loan.getOrDefault("reason", "");
      loanIds.add(loan.getOrDefault("loan_id", id));
      console.print(
          "Loan %s, member %s, has no score: %s%s.",
          loan.getOrDefault("loan_id", ""),
          loan.getOrDefault("member_id", ""),
          reason,
          reason.equals(Outcome.REPEATED_MEMBER.toString())
              ? " (its member is on more than one row)"
              : "");
    }
    List<Map<String, String>> problems = stored.rows(Tables.BAD_RECORDS, loanIds, MAX_ROWS_SHOWN);
    if (unscored.isEmpty() && !problems.isEmpty()) {
      console.print("Loan %s has no score.", id);
    }
    for (Map<String, String> problem : problems) {
      Object[] cells =
          Stream.of("file", "position", "reason", "detail", "value").map(problem::get).toArray();
      console.print("".equals(cells[4]) ? "  %s:%s: %s: %s" : "  %s:%s: %s: %s (%s)", cells);
    }
    return !unscored.isEmpty() || !problems.isEmpty();
  }
}
