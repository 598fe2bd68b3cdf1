package org.loanscore.model;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.loanscore.internal.model.Application;
import org.loanscore.internal.model.Bins;
import org.loanscore.internal.model.Feature;
import org.loanscore.internal.model.Input;
import org.loanscore.records.SourceColumn;

/** The fields of a PMML document: Lending Club's columns, and what a model derives from them. */
final class PmmlFields {
  private static final Set<SourceColumn> NUMBERS_IN_TEXT =
      Set.of(
          SourceColumn.TERM,
          SourceColumn.EMP_LENGTH,
          SourceColumn.SUB_GRADE,
          SourceColumn.ISSUE_D,
          SourceColumn.EARLIEST_CR_LINE);
  private static final List<String> MONTHS =
      List.of("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec");

  /** Each column's type. */
  private final Map<SourceColumn, String> columns = new TreeMap<>();

  /** By name, each after those that it uses. */
  private final Map<String, Xml> derived = new LinkedHashMap<>();

  /** The columns that the features so far asked for need. */
  void declareIn(Xml dictionary, Xml schema) {
    columns.forEach(
        (column, type) -> {
          dictionary.add(typed("DataField", column.toString(), type));
          schema.add(new Xml("MiningField").set("name", column));
        });
  }

  Xml transformations() {
    return new Xml("LocalTransformations", derived.values().toArray(Xml[]::new));
  }

  static Xml typed(String element, String name, String type) {
    return new Xml(element)
        .set("name", name)
        .set("optype", type.equals("string") ? "categorical" : "continuous")
        .set("dataType", type);
  }

  /** The name of the field that has a model's input, which is never missing. */
  String input(int index, Input input) {
    String name = "input_" + index + "_" + input.feature();
    String feature = feature(input.feature());
    derive(
        name,
        "double",
        input instanceof Input.Scaled scaled
            ? scale(feature, scaled)
            : bin(feature, (Input.Binned) input));
    return name;
  }

  private static Xml scale(String feature, Input.Scaled input) {
    Xml filled =
        apply("if", apply("isMissing", field(feature)), number(input.fill()), field(feature));
    Xml clipped = apply("max", number(input.low()), apply("min", number(input.high()), filled));
    return input.logarithm() ? apply("ln1p", clipped) : clipped;
  }

  private static Xml bin(String feature, Input.Binned input) {
    Bins bins = input.bins();
    double other = input.values().get(bins.last());
    Xml binned =
        input.feature().isCategory()
            ? lookUp(feature, bins.levels(), input.values()::get)
            : ranges(feature, bins.cuts(), input.values());
    return binned.set("mapMissingTo", other).set("defaultValue", other);
  }

  private static Xml ranges(String feature, List<Double> cuts, List<Double> values) {
    Xml ranges = new Xml("Discretize").set("field", feature).set("dataType", "double");
    for (int bin = 0; bin <= cuts.size(); bin++) {
      Xml range = new Xml("Interval").set("closure", "closedOpen");
      range.set("leftMargin", bin == 0 ? 0 : cuts.get(bin - 1));
      if (bin < cuts.size()) {
        range.set("rightMargin", cuts.get(bin));
      }
      ranges.add(new Xml("DiscretizeBin", range).set("binValue", values.get(bin)));
    }
    return ranges;
  }

  /** The value for a text's place among the keys; missing for any other text. */
  private static Xml lookUp(String field, List<String> keys, IntToDoubleFunction valueAt) {
    Xml table = new Xml("InlineTable");
    for (int i = 0; i < keys.size(); i++) {
      table.add(
          new Xml(
              "row",
              new Xml("key").text(keys.get(i)),
              new Xml("value").text(valueAt.applyAsDouble(i))));
    }
    Xml pair = new Xml("FieldColumnPair").set("field", field).set("column", "key");
    return new Xml("MapValues", pair, table).set("outputColumn", "value").set("dataType", "double");
  }

  /** The name of the field that has a feature's value, as {@link Application} would. */
  String feature(Feature feature) {
    String name = "feature_" + feature;
    if (feature.isCategory()) {
      SourceColumn column = feature.columns().get(0);
      columns.put(column, "string");
      Xml text = field(column.toString());
      derive(name, "string", ifKnown(text, apply("trimBlanks", text)));
    } else {
      Xml signed = derive("signed_" + feature, "double", formula(feature));
      derive(name, "double", where(signed, "greaterOrEqual", number(0), signed));
    }
    return name;
  }

  private Xml formula(Feature feature) {
    Xml column = column(feature.columns().get(0));
    return switch (feature) {
      case TERM, EMP_LENGTH -> part(column, "^[^0-9]*([0-9]+).*$");
      case LOAN_TO_INCOME, REVOL_BAL_TO_INCOME -> {
        Xml income = column(SourceColumn.ANNUAL_INC);
        Xml divisor = apply("if", apply("equal", income, number(0)), number(1), income);
        yield apply("/", column, ifKnown(income, divisor));
      }
      case MTHS_SINCE_LAST_DELINQ -> unlessZero(column);
      case SUB_GRADE ->
          lookUp(
              SourceColumn.SUB_GRADE.toString(),
              IntStream.range(0, 35)
                  .mapToObj(i -> (char) ('A' + i / 5) + "" + (1 + i % 5))
                  .toList(),
              i -> i + 1);
      case CREDIT_AGE -> {
        Xml age = apply("-", month(SourceColumn.ISSUE_D), month(SourceColumn.EARLIEST_CR_LINE));
        Xml centuryEarlier = apply("+", age, number(1200));
        yield ifKnown(
            age,
            apply(
                "if",
                apply("lessThan", age, number(-120)),
                centuryEarlier,
                apply("max", age, number(0))));
      }
      default -> column;
    };
  }

  private static Xml unlessZero(Xml number) {
    return where(number, "notEqual", number(0), number);
  }

  /** The pattern's group; missing if the text does not match. */
  private static Xml part(Xml text, String pattern) {
    return where(text, "matches", text(pattern), apply("replace", text, text(pattern), text("$1")));
  }

  /** The result, if the value passes a test; or else missing. */
  private static Xml where(Xml value, String test, Xml operand, Xml result) {
    return ifKnown(value, apply("if", apply(test, value, operand), result));
  }

  /** Some evaluators fail when a missing value is compared, or taken as text. */
  private static Xml ifKnown(Xml value, Xml result) {
    return apply("if", apply("isNotMissing", value), result);
  }

  /** The months from the year 0 to a text such as {@code Dec-2011}. */
  private Xml month(SourceColumn date) {
    Xml year = part(column(date), "^...-([0-9]{4})$");
    derive(date + "_month", "string", part(column(date), "^(...)-.*$"));
    return derive(
        date + "_in_months",
        "double",
        apply(
            "+",
            apply("*", number(12), derive(date + "_year", "double", year)),
            lookUp(date + "_month", MONTHS, i -> i)));
  }

  private Xml column(SourceColumn column) {
    columns.put(column, NUMBERS_IN_TEXT.contains(column) ? "string" : "double");
    return field(column.toString());
  }

  private Xml derive(String name, String type, Xml expression) {
    derived.putIfAbsent(name, typed("DerivedField", name, type).add(expression));
    return field(name);
  }

  static Xml field(String name) {
    return new Xml("FieldRef").set("field", name);
  }

  static Xml apply(String function, Xml... arguments) {
    return new Xml("Apply", arguments).set("function", function);
  }

  static Xml number(double value) {
    return new Xml("Constant").set("dataType", "double").text(value);
  }

  private static Xml text(String value) {
    return new Xml("Constant").set("dataType", "string").text(value);
  }
}
