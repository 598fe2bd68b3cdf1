package org.loanscore.internal.providers;

import java.util.List;
import java.util.Set;
import org.loanscore.loss.MeasureLosses;
import org.loanscore.options.InputOptions;
import org.loanscore.options.ReadSettings.Delimiter;
import org.loanscore.options.ReadSettings.QuoteEscape;
import org.loanscore.read.ReadLoanFiles;

/** {@link ReadLoanFiles}, for other languages. */
public final class ReadLoanFilesProvider extends StepProvider {
  private static final Setting<String> PATH =
      Setting.text("path", "A loan file, a folder of them or a glob.").required();
  private static final Setting<String> RULES =
      Setting.text("rules", "A rules file whose columns are read too. CheckRules applies it.");
  private static final Setting<String> CORRECTIONS =
      Setting.text("corrections", "A file of mended rows, which replace those of their loan ids.");
  private static final Setting<String> ENCODING =
      Setting.text("encoding", "The text encoding, such as UTF-8 or windows-1250.");
  private static final Setting<Delimiter> DELIMITER =
      Setting.choice("delimiter", "The field separator.", Delimiter.class);
  private static final Setting<QuoteEscape> QUOTE_ESCAPE =
      Setting.choice("quote_escape", "How a quote is written in quoted text.", QuoteEscape.class);

  public ReadLoanFilesProvider() {
    super(
        "Reads loan files in any common format, and detects how each is written.",
        List.of(),
        List.of(OUTPUT),
        PATH,
        Setting.MAPPING,
        TapeSettings.COLUMNS,
        TapeSettings.DECIMAL_MARK,
        TapeSettings.DATE_ORDER,
        TapeSettings.RATE_UNIT,
        RULES,
        CORRECTIONS,
        ENCODING,
        DELIMITER,
        QUOTE_ESCAPE,
        Setting.ERROR_HANDLING);
  }

  @Override
  void expand(Call call) {
    InputOptions options = TapeSettings.options(call);
    options.setInput(List.of(call.require(PATH)));
    call.get(RULES).ifPresent(options::setRules);
    call.get(CORRECTIONS).ifPresent(options::setCorrections);
    call.get(ENCODING).ifPresent(options::setEncoding);
    call.get(DELIMITER).ifPresent(options::setDelimiter);
    call.get(QUOTE_ESCAPE).ifPresent(options::setQuoteEscape);
    Columns columns = TapeSettings.columns(call);
    ReadLoanFiles.Result read =
        call.pipeline()
            .apply(
                ReadLoanFiles.of(options)
                    .withColumns(columns.required(), columns.optional())
                    .withLenientColumns(
                        columns == Columns.LOSSES ? MeasureLosses.unusedColumns() : Set.of()));
    call.output(OUTPUT, read.rows());
    call.badRecords(read.badRecords());
  }
}
