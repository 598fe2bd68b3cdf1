package org.loanscore.internal.read.files;

import static java.util.Objects.requireNonNullElse;

import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.lang.reflect.Member;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.util.Collections;
import java.util.zip.CRC32;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;
import org.apache.commons.compress.archivers.zip.ZipMethod;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.deflate64.Deflate64CompressorInputStream;
import org.apache.commons.io.input.BoundedInputStream;
import org.apache.commons.io.input.ChecksumInputStream;

/**
 * A zip archive or a workbook, whose entries are checked as they are read. It opens them itself, as
 * the library's ZipFile reads the whole directory for each channel.
 */
final class ZipArchive extends Archive {
  private static final int BUFFER_BYTES = 8 << 10;

  /** What the directory says of an entry. */
  private record Packed(
      String name, int method, long offset, long bytes, long unpacked, long crc) {}

  ZipArchive(Location location, SeekableByteChannel channel) throws IOException {
    super(location, channel.size());
    try (ZipFile zip = ZipFile.builder().setSeekableByteChannel(channel).get()) {
      for (ZipArchiveEntry entry : Collections.list(zip.getEntries())) {
        Packed packed =
            new Packed(
                entry.getName(),
                zip.canReadEntryData(entry) ? entry.getMethod() : ZipMethod.UNKNOWN.getCode(),
                entry.getDataOffset(),
                entry.getCompressedSize(),
                entry.getSize(),
                entry.getCrc());
        if (!entry.isDirectory()) {
          add(new Member(entry.getName(), entry.getSize()), archive -> open(packed, archive));
        }
      }
    } catch (IOException e) {
      throw new IOException("its zip directory is missing or damaged", e);
    }
  }

  private Opened open(Packed entry, SeekableByteChannel archive) throws IOException {
    InputStream rest = Channels.newInputStream(archive.position(entry.offset()));
    BoundedInputStream packed =
        BoundedInputStream.builder()
            .setInputStream(new BufferedInputStream(rest, BUFFER_BYTES))
            .setMaxCount(entry.bytes())
            .get();
    InputStream verified =
        ChecksumInputStream.builder()
            .setInputStream(unpacked(entry, packed))
            .setChecksum(new CRC32())
            .setExpectedChecksumValue(entry.crc())
            .setCountThreshold(entry.unpacked())
            .get();
    return new Opened(verified, packed::getCount);
  }

  private InputStream unpacked(Packed entry, InputStream packed) throws IOException {
    return switch (requireNonNullElse(
        ZipMethod.getMethodByCode(entry.method()), ZipMethod.UNKNOWN)) {
      case STORED -> packed;
      case DEFLATED -> inflated(packed);
      case ENHANCED_DEFLATED -> new Deflate64CompressorInputStream(packed);
      case BZIP2 -> new BZip2CompressorInputStream(packed);
      default -> throw unknownPacking(entry.name());
    };
  }

  private static InputStream inflated(InputStream packed) {
    Inflater inflater = new Inflater(/* nowrap= */ true);
    // Without a wrapper, zlib may ask for a byte past the end.
    InputStream padded = new SequenceInputStream(packed, new ByteArrayInputStream(new byte[1]));
    return new InflaterInputStream(padded, inflater, BUFFER_BYTES) {
      @Override
      public void close() throws IOException {
        inflater.end();
        super.close();
      }
    };
  }
}
