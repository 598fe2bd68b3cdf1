package org.loanscore.internal.read.detect;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;

import java.io.IOException;
import java.io.InputStream;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.io.input.BoundedInputStream;
import org.loanscore.internal.read.files.Bytes;
import org.loanscore.internal.read.files.Location;
import org.loanscore.internal.read.files.Refusals;
import org.loanscore.internal.read.source.Format;
import org.loanscore.internal.read.source.LoanFile;

/** Finds the files that, unpacked, equal another byte for byte. No name or size is trusted. */
enum Copies {
  /** Reads files that start alike to their ends. */
  PROVEN(Long.MAX_VALUE),

  /** For a look at the inputs that must not take as long as reading them. */
  LIKELY(1 << 20);

  /** Files are read further only if they start alike. */
  private static final int HEAD_BYTES = 16 << 10;

  /**
   * What is equal in copies. Equal files are different loans in different partitions.
   *
   * @param whole whether the digest is of all of the file
   */
  private record Key(String digest, boolean whole, String sheet, Map<String, String> partition) {}

  private final long comparedBytes;

  Copies(long comparedBytes) {
    this.comparedBytes = comparedBytes;
  }

  /**
   * The name of each copy, and a warning that names the file to read instead: one that can be read
   * in parallel, or else the first.
   *
   * @param named the files that the user named, which are always read
   */
  Map<String, String> among(List<LoanFile> files, Set<String> named) {
    List<LoanFile> preferred =
        files.stream()
            .filter(file -> !(file.format() instanceof Format.Parquet p && p.projection() != null))
            .sorted(
                Comparator.comparing((LoanFile file) -> !named.contains(file.name()))
                    .thenComparing(file -> !file.isSplittable()))
            .toList();
    Map<String, String> copies = new TreeMap<>();
    if (named.containsAll(preferred.stream().map(LoanFile::name).toList())) {
      return copies;
    }
    for (List<LoanFile> alike : equal(preferred, HEAD_BYTES).values()) {
      equal(alike, comparedBytes)
          .forEach(
              (key, same) -> {
                for (LoanFile copy : same.subList(1, same.size())) {
                  copies.put(copy.name(), warning(copy, same.get(0), key.whole()));
                }
              });
    }
    copies.keySet().removeAll(named);
    return copies;
  }

  private static String warning(LoanFile copy, LoanFile original, boolean proven) {
    return proven
        ? "Left out: %s is a copy of %s.".formatted(copy.name(), original.name())
        : "Left out here: %s has the same first MiB as %s. A run compares them whole, and reads both if they differ."
            .formatted(copy.name(), original.name());
  }

  private static Map<Key, List<LoanFile>> equal(List<LoanFile> files, long bytes) {
    return files.size() < 2
        ? Map.of()
        : files.parallelStream().collect(groupingBy(file -> key(file, bytes), toList()));
  }

  private static Key key(LoanFile file, long bytes) {
    boolean isSheet = file.format() instanceof Format.Xlsx;
    Location location = isSheet ? file.location().workbook() : file.location();
    try (InputStream in = Bytes.open(location, 0)) {
      return new Key(
          DigestUtils.sha256Hex(
              BoundedInputStream.builder().setInputStream(in).setMaxCount(bytes).get()),
          in.read() < 0,
          isSheet ? file.location().name() : "",
          file.partition().values());
    } catch (IOException e) {
      throw Refusals.unreadable(location, e);
    }
  }
}
