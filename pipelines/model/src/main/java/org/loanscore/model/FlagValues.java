package org.loanscore.model;

import static java.util.stream.Collectors.joining;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the values of flags that several commands have kinds of. */
final class FlagValues {
  private FlagValues() {}

  /** The names in a flag that may repeat, and may list several between commas. */
  static List<String> names(@Nullable List<String> values) {
    return Stream.ofNullable(values)
        .flatMap(List::stream)
        .flatMap(value -> Stream.of(value.split(",", -1)))
        .map(name -> name.strip().toLowerCase(Locale.ROOT))
        .filter(name -> !name.isEmpty())
        .toList();
  }

  static String listed(Collection<?> values) {
    return values.stream().map(Object::toString).collect(joining(", "));
  }
}
