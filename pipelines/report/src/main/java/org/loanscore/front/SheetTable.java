package org.loanscore.front;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.YearMonth;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.apache.commons.lang3.StringUtils;
import org.dhatim.fastexcel.Worksheet;

/** A sheet that is one table. Numbers and months keep their types, and text is never a formula. */
final class SheetTable {
  /** What a column holds, and how it is shown. */
  enum Style {
    TEXT("@", 26),
    SENTENCE("@", 110),
    MONTH("yyyy-mm", 11),
    COUNT("#,##0", 12),
    PLAIN("General", 12),
    DOLLARS("$#,##0.00;-$#,##0.00", 20),
    RATE("0.00%", 12);

    private final String format;
    private final int width;

    Style(String format, int width) {
      this.format = format;
      this.width = width;
    }
  }

  private record Column(String heading, Style style, Function<JsonNode, JsonNode> value) {}

  /** Excel takes a workbook with a longer text for a damaged one. */
  private static final int MAX_TEXT = 32_767;

  private final List<Column> columns = new ArrayList<>();

  SheetTable with(String heading, Style style, String field) {
    return with(heading, style, row -> row.path(field));
  }

  SheetTable with(String heading, Style style, Function<JsonNode, JsonNode> value) {
    columns.add(new Column(heading, style, value));
    return this;
  }

  void write(Worksheet sheet, List<JsonNode> rows) {
    sheet.freezePane(0, 1);
    for (int at = 0; at < columns.size(); at++) {
      Column column = columns.get(at);
      sheet.value(0, at, column.heading());
      sheet.style(0, at).bold().fillColor("DDE2E9").set();
      sheet.width(at, Math.max(column.style().width, column.heading().length() + 3));
      for (int row = 0; row < rows.size(); row++) {
        write(sheet, row + 1, at, column.value().apply(rows.get(row)));
      }
      if (!rows.isEmpty()) {
        sheet
            .range(1, at, rows.size(), at)
            .style()
            .format(column.style().format)
            .wrapText(column.style() == Style.SENTENCE)
            .set();
      }
    }
  }

  private void write(Worksheet sheet, int row, int column, JsonNode value) {
    if (value.isNumber()) {
      sheet.value(row, column, value.decimalValue());
    } else if (value.isTextual() && columns.get(column).style() == Style.MONTH) {
      sheet.value(row, column, YearMonth.parse(value.asText()).atDay(1));
    } else if (value.isTextual()) {
      sheet.value(row, column, StringUtils.abbreviate(value.asText(), MAX_TEXT));
    }
  }
}
