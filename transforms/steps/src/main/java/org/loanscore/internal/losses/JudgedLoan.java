package org.loanscore.internal.losses;

import java.math.BigDecimal;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What the losses can tell a month's history of one loan. */
public record JudgedLoan(
    String status, BigDecimal balance, Map<String, String> extras, @Nullable LoanReserve reserve) {}
