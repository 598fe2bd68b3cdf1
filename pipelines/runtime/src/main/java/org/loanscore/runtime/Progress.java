package org.loanscore.runtime;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.ToLongFunction;
import java.util.stream.Stream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.metrics.MetricName;
import org.apache.beam.sdk.runners.TransformHierarchy;
import org.loanscore.identity.DropDuplicates;
import org.loanscore.internal.read.files.Bytes;
import org.loanscore.join.JoinOneBigTable;
import org.loanscore.loss.MeasureLosses;
import org.loanscore.read.ReadLoanFiles;

/**
 * Says how far a job is, from its steps' Beam metrics. Those may count a retried task twice, which
 * does no harm here.
 */
final class Progress {
  /** For formats whose rows have no length in bytes. */
  private static final int TYPICAL_ROW_BYTES = 750;

  /** A step's total is an estimate: line ends, bad rows and copies are not counted. */
  private static final double NEARLY_ALL = 0.97;

  /** No step counts this: it is {@link Bytes#packedTextRead}, which moves while a task runs. */
  static final MetricName PACKED_TEXT = MetricName.named(Bytes.class, "packed");

  /** The steps that take a job's time, each about as much. Their counters count rows. */
  enum Step {
    READ("reading", ReadLoanFiles.class, "rows"),
    CLEAN("dropping duplicates and cleaning", DropDuplicates.class, "rows"),
    JOIN("joining and scoring", JoinOneBigTable.class, "members"),
    MEASURE("measuring losses", MeasureLosses.class, "loans");

    private final String words;
    private final Class<?> transform;
    private final String counter;

    Step(String words, Class<?> transform, String counter) {
      this.words = words;
      this.transform = transform;
      this.counter = counter;
    }
  }

  private final List<Step> steps;
  private final long inputBytes;

  Progress(List<Step> steps, long inputBytes) {
    this.steps = steps;
    this.inputBytes = inputBytes;
  }

  static List<Step> stepsOf(Pipeline pipeline) {
    Set<Class<?>> applied = new HashSet<>();
    pipeline.traverseTopologically(
        new Pipeline.PipelineVisitor.Defaults() {
          @Override
          public void leaveCompositeTransform(TransformHierarchy.Node node) {
            if (!node.isRootNode()) {
              // The jobs apply some steps through a class nested in them.
              applied.add(node.getTransform().getClass().getNestHost());
            }
          }
        });
    return Stream.of(Step.values()).filter(step -> applied.contains(step.transform)).toList();
  }

  /** Such as {@code 40 s: joining and scoring, 75%, about 13 s left}. */
  String describe(long seconds, ToLongFunction<MetricName> counted) {
    long rows = counted.applyAsLong(MetricName.named(ReadLoanFiles.class, "rows"));
    long bytes = counted.applyAsLong(MetricName.named(ReadLoanFiles.class, "bytes"));
    long inEndedTasks = bytes > 0 ? bytes : rows * TYPICAL_ROW_BYTES;
    double read = (double) Math.max(inEndedTasks, counted.applyAsLong(PACKED_TEXT)) / inputBytes;

    // A step that has begun shows that those before it have ended.
    double stepsDone = 0;
    for (int i = 0; i < steps.size(); i++) {
      Step step = steps.get(i);
      long count = counted.applyAsLong(MetricName.named(step.transform, step.counter));
      if (step == Step.READ ? read > 0 : count > 0) {
        double share = step == Step.READ ? read : (double) count / rows;
        stepsDone = i + (share >= NEARLY_ALL ? 1 : share);
      }
    }
    if (stepsDone >= steps.size()) {
      return "%s: finishing".formatted(duration(seconds));
    }
    String doing = "%s: %s".formatted(duration(seconds), steps.get((int) stepsDone).words);
    double done = stepsDone / steps.size();
    return done == 0
        ? doing
        : "%s, %s%%, about %s left"
            .formatted(
                doing, (int) (100 * done), duration(Math.round(seconds * (1 - done) / done)));
  }

  /** All that can be said on a runner that has no counters while it runs. */
  static String withoutCounters(long seconds) {
    return duration(seconds) + ": running";
  }

  private static String duration(long seconds) {
    return seconds < 120 ? seconds + " s" : (seconds + 30) / 60 + " min";
  }
}
