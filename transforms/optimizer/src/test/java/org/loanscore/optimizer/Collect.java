package org.loanscore.optimizer;

import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.windowing.BoundedWindow;
import org.apache.beam.sdk.transforms.windowing.PaneInfo;
import org.joda.time.Instant;

/** Keeps what reaches it in this JVM, where a test can see it. */
final class Collect<T> extends DoFn<T, Void> {
  private static final Queue<String> SEEN = new ConcurrentLinkedQueue<>();

  /** A pipeline that has failed may still have tasks at work. */
  private static volatile long running;

  private final String label;

  Collect(String label) {
    this.label = label;
  }

  static void note(String event) {
    SEEN.add(event);
  }

  /** Runs the pipeline, and returns what it collected, in the order that it came. */
  static List<String> run(Pipeline pipeline) {
    running = pipeline.getOptions().getOptionsId();
    SEEN.clear();
    pipeline.run().waitUntilFinish();
    return seen();
  }

  static List<String> seen() {
    return List.copyOf(SEEN);
  }

  @ProcessElement
  public void process(
      @Element T element,
      @Timestamp Instant time,
      BoundedWindow window,
      PaneInfo pane,
      PipelineOptions options) {
    if (options.getOptionsId() != running) {
      return;
    }
    note(
        "%s %s at %d in %d, %s"
            .formatted(
                label,
                element,
                time.getMillis(),
                window.maxTimestamp().getMillis(),
                pane.getTiming()));
  }
}
