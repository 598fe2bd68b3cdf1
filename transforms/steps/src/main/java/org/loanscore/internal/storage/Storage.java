package org.loanscore.internal.storage;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.io.fs.EmptyMatchTreatment;
import org.apache.beam.sdk.io.fs.MatchResult;
import org.apache.beam.sdk.io.fs.MatchResult.Metadata;
import org.apache.beam.sdk.io.fs.MoveOptions.StandardMoveOptions;
import org.apache.beam.sdk.io.fs.ResolveOptions.StandardResolveOptions;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.util.MimeTypes;
import org.apache.commons.io.FileUtils;
import org.loanscore.options.UnusableInputException;

/**
 * The few things the jobs ask of a store, on Beam's file systems. Local folders are listed
 * directly, because Beam would read {@code [} or {@code *} in their names as a pattern.
 */
public final class Storage {
  /** A file's path, size and last change. */
  public record Entry(ResourceId id, long bytes, long modifiedMillis) {
    public String name() {
      return requireNonNull(id.getFilename());
    }
  }

  private static final Pattern URL = Pattern.compile("[a-zA-Z][-a-zA-Z0-9+.]+:/.*", Pattern.DOTALL);

  private Storage() {}

  /** The file or folder that a user named; a local one is made absolute. */
  public static ResourceId resolve(String path, boolean isFolder) {
    if (path.isBlank()) {
      throw new UnusableInputException("A path is empty. Name a file or folder.");
    }
    try {
      return FileSystems.matchNewResource(absolute(path), isFolder);
    } catch (UnusableInputException e) {
      throw e;
    } catch (IllegalArgumentException e) {
      throw new UnusableInputException(
          // A URL's query may hold a signature.
          "%s cannot be used: %s. Use a local path, or an abfss://, wasbs://, azfs:// or hdfs:// URL."
              .formatted(path.replaceFirst("\\?.*=.*", ""), e.getMessage()),
          e);
    }
  }

  /** Whether the path means the same from any folder. */
  public static boolean isAbsolute(String path) {
    return path.startsWith("/") || path.startsWith("~/") || URL.matcher(path).matches();
  }

  private static String absolute(String path) {
    if (!path.startsWith("file:/") && URL.matcher(path).matches()) {
      return path;
    }
    Path local = localPath(path.replaceFirst("^file:/+", "/"));
    // Elsewhere, as on a Mac, /Volumes holds ordinary disks.
    if (local.startsWith("/Volumes") && isDatabricks()) {
      throw new UnusableInputException(
          ("%s is in a Unity Catalog volume, which Databricks does not open to a jar's own file"
                  + " calls. Use an abfss:// URL: for an input in an external volume, the"
                  + " storage_location that DESCRIBE VOLUME shows.")
              .formatted(path));
    }
    return local.toString();
  }

  /** Whether this JVM is on a Databricks cluster. */
  public static boolean isDatabricks() {
    return System.getenv("DATABRICKS_RUNTIME_VERSION") != null;
  }

  private static Path localPath(String path) {
    // No shell expands the tilde in --input=~/loans.csv.
    String expanded =
        path.startsWith("~/") ? System.getProperty("user.home") + path.substring(1) : path;
    return Path.of(expanded).toAbsolutePath().normalize();
  }

  public static boolean isLocal(ResourceId id) {
    return id.getScheme().equals("file");
  }

  /** The file at a path such as {@code raw/loans_csv/part.csv} under a folder. */
  public static ResourceId file(ResourceId folder, String path) {
    int slash = path.lastIndexOf('/');
    ResourceId parent = slash < 0 ? folder : folder(folder, path.substring(0, slash));
    return parent.resolve(path.substring(slash + 1), StandardResolveOptions.RESOLVE_FILE);
  }

  public static ResourceId folder(ResourceId folder, String path) {
    ResourceId inner = folder;
    for (String name : path.split("/", -1)) {
      inner = inner.resolve(name, StandardResolveOptions.RESOLVE_DIRECTORY);
    }
    return inner;
  }

  /** The file at exactly this path, if there is one. */
  public static Optional<Entry> stat(String path) throws IOException {
    String absolute = absolute(path);
    return URL.matcher(absolute).matches()
        ? match(absolute).stream().findFirst()
        : local(Path.of(absolute));
  }

  /** The files that a glob matches, by path. */
  public static List<Entry> match(String glob) throws IOException {
    MatchResult found = FileSystems.match(absolute(glob), EmptyMatchTreatment.ALLOW);
    List<Entry> entries = new ArrayList<>();
    for (Metadata each : found.metadata()) {
      if (!each.resourceId().isDirectory()) {
        entries.add(new Entry(each.resourceId(), each.sizeBytes(), each.lastModifiedMillis()));
      }
    }
    entries.sort(Comparator.comparing(entry -> entry.id().toString()));
    return entries;
  }

  /** The files directly in a folder, or also below it; none if there is no such folder. */
  public static List<Entry> list(ResourceId folder, boolean deep) throws IOException {
    if (!isLocal(folder)) {
      return match(folder + (deep ? "**" : "*"));
    }
    List<Entry> entries = new ArrayList<>();
    File[] children = requireNonNullElse(new File(folder.toString()).listFiles(), new File[0]);
    Arrays.sort(children);
    for (File child : children) {
      local(child.toPath()).ifPresent(entries::add);
      if (deep && child.isDirectory() && !Files.isSymbolicLink(child.toPath())) {
        entries.addAll(list(FileSystems.matchNewResource(child.getPath(), true), true));
      }
    }
    return entries;
  }

  private static Optional<Entry> local(Path path) throws IOException {
    try {
      return Files.isRegularFile(path)
          ? Optional.of(
              new Entry(
                  FileSystems.matchNewResource(path.toString(), false),
                  Files.size(path),
                  Files.getLastModifiedTime(path).toMillis()))
          : Optional.empty();
    } catch (NoSuchFileException goneMeanwhile) {
      return Optional.empty();
    }
  }

  public static SeekableByteChannel openSeekable(ResourceId file) throws IOException {
    ReadableByteChannel channel = FileSystems.open(file);
    if (channel instanceof SeekableByteChannel seekable) {
      return seekable;
    }
    channel.close();
    throw new IOException("its file system cannot seek");
  }

  public static OutputStream create(ResourceId file) throws IOException {
    return Channels.newOutputStream(FileSystems.create(file, MimeTypes.BINARY));
  }

  public static byte[] read(ResourceId file) throws IOException {
    try (InputStream in = Channels.newInputStream(FileSystems.open(file))) {
      return in.readAllBytes();
    }
  }

  /** At most so many bytes from the start of a file that anyone may have written. */
  public static byte[] head(ResourceId file, int bytes) throws IOException {
    try (InputStream in = Channels.newInputStream(FileSystems.open(file))) {
      return in.readNBytes(bytes);
    }
  }

  public static void write(ResourceId file, byte[] content) throws IOException {
    try (OutputStream out = create(file)) {
      out.write(content);
    }
  }

  /** Deletes a folder with all that is in it. */
  public static void clear(ResourceId folder) throws IOException {
    delete(list(folder, true).stream().map(Entry::id).toList());
    if (isLocal(folder)) {
      FileUtils.deleteQuietly(new File(folder.toString()));
    } else {
      // HDFS and ADLS Gen2 have real folders, which outlive their files.
      FileSystems.delete(List.of(folder));
    }
  }

  public static boolean exists(ResourceId file) throws IOException {
    return stat(file.toString()).isPresent();
  }

  /** Deletes those of the files that exist. */
  public static void delete(List<ResourceId> files) throws IOException {
    for (ResourceId file : files) {
      if (isLocal(file)) {
        Files.deleteIfExists(Path.of(file.toString()));
      }
    }
    List<ResourceId> remote = files.stream().filter(file -> !isLocal(file)).toList();
    FileSystems.delete(remote, StandardMoveOptions.IGNORE_MISSING_FILES);
  }
}
