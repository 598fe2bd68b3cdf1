package org.loanscore.internal.groups;

import static java.util.Objects.requireNonNullElse;

import java.io.Serializable;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.beam.sdk.transforms.Count;
import org.apache.beam.sdk.transforms.DoFn;
import org.apache.beam.sdk.transforms.DoFn.OutputReceiver;
import org.apache.beam.sdk.transforms.FlatMapElements;
import org.apache.beam.sdk.transforms.MapElements;
import org.apache.beam.sdk.transforms.PTransform;
import org.apache.beam.sdk.transforms.ParDo;
import org.apache.beam.sdk.transforms.Top;
import org.apache.beam.sdk.transforms.View;
import org.apache.beam.sdk.values.KV;
import org.apache.beam.sdk.values.PCollection;
import org.apache.beam.sdk.values.PCollectionView;
import org.apache.beam.sdk.values.TypeDescriptor;
import org.apache.beam.sdk.values.TypeDescriptors;
import org.loanscore.internal.codec.PackedMap;
import org.loanscore.records.LoanRow;

/**
 * Puts each row in a group by each of some extra columns. The values with most rows name a group,
 * and the rest share one, so that whoever sums the groups needs little memory.
 */
public final class NameLargestGroups
    extends PTransform<PCollection<LoanRow>, PCollection<LoanRow>> {
  public static final String MISSING = "(missing)";
  public static final String OTHERS = "(others)";

  /** Rows with one of these are in the last groups. */
  public static final Comparator<String> ORDER =
      Comparator.<String>comparingInt(group -> List.of(OTHERS, MISSING).indexOf(group))
          .thenComparing(Comparator.naturalOrder());

  private static final int MAX_NAMED = 20;

  /** No extra's name has a space. */
  private static final String GROUP = "group of ";

  private final List<String> columns;

  public NameLargestGroups(List<String> columns) {
    this.columns = List.copyOf(columns);
  }

  /** The group of a row that has been through this transform, by its extras. */
  public static String groupOf(Map<String, String> extras, String column) {
    return extras.isEmpty() ? MISSING : requireNonNullElse(extras.get(GROUP + column), MISSING);
  }

  @Override
  public PCollection<LoanRow> expand(PCollection<LoanRow> rows) {
    List<String> names = columns;
    TypeDescriptor<KV<String, String>> pairs =
        TypeDescriptors.kvs(TypeDescriptors.strings(), TypeDescriptors.strings());
    PCollectionView<Map<String, List<KV<String, Long>>>> largest =
        rows.apply("Values", FlatMapElements.into(pairs).via((LoanRow row) -> values(row, names)))
            .apply(Count.perElement())
            .apply(
                "ByColumn",
                MapElements.into(
                        TypeDescriptors.kvs(
                            TypeDescriptors.strings(),
                            TypeDescriptors.kvs(
                                TypeDescriptors.strings(), TypeDescriptors.longs())))
                    .via(
                        count ->
                            KV.of(
                                count.getKey().getKey(),
                                KV.of(count.getKey().getValue(), count.getValue()))))
            .apply(Top.perKey(MAX_NAMED, new BySize()))
            .apply(View.asMap());
    return rows.apply(ParDo.of(new NameFn(names)).withSideInput("largest", largest))
        .setCoder(LoanRow.coder());
  }

  private static List<KV<String, String>> values(LoanRow row, List<String> columns) {
    return columns.stream()
        .flatMap(
            column ->
                Stream.ofNullable(row.extras().get(column)).map(value -> KV.of(column, value)))
        .toList();
  }

  /** Of two that are as large, the first in the alphabet is taken, on any runner. */
  private static final class BySize implements Comparator<KV<String, Long>>, Serializable {
    @Override
    public int compare(KV<String, Long> one, KV<String, Long> other) {
      int bySize = one.getValue().compareTo(other.getValue());
      return bySize != 0 ? bySize : other.getKey().compareTo(one.getKey());
    }
  }

  private static final class NameFn extends DoFn<LoanRow, LoanRow> {
    private final List<String> columns;

    NameFn(List<String> columns) {
      this.columns = columns;
    }

    @ProcessElement
    public void process(
        @Element LoanRow row,
        @SideInput("largest") Map<String, List<KV<String, Long>>> largest,
        OutputReceiver<LoanRow> out) {
      StringBuilder extras = new StringBuilder(PackedMap.of(row.extras()).packed());
      for (KV<String, String> value : values(row, columns)) {
        boolean isNamed =
            largest.getOrDefault(value.getKey(), List.of()).stream()
                .anyMatch(group -> group.getKey().equals(value.getValue()));
        PackedMap.append(extras, GROUP + value.getKey(), isNamed ? value.getValue() : OTHERS);
      }
      out.output(row.withExtras(PackedMap.unpack(extras.toString())));
    }
  }
}
