package org.loanscore.model;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.UUID;
import org.apache.beam.sdk.coders.ByteArrayCoder;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.coders.VarIntCoder;
import org.apache.beam.sdk.io.fs.ResourceId;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.DoFn.OutputReceiver;
import org.apache.beam.sdk.transforms.GroupByKey;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.display.DisplayData;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.commons.codec.digest.MurmurHash3;
import org.loanscore.internal.codec.ByteReader;
import org.loanscore.internal.codec.ByteWriter;
import org.loanscore.internal.codec.Codec;
import org.loanscore.internal.losses.AsOf;
import org.loanscore.internal.storage.Storage;
import org.loanscore.internal.totals.Subtotal;
import org.loanscore.internal.totals.Totals;
import org.loanscore.records.LoanRow;
import org.loanscore.records.SourceColumn;

/**
 * Saves the ended loans as {@link Example}s, in blocks whose names put them in a seeded random
 * order, so that the first loans are a sample of all. It also counts every row under its {@link
 * Status}, by {@link IssueGroup}.
 *
 * <p>As with tables, only a block whose receipt arrives counts, so a repeated task adds no loan
 * twice.
 */
final class ShuffleLoans extends PTransform<PCollection<LoanRow>, PCollection<Subtotal>> {
  /** Loans by the name of their block's file. */
  static final String BLOCKS = "blocks";

  /** Rows by the latest month that they show. */
  static final String LATEST_MONTHS = "latest_months";

  /** Rows that have the date of a payment. */
  static final String PAYMENT_DATES = "payment_dates";

  /** About 11,000 rows of Lending Club's file. A block is sorted, and later read, in memory. */
  private static final long INPUT_BYTES_PER_BLOCK = 8 << 20;

  private static final Coder<KV<Integer, byte[]>> CODER =
      KvCoder.of(VarIntCoder.of(), ByteArrayCoder.of());

  private final ResourceId folder;
  private final RandomOrder order;

  ShuffleLoans(ResourceId folder, long seed, long inputBytes) {
    this.folder = folder;
    this.order = new RandomOrder(seed, Math.toIntExact(1 + inputBytes / INPUT_BYTES_PER_BLOCK));
  }

  @Override
  public PCollection<Subtotal> expand(PCollection<LoanRow> loans) {
    return loans
        .apply(ParDo.of(new DrawLoanFn(order)))
        .setCoder(CODER)
        .apply(GroupByKey.create())
        .apply(ParDo.of(new SaveBlockFn(folder)))
        .setCoder(Codec.of(Subtotal.class).coder());
  }

  @Override
  public void populateDisplayData(DisplayData.Builder builder) {
    builder.add(DisplayData.item("seed", order.seed()));
    builder.add(DisplayData.item("blocks", order.blocks()));
  }

  /** Gives each row a place in the order, and each block an equal stretch of that order. */
  private record RandomOrder(long seed, int blocks) implements Serializable {
    long draw(LoanRow row) {
      // Different loans can share an id that was made from their values.
      String name = row.hasOwnId() ? row.loanId() : row.loanId() + ":" + row.origin().position();
      return MurmurHash3.hash128x64((seed + ":" + name).getBytes(UTF_8))[0] >>> 1;
    }

    KV<Integer, byte[]> send(Entry entry) {
      return KV.of((int) Math.multiplyHigh(entry.draw(), 2L * blocks), entry.toBytes());
    }
  }

  /**
   * A row on its way to its block.
   *
   * @param example empty unless the loan has ended
   */
  @SuppressWarnings("ArrayRecordComponent") // Private, and never compared.
  private record Entry(
      long draw,
      String status,
      String cohort,
      String latestMonth,
      boolean hasPaymentDate,
      byte[] example) {
    static final Comparator<Entry> ORDER =
        Comparator.comparingLong(Entry::draw).thenComparing(Entry::example, Arrays::compare);

    byte[] toBytes() {
      ByteWriter out = new ByteWriter();
      out.writeNumber(draw);
      out.writeText(status);
      out.writeText(cohort);
      out.writeText(latestMonth);
      out.writeNumber(hasPaymentDate ? 1 : 0);
      out.writeBytes(example);
      return out.take();
    }

    static Entry of(byte[] bytes) {
      ByteReader in = new ByteReader(bytes);
      return new Entry(
          in.readNumber(),
          Objects.requireNonNull(in.readText()),
          Objects.requireNonNull(in.readText()),
          Objects.requireNonNull(in.readText()),
          in.readNumber() == 1,
          in.readBytes());
    }
  }

  private static final class DrawLoanFn extends DoFn<LoanRow, KV<Integer, byte[]>> {
    private final RandomOrder order;

    DrawLoanFn(RandomOrder order) {
      this.order = order;
    }

    @ProcessElement
    public void process(@Element LoanRow row, OutputReceiver<KV<Integer, byte[]>> out) {
      Status status = Status.of(row.text(SourceColumn.LOAN_STATUS));
      out.output(
          order.send(
              new Entry(
                  order.draw(row),
                  status.toString(),
                  IssueGroup.of(row).key(),
                  Objects.toString(AsOf.latestIn(row), ""),
                  row.has(SourceColumn.LAST_PYMNT_D),
                  status.hasEnded() ? Example.pack(List.of(Example.of(row))) : new byte[0])));
    }
  }

  private static final class SaveBlockFn extends DoFn<KV<Integer, Iterable<byte[]>>, Subtotal> {
    private final ResourceId folder;

    SaveBlockFn(ResourceId folder) {
      this.folder = folder;
    }

    @ProcessElement
    public void process(@Element KV<Integer, Iterable<byte[]>> block, OutputReceiver<Subtotal> out)
        throws IOException {
      List<Entry> rows = new ArrayList<>();
      block.getValue().forEach(bytes -> rows.add(Entry.of(bytes)));
      rows.sort(Entry.ORDER);
      // The number leads, with noughts, as the names' order is the blocks'.
      String name = String.format(Locale.ROOT, "%09d-%s.loans", block.getKey(), UUID.randomUUID());
      Totals counts = new Totals();
      ByteArrayOutputStream examples = new ByteArrayOutputStream();
      for (Entry row : rows) {
        TrainingRows.count(
            counts, row.status(), row.cohort(), row.latestMonth(), row.hasPaymentDate());
        if (row.example().length > 0) {
          examples.writeBytes(row.example());
          counts.add(BLOCKS, name, 1);
        }
      }
      if (examples.size() > 0) {
        Storage.write(Storage.file(folder, name), examples.toByteArray());
      }
      counts.counts().forEach(out::output);
    }
  }
}
