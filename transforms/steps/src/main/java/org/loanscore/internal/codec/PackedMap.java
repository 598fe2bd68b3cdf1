package org.loanscore.internal.codec;

import java.io.Serializable;
import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * An immutable map of texts that is one String, so that a row's extra columns cross a shuffle
 * without being taken apart. No name has an equals sign, and no text a NUL.
 */
public final class PackedMap extends AbstractMap<String, String> implements Serializable {
  public static final PackedMap EMPTY = new PackedMap("");

  private final String packed;

  private PackedMap(String packed) {
    this.packed = packed;
  }

  /** The same entries, less those without a value. */
  public static PackedMap of(Map<String, ? extends @Nullable String> entries) {
    if (entries instanceof PackedMap map) {
      return map;
    }
    StringBuilder packed = new StringBuilder();
    entries.forEach((name, value) -> append(packed, name, value));
    return unpack(packed.toString());
  }

  public static void append(StringBuilder packed, String name, @Nullable String value) {
    if (name.indexOf('=') >= 0 || name.indexOf('\0') >= 0) {
      throw new IllegalArgumentException(name + " cannot be the name of an extra column");
    }
    if (value != null) {
      packed.append('\0').append(name).append('=').append(value.replace('\0', '\uFFFD'));
    }
  }

  public static PackedMap unpack(@Nullable String packed) {
    return packed == null || packed.isEmpty() ? EMPTY : new PackedMap(packed);
  }

  public String packed() {
    return packed;
  }

  @Override
  public @Nullable String get(@Nullable Object key) {
    for (int at = packed.isEmpty() ? -1 : 0; at >= 0; at = packed.indexOf('\0', at + 1)) {
      if (key instanceof String name
          && packed.startsWith(name, at + 1)
          && packed.startsWith("=", at + 1 + name.length())) {
        int end = packed.indexOf('\0', at + 1);
        return packed.substring(at + 2 + name.length(), end < 0 ? packed.length() : end);
      }
    }
    return null;
  }

  @Override
  public void forEach(BiConsumer<? super String, ? super String> action) {
    for (int at = 0; at < packed.length(); ) {
      int sign = packed.indexOf('=', at);
      int next = packed.indexOf('\0', sign);
      int end = next < 0 ? packed.length() : next;
      action.accept(packed.substring(at + 1, sign), packed.substring(sign + 1, end));
      at = end;
    }
  }

  @Override
  public boolean isEmpty() {
    return packed.isEmpty();
  }

  @Override
  public Set<Map.Entry<String, String>> entrySet() {
    Map<String, String> entries = new LinkedHashMap<>();
    forEach(entries::put);
    return Collections.unmodifiableMap(entries).entrySet();
  }
}
