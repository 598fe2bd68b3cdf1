package org.loanscore.internal.losses;

import java.time.LocalDate;
import java.time.YearMonth;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;

/** A file does not say when it was downloaded, so its as-of month is the latest that it shows. */
public final class AsOf {
  private AsOf() {}

  /** A panel's month, or the later of a row's issue and last payment; null if it has none. */
  public static @Nullable YearMonth latestIn(LoanRow row) {
    YearMonth stated = row.extraMonth(Extra.AS_OF);
    if (stated != null) {
      return stated;
    }
    LocalDate issued = row.month(SourceColumn.ISSUE_D);
    LocalDate paid = row.month(SourceColumn.LAST_PYMNT_D);
    LocalDate latest = issued == null || (paid != null && paid.isAfter(issued)) ? paid : issued;
    return latest == null ? null : YearMonth.from(latest);
  }
}
