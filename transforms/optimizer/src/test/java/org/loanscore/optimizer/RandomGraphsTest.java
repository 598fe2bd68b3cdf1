package org.loanscore.optimizer;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.containsInAnyOrder;
import static org.hamcrest.Matchers.empty;
import static org.hamcrest.Matchers.greaterThan;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.not;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.runners.TransformHierarchy;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.View;
import org.apache.beam.sdk.values.PCollectionView;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RandomGraphsTest {
  static Stream<Arguments> graphs() {
    return Stream.concat(
        LongStream.range(0, 20).mapToObj(seed -> Arguments.of(Runners.DIRECT, seed)),
        LongStream.range(20, 28).mapToObj(seed -> Arguments.of(Runners.SPARK, seed)));
  }

  @ParameterizedTest
  @MethodSource("graphs")
  void valuesTimestampsWindowsAndPanesAreTheSameWithAndWithoutTheOptimizer(
      Runners runner, long seed) {
    List<String> plain = results(runner, seed, "--optimize=false");

    assertThat(plain, not(empty()));
    assertThat(results(runner, seed, "--buckets=" + (1 + seed % 4)), is(plain));
  }

  @ParameterizedTest
  @CsvSource({"DIRECT, 100, 112", "SPARK, 112, 118"})
  @Tag("slow")
  void aGraphWhoseStepsThrowAndCatchFailsOrSucceedsAsItDoesUnfused(
      Runners runner, long from, long to) {
    Set<Boolean> succeeded = new HashSet<>();
    for (long seed = from; seed < to; seed++) {
      Optional<List<String>> plain = outcome(runner, seed, "--optimize=false");

      assertThat("seed " + seed, outcome(runner, seed, "--buckets=2"), is(plain));
      succeeded.add(plain.isPresent());
    }
    assertThat(succeeded, containsInAnyOrder(true, false));
  }

  private static Optional<List<String>> outcome(Runners runner, long seed, String flag) {
    Pipeline pipeline = runner.pipeline(flag);
    RandomGraph.build(pipeline, seed * 0x9E3779B97F4A7C15L, /* faults= */ true);
    return Faults.outcome(BatchOptimizer.optimize(pipeline));
  }

  /**
   * SparkRunner translates in this order, and Beam's graph has no edge from a view to its readers.
   */
  @Test
  void everyViewIsVisitedBeforeTheStagesThatReadIt() {
    List<String> readers = new ArrayList<>();
    for (long seed = 0; seed < 100; seed++) {
      Pipeline pipeline = Runners.SPARK.pipeline();
      RandomGraph.build(pipeline, seed * 0x9E3779B97F4A7C15L);
      Set<PCollectionView<?>> made = new HashSet<>();
      List<String> early = new ArrayList<>();
      BatchOptimizer.optimize(pipeline)
          .traverseTopologically(
              new Pipeline.PipelineVisitor.Defaults() {
                @Override
                @SuppressWarnings("deprecation") // SparkRunner still translates it.
                public void visitPrimitiveTransform(TransformHierarchy.Node node) {
                  if (node.getTransform() instanceof View.CreatePCollectionView<?, ?> view) {
                    made.add(view.getView());
                  } else if (node.getTransform() instanceof ParDo.MultiOutput<?, ?> parDo
                      && !parDo.getSideInputs().isEmpty()) {
                    (made.containsAll(parDo.getSideInputs().values()) ? readers : early)
                        .add(node.getFullName());
                  }
                }
              });
      assertThat("seed " + seed, early, is(empty()));
    }
    assertThat(readers.stream().filter(name -> name.startsWith("Fused")).count(), greaterThan(20L));
  }

  private static List<String> results(Runners runner, long seed, String flag) {
    Pipeline pipeline = runner.pipeline(flag);
    RandomGraph.build(pipeline, seed * 0x9E3779B97F4A7C15L);
    return Collect.run(BatchOptimizer.optimize(pipeline)).stream().sorted().toList();
  }
}
