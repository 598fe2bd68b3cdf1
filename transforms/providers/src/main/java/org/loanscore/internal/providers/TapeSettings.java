package org.loanscore.internal.providers;

import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.loanscore.options.InputOptions;
import org.loanscore.options.ReadSettings.DateOrder;
import org.loanscore.options.ReadSettings.DecimalMark;
import org.loanscore.options.ReadSettings.RateUnit;

/** The settings that reading files and parsing Rows share. */
final class TapeSettings {
  static final Setting<Columns> COLUMNS =
      Setting.choice(
          "columns",
          "What to read: what the score needs (the default), what losses need, or all, as for a model.",
          Columns.class);
  static final Setting<DecimalMark> DECIMAL_MARK =
      Setting.choice("decimal_mark", "The decimal mark.", DecimalMark.class);
  static final Setting<DateOrder> DATE_ORDER =
      Setting.choice("date_order", "How to read 01/12/2011.", DateOrder.class);
  static final Setting<RateUnit> RATE_UNIT =
      Setting.choice("rate_unit", "The unit of rates without a % sign.", RateUnit.class);

  private TapeSettings() {}

  static Columns columns(Call call) {
    return call.get(COLUMNS).orElse(Columns.SCORE);
  }

  /** The settings as the command line holds them. */
  static InputOptions options(Call call) {
    InputOptions options = PipelineOptionsFactory.as(InputOptions.class);
    call.get(Setting.MAPPING).ifPresent(options::setMapping);
    call.get(DECIMAL_MARK).ifPresent(options::setDecimalMark);
    call.get(DATE_ORDER).ifPresent(options::setDateOrder);
    call.get(RATE_UNIT).ifPresent(options::setRateUnit);
    return options;
  }
}
