package org.loanscore.internal.read.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InputStreamReader;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.nio.charset.Charset;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.gzip.GzipCompressorInputStream;
import org.apache.commons.compress.compressors.zstandard.ZstdCompressorInputStream;
import org.apache.commons.compress.utils.InputStreamStatistics;
import org.apache.commons.io.IOUtils;
import org.apache.commons.io.input.ReaderInputStream;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.storage.Storage;

/** Opens a file's bytes, unpacked, and stops an archive that expands without end. */
public final class Bytes {
  private static final LongAdder PACKED_TEXT_READ = new LongAdder();
  private static final int READ_AHEAD_BYTES = 4 << 20;

  private Bytes() {}

  /**
   * How much packed text this JVM has read, in the measure of {@link Expansion#estimate}. One task
   * reads a whole packed file, and Spark gives a task's metrics only once it has ended.
   */
  public static long packedTextRead() {
    return PACKED_TEXT_READ.sum();
  }

  private static SeekableByteChannel channel(String path) throws IOException {
    return Storage.openSeekable(FileSystems.matchNewResource(path, false));
  }

  /** What a file is as it is stored. */
  public static Signature signature(String path) throws IOException {
    try (InputStream in = Channels.newInputStream(channel(path))) {
      return Signature.of(in.readNBytes(Signature.LENGTH));
    }
  }

  /** What a file or an entry is once it is decompressed. */
  public static Signature content(Location location) throws IOException {
    try (InputStream in = unpacked(location)) {
      return Signature.of(in.readNBytes(Signature.LENGTH));
    }
  }

  /** Only a plain file can be entered midway without reading up to there. */
  public static boolean isSeekable(Location location) throws IOException {
    return location.entry() == null && signature(location.path()) == Signature.TEXT;
  }

  /** The unpacked bytes from an offset on. */
  public static InputStream open(Location location, long offset) throws IOException {
    if (offset > 0 && isSeekable(location)) {
      return Channels.newInputStream(channel(location.path()).position(offset));
    }
    InputStream in = unpacked(location);
    if (in instanceof Unpacking unpacking) {
      unpacking.whenSuspicious(() -> readToTheEnd(location));
    }
    IOUtils.skipFully(in, offset);
    return in;
  }

  /** The unpacked bytes, for a format that is not read from front to back. */
  public static SeekableByteChannel seekable(Location location) throws IOException {
    return location.entry() == null && !signature(location.path()).isCompression()
        ? channel(location.path())
        : Spool.open(location, () -> unpacked(location));
  }

  private static void readToTheEnd(Location location) throws IOException {
    try (InputStream in = unpacked(location)) {
      IOUtils.consume(in);
    }
  }

  /** As {@link #open}, and in UTF-8 if there is an encoding to transcode from. */
  public static InputStream text(Location location, long offset, @Nullable String encoding)
      throws IOException {
    InputStream in = open(location, offset);
    if (in instanceof Unpacking unpacking) {
      unpacking.countInto(PACKED_TEXT_READ);
      in = new ReadAhead(unpacking, READ_AHEAD_BYTES);
    }
    return encoding == null ? in : toUtf8(in, Charset.forName(encoding));
  }

  private static InputStream toUtf8(InputStream in, Charset charset) throws IOException {
    return ReaderInputStream.builder()
        .setReader(new InputStreamReader(in, charset.newDecoder()))
        .setCharset(UTF_8)
        .get();
  }

  private static InputStream unpacked(Location location) throws IOException {
    InputStream stored =
        location.entry() == null
            ? Channels.newInputStream(channel(location.path()))
            : Archive.at(new Location(location.path(), null)).read(location.entry());
    try {
      return decompressed(stored, location, 0);
    } catch (IOException | RuntimeException e) {
      IOUtils.closeQuietly(stored);
      throw e;
    }
  }

  private static InputStream decompressed(InputStream stored, Location location, int depth)
      throws IOException {
    Expansion.checkDepth(location, depth);
    InputStream in = new BufferedInputStream(stored, 1 << 16);
    in.mark(Signature.LENGTH);
    Signature signature = Signature.of(in.readNBytes(Signature.LENGTH));
    in.reset();
    InputStream unpacked =
        switch (signature) {
          case GZIP -> new GzipCompressorInputStream(in, true);
          case BZIP2 -> new BZip2CompressorInputStream(in, true);
          case ZSTD -> new ZstdCompressorInputStream(in);
          default -> in;
        };
    // Every layer is measured against the outermost, or their limits would multiply.
    LongSupplier packed;
    if (stored instanceof Unpacking outer) {
      packed = outer::packedBytes;
    } else if (unpacked instanceof InputStreamStatistics counted) {
      packed = counted::getCompressedCount;
    } else {
      return in;
    }
    Unpacking measured = new Unpacking(unpacked, packed, location, stored);
    return signature.isCompression() ? decompressed(measured, location, depth + 1) : measured;
  }
}
