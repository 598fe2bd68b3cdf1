package org.loanscore.optimizer;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.runners.AppliedPTransform;
import org.apache.beam.sdk.runners.PTransformMatcher;
import org.apache.beam.sdk.runners.PTransformOverride;
import org.apache.beam.sdk.runners.PTransformOverrideFactory;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.DoFn.OutputReceiver;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.util.construction.ReplacementOutputs;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PBegin;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.apache.beam.sdk.values.PCollectionTuple;
import org.apache.beam.sdk.values.TupleTag;
import org.joda.time.Duration;

/**
 * Takes the place of a transform that now runs in a stage. Beam cannot remove a transform, so its
 * outputs stay: unpacked from the stage's blocks where something still reads them, and else empty.
 * That is what lets every other transform and side input stay exactly as it was.
 */
final class StandIn extends PTransform<PBegin, PCollectionTuple> {
  private final transient Map<TupleTag<?>, PCollection<?>> outputs;
  private final transient Map<PCollection<?>, Remake> remakes;

  /** Makes a collection again from the blocks of its stages, in a step of this name. */
  interface Remake {
    PCollection<?> apply(String name);
  }

  private StandIn(Map<TupleTag<?>, PCollection<?>> outputs, Map<PCollection<?>, Remake> remakes) {
    this.outputs = outputs;
    this.remakes = remakes;
  }

  /** Replaces each fusible transform, given a way to make the outputs that are still read. */
  static void replaceAll(Pipeline pipeline, Survey survey, Map<PCollection<?>, Remake> remakes) {
    Set<String> names =
        Stream.concat(
                survey.fusible().stream().map(AppliedPTransform::getFullName),
                survey.combines().stream().map(LiftedCombine::name))
            .collect(Collectors.toSet());
    PTransformMatcher fused =
        step -> names.contains(step.getFullName()) && !(step.getTransform() instanceof StandIn);
    // SparkRunner starts a job for each collection that nothing reads, even an empty one. This
    // comes first, as a transform applied after replacing lands inside whichever composite was
    // last.
    @SuppressWarnings("unchecked") // They have no elements, of any type.
    List<PCollection<Object>> empty = (List<PCollection<Object>>) (List<?>) survey.unneeded();
    if (!empty.isEmpty()) {
      PCollectionList.of(empty).apply("DiscardStandIns", Flatten.pCollections());
    }
    pipeline.replaceAll(List.of(PTransformOverride.of(fused, new Factory(remakes))));
  }

  @Override
  public PCollectionTuple expand(PBegin begin) {
    PCollectionTuple all = PCollectionTuple.empty(begin.getPipeline());
    for (Map.Entry<TupleTag<?>, PCollection<?>> output : outputs.entrySet()) {
      String id = output.getKey().getId();
      all = all.and(id, standInFor(id, output.getValue()));
    }
    return all;
  }

  private <T> PCollection<?> standInFor(String id, PCollection<T> original) {
    Remake remake = remakes.get(original);
    return remake != null
        ? remake.apply(id)
        : PCollectionList.<T>empty(original.getPipeline())
            .apply(id, Flatten.pCollections())
            .setCoder(original.getCoder());
  }

  static <T> PCollection<T> unpack(
      String name, PCollection<KV<Integer, byte[]>> blocks, Coder<T> coder) {
    return blocks.apply(name, ParDo.of(new UnpackFn<>(new ElementBlocks<>(coder)))).setCoder(coder);
  }

  private record Factory(Map<PCollection<?>, Remake> remakes)
      implements PTransformOverrideFactory<
          PBegin, PCollectionTuple, PTransform<PBegin, PCollectionTuple>> {
    @Override
    public PTransformReplacement<PBegin, PCollectionTuple> getReplacementTransform(
        AppliedPTransform<PBegin, PCollectionTuple, PTransform<PBegin, PCollectionTuple>> step) {
      return PTransformReplacement.of(
          step.getPipeline().begin(), new StandIn(step.getOutputs(), remakes));
    }

    @Override
    public Map<PCollection<?>, ReplacementOutput> mapOutputs(
        Map<TupleTag<?>, PCollection<?>> outputs, PCollectionTuple standIns) {
      return ReplacementOutputs.tagged(outputs, standIns);
    }
  }

  private static final class UnpackFn<T> extends DoFn<KV<Integer, byte[]>, T> {
    private final ElementBlocks<T> format;

    UnpackFn(ElementBlocks<T> format) {
      this.format = format;
    }

    @ProcessElement
    public void process(@Element KV<Integer, byte[]> block, OutputReceiver<T> out) {
      format.unpack(
          block.getValue(),
          each ->
              out.outputWindowedValue(
                  each.getValue(), each.getTimestamp(), each.getWindows(), each.getPaneInfo()));
    }

    /** Elements get their own timestamps back, which may be before the block's. */
    @Override
    @SuppressWarnings("deprecation") // Beam has no other way, and its Reify does the same.
    public Duration getAllowedTimestampSkew() {
      return BlockFormat.ANY_SKEW;
    }
  }
}
