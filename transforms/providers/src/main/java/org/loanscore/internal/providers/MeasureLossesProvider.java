package org.loanscore.internal.providers;

import java.time.YearMonth;
import java.util.List;
import org.apache.beam.sdk.schemas.Schema.FieldType;
import org.loanscore.loss.MeasureLosses;

/** {@link MeasureLosses}, for other languages. */
public final class MeasureLossesProvider extends StepProvider {
  private static final String LOANS = "loans";
  private static final String GROUPS = "groups";
  private static final Setting<YearMonth> AS_OF =
      Setting.month("as_of", "The tape's month, as 2018-12. Default: its latest issue or payment.");
  private static final Setting<Integer> CHARGE_OFF_LAG =
      Setting.of(
          "charge_off_lag",
          FieldType.INT64,
          "Months from a loan's last payment to its charge-off. Default: 5.",
          months -> Math.toIntExact((Long) months));
  private static final Setting<List<String>> GROUP_BY =
      Setting.of(
          "group_by",
          FieldType.array(FieldType.STRING),
          "A mapping's extra columns, by each of which the loans are grouped too.",
          names -> ((List<?>) names).stream().map(String.class::cast).toList());

  public MeasureLossesProvider() {
    super(
        "Measures past and expected losses. Read its rows with columns: losses.",
        List.of(INPUT),
        List.of(LOANS, GROUPS),
        AS_OF,
        CHARGE_OFF_LAG,
        GROUP_BY,
        Setting.ERROR_HANDLING);
  }

  @Override
  void expand(Call call) {
    MeasureLosses step = MeasureLosses.create();
    step = call.get(AS_OF).map(step::withAsOf).orElse(step);
    step = call.get(CHARGE_OFF_LAG).map(step::withChargeOffLag).orElse(step);
    step = call.get(GROUP_BY).map(step::withGroupsBy).orElse(step);
    MeasureLosses.Result losses = call.loanRows().apply(step);
    call.output(LOANS, losses.loans());
    call.output(GROUPS, losses.groups());
    call.badRecords(losses.badRecords());
  }
}
