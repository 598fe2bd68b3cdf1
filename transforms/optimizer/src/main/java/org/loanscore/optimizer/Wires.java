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

  /** Hands an element to all that have been connected to the wire, and throws nothing back. */
  Consumer<WindowedValue<?>> readers(int wire) {
    Consumer<WindowedValue<?>> all =
        readers.getOrDefault(wire, List.of()).stream().reduce(this::inTurn).orElse(unread -> {});
    return element -> {
      try {
        if (!failure.happened()) {
          all.accept(element);
        }
      } catch (Throwable thrown) {
        failure.keep(thrown);
      }
    };
  }

  private Consumer<WindowedValue<?>> inTurn(
      Consumer<WindowedValue<?>> first, Consumer<WindowedValue<?>> second) {
    return element -> {
      first.accept(element);
      if (!failure.happened()) {
        second.accept(element);
      }
    };
  }
}
