package org.loanscore.internal.providers;

import java.util.List;
import org.apache.beam.sdk.values.PCollectionList;
import org.loanscore.read.CollectBadRecords;
import org.loanscore.records.BadRecord;

/** {@link CollectBadRecords}, for other languages. */
public final class CollectBadRecordsProvider extends StepProvider {

  public CollectBadRecordsProvider() {
    super("Fetches each bad record's text from its file.", List.of(INPUT), List.of(OUTPUT));
  }

  @Override
  void expand(Call call) {
    call.output(
        OUTPUT,
        PCollectionList.of(call.input(INPUT, BadRecord.class)).apply(CollectBadRecords.create()));
  }
}
