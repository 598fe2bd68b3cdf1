package org.loanscore.records;

import org.apache.beam.sdk.annotations.Internal;
import org.apache.beam.sdk.values.PCollection;
import org.loanscore.internal.steps.SeveralOutputs;

/** What a step gives, and beside it the records that it set aside. */
@Internal
public final class Sorted<R, T> extends SeveralOutputs {
  private final Checked<T> checked;
  private final PCollection<R> setAside;

  public Sorted(Checked<T> checked, PCollection<R> setAside) {
    super(checked.output(), checked.badRecords(), setAside);
    this.checked = checked;
    this.setAside = setAside;
  }

  public Checked<T> checked() {
    return checked;
  }

  public PCollection<R> setAside() {
    return setAside;
  }
}
