package org.loanscore.internal.read.files;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import org.apache.commons.io.FileUtils;
import org.apache.commons.io.function.IOSupplier;

/** An unpacked copy in the temporary folder, in which a reader can seek. */
final class Spool {
  /** A channel that is still open keeps its bytes. */
  private static final Kept<Path> COPIES =
      new Kept<>(copy -> FileUtils.deleteQuietly(copy.toFile()));

  private Spool() {}

  static SeekableByteChannel open(Location location, IOSupplier<InputStream> content)
      throws IOException {
    return COPIES.use(location, () -> write(location, content), Files::newByteChannel);
  }

  private static Path write(Location location, IOSupplier<InputStream> content) throws IOException {
    Path file = Files.createTempFile("loanscore-", ".unpacked");
    file.toFile().deleteOnExit();
    byte[] block = new byte[1 << 16];
    try (InputStream in = content.get();
        OutputStream out = Files.newOutputStream(file)) {
      for (int read = in.read(block); read >= 0; read = in.read(block)) {
        try {
          out.write(block, 0, read);
        } catch (IOException e) {
          throw Refusals.of(
              location,
              "cannot be unpacked into %s: %s. Make room there, or unpack it first"
                  .formatted(file.getParent(), e.getMessage()));
        }
      }
      return file;
    } catch (IOException | RuntimeException e) {
      Files.delete(file);
      throw e;
    }
  }
}
