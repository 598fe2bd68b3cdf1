package org.loanscore.it;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.compress.archivers.examples.Expander;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.compressors.xz.XZCompressorInputStream;

/**
 * An earlier release, to which the tests hold today's code; see the README in its {@link #folder}.
 *
 * @param trainedOtherwise what in its models.json a run today is not to repeat
 */
record Release(int number, List<String> trainedOtherwise) {
  static final String ALL = "org.loanscore.it.Release#all";

  private static final FileTime LONG_AGO = FileTime.fromMillis(0);

  static Stream<Release> all() {
    // Both let a model count a strength against a loan, so what they fitted is not repeated.
    // Their third warning did not yet speak of rejected rows.
    return Stream.of(
        // Its second warning named a vintage of which no loan was used.
        new Release(1, List.of("/models", "/winner", "/scorecard", "/warnings/1", "/warnings/2")),
        new Release(
            2,
            List.of(
                "/models",
                "/winner",
                "/scorecard",
                "/with_sub_grade",
                "/vintages",
                "/warnings/2",
                "/cut_offs/winner")));
  }

  /** Those that stored an archive of this name; earlier ones could not yet make its results. */
  static Stream<Release> holding(String archive) {
    return all().filter(release -> Files.exists(release.archive(archive)));
  }

  Path folder() {
    return Product.HOME.resolve("it/src/test/release-" + number);
  }

  private Path archive(String name) {
    return folder().resolve(name + ".tar.xz");
  }

  List<Path> jars() throws IOException {
    return filesIn(folder()).stream().filter(file -> file.toString().endsWith(".jar")).toList();
  }

  /** What every release stored from its sample. */
  Copy unpackInto(Path root) throws IOException {
    return unpack("stored", root);
  }

  Copy unpack(String archive, Path root) throws IOException {
    try (TarArchiveInputStream tar =
        new TarArchiveInputStream(
            new XZCompressorInputStream(Files.newInputStream(archive(archive))))) {
      new Expander().expand(tar, Files.createDirectories(root));
    }
    for (Path file : filesIn(root)) {
      Files.setLastModifiedTime(file, LONG_AGO);
    }
    return new Copy(root, new SameResults(root, "/tmp/loanscore-release-" + number));
  }

  @Override
  public String toString() {
    return "release " + number;
  }

  static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> all = Files.walk(folder)) {
      return all.filter(Files::isRegularFile).sorted().toList();
    }
  }

  /**
   * An unpacked archive.
   *
   * @param same compares its results with those of a run on its inputs
   */
  record Copy(Path root, SameResults same) {
    Path resolve(String path) {
      return root.resolve(path);
    }

    Path sample() {
      return resolve("generated-loans.csv");
    }

    Path policy() {
      return resolve("cautious.yaml");
    }

    /** The folder that all the commands wrote to. */
    Path out() {
      return resolve("out");
    }

    /** The files in {@link #out} that are still the release's own, by their paths within it. */
    List<String> untouched() throws IOException {
      return filesIn(out()).stream()
          .filter(file -> file.toFile().lastModified() == LONG_AGO.toMillis())
          .map(file -> out().relativize(file).toString())
          .toList();
    }
  }
}
