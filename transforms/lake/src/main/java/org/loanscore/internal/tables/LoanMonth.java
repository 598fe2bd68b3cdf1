package org.loanscore.internal.tables;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.Doc;
import org.loanscore.internal.losses.LoanReserve;

/** A loan as one month's download showed it. */
public record LoanMonth(
    @Doc("First day of the month of the download.") LocalDate asOf,
    @Doc("The source's id.") String loanId,
    @Doc("The status in that month.") String loanStatus,
    @Doc("Funded less principal received, in dollars; 0 once paid or charged off.")
        @Nullable BigDecimal balance,
    @Doc("The score in that month, if it had one.") @Nullable BigDecimal loanScore,
    @Doc("The final grade in that month, if it had one.") @Nullable String loanFinalGrade,
    @Doc("The name of the policy that scored that month, if one did.") @Nullable String policy,
    @Nullable LoanReserve reserve,
    Map<String, String> extras) {}
