package org.loanscore.optimizer;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.zip.CRC32C;
import org.apache.beam.sdk.coders.Coder;
import org.apache.beam.sdk.coders.KvCoder;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.WindowedValue;
import org.jspecify.annotations.Nullable;

/**
 * The input of a GroupByKey, by hash bucket. The runner groups a few hundred buckets, and {@link
 * #regroup} finds the keys in each. As in Beam, keys are equal if their bytes are.
 *
 * <p>A block is a series of keys and values, each after its length. In place of a key that repeats
 * the one before it stands {@link #SAME_KEY}.
 *
 * @param number of the shuffle, in pipeline order; no two shuffles share a bucket
 */
record GroupBlocks<K, V>(KvCoder<K, V> coder, int number, int buckets)
    implements BlockFormat<KV<K, V>> {
  private static final int SAME_KEY = -1;

  /** What the unfinished blocks of all buckets may take together. */
  private static final int BUFFER_BYTES = 16 << 20;

  private static final int MIN_BLOCK_BYTES = 2 << 10;

  @Override
  public Packer<KV<K, V>> packer(Consumer<KV<Integer, byte[]>> blocks) {
    return new BucketPacker(blocks);
  }

  boolean hasBucket(int bucket) {
    return bucket / buckets == number;
  }

  /** Only the bucket's bytes are held: a group's values are decoded each time that it is read. */
  void regroup(Iterable<byte[]> bucket, FirstFailure failure, Consumer<KV<K, Iterable<V>>> groups) {
    Map<Slice, List<Slice>> valuesByKey = new LinkedHashMap<>();
    for (byte[] block : bucket) {
      List<Slice> values = List.of();
      for (BlockInput in = new BlockInput(block, 0); in.available() > 0; ) {
        int keyLength = in.readInt();
        if (keyLength != SAME_KEY) {
          values =
              valuesByKey.computeIfAbsent(
                  Slice.next(in, block, keyLength), any -> new ArrayList<>(4));
        }
        values.add(Slice.next(in, block, in.readInt()));
      }
    }
    valuesByKey.forEach(
        (key, values) ->
            groups.accept(KV.of(key.decode(coder.getKeyCoder()), decoding(values, failure))));
  }

  private Iterable<V> decoding(List<Slice> values, FirstFailure failure) {
    return new AbstractList<>() {
      @Override
      public V get(int index) {
        Slice value = values.get(index);
        try {
          return value.decode(coder.getValueCoder());
        } catch (RuntimeException | Error thrown) {
          // The DoFn that is reading the group may catch it.
          failure.keep(thrown);
          throw thrown;
        }
      }

      @Override
      public int size() {
        return values.size();
      }
    };
  }

  /** The same in every JVM. */
  private static int hash(byte[] bytes, int from, int length) {
    CRC32C crc = new CRC32C();
    crc.update(bytes, from, length);
    return (int) crc.getValue();
  }

  /** One key or value in a block. Slices with the same bytes are equal. */
  private static final class Slice {
    private final byte[] block;
    private final int from;
    private final int to;

    private Slice(byte[] block, int from, int to) {
      this.block = block;
      this.from = from;
      this.to = to;
    }

    static Slice next(BlockInput in, byte[] block, int length) {
      int from = block.length - in.available();
      return new Slice(block, from, from + (int) in.skip(length));
    }

    <T> T decode(Coder<T> coder) {
      return new BlockInput(block, from).decode(coder);
    }

    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Slice slice
          && Arrays.equals(block, from, to, slice.block, slice.from, slice.to);
    }

    @Override
    public int hashCode() {
      return hash(block, from, to - from);
    }
  }

  private final class BucketPacker implements Packer<KV<K, V>> {
    private final int blockBytes =
        Math.max(MIN_BLOCK_BYTES, Math.min(MAX_BLOCK_BYTES, BUFFER_BYTES / buckets));
    private final @Nullable BlockOutput[] open = new BlockOutput[buckets];
    private final BlockOutput keyBytes = new BlockOutput();
    private final Consumer<KV<Integer, byte[]>> blocks;
    private @Nullable K lastKey;
    private int bucket;

    BucketPacker(Consumer<KV<Integer, byte[]>> blocks) {
      this.blocks = blocks;
    }

    @Override
    public void add(WindowedValue<KV<K, V>> element) {
      BlockOutput block = addKey(element.getValue().getKey());
      block.encodeWithLength(coder.getValueCoder(), element.getValue().getValue());
      if (block.size() >= blockBytes) {
        handOn(bucket, block);
      }
    }

    /**
     * The sides of a join often come one after another, under the very same String. A key of
     * another type might have been refilled.
     */
    private BlockOutput addKey(K key) {
      BlockOutput block = open[bucket];
      if (key == lastKey && key instanceof String && block != null && block.size() > 0) {
        block.writeInt(SAME_KEY);
        return block;
      }
      lastKey = key;
      keyBytes.clear();
      keyBytes.encodeWithLength(coder.getKeyCoder(), key);
      // A checksum is linear, so serial keys would favour some buckets without the multiplication.
      bucket = ((hash(keyBytes.bytes(), 0, keyBytes.size()) * 0x9E3779B9) >>> 8) % buckets;
      block = open[bucket];
      if (block == null) {
        block = new BlockOutput();
        open[bucket] = block;
      }
      block.write(keyBytes.bytes(), 0, keyBytes.size());
      return block;
    }

    @Override
    public void flush() {
      for (int each = 0; each < buckets; each++) {
        BlockOutput block = open[each];
        open[each] = null;
        if (block != null && block.size() > 0) {
          handOn(each, block);
        }
      }
    }

    private void handOn(int own, BlockOutput block) {
      blocks.accept(KV.of(Math.addExact(Math.multiplyExact(number, buckets), own), block.take()));
    }
  }
}
