package org.loanscore.loss;

import java.io.Serializable;
import java.time.YearMonth;
import java.util.List;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.values.PCollectionView;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.losses.Appraisal;
import org.loanscore.internal.losses.Book;
import org.loanscore.internal.losses.Scenario;
import org.loanscore.internal.totals.Totals;

/**
 * Makes the {@link Appraisal} inside a DoFn, from the side inputs and the settings.
 *
 * @param rolls null if no earlier months are known
 */
record Appraiser(
    PCollectionView<Book> book,
    @Nullable PCollectionView<Totals> rolls,
    @Nullable YearMonth asOf,
    int chargeOffLag,
    List<Scenario> scenarios)
    implements Serializable {

  List<PCollectionView<?>> sideInputs() {
    return rolls == null ? List.of(book) : List.of(book, rolls);
  }

  Appraisal in(DoFn<?, ?>.ProcessContext context) {
    Totals moves = rolls == null ? new Totals() : context.sideInput(rolls);
    return new Appraisal(context.sideInput(book), asOf, chargeOffLag, moves, scenarios);
  }
}
