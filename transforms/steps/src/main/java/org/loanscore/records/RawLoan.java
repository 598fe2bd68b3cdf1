package org.loanscore.records;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Map;
import org.apache.beam.sdk.schemas.annotations.DefaultSchema;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.PackedMap;
import org.loanscore.internal.codec.RecordSchemas;

/** A row's loan values, as read. */
@DefaultSchema(RecordSchemas.class)
public record RawLoan(
    Origin origin,
    String loanId,
    String memberId,
    @Nullable BigDecimal loanAmnt,
    @Nullable BigDecimal fundedAmnt,
    @Nullable String term,
    @Nullable BigDecimal intRate,
    @Nullable BigDecimal installment,
    @Nullable LocalDate issueD,
    @Nullable String loanStatus,
    @Nullable String purpose,
    @Nullable String title,
    Map<String, String> extras) {

  public RawLoan {
    extras = PackedMap.of(extras);
  }

  /** Without extra columns. */
  public RawLoan(
      Origin origin,
      String loanId,
      String memberId,
      @Nullable BigDecimal loanAmnt,
      @Nullable BigDecimal fundedAmnt,
      @Nullable String term,
      @Nullable BigDecimal intRate,
      @Nullable BigDecimal installment,
      @Nullable LocalDate issueD,
      @Nullable String loanStatus,
      @Nullable String purpose,
      @Nullable String title) {
    this(
        origin,
        loanId,
        memberId,
        loanAmnt,
        fundedAmnt,
        term,
        intRate,
        installment,
        issueD,
        loanStatus,
        purpose,
        title,
        Map.of());
  }

  /** Takes the values from a hashed row. */
  public static RawLoan of(LoanRow row) {
    return new RawLoan(
        row.origin(),
        row.loanId(),
        row.memberId(),
        row.number(SourceColumn.LOAN_AMNT),
        row.number(SourceColumn.FUNDED_AMNT),
        row.text(SourceColumn.TERM),
        row.number(SourceColumn.INT_RATE),
        row.number(SourceColumn.INSTALLMENT),
        row.month(SourceColumn.ISSUE_D),
        row.text(SourceColumn.LOAN_STATUS),
        row.text(SourceColumn.PURPOSE),
        row.text(SourceColumn.TITLE),
        row.extras());
  }
}
