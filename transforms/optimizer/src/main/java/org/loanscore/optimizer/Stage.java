package org.loanscore.optimizer;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.beam.sdk.coders.ByteArrayCoder;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.VarIntCoder;
import org.apache.beam.sdk.transforms.Flatten;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionList;
import org.apache.beam.sdk.values.PCollectionTuple;
import org.apache.beam.sdk.values.PCollectionView;
import org.apache.beam.sdk.values.TupleTag;
import org.apache.beam.sdk.values.TupleTagList;
import org.jspecify.annotations.Nullable;

/** A fused ParDo while it is planned. Its steps pass elements along numbered wires. */
final class Stage {

  private static final Coder<KV<Integer, byte[]>> BLOCK_CODER =
      KvCoder.of(VarIntCoder.of(), ByteArrayCoder.of());

  private final String name;
  private final Supplier<? extends PCollection<?>> input;
  private final Map<Integer, Inlet> inlets = new HashMap<>();
  private final Map<String, PCollectionView<?>> sideInputs;
  private final List<FusedStep<?, ?>> steps = new ArrayList<>();
  private final List<Output> outputs = new ArrayList<>();
  private final SortedMap<Shuffle, List<Integer>> wiresToShuffle =
      new TreeMap<>(Comparator.comparingInt(shuffle -> shuffle.format().number()));

  private static final class Output {
    final List<Integer> wires;
    final ElementBlocks<?> format;
    @Nullable PCollection<KV<Integer, byte[]>> blocks;

    Output(List<Integer> wires, ElementBlocks<?> format) {
      this.wires = wires;
      this.format = format;
    }
  }

  Stage(
      String name,
      Supplier<? extends PCollection<?>> input,
      Map<String, PCollectionView<?>> sideInputs) {
    this.name = name;
    this.input = input;
    this.sideInputs = sideInputs;
  }

  void addInlet(int wire, Inlet inlet) {
    inlets.put(wire, inlet);
  }

  void add(FusedStep<?, ?> step) {
    steps.add(step);
  }

  /** Adds an output for the elements on these wires. It can be got after {@link #apply}. */
  Supplier<PCollection<KV<Integer, byte[]>>> emit(List<Integer> wires, ElementBlocks<?> format) {
    Output output = new Output(wires, format);
    outputs.add(output);
    return () -> requireNonNull(output.blocks);
  }

  void sendTo(Shuffle shuffle, List<Integer> wires) {
    wiresToShuffle.computeIfAbsent(shuffle, any -> new ArrayList<>()).addAll(wires);
  }

  boolean feeds(Shuffle shuffle) {
    return wiresToShuffle.containsKey(shuffle);
  }

  /**
   * Runs the stage of a later shuffle as part of this one, if this one would only pass all its
   * blocks on. One with outputs of its own waits for a stage that is stored in any case.
   *
   * @param later the stages that are still to be applied, which lose those that were taken over
   */
  void takeOverFrom(List<Stage> later) {
    for (Shuffle shuffle : List.copyOf(wiresToShuffle.keySet())) {
      Stage next = shuffle.next();
      if (requireNonNull(wiresToShuffle.get(shuffle)).isEmpty()
          && !shuffle.hasSources()
          && later.stream().noneMatch(stage -> stage.feeds(shuffle))
          && (next.outputs.isEmpty() || !outputs.isEmpty())) {
        later.remove(next);
        wiresToShuffle.remove(shuffle);
        inlets.putAll(next.inlets);
        steps.addAll(next.steps);
        outputs.addAll(next.outputs);
        next.wiresToShuffle.forEach(this::sendTo);
      }
    }
  }

  /** Applies the stage, after all that feed it and before any that it feeds. */
  void apply() {
    List<FusedFn.Outlet> outlets = new ArrayList<>();
    outputs.forEach(
        each -> outlets.add(new FusedFn.Outlet(tag(outlets.size()), each.wires, each.format)));
    Map<Shuffle, TupleTag<KV<Integer, byte[]>>> fed = addShuffleOutlets(outlets);
    List<TupleTag<?>> further =
        outlets.stream().<TupleTag<?>>map(FusedFn.Outlet::tag).distinct().skip(1).toList();
    PCollectionTuple applied =
        input
            .get()
            .apply(
                "Fused[" + name + "]",
                ParDo.of(new FusedFn(inlets, steps, outlets))
                    .withSideInputs(sideInputs)
                    .withOutputTags(tag(0), TupleTagList.of(further)));
    for (int i = 0; i <= further.size(); i++) {
      applied.get(tag(i)).setCoder(BLOCK_CODER);
    }
    fed.forEach((shuffle, tag) -> shuffle.addSource(applied.get(tag)));
    for (int i = 0; i < outputs.size(); i++) {
      outputs.get(i).blocks = applied.get(tag(i));
    }
  }

  /**
   * A stage that feeds only shuffles sends all its blocks into the earliest, whose stage passes on
   * those meant for the later ones. It then has one output, which SparkRunner need not store.
   */
  private Map<Shuffle, TupleTag<KV<Integer, byte[]>>> addShuffleOutlets(
      List<FusedFn.Outlet> outlets) {
    boolean together = outlets.isEmpty();
    Map<Shuffle, TupleTag<KV<Integer, byte[]>>> fed = new LinkedHashMap<>();
    wiresToShuffle.forEach(
        (shuffle, wires) -> {
          Shuffle via = together ? wiresToShuffle.firstKey() : shuffle;
          TupleTag<KV<Integer, byte[]>> tag = fed.computeIfAbsent(via, any -> tag(outlets.size()));
          outlets.add(new FusedFn.Outlet(tag, wires, shuffle.format()));
          if (!via.equals(shuffle)) {
            via.next().sendTo(shuffle, List.of());
          }
        });
    return fed;
  }

  static PCollection<KV<Integer, byte[]>> gather(
      String name, List<PCollection<KV<Integer, byte[]>>> parts) {
    return parts.size() == 1
        ? parts.get(0)
        : PCollectionList.of(parts).apply("Gather[" + name + "]", Flatten.pCollections());
  }

  private static TupleTag<KV<Integer, byte[]>> tag(int outlet) {
    return new TupleTag<>("blocks" + outlet);
  }
}
