package org.loanscore.optimizer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.runners.AppliedPTransform;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionView;
import org.apache.beam.sdk.values.TupleTag;

/**
 * Deals transforms out to stages. A ParDo joins the stages in which its input is made, so one that
 * follows a Flatten may run in several. A GroupByKey starts a stage, and so does a ParDo with side
 * inputs, which may depend on the very stage that makes its main input.
 */
final class Planner {
  /** Where some of a collection's elements appear. */
  private record Tap(Stage stage, int wire) {}

  private final int buckets;
  private final List<Stage> stages = new ArrayList<>();
  private final Map<PCollection<?>, List<Tap>> taps = new HashMap<>();
  private int shuffles;
  private int lastWire;

  Planner(int buckets) {
    this.buckets = buckets;
  }

  /** Adds a transform, after all that it depends on. */
  void add(AppliedPTransform<?, ?, ?> step) {
    List<PCollection<?>> inputs = List.copyOf(step.getMainInputs().values());
    if (step.getTransform() instanceof ParDo.MultiOutput<?, ?> parDo) {
      addParDo(step, parDo, inputs.get(0));
      return;
    }
    PCollection<?> output = step.getOutputs().values().iterator().next();
    if (step.getTransform() instanceof GroupByKey) {
      taps.put(output, grouping(step.getFullName(), inputs.get(0)));
    } else {
      taps.put(output, inputs.stream().flatMap(input -> tapsOf(input).stream()).toList());
    }
  }

  /** Has the stages emit what the rest of the pipeline reads, and applies them to it. */
  Map<PCollection<?>, StandIn.Remake> build(Survey survey) {
    Map<PCollection<?>, StandIn.Remake> remakes = new HashMap<>();
    for (PCollection<?> each : survey.neededOutside()) {
      Coder<?> coder = each.getCoder();
      Supplier<PCollection<KV<Integer, byte[]>>> blocks =
          pack(each.getName(), tapsOf(each), new ElementBlocks<>(coder));
      remakes.put(each, name -> StandIn.unpack(name, blocks.get(), coder));
    }
    survey.combines().forEach(combine -> remakes.put(combine.output(), lift(combine)));
    while (!stages.isEmpty()) {
      Stage stage = stages.remove(0);
      stage.takeOverFrom(stages);
      stage.apply();
    }
    return remakes;
  }

  private <A> StandIn.Remake lift(LiftedCombine<?, A, ?> combine) {
    List<Tap> sums = new ArrayList<>();
    byStage(tapsOf(combine.input()))
        .forEach(
            (stage, wires) -> {
              Tap sum = new Tap(stage, ++lastWire);
              stage.add(combine.firstHalf(wires, sum.wire()));
              sums.add(sum);
            });
    Supplier<PCollection<KV<Integer, byte[]>>> blocks =
        pack(combine.name(), sums, new ElementBlocks<>(combine.accumulators()));
    return name ->
        StandIn.unpack(name, blocks.get(), combine.accumulators()).apply(combine.secondHalf());
  }

  private void addParDo(
      AppliedPTransform<?, ?, ?> step, ParDo.MultiOutput<?, ?> parDo, PCollection<?> input) {
    List<Tap> from =
        parDo.getSideInputs().isEmpty()
            ? tapsOf(input)
            : resuming(step.getFullName(), input, parDo.getSideInputs());
    Map<PCollection<?>, List<Tap>> made = new HashMap<>();
    byStage(from)
        .forEach(
            (stage, wires) -> {
              Map<TupleTag<?>, Integer> outputs = new HashMap<>();
              step.getOutputs()
                  .forEach(
                      (tag, output) -> {
                        Tap tap = new Tap(stage, ++lastWire);
                        outputs.put(tag, tap.wire());
                        made.computeIfAbsent(output, any -> new ArrayList<>()).add(tap);
                      });
              stage.add(FusedStep.of(step, parDo, input, wires, outputs));
            });
    taps.putAll(made);
  }

  private List<Tap> grouping(String name, PCollection<?> input) {
    Shuffle shuffle =
        new Shuffle(name, new GroupBlocks<>((KvCoder<?, ?>) input.getCoder(), shuffles++, buckets));
    byStage(tapsOf(input)).forEach((stage, wires) -> stage.sendTo(shuffle, wires));
    return start(shuffle.next(), Inlet.groups(shuffle.format()));
  }

  private List<Tap> resuming(
      String name, PCollection<?> input, Map<String, PCollectionView<?>> sideInputs) {
    if (!taps.containsKey(input)) {
      return start(new Stage(name, () -> input, sideInputs), Inlet.elements());
    }
    ElementBlocks<?> format = new ElementBlocks<>(input.getCoder());
    return start(
        new Stage(name, pack(name, tapsOf(input), format), sideInputs), Inlet.blocks(format));
  }

  /** A collection that no stage makes starts one. */
  private List<Tap> tapsOf(PCollection<?> collection) {
    return taps.computeIfAbsent(
        collection,
        input -> start(new Stage(input.getName(), () -> input, Map.of()), Inlet.elements()));
  }

  private List<Tap> start(Stage stage, Inlet inlet) {
    stages.add(stage);
    stage.addInlet(++lastWire, inlet);
    return List.of(new Tap(stage, lastWire));
  }

  /** Has each stage emit its taps as blocks, which exist once it is applied. */
  private Supplier<PCollection<KV<Integer, byte[]>>> pack(
      String name, List<Tap> from, ElementBlocks<?> format) {
    List<Supplier<PCollection<KV<Integer, byte[]>>>> parts = new ArrayList<>();
    byStage(from).forEach((stage, wires) -> parts.add(stage.emit(wires, format)));
    return () -> Stage.gather(name, parts.stream().map(Supplier::get).toList());
  }

  private static Map<Stage, List<Integer>> byStage(List<Tap> taps) {
    return taps.stream()
        .collect(
            Collectors.groupingBy(
                Tap::stage,
                LinkedHashMap::new,
                Collectors.mapping(Tap::wire, Collectors.toList())));
  }
}
