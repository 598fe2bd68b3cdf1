package org.loanscore.internal.values;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.loanscore.internal.mapping.Unit;
import org.loanscore.options.Mapping;
import org.loanscore.options.ReadSettings;
import org.loanscore.options.ReadSettings.DecimalMark;

/**
 * How one file writes its values.
 *
 * @param units where stated or detected. Without one, a rate below 1 is a fraction.
 * @param strictUtf8 whether text that is not UTF-8 is an error rather than Windows-1252
 * @param writesNone whether None is its word for nothing, and so no job title
 */
public record Dialect(
    DecimalMark decimalMark,
    DateStyle dates,
    Map<ValueKind, Unit> units,
    boolean strictUtf8,
    boolean writesNone)
    implements Serializable {
  public static final Dialect PLAIN =
      new Dialect(DecimalMark.POINT, DateStyle.MONTHS, Map.of(), false, false);

  /** What the settings state, with nothing detected. */
  public static Dialect of(ReadSettings settings) {
    Mapping mapping = settings.mapping();
    return new Dialect(
        requireNonNullElse(settings.decimalMark(), DecimalMark.POINT),
        new DateStyle(
            settings.dateOrder(),
            false,
            false,
            false,
            mapping == null ? List.of() : mapping.rules().dates()),
        settings.rateUnit() == null
            ? Map.of()
            : Map.of(ValueKind.RATE, Unit.valueOf(settings.rateUnit().name())),
        UTF_8.name().equals(settings.encoding()),
        false);
  }

  public Dialect with(ValueKind kind, Unit unit) {
    Map<ValueKind, Unit> more = new HashMap<>(units);
    more.put(kind, unit);
    return new Dialect(decimalMark, dates, more, strictUtf8, writesNone);
  }

  public Dialect with(DecimalMark mark) {
    return new Dialect(mark, dates, units, strictUtf8, writesNone);
  }
}
