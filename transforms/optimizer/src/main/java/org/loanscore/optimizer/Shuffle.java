package org.loanscore.optimizer;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;

/** A GroupByKey of blocks while it is planned, and the stage that follows it. */
final class Shuffle {
  private final GroupBlocks<?, ?> format;
  private final List<PCollection<KV<Integer, byte[]>>> sources = new ArrayList<>();
  private final Stage next;

  Shuffle(String name, GroupBlocks<?, ?> format) {
    this.format = format;
    this.next =
        new Stage(
            name,
            () -> Stage.gather(name, sources).apply("Shuffle[" + name + "]", GroupByKey.create()),
            Map.of());
  }

  GroupBlocks<?, ?> format() {
    return format;
  }

  Stage next() {
    return next;
  }

  boolean hasSources() {
    return !sources.isEmpty();
  }

  void addSource(PCollection<KV<Integer, byte[]>> blocks) {
    sources.add(blocks);
  }
}
