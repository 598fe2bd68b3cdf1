package org.loanscore.optimizer;

import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.io.Read;
import org.apache.beam.sdk.runners.AppliedPTransform;
import org.apache.beam.sdk.runners.TransformHierarchy;
import org.apache.beam.sdk.transforms.Combine;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.reflect.DoFnSignature;
import org.apache.beam.sdk.transforms.reflect.DoFnSignatures;
import org.apache.beam.sdk.transforms.windowing.DefaultTrigger;
import org.apache.beam.sdk.transforms.windowing.GlobalWindows;
import org.apache.beam.sdk.transforms.windowing.TimestampCombiner;
import org.apache.beam.sdk.util.construction.PTransformTranslation;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PValue;
import org.apache.beam.sdk.values.PValues;
import org.apache.beam.sdk.values.WindowingStrategy;

/** Sorts a pipeline's transforms into those that can be fused and those to leave alone. */
final class Survey extends Pipeline.PipelineVisitor.Defaults {
  private final List<AppliedPTransform<?, ?, ?>> fusible = new ArrayList<>();
  private final Set<PCollection<?>> fused = new LinkedHashSet<>();
  private final Set<PCollection<?>> neededOutside = new LinkedHashSet<>();
  private final List<LiftedCombine<?, ?, ?>> combines = new ArrayList<>();
  private boolean batch = true;

  private Survey() {}

  static Survey of(Pipeline pipeline) {
    Survey survey = new Survey();
    pipeline.traverseTopologically(survey);
    return survey;
  }

  boolean isBatch() {
    return batch;
  }

  /** ParDos, Flattens and GroupByKeys, each after those that it depends on. */
  List<AppliedPTransform<?, ?, ?>> fusible() {
    return fusible;
  }

  /** The global Combines of their outputs. */
  List<LiftedCombine<?, ?, ?>> combines() {
    return combines;
  }

  /** Their outputs that are side inputs, or inputs of transforms that are left alone. */
  List<PCollection<?>> neededOutside() {
    return neededOutside.stream().filter(fused::contains).toList();
  }

  /** The rest of their outputs. */
  List<PCollection<?>> unneeded() {
    return fused.stream().filter(each -> !neededOutside.contains(each)).toList();
  }

  /** A runner may have its own way to run a composite that it knows by name. */
  @Override
  public CompositeBehavior enterCompositeTransform(TransformHierarchy.Node node) {
    PTransform<?, ?> transform = node.getTransform();
    if (transform == null || !isKnownByName(transform)) {
      return CompositeBehavior.ENTER_TRANSFORM;
    }
    lifted(node)
        .ifPresentOrElse(combines::add, () -> neededOutside.addAll(node.getInputs().values()));
    return CompositeBehavior.DO_NOT_ENTER_TRANSFORM;
  }

  private Optional<LiftedCombine<?, ?, ?>> lifted(TransformHierarchy.Node node) {
    if (!(node.getTransform() instanceof Combine.Globally<?, ?> combine)) {
      return Optional.empty();
    }
    PCollection<?> input = node.getInputs().values().iterator().next();
    PCollection<?> output = node.getOutputs().values().iterator().next();
    return fused.contains(input)
        ? LiftedCombine.of(node.getFullName(), combine, input, output)
        : Optional.empty();
  }

  private static boolean isKnownByName(PTransform<?, ?> composite) {
    return composite instanceof Read.Bounded
        || PTransformTranslation.urnForTransformOrNull(composite) != null;
  }

  @Override
  public void visitPrimitiveTransform(TransformHierarchy.Node node) {
    AppliedPTransform<?, ?, ?> step = node.toAppliedPTransform(getPipeline());
    if (!isFusible(step)) {
      neededOutside.addAll(step.getInputs().values());
      return;
    }
    fusible.add(step);
    fused.addAll(step.getOutputs().values());
    neededOutside.addAll(PValues.fullyExpand(step.getTransform().getAdditionalInputs()).values());
  }

  @Override
  public void visitValue(PValue value, TransformHierarchy.Node producer) {
    if (value instanceof PCollection<?> collection) {
      batch &= collection.isBounded() == PCollection.IsBounded.BOUNDED;
    }
  }

  private boolean isFusible(AppliedPTransform<?, ?, ?> step) {
    Collection<PCollection<?>> inputs = step.getMainInputs().values();
    // Window sets a trigger on the output of a Flatten.
    if (!Stream.concat(inputs.stream(), step.getOutputs().values().stream())
        .allMatch(Survey::hasDefaultWindowing)) {
      return false;
    }
    if (step.getTransform() instanceof ParDo.MultiOutput<?, ?> parDo) {
      return isPlain(DoFnSignatures.signatureForDoFn(parDo.getFn()));
    }
    if (step.getTransform() instanceof Flatten.PCollections) {
      return inputs.stream().anyMatch(fused::contains);
    }
    return step.getTransform() instanceof GroupByKey;
  }

  private static boolean hasDefaultWindowing(PCollection<?> collection) {
    WindowingStrategy<?, ?> windowing = collection.getWindowingStrategy();
    return windowing.getWindowFn() instanceof GlobalWindows
        && windowing.getTrigger() instanceof DefaultTrigger
        && windowing.getTimestampCombiner() == TimestampCombiner.END_OF_WINDOW;
  }

  private static boolean isPlain(DoFnSignature fn) {
    boolean finalizesBundles =
        Stream.<DoFnSignature.MethodWithExtraParameters>of(
                fn.startBundle(), fn.processElement(), fn.finishBundle())
            .filter(Objects::nonNull)
            .flatMap(method -> method.extraParameters().stream())
            .anyMatch(DoFnSignature.Parameter.BundleFinalizerParameter.class::isInstance);
    return !(finalizesBundles
        || fn.usesState()
        || fn.usesTimers()
        || fn.onWindowExpiration() != null
        || fn.processElement().isSplittable()
        || fn.processElement().requiresStableInput()
        || fn.processElement().requiresTimeSortedInput());
  }
}
