package org.loanscore.internal.read.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.EOFException;
import java.io.IOException;
import java.lang.reflect.Member;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import org.apache.commons.compress.archivers.tar.TarArchiveEntry;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;

/**
 * A tar archive. It steps from header to header itself, as the library's TarFile has no limit on
 * entries, and takes an archive that was cut between two of them for a whole one.
 */
final class TarArchive extends Archive {
  private static final int BLOCK = 512;

  TarArchive(Location location, SeekableByteChannel channel) throws IOException {
    super(location, channel.size());
    long offset = 0;
    for (int entries = 1; ; entries++) {
      if (offset + BLOCK > channel.size()) {
        throw new EOFException();
      }
      TarArchiveEntry entry = streamAt(channel, offset).getNextEntry();
      if (entry == null) {
        return;
      }
      Expansion.checkEntries(location, entries);
      if (!entry.isCheckSumOK()) {
        throw new IOException("a header in it is damaged");
      }
      if (entry.isSparse()) {
        throw unknownPacking(entry.getName());
      }
      if (!entry.isDirectory()) {
        long header = offset;
        add(new Member(entry.getName(), entry.getSize()), archive -> open(archive, header));
      }
      offset = channel.position() + (entry.getSize() + BLOCK - 1) / BLOCK * BLOCK;
    }
  }

  private static TarArchiveInputStream streamAt(SeekableByteChannel channel, long offset)
      throws IOException {
    return new TarArchiveInputStream(
        Channels.newInputStream(channel.position(offset)), UTF_8.name());
  }

  private static Opened open(SeekableByteChannel archive, long header) throws IOException {
    TarArchiveInputStream in = streamAt(archive, header);
    in.getNextEntry();
    return new Opened(in, in::getBytesRead);
  }
}
