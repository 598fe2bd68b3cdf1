package org.loanscore.runtime;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;
import static org.junit.jupiter.api.Assertions.assertThrows;

import org.apache.beam.runners.spark.SparkRunner;
import org.apache.beam.sdk.Pipeline;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.beam.sdk.transforms.Create;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

@Tag("slow")
class OutOfMemoryTest {
  /** Left to itself, Spark would end this JVM. */
  @Test
  void aTaskThatRunsOutOfMemoryFailsTheJobAndSaysSo() {
    PipelineOptions options = PipelineOptionsFactory.create();
    options.setRunner(SparkRunner.class);
    try (Engine engine = Engine.start(options, 0, new Console(System.out, System.err))) {
      Pipeline pipeline = Pipeline.create(options);
      pipeline
          .apply(Create.of(Integer.MAX_VALUE))
          .apply(
              MapElements.into(TypeDescriptors.integers())
                  .via((Integer size) -> new long[size].length));

      RuntimeException failure = assertThrows(RuntimeException.class, () -> engine.run(pipeline));

      assertThat(Causes.isOutOfMemory(failure), is(true));
    }
  }
}
