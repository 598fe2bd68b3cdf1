package org.loanscore.catalog;

import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;

/**
 * A view over the lake's tables.
 *
 * @param sources the tables that it reads
 * @param heading what follows the name in CREATE VIEW, up to its properties
 * @param query its query, given how to write a table's name
 */
record View(
    String name,
    List<String> sources,
    String heading,
    Function<UnaryOperator<String>, String> query) {
  static final List<View> ALL =
      List.of(
          new View(LoanView.NAME, LoanView.SOURCES, LoanView.heading(), LoanView::query),
          RollRates.VIEW,
          ReserveBridge.VIEW);
}
