package org.loanscore.internal.read.source;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.Unit;
import org.loanscore.internal.read.files.Location;
import org.loanscore.internal.read.rows.ColumnRequest;
import org.loanscore.internal.read.rows.Domain;
import org.loanscore.internal.read.rows.Layout;
import org.loanscore.internal.values.DateStyle;
import org.loanscore.internal.values.Dialect;
import org.loanscore.internal.values.ValueKind;

/**
 * One table of loans, and all that was detected about it before the job.
 *
 * @param estimatedBytes about how large it would be as plain CSV
 * @param domain which of the four tables it is part of; null if its rows are whole loans
 */
public record LoanFile(
    Location location,
    long estimatedBytes,
    Format format,
    long headerPosition,
    Layout layout,
    Dialect dialect,
    ColumnRequest wanted,
    Partition partition,
    @Nullable Domain domain)
    implements Serializable {

  public String name() {
    return location.toString();
  }

  /**
   * With the units and dates of a larger file of the same source, as a few rows show too little.
   */
  public LoanFile writtenLike(LoanFile other) {
    DateStyle dates = other.dialect.dates();
    Map<ValueKind, Unit> units = new HashMap<>(dialect.units());
    units.putAll(other.dialect.units());
    boolean showsDates = dates.order() != null || dates.fullDates() || !dates.patterns().isEmpty();
    Dialect like =
        new Dialect(
            dialect.decimalMark(),
            showsDates ? dates : dialect.dates(),
            units,
            dialect.strictUtf8(),
            dialect.writesNone());
    return new LoanFile(
        location, estimatedBytes, format, headerPosition, layout, like, wanted, partition, domain);
  }

  public LoanFile with(Layout other) {
    return new LoanFile(
        location,
        estimatedBytes,
        format,
        headerPosition,
        other,
        dialect,
        wanted,
        partition,
        domain);
  }

  public Part whole() {
    return Part.whole(List.of(new FileView(0, this)));
  }

  public boolean isSplittable() {
    return (format instanceof Format.Csv csv && csv.isSplittable())
        || (format instanceof Format.Parquet parquet && parquet.rowGroups() > 1);
  }
}
