package org.loanscore.internal.providers;

import static java.util.Objects.requireNonNull;

import java.time.YearMonth;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Optional;
import java.util.function.Function;
import org.apache.beam.sdk.schemas.Schema;
import org.apache.beam.sdk.schemas.Schema.FieldType;
import org.apache.beam.sdk.values.Row;
import org.apache.commons.lang3.EnumUtils;
import org.loanscore.options.Policy;

/** One field of a step's configuration, and how its value is read. */
record Setting<T>(Schema.Field field, Function<Object, T> reader) {
  /** Beam's name and shape for it, by which Beam YAML insists that the output is used. */
  static final Setting<String> ERROR_HANDLING =
      of(
          "error_handling",
          FieldType.row(
              Schema.of(
                  Schema.Field.of("output", FieldType.STRING)
                      .withDescription("The output's name."))),
          "Names an output for bad records. Without one, the first bad record fails the pipeline.",
          handling -> requireNonNull(((Row) handling).getString("output")));

  static final Setting<Policy> POLICY =
      text(
          "policy",
          "The scoring policy: standard (the default), notebook or a YAML file.",
          Policy::load);

  static final Setting<String> MAPPING =
      text("mapping", "A YAML file with the names, codes and units of another lender's tape.");

  /** A setting that may be left out. */
  static <T> Setting<T> of(
      String name, FieldType type, String description, Function<Object, T> reader) {
    return new Setting<>(Schema.Field.nullable(name, type).withDescription(description), reader);
  }

  static <T> Setting<T> text(String name, String description, Function<String, T> reader) {
    return of(name, FieldType.STRING, description, value -> reader.apply((String) value));
  }

  static Setting<String> text(String name, String description) {
    return text(name, description, value -> value);
  }

  static Setting<YearMonth> month(String name, String description) {
    return text(
        name,
        description,
        value -> {
          if (!value.matches("\\d{4}-(0[1-9]|1[0-2])")) {
            throw new Refusal(
                "%s is %s, which is not a month. Write it as 2018-12.".formatted(name, value));
          }
          return YearMonth.parse(value);
        });
  }

  /** One of an enum's constants, in any case. The description gains their names. */
  static <T extends Enum<T>> Setting<T> choice(String name, String description, Class<T> type) {
    String choices =
        EnumSet.allOf(type).toString().replaceAll("[\\[\\]]", "").toLowerCase(Locale.ROOT);
    return text(
        name,
        "%s One of %s.".formatted(description, choices),
        value -> {
          T constant = EnumUtils.getEnumIgnoreCase(type, value);
          if (constant == null) {
            throw new Refusal("%s is %s. Give one of %s.".formatted(name, value, choices));
          }
          return constant;
        });
  }

  Setting<T> required() {
    return new Setting<>(field.withNullable(false), reader);
  }

  Optional<T> in(Row configuration) {
    return configuration.getSchema().hasField(field.getName())
        ? Optional.ofNullable(configuration.<Object>getValue(field.getName())).map(reader)
        : Optional.empty();
  }
}
