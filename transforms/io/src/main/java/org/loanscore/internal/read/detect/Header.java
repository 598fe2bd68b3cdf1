package org.loanscore.internal.read.detect;

import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.apache.commons.io.function.IOSupplier;
import org.loanscore.internal.mapping.MappingRules;
import org.loanscore.internal.read.cells.Records;
import org.loanscore.internal.read.columns.ColumnNames;
import org.loanscore.internal.read.files.Location;
import org.loanscore.internal.read.rows.ColumnRequest;
import org.loanscore.internal.read.rows.Layout;

/**
 * The record of a table that names its columns.
 *
 * @param known how many of ours it names
 */
record Header(long position, List<String> names, int known) {
  static final int MAX_LINE = 100;

  /** With fewer of our names, a record is no header of loans. */
  private static final int FEWEST_KNOWN = 2;

  private static final int SURELY_KNOWN = 5;
  private static final int FEWEST_FOREIGN = 3;

  /** A header has at least so many names for each that is a number other than a year. */
  private static final int FEWEST_PER_NUMBER = 10;

  /** The first record that looks like a header, or else the closest to one. */
  static Header find(IOSupplier<Records> opener, ColumnRequest wanted) throws IOException {
    Header best = new Header(0, List.of(), -1);
    try (Records records = opener.get()) {
      while (best.known < SURELY_KNOWN && records.next() && records.position() <= MAX_LINE) {
        List<String> names = records.texts();
        Header next = new Header(records.position(), names, wanted.columnsIn(names).size());
        if (best.known < 0 || next.beats(best, wanted)) {
          best = next;
        }
      }
    }
    return best;
  }

  /** Whether this is no header, and a mapping has names to put in its place. */
  boolean isToBeStated(ColumnRequest wanted) {
    return known < FEWEST_KNOWN && !wanted.mapping().rules().header().isEmpty();
  }

  /** This header, or else the mapping's, above the first line. Further columns stay nameless. */
  Header orStated(
      IOSupplier<Records> opener, ColumnRequest wanted, Location file, boolean raggedRows)
      throws IOException {
    int width = isToBeStated(wanted) ? usualWidth(opener) : 0;
    if (width == 0) {
      return this;
    }
    MappingRules rules = wanted.mapping().rules();
    List<String> stated = new ArrayList<>(rules.header());
    if (stated.size() > width && !raggedRows) {
      throw rules.refusal(
          "header",
          "has %d names, and the lines of %s have %d cells. Give one name for each"
              .formatted(stated.size(), file, width));
    }
    stated.addAll(Collections.nCopies(Math.max(0, width - stated.size()), ""));
    return new Header(0, stated, SURELY_KNOWN);
  }

  /** The median number of cells in the first records; 0 if there are none. */
  static int usualWidth(IOSupplier<Records> opener) throws IOException {
    List<Integer> widths = new ArrayList<>();
    try (Records records = opener.get()) {
      while (widths.size() < MAX_LINE && records.next()) {
        widths.add(records.texts().size());
      }
    }
    Collections.sort(widths);
    return widths.isEmpty() ? 0 : widths.get(widths.size() / 2);
  }

  boolean beats(Header other, ColumnRequest wanted) {
    if (known >= FEWEST_KNOWN || other.known >= FEWEST_KNOWN) {
      return known > other.known;
    }
    return wanted.anyHeader() && words() > other.words();
  }

  boolean willDo(ColumnRequest wanted) {
    return known >= FEWEST_KNOWN
        || (wanted.anyHeader() && words() >= FEWEST_FOREIGN && !ColumnNames.isOfDictionary(names));
  }

  /** How many different names it has that start with a letter; none if it has a loan's numbers. */
  private long words() {
    List<String> named = Layout.named(names);
    if (FEWEST_PER_NUMBER
            * named.stream()
                .filter(
                    name -> name.matches("[-+$(]?[\\d.,/ :%)-]+") && !name.matches("(19|20)\\d\\d"))
                .count()
        > named.size()) {
      return 0;
    }
    return named.stream().filter(name -> Character.isLetter(name.charAt(0))).distinct().count();
  }
}
