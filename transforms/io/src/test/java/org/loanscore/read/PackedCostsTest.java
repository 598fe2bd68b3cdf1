package org.loanscore.read;

import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.closeTo;
import static org.hamcrest.Matchers.contains;
import static org.hamcrest.Matchers.containsString;
import static org.hamcrest.Matchers.hasSize;
import static org.hamcrest.Matchers.is;
import static org.hamcrest.Matchers.lessThan;
import static org.hamcrest.Matchers.sameInstance;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.loanscore.read.Saving.csv;
import static org.loanscore.read.Saving.gzip;
import static org.loanscore.read.Saving.tar;
import static org.loanscore.read.Saving.zip;

import com.sun.management.ThreadMXBean;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.lang.management.ManagementFactory;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.DoubleSupplier;
import java.util.zip.CRC32;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveOutputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorOutputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.loanscore.internal.read.detect.Inspection;
import org.loanscore.internal.read.files.Bytes;
import org.loanscore.internal.read.rows.ColumnRequest;
import org.loanscore.internal.read.source.LoanFile;
import org.loanscore.options.InputOptions;
import org.loanscore.options.ReadSettings;
import org.loanscore.options.UnusableInputException;
import org.loanscore.records.SourceColumn;
import org.loanscore.testing.TestLoan;

/** What packed inputs cost, in bytes allocated or read. */
class PackedCostsTest {
  private static final ColumnRequest ANY =
      new ColumnRequest(Set.of(), EnumSet.allOf(SourceColumn.class), false);

  @TempDir Path folder;

  @BeforeAll
  static void registerFileSystems() {
    FileSystems.setDefaultPipelineOptions(PipelineOptionsFactory.create());
  }

  @ParameterizedTest
  @ValueSource(strings = {"zip", "tar"})
  void aFileCostsTheSameHoweverManyOthersItsArchiveHolds(String kind) throws IOException {
    long few = allocatedForEachFile(kind, 30);

    assertThat(allocatedForEachFile(kind, 600), lessThan(few * 5 / 4));
  }

  @Test
  void filesWithOneHeaderShareItsLayout() throws IOException {
    Path zip =
        Files.write(folder.resolve("a.zip"), zip(Map.of("a.csv", varied(1), "b.csv", varied(2))));

    List<LoanFile> files = inspect(zip).files();

    assertThat(files.get(1).layout(), sameInstance(files.get(0).layout()));
  }

  /** The report asks for each of its slices, which would multiply the files by the slices. */
  @Test
  void theFilesAreDescribedOnce() throws IOException {
    Inspection input = inspect(Files.write(folder.resolve("a.csv"), varied(1)));

    assertThat(input.inputs().get(0), sameInstance(input.inputs().get(0)));
  }

  private long allocatedForEachFile(String kind, int count) throws IOException {
    Map<String, byte[]> files = new LinkedHashMap<>();
    Reading.loans(count).forEach(loan -> files.put(files.size() + ".csv", csv(List.of(loan))));
    Path archive =
        Files.write(
            folder.resolve(count + "." + kind), kind.equals("zip") ? zip(files) : tar(files));
    ThreadMXBean thread = (ThreadMXBean) ManagementFactory.getThreadMXBean();
    // The first reading loads classes.
    Reading.of(Files.write(folder.resolve("first.zip"), zip(Map.of("a.csv", files.get("0.csv")))));
    long before = thread.getCurrentThreadAllocatedBytes();
    assertThat(Reading.of(archive).values(), hasSize(count));
    return (thread.getCurrentThreadAllocatedBytes() - before) / count;
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.csv.gz", "plain.zip", "gzipped.zip"})
  void progressMovesWhileAPackedFileIsReadAndEndsAtItsEstimatedSize(String name)
      throws IOException {
    byte[] csv = varied(6000);
    byte[] packed =
        switch (name) {
          case "plain.zip" -> zip(Map.of("a.csv", csv));
          case "gzipped.zip" -> zip(Map.of("a.csv.gz", gzip(csv)));
          default -> gzip(csv);
        };
    LoanFile file = inspect(Files.write(folder.resolve(name), packed)).files().get(0);
    long before = Bytes.packedTextRead();
    DoubleSupplier share = () -> (double) (Bytes.packedTextRead() - before) / file.estimatedBytes();

    try (InputStream in = Bytes.text(file.location(), 0, null)) {
      in.readNBytes(csv.length / 2);
      assertThat(share.getAsDouble(), closeTo(0.5, 0.15));
      in.readAllBytes();
      assertThat(share.getAsDouble(), closeTo(1, 0.02));
    }
  }

  @Test
  void aLookAtTheHeadsReadsNeitherOfTwoCopiesThrough() throws IOException {
    byte[] csv = varied(15_000);
    byte[] gzip = gzip(csv);
    // Only a reader that comes to the end meets this checksum.
    gzip[gzip.length - 6] ^= 1;
    Path zip = Files.write(folder.resolve("a.zip"), zip(Map.of("a.csv.gz", gzip, "a/a.csv", csv)));

    Inspection heads = Inspection.ofHeads(List.of(zip.toString()), settings(), ANY);

    assertThat(heads.files(), hasSize(1));
    assertThat(heads.warnings(), contains(containsString("has the same first MiB as")));
    assertThat(
        assertThrows(UnusableInputException.class, () -> inspect(zip)).getMessage(),
        containsString("a.csv.gz cannot be read"));
  }

  @ParameterizedTest
  @ValueSource(strings = {"stored", "bzip2", "deflate64"})
  void eachCommonWayToPackAZipEntryIsRead(String way) throws IOException {
    List<TestLoan> loans = Reading.loans(3);
    byte[] csv = csv(loans);
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    // Blocks that are not compressed are the same in Deflate and Deflate64.
    try (OutputStream out =
        switch (way) {
          case "bzip2" -> new BZip2CompressorOutputStream(packed);
          case "deflate64" -> new DeflaterOutputStream(packed, new Deflater(0, true));
          default -> packed;
        }) {
      out.write(csv);
    }
    CRC32 crc = new CRC32();
    crc.update(csv);
    ZipArchiveEntry entry = new ZipArchiveEntry("a.csv");
    entry.setMethod(Map.of("stored", 0, "deflate64", 9, "bzip2", 12).get(way));
    entry.setCrc(crc.getValue());
    entry.setSize(csv.length);
    entry.setCompressedSize(packed.size());
    Path file = folder.resolve("a.zip");
    try (ZipArchiveOutputStream zip = new ZipArchiveOutputStream(file)) {
      zip.addRawArchiveEntry(entry, new ByteArrayInputStream(packed.toByteArray()));
    }

    assertThat(Reading.of(file).values(), is(Reading.valuesOf(loans)));
  }

  private static Inspection inspect(Path file) {
    return new Inspection(List.of(file.toString()), settings(), ANY);
  }

  private static ReadSettings settings() {
    return ReadSettings.from(PipelineOptionsFactory.as(InputOptions.class));
  }

  /** Loans that pack about as well as real ones. */
  private static byte[] varied(int count) {
    Random random = new Random(1);
    return csv(
        Reading.loans(count).stream()
            .map(loan -> loan.with("title", new BigInteger(400, random).toString(36)))
            .toList());
  }
}
