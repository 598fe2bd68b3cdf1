package org.loanscore.it;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.LongStream;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * No sequence of loads, drops, faults, damage and others' commits loses a month or brings back a
 * dropped row. {@code -Dloanscore.seeds=1-1000} chooses other sequences.
 */
@Tag("slow")
class LakeSequenceTest {
  private static final int STEPS = 14;

  @BeforeAll
  static void registerFileSystems() {
    FileSystems.setDefaultPipelineOptions(PipelineOptionsFactory.create());
  }

  static LongStream seeds() {
    String[] range = System.getProperty("loanscore.seeds", "1-14").split("-");
    // These meet a fault just after a month's folder was deleted, or a manifest was lost.
    return LongStream.concat(
        LongStream.rangeClosed(Long.parseLong(range[0]), Long.parseLong(range[1])),
        LongStream.of(606, 827, 921));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void theLakeHoldsWhatTheModelDoesAfterEveryStep(long seed, @TempDir Path folder)
      throws IOException {
    check(seed, new LakeSequence(seed, folder, /* throughRun= */ false));
  }

  @ParameterizedTest
  @ValueSource(longs = {1, 2})
  void theResultsOfTheRunCommandAreAlwaysOfOneMonth(long seed, @TempDir Path folder)
      throws IOException {
    check(seed, new LakeSequence(seed, folder, /* throughRun= */ true));
  }

  private static void check(long seed, LakeSequence sequence) {
    try {
      sequence.run(STEPS);
    } catch (Exception | AssertionError e) {
      throw new AssertionError("Seed %d, after %s: %s".formatted(seed, sequence.steps(), e), e);
    }
  }
}
