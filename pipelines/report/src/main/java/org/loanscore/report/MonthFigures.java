package org.loanscore.report;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.YearMonth;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.options.PipelineOptions;
import org.loanscore.history.KeptMonths;
import org.loanscore.history.MonthRows;
import org.loanscore.internal.deltalog.PublishedTable.DataFile;
import org.loanscore.internal.scoring.LoanState;
import org.loanscore.internal.totals.Totals;
import org.loanscore.options.UnusableInputException;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.Engine;
import org.loanscore.runtime.Handoff;
import org.loanscore.runtime.Manifests;
import org.loanscore.runtime.MergeParts;

/** The figures of "Month to month", from the history in the report's own output folder. */
final class MonthFigures {
  // What is counted, in loans and in cents. A key is a month's place and any names, joined by bars.
  static final String STATUSES = "statuses";
  static final String APPEARED = "appeared";
  static final String VANISHED = "vanished";
  static final String ROLLS = "rolls";
  static final String GRADES = "grades";
  private static final Map<String, String> CENTS =
      Stream.of(STATUSES, APPEARED, VANISHED, ROLLS, GRADES)
          .collect(Collectors.toMap(what -> what, what -> what + "_cents"));

  private record Cell(int month, List<String> names, long loans, long cents) {}

  private final List<YearMonth> months;
  private final Totals totals;

  MonthFigures(List<YearMonth> months, Totals totals) {
    this.months = months;
    this.totals = totals;
  }

  static void add(Totals totals, String what, long cents, int month, String... names) {
    String key = month + "|" + String.join("|", names);
    totals.add(what, key, 1);
    totals.add(requireNonNull(CENTS.get(what)), key, cents);
  }

  /** Runs a pipeline over the history, if it has two months or more. */
  static Optional<ObjectNode> gather(
      PipelineOptions options,
      ReportProduct.MonthSource source,
      ResourceId staging,
      Console console)
      throws IOException {
    KeptMonths history;
    try {
      history = source.get();
    } catch (UnusableInputException e) {
      console.warn("The page leaves out Month to month. " + e.getMessage());
      return Optional.empty();
    }
    SortedMap<YearMonth, List<DataFile>> files = history.files();
    if (files.size() < 2) {
      return Optional.empty();
    }
    console.progress("Following the loans through %d months", files.size());
    try (Engine engine = Engine.start(options, MonthRows.estimatedBytes(files.values()), console)) {
      Pipeline pipeline = Pipeline.create(options);
      Handoff<Totals> totals = new Handoff<>(staging, "months");
      totals.save(pipeline.apply(new FollowLoans(files)).apply(MergeParts.totals()));
      engine.run(pipeline);
      MonthFigures figures = new MonthFigures(List.copyOf(files.keySet()), totals.get());
      return Optional.of(figures.json(month -> history.policies().getOrDefault(month, "")));
    }
  }

  ObjectNode json(Function<YearMonth, String> policyOf) {
    ObjectNode json = Manifests.JSON.createObjectNode();
    ArrayNode list = json.putArray("months");
    for (YearMonth month : months) {
      describe(list.addObject().put("month", month.toString()), months.indexOf(month))
          .put("policy", policyOf.apply(month));
    }
    list(json.putArray("statuses"), STATUSES, "balance", "status");
    list(json.putArray("roll_rates"), ROLLS, "opening_balance", "from_status", "to_status");
    list(json.putArray("grade_migration"), GRADES, "opening_balance", "from_grade", "to_grade");
    Bridge.json(totals).ifPresent(bridge -> json.set("latest_bridge", bridge));
    return json;
  }

  private ObjectNode describe(ObjectNode json, int month) {
    List<Cell> statuses = cells(STATUSES).filter(cell -> cell.month() == month).toList();
    long cents = statuses.stream().mapToLong(Cell::cents).sum();
    long late =
        statuses.stream()
            .filter(cell -> LoanState.of(cell.names().get(0)) == LoanState.BEHIND)
            .mapToLong(Cell::cents)
            .sum();
    json.put("loans", statuses.stream().mapToLong(Cell::loans).sum())
        .put("balance", Decimals.ofHundredths(cents))
        .put("late_balance", Decimals.ofHundredths(late))
        .put("late_share", cents == 0 ? null : Decimals.rounded((double) late / cents));
    for (String what : month == 0 ? List.<String>of() : List.of(APPEARED, VANISHED)) {
      List<Cell> found = cells(what).filter(cell -> cell.month() == month).toList();
      json.put(what, found.stream().mapToLong(Cell::loans).sum())
          .put(
              what + "_balance",
              Decimals.ofHundredths(found.stream().mapToLong(Cell::cents).sum()));
    }
    return json;
  }

  private void list(ArrayNode list, String what, String balance, String... names) {
    for (Cell cell : cells(what).sorted(Comparator.comparingInt(Cell::month)).toList()) {
      ObjectNode row = list.addObject().put("as_of", months.get(cell.month()).toString());
      for (int i = 0; i < names.length; i++) {
        row.put(names[i], cell.names().get(i));
      }
      row.put("loans", cell.loans()).put(balance, Decimals.ofHundredths(cell.cents()));
    }
  }

  private Stream<Cell> cells(String what) {
    Map<String, Long> cents = totals.byKey(requireNonNull(CENTS.get(what)));
    return totals.byKey(what).entrySet().stream()
        .map(
            loans -> {
              List<String> key = List.of(loans.getKey().split("\\|", -1));
              return new Cell(
                  Integer.parseInt(key.get(0)),
                  key.subList(1, key.size()),
                  loans.getValue(),
                  cents.getOrDefault(loans.getKey(), 0L));
            });
  }
}
