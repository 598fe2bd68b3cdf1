package org.loanscore.internal.providers;

import java.util.EnumSet;
import java.util.Set;
import org.loanscore.loss.MeasureLosses;
import org.loanscore.records.SourceColumn;

/** Which of a tape's columns are read, by the step that its rows are meant for. */
enum Columns {
  SCORE,
  LOSSES,
  ALL;

  Set<SourceColumn> required() {
    return switch (this) {
      case SCORE -> SourceColumn.required();
      case LOSSES -> MeasureLosses.requiredColumns();
      case ALL -> Set.of();
    };
  }

  Set<SourceColumn> optional() {
    return switch (this) {
      case SCORE -> SourceColumn.optional();
      case LOSSES -> MeasureLosses.optionalColumns();
      case ALL -> EnumSet.allOf(SourceColumn.class);
    };
  }
}
