package org.loanscore.internal.tables;

import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.codec.RecordField;
import org.loanscore.internal.codec.RecordType;
import org.loanscore.options.UnusableInputException;

/** Makes a record, nested ones included, from the flat cells of a table's row. */
public final class RecordAssembler<T> {
  /** A row: the value of the column that has a field's name. */
  public interface Cells {
    @Nullable Object of(RecordField field);
  }

  private final RecordType<T> type;

  /** Join keys: several nested records have them, so they cannot tell whether one is there. */
  private final Set<String> shared;

  public RecordAssembler(Class<T> recordClass) {
    type = RecordType.of(recordClass);
    List<String> names = type.leaves().stream().map(RecordField::name).toList();
    shared =
        names.stream()
            .filter(name -> Collections.frequency(names, name) > 1)
            .collect(Collectors.toSet());
  }

  /** An optional nested record is null if its own cells all are: a left join found none. */
  public T assemble(Cells cells) {
    return assemble(type, cells);
  }

  private <R> R assemble(RecordType<R> part, Cells cells) {
    List<RecordField> fields = part.fields();
    @Nullable Object[] values = new Object[fields.size()];
    for (int i = 0; i < values.length; i++) {
      RecordField field = fields.get(i);
      RecordType<?> nested = field.nested();
      boolean optional = field.isNullable();
      if (field.kind() == RecordField.Kind.MAP) {
        values[i] = Map.of();
      } else if (nested == null) {
        values[i] = cells.of(field);
      } else if (!optional || isPresent(nested, cells)) {
        values[i] = assemble(nested, cells);
      }
      if (values[i] == null && !optional) {
        throw new UnusableInputException(
            "A row has no %s, which loanscore always writes. Write the table again."
                .formatted(field.name()));
      }
    }
    return part.create(values);
  }

  private boolean isPresent(RecordType<?> nested, Cells cells) {
    return nested.leaves().stream()
        .anyMatch(field -> !shared.contains(field.name()) && cells.of(field) != null);
  }
}
