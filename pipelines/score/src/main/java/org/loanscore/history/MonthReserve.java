package org.loanscore.history;

import com.fasterxml.jackson.databind.node.ObjectNode;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.loanscore.internal.losses.JudgedLoan;

/** The losses that a month is kept with. */
public interface MonthReserve {
  /** The key in history.json of a month's {@link #totals}. */
  String TOTALS = "losses";

  /** By loan id. Ask once the losses are attached to the pipeline. */
  PCollection<KV<String, JudgedLoan>> loans();

  /** The book's headline figures. Ask once the losses are judged. */
  ObjectNode totals();
}
