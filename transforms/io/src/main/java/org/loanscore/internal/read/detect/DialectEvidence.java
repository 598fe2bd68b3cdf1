package org.loanscore.internal.read.detect;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.mapping.Extra;
import org.loanscore.internal.mapping.Unit;
import org.loanscore.internal.read.columns.ColumnMapping;
import org.loanscore.internal.read.files.Location;
import org.loanscore.internal.read.files.Refusals;
import org.loanscore.internal.read.rows.Layout;
import org.loanscore.internal.read.source.Format;
import org.loanscore.internal.values.Annuity;
import org.loanscore.internal.values.DateStyle;
import org.loanscore.internal.values.Dialect;
import org.loanscore.internal.values.Numbers;
import org.loanscore.internal.values.Spelling;
import org.loanscore.internal.values.Text;
import org.loanscore.internal.values.UnreadableValue;
import org.loanscore.internal.values.ValueKind;
import org.loanscore.internal.values.ValueRule;
import org.loanscore.options.ReadSettings;
import org.loanscore.options.ReadSettings.DecimalMark;
import org.loanscore.records.SourceColumn;

/** What a sample of rows shows about how their file writes numbers, dates and units. */
final class DialectEvidence {
  /** Without fractional rates beside them, it takes this many small ratios to rule out chance. */
  private static final int ENOUGH_RATIOS = 20;

  /**
   * Terms up to this are years; so are longer ones that the installments cannot repay in months.
   */
  private static final int SURELY_YEARS = 5;

  private static final int MOST_YEARS = 10;

  private final Layout layout;
  private final ColumnMapping mapping;
  private final List<List<String>> sample;
  private final List<String> warnings = new ArrayList<>();

  DialectEvidence(Layout layout, ColumnMapping mapping, List<List<String>> sample) {
    this.layout = layout;
    this.mapping = mapping;
    this.sample = sample;
  }

  /** The dialect, with the user's settings first. */
  Dialect dialect(Location file, ReadSettings settings, Format format) {
    // Typed numbers always come with a point.
    boolean allText = format instanceof Format.Csv;
    Dialect stated = Dialect.of(settings);
    DecimalMark mark =
        settings.decimalMark() == null ? decimalMark(file, allText) : settings.decimalMark();
    // Every date speaks, wanted or not, so that all commands read a file alike.
    DateEvidence dates =
        new DateEvidence(
            values(layout.located(), column -> column.kind() == ValueKind.MONTH),
            values(layout.located(), column -> column.kind() == ValueKind.FIRST_CREDIT),
            format instanceof Format.Parquet);
    Dialect dialect =
        new Dialect(
            mark,
            withExtraDates(dates.style(stated.dates())),
            stated.units(),
            stated.strictUtf8(),
            writesNone());
    for (SourceColumn ratio : List.of(SourceColumn.DTI, SourceColumn.REVOL_UTIL)) {
      dialect =
          areFractions(numbers(ratio, mark)) ? dialect.with(ratio.kind(), Unit.FRACTION) : dialect;
    }
    if (termsAreYears(mark)) {
      dialect = dialect.with(ValueKind.TERM, Unit.YEARS);
    }
    if (employmentIsMonths(mark)) {
      dialect = dialect.with(ValueKind.EMPLOYMENT, Unit.MONTHS);
    }
    boolean isStated = settings.rateUnit() != null || mapping.unit(SourceColumn.INT_RATE) != null;
    return isStated ? dialect : withRateUnit(dialect, file);
  }

  /** The extras' dates speak where ours do not show how dates are written. */
  private DateStyle withExtraDates(DateStyle style) {
    List<String> dates = new ArrayList<>();
    for (Extra extra : mapping.rules().extras()) {
      String from = extra.type() == Extra.Type.DATE ? extra.from() : null;
      for (int cell :
          from == null ? List.<Integer>of() : ColumnMapping.cellsNamed(from, layout.written())) {
        sample.stream()
            .map(row -> Text.trim(row.get(cell)))
            .filter(text -> text.length() < 100 && !Spelling.isMissing(ValueKind.MONTH, text))
            .forEach(dates::add);
      }
    }
    if (dates.isEmpty() || style.order() != null || !style.patterns().isEmpty()) {
      return style;
    }
    DateStyle theirs = new DateEvidence(dates, List.of(), false).style(style);
    return new DateStyle(
        theirs.order(),
        style.fullDates(),
        style.sasDays(),
        style.utcMidnights(),
        theirs.patterns());
  }

  private Dialect withRateUnit(Dialect dialect, Location file) {
    RateEvidence rates = new RateEvidence();
    Integer cell = layout.located().get(SourceColumn.INT_RATE);
    ValueRule rule = mapping.rule(SourceColumn.INT_RATE, dialect);
    for (List<String> row : cell == null ? List.<List<String>>of() : sample) {
      String text = Text.trim(row.get(requireNonNull(cell)));
      BigDecimal rate =
          text.length() < 100 ? Numbers.parse(text.replace(',', '.'), DecimalMark.POINT) : null;
      if (rate != null && rule.statedFor(text) == null) {
        rates.add(rate, annuity(row, dialect));
      }
    }
    if (rates.mixesUnits()) {
      warnings.add(
          "%s mixes units in int_rate. Rates below 1 are read as fractions and the others as percent, so a true rate below 1%% would be misread. Export the column in one unit."
              .formatted(file));
    } else if (rates.isDoubtful()) {
      warnings.add(
          "int_rate in %s is read as fractions, which makes some rates 50%% or more. If it is in percent, pass --rateUnit=percent."
              .formatted(file));
    }
    Unit unit = rates.unit();
    return unit == null ? dialect : dialect.with(ValueKind.RATE, unit);
  }

  private @Nullable Annuity annuity(List<String> row, Dialect dialect) {
    boolean isFunded = layout.located().containsKey(SourceColumn.FUNDED_AMNT);
    double amount =
        number(row, isFunded ? SourceColumn.FUNDED_AMNT : SourceColumn.LOAN_AMNT, dialect);
    double months = number(row, SourceColumn.TERM, dialect);
    double installment = number(row, SourceColumn.INSTALLMENT, dialect);
    return amount > 0 && months > 0 && installment > 0
        ? new Annuity(amount, months, installment)
        : null;
  }

  /** 0 if the row has no readable value there. */
  private double number(List<String> row, SourceColumn column, Dialect dialect) {
    Integer cell = layout.located().get(column);
    try {
      String value = cell == null ? null : mapping.rule(column, dialect).read(row.get(cell));
      return value == null ? 0 : Double.parseDouble(value.replace(" months", ""));
    } catch (UnreadableValue e) {
      return 0;
    }
  }

  /** The doubts that {@link #dialect} left. */
  List<String> warnings() {
    return warnings;
  }

  Map<String, Object> describe(Dialect dialect) {
    Map<String, Object> facts = new LinkedHashMap<>();
    facts.put("decimal_mark", Text.of(dialect.decimalMark()));
    DateStyle dates = dialect.dates();
    facts.put("date_order", dates.order() == null ? "none_seen" : Text.of(dates.order()));
    Map<String, String> units = new LinkedHashMap<>();
    for (SourceColumn column : layout.indexes().keySet()) {
      Unit unit = mapping.rule(column, dialect).dialect().units().get(column.kind());
      if (unit != null) {
        units.put(column.toString(), unit.toString());
      }
    }
    String rates = units.remove(SourceColumn.INT_RATE.toString());
    facts.put("rate_unit", requireNonNullElse(rates, warnings.isEmpty() ? "percent" : "mixed"));
    facts.put("full_dates", dates.fullDates() || !dates.patterns().isEmpty());
    facts.put("units", units);
    return facts;
  }

  private DecimalMark decimalMark(Location file, boolean allText) {
    int pointLead = 0;
    String ambiguous = null;
    for (String value :
        values(layout.indexes(), c -> c.kind().isNumeric() && c != SourceColumn.INT_RATE)) {
      if (value.indexOf('.') < 0 && value.indexOf(',') < 0) {
        continue;
      }
      boolean point = Numbers.parse(value, DecimalMark.POINT) != null;
      boolean comma = Numbers.parse(value, DecimalMark.COMMA) != null;
      ambiguous = point && comma ? value : ambiguous;
      pointLead += Boolean.compare(point, comma);
      if (Math.abs(pointLead) > 200) {
        break;
      }
    }
    if (pointLead == 0 && ambiguous != null && allText) {
      throw Refusals.of(
          file,
          "is ambiguous: nothing in it shows whether %s has thousands or a fraction. Pass"
                  .formatted(ambiguous)
              + " --decimalMark=point or --decimalMark=comma");
    }
    return pointLead < 0 ? DecimalMark.COMMA : DecimalMark.POINT;
  }

  /** Whether None stands where it can be no value, so that the file is Python's. */
  private boolean writesNone() {
    return layout.located().entrySet().stream()
        .filter(column -> Spelling.isMissing(column.getKey().kind(), Spelling.NONE))
        .anyMatch(
            column ->
                sample.stream().anyMatch(row -> row.get(column.getValue()).equals(Spelling.NONE)));
  }

  private boolean fractionalRates() {
    List<String> rates = values(layout.located(), SourceColumn.INT_RATE::equals);
    return 2 * rates.stream().filter(rate -> rate.matches("0?[.,]\\d+")).count() > rates.size();
  }

  /** A few may be far above 1: a borrower can owe several times an income or a limit. */
  private boolean areFractions(List<Double> ratios) {
    long large = ratios.stream().filter(ratio -> ratio >= 2).count();
    return ENOUGH_RATIOS * large <= ratios.size()
        && ratios.stream().anyMatch(ratio -> ratio > 0 && ratio < 1)
        && (ratios.size() >= ENOUGH_RATIOS || fractionalRates());
  }

  private boolean termsAreYears(DecimalMark mark) {
    double longest = most(numbers(SourceColumn.TERM, mark));
    if (longest <= 0 || longest > MOST_YEARS) {
      return false;
    }
    double amount = mean(numbers(SourceColumn.LOAN_AMNT, mark));
    double installment = mean(numbers(SourceColumn.INSTALLMENT, mark));
    return (amount > 0 && installment > 0)
        ? amount > 2 * longest * installment
        : longest <= SURELY_YEARS;
  }

  /** Lending Club's API gives whole years in months: 0, 12, … 120. */
  private boolean employmentIsMonths(DecimalMark mark) {
    List<Double> lengths = numbers(SourceColumn.EMP_LENGTH, mark);
    return most(lengths) > 12 && lengths.stream().allMatch(length -> length % 12 == 0);
  }

  private static double most(List<Double> numbers) {
    return numbers.stream().mapToDouble(Double::doubleValue).max().orElse(0);
  }

  private static double mean(List<Double> numbers) {
    return numbers.stream().mapToDouble(Double::doubleValue).average().orElse(0);
  }

  private List<Double> numbers(SourceColumn column, DecimalMark mark) {
    return values(layout.located(), column::equals).stream()
        .map(value -> Numbers.parse(value, mark))
        .filter(Objects::nonNull)
        .map(BigDecimal::doubleValue)
        .toList();
  }

  /** The values that are there, and of which the mapping says nothing. */
  private List<String> values(Map<SourceColumn, Integer> cells, Predicate<SourceColumn> columns) {
    List<String> values = new ArrayList<>();
    for (SourceColumn column : cells.keySet().stream().filter(columns).toList()) {
      ValueRule rule = mapping.rule(column, Dialect.PLAIN);
      for (List<String> row : sample) {
        String value = Text.trim(row.get(requireNonNull(cells.get(column))));
        if (value.length() < 100
            && !Spelling.isMissing(column.kind(), value)
            && rule.statedFor(value) == null) {
          values.add(value);
        }
      }
    }
    return values;
  }
}
