package org.loanscore.options;

import java.util.List;
import org.apache.beam.sdk.options.Description;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.Validation;
import org.jspecify.annotations.Nullable;

/** The loan files to read. Each setting left unset is detected, file by file. */
public interface InputOptions extends PipelineOptions {
  @Description("A loan file, a folder of them or a glob. May repeat.")
  @Validation.Required
  List<String> getInput();

  void setInput(List<String> value);

  @Description("A YAML file with the names, codes and units of a file that is not Lending Club's.")
  @Nullable String getMapping();

  void setMapping(@Nullable String value);

  @Description("A YAML file of your own checks on rows, each of which warns or rejects.")
  @Nullable String getRules();

  void setRules(@Nullable String value);

  @Description(
      "Mended rows in the input's layout. Each replaces the rows of its loan id, or is added.")
  @Nullable String getCorrections();

  void setCorrections(@Nullable String value);

  @Description("The text encoding, such as UTF-8 or windows-1250. Default: detected.")
  @Nullable String getEncoding();

  void setEncoding(@Nullable String value);

  @Description("The field separator: comma, semicolon, tab or bar. Default: detected.")
  ReadSettings.@Nullable Delimiter getDelimiter();

  void setDelimiter(ReadSettings.@Nullable Delimiter value);

  @Description("How a quote is written in quoted text: doubled or backslash. Default: detected.")
  ReadSettings.@Nullable QuoteEscape getQuoteEscape();

  void setQuoteEscape(ReadSettings.@Nullable QuoteEscape value);

  @Description("The decimal mark: point or comma. Default: detected.")
  ReadSettings.@Nullable DecimalMark getDecimalMark();

  void setDecimalMark(ReadSettings.@Nullable DecimalMark value);

  @Description("How to read 01/12/2011: month_first or day_first. Default: detected.")
  ReadSettings.@Nullable DateOrder getDateOrder();

  void setDateOrder(ReadSettings.@Nullable DateOrder value);

  @Description("Rates without a % sign: percent (10.65) or fraction (0.1065). Default: detected.")
  ReadSettings.@Nullable RateUnit getRateUnit();

  void setRateUnit(ReadSettings.@Nullable RateUnit value);
}
