package org.loanscore.internal.providers;

import java.time.YearMonth;
import java.util.List;
import org.apache.beam.sdk.schemas.Schema.FieldType;
import org.apache.beam.sdk.values.PCollection;
import org.loanscore.predict.PredictDefault;
import org.loanscore.records.LoanRow;

/** {@link PredictDefault}, for other languages. */
public final class PredictDefaultProvider extends StepProvider {
  private static final Setting<PredictDefault> MODEL =
      Setting.text("model", "A model that loanscore train wrote.", PredictDefault::withModel)
          .required();
  private static final Setting<YearMonth> AS_OF =
      Setting.month(
          "as_of", "The month that stands in for a missing issue_d. Default: the present.");
  private static final Setting<Boolean> EXPLAINED =
      Setting.of(
          "explained",
          FieldType.BOOLEAN,
          "Whether to give the reasons in words too. Default: false.",
          Boolean.class::cast);

  public PredictDefaultProvider() {
    super(
        "Gives each loan row its chance of default. Read its rows with columns: all.",
        List.of(INPUT),
        List.of(OUTPUT),
        MODEL,
        AS_OF,
        EXPLAINED);
  }

  @Override
  void expand(Call call) {
    PredictDefault model = call.require(MODEL);
    PredictDefault step = call.get(AS_OF).map(model::withAsOf).orElse(model);
    PCollection<LoanRow> rows = call.loanRows();
    call.output(
        OUTPUT,
        call.get(EXPLAINED).orElse(false) ? rows.apply(step.explained()) : rows.apply(step));
  }
}
