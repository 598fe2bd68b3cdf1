package org.loanscore.internal.providers;

import java.util.List;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.Row;
import org.loanscore.options.ReadSettings;
import org.loanscore.read.ParseLoanRows;

/** {@link ParseLoanRows}, for other languages. */
public final class ParseLoanRowsProvider extends StepProvider {
  private static final Setting<String> SOURCE =
      Setting.text("source", "What bad records give as these rows' file. Default: rows.");

  public ParseLoanRowsProvider() {
    super(
        "Makes loan rows from Rows of your own, whose fields have a tape's column names.",
        List.of(INPUT),
        List.of(OUTPUT),
        SOURCE,
        Setting.MAPPING,
        TapeSettings.COLUMNS,
        TapeSettings.DECIMAL_MARK,
        TapeSettings.DATE_ORDER,
        TapeSettings.RATE_UNIT,
        Setting.ERROR_HANDLING);
  }

  @Override
  void expand(Call call) {
    PCollection<Row> rows = call.rows(INPUT);
    Columns columns = TapeSettings.columns(call);
    call.output(
        rows.apply(
            ParseLoanRows.fromRows(call.get(SOURCE).orElse("rows"))
                .withSettings(ReadSettings.from(TapeSettings.options(call)))
                .withColumns(columns.required(), columns.optional())));
  }
}
