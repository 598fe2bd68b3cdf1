package org.loanscore.optimizer;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.beam.sdk.values.WindowedValue;

/** Who reads each wire of a running stage. */
final class Wires {
  private final Map<Integer, List<Consumer<WindowedValue<?>>>> readers = new HashMap<>();

  private final FirstFailure failure;

  Wires(FirstFailure failure) {
    this.failure = failure;
  }

  @SuppressWarnings("unchecked") // The pipeline's own types matched each wire with its readers.
  <T> void connect(List<Integer> wires, Consumer<WindowedValue<T>> reader) {
    for (int wire : wires) {
      readers
          .computeIfAbsent(wire, any -> new ArrayList<>())
          .add(0, (Consumer<WindowedValue<?>>) (Consumer<?>) reader);
    }
  }

  /** The wire, with all that have been connected to it. */
  Wire get(int number) {
    return new Wire(readers.getOrDefault(number, List.of()), failure);
  }

  /** Hands an element to each of its readers, and throws nothing back. */
  static final class Wire implements Consumer<WindowedValue<?>> {
    private final Consumer<WindowedValue<?>>[] readers;
    private final FirstFailure failure;

    @SuppressWarnings("unchecked") // The array holds only the list's elements.
    private Wire(List<Consumer<WindowedValue<?>>> readers, FirstFailure failure) {
      this.readers = (Consumer<WindowedValue<?>>[]) readers.toArray(new Consumer<?>[0]);
      this.failure = failure;
    }

    @Override
    public void accept(WindowedValue<?> element) {
      try {
        for (int i = 0; i < readers.length && !failure.happened(); i++) {
          readers[i].accept(element);
        }
      } catch (Throwable thrown) {
        failure.keep(thrown);
      }
    }
  }
}
