package org.loanscore.internal.read.files;

import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.Channels;
import java.nio.channels.SeekableByteChannel;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongSupplier;
import org.apache.commons.io.IOUtils;
import org.loanscore.options.UnusableInputException;

/** The directory of a zip or tar archive, which may itself be compressed or lie in another. */
public abstract class Archive {
  private static final Kept<Archive> DIRECTORIES = new Kept<>(unused -> {});

  /** A file in an archive, and the size that is stated for it. */
  public record Member(String name, long bytes) {}

  /** A member's bytes, and how many of the archive's they have taken so far. */
  record Opened(InputStream bytes, LongSupplier taken) {}

  /** How to open a member, in a channel on its archive. */
  interface Opener {
    Opened open(SeekableByteChannel archive) throws IOException;
  }

  final Location location;
  private final long bytes;

  /** How many of the outermost file's bytes one of the archive's stands for. */
  private final double share;

  private final List<Member> members = new ArrayList<>();
  private final Map<String, Opener> openers = new HashMap<>();

  Archive(Location location, long bytes) throws IOException {
    this.location = location;
    this.bytes = bytes;
    this.share = Math.min(1, (double) Kept.stored(location).bytes() / bytes);
  }

  public static Archive at(Location location) throws IOException {
    return DIRECTORIES.use(location, () -> readDirectory(location), archive -> archive);
  }

  private static Archive readDirectory(Location location) throws IOException {
    try (SeekableByteChannel channel = Bytes.seekable(location)) {
      byte[] head = Channels.newInputStream(channel).readNBytes(Signature.LENGTH);
      return Signature.of(head) == Signature.TAR
          ? new TarArchive(location, channel)
          : new ZipArchive(location, channel);
    }
  }

  final void add(Member member, Opener opener) {
    members.add(member);
    openers.putIfAbsent(member.name(), opener);
  }

  /** The files, without folders. */
  public List<Member> members() {
    return Collections.unmodifiableList(members);
  }

  public long bytes() {
    return bytes;
  }

  /** The bytes of a member, or of an entry in one, held to the limit of expansion. */
  Unpacking read(String entry) throws IOException {
    Opener opener = openers.get(entry);
    if (opener == null) {
      String holder = holderOf(entry);
      return at(location.inside(holder))
          .read(entry.substring(holder.length() + Location.INSIDE.length()));
    }
    SeekableByteChannel channel = Bytes.seekable(location);
    try {
      Opened member = opener.open(channel);
      return new Unpacking(
          member.bytes(),
          () -> (long) (share * member.taken().getAsLong()),
          location.inside(entry),
          channel);
    } catch (IOException | RuntimeException e) {
      IOUtils.closeQuietly(channel);
      throw e;
    }
  }

  private String holderOf(String entry) throws IOException {
    String inside = Location.INSIDE;
    for (int at = entry.indexOf(inside); at >= 0; at = entry.indexOf(inside, at + 1)) {
      if (openers.containsKey(entry.substring(0, at))) {
        return entry.substring(0, at);
      }
    }
    throw new FileNotFoundException(location.inside(entry).toString());
  }

  final UnusableInputException unknownPacking(String name) {
    return Refusals.of(
        location.inside(name), "is encrypted or packed in an unknown way. Unpack it first");
  }
}
