package org.loanscore.cli;

import java.beans.Introspector;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.ToIntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.beam.sdk.options.Description;
import org.apache.beam.sdk.options.PipelineOptions;
import org.apache.beam.sdk.options.PipelineOptionsFactory;
import org.apache.beam.sdk.options.Validation;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.loanscore.catalog.RegisterOptions;
import org.loanscore.options.UnusableInputException;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.ParseResult;

/**
 * A command's flags, made from the getters of its options interface so that each is declared once.
 * picocli reads them, as Beam's parser would split a path at its commas; all others go to Beam.
 */
final class Flags<O extends PipelineOptions> {
  private static final List<String> BEAM_DEFAULTS =
      List.of("--runner=SparkRunner", "--sparkMaster=local[*]");
  private static final Set<String> MONTHS = Set.of("--asOf", "--testFrom", "--drop", "--restore");
  private static final int MAX_TYPO_DISTANCE = 3;

  private final Class<O> type;
  private final Map<String, Method> getters;

  Flags(Class<O> type) {
    this.type = type;
    this.getters = getters(type);
    getters
        .values()
        .removeIf(getter -> !getter.getDeclaringClass().getName().startsWith("org.loanscore."));
  }

  /** The described getters of an interface, by flag. */
  private static Map<String, Method> getters(Class<?> type) {
    Map<String, Method> getters = new TreeMap<>();
    for (Method method : type.getMethods()) {
      if (method.isAnnotationPresent(Description.class) && method.getParameterCount() == 0) {
        getters.put(
            "--" + Introspector.decapitalize(method.getName().replaceFirst("^(get|is)", "")),
            method);
      }
    }
    return getters;
  }

  Set<String> names() {
    return getters.keySet();
  }

  /** The flags that no command lists, and that a file of settings may hold too. */
  static Set<String> ofEngine() {
    Set<String> flags = new TreeSet<>(List.of("--runner", "--sparkMaster"));
    PipelineOptionsFactory.getRegisteredOptions()
        .forEach(each -> flags.addAll(new Flags<>(each).names()));
    return flags;
  }

  /** The switch without which this flag of the command would be refused, if there is one. */
  Optional<String> switchOf(String flag) {
    Method getter = getters.get(flag);
    boolean ofCatalog =
        getter != null
            && getter.getDeclaringClass().getPackage().equals(RegisterOptions.class.getPackage());
    return Optional.of(ofCatalog ? "--register" : flag.equals("--comparePolicy") ? "--report" : "")
        .filter(getters::containsKey);
  }

  void addTo(CommandSpec command) {
    getters.forEach((flag, getter) -> command.addOption(option(flag, getter)));
  }

  private static OptionSpec option(String flag, Method getter) {
    Class<?> valueType = getter.getReturnType();
    boolean isSwitch = valueType == boolean.class || valueType == Boolean.class;
    String description = getter.getAnnotation(Description.class).value() + statedDefault(getter);
    String lastWord = flag.substring(2).replaceAll(".*(?=[A-Z])", "");
    return OptionSpec.builder(flag)
        .type(valueType)
        .paramLabel(
            isSwitch
                ? "BOOLEAN"
                : MONTHS.contains(flag) ? "YYYY-MM" : lastWord.toUpperCase(Locale.ROOT))
        .required(getter.isAnnotationPresent(Validation.Required.class))
        .description(description.replace("%", "%%"))
        .build();
  }

  /** A shell expands {@code --input *.csv} into several values; each gets its own flag. */
  static String[] withInputsRepeated(List<String> arguments) {
    List<String> repeated = new ArrayList<>();
    boolean afterInput = false;
    for (String argument : arguments) {
      if (argument.startsWith("-")) {
        afterInput = flag(argument).equals("--input");
      } else if (afterInput && !repeated.get(repeated.size() - 1).equals("--input")) {
        repeated.add("--input");
      }
      repeated.add(argument);
    }
    return repeated.toArray(String[]::new);
  }

  private static String statedDefault(Method getter) {
    Matcher stated =
        Pattern.compile("Default[$.](?!Boolean)\\w+\\(\"?([^\")]+)")
            .matcher(Arrays.toString(getter.getAnnotations()));
    return stated.find()
        ? " Default: " + stated.group(1).replaceFirst("(?<=\\d)(\\.0|L)$", "") + "."
        : "";
  }

  O options(ParseResult parsed) {
    O options = beamOptions(parsed.unmatched());
    getters.forEach(
        (flag, getter) -> {
          if (parsed.hasMatchedOption(flag)) {
            set(options, getter, parsed.matchedOption(flag).getValue());
          }
        });
    return options;
  }

  private void set(O options, Method getter, Object value) {
    try {
      type.getMethod(getter.getName().replaceFirst("^(get|is)", "set"), getter.getReturnType())
          .invoke(options, value);
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(e);
    }
  }

  private O beamOptions(List<String> rest) {
    Set<String> known = new TreeSet<>(getters.keySet());
    PipelineOptionsFactory.getRegisteredOptions()
        .forEach(each -> known.addAll(getters(each).keySet()));
    List<String> arguments = new ArrayList<>();
    for (Iterator<String> each = rest.iterator(); each.hasNext(); ) {
      String argument = each.next();
      if (argument.equals("--runner") && each.hasNext()) {
        argument += "=" + each.next();
      }
      if (!argument.startsWith("-")) {
        throw new UnusableInputException(
            "Unexpected argument '%s'. Write flags as --name=value.".formatted(argument));
      }
      arguments.add(argument);
    }
    BEAM_DEFAULTS.stream()
        .filter(
            fallback -> arguments.stream().noneMatch(given -> flag(given).equals(flag(fallback))))
        .forEach(arguments::add);
    try {
      return PipelineOptionsFactory.fromArgs(arguments.toArray(String[]::new)).create().as(type);
    } catch (IllegalArgumentException e) {
      throw new UnusableInputException(
          arguments.stream()
              .map(Flags::flag)
              .filter(flag -> !known.contains(flag))
              .findFirst()
              .map(flag -> unknown(flag, known))
              .orElse(withWayOut(String.valueOf(e.getMessage()))),
          e);
    }
  }

  private static String withWayOut(String beamsMessage) {
    return beamsMessage.startsWith("Unknown 'runner'")
        ? beamsMessage + ". LOANSCORE_CLASSPATH adds another runner's jars."
        : beamsMessage;
  }

  static String flag(String argument) {
    return argument.replaceFirst("(?s)=.*", "");
  }

  private String unknown(String flag, Set<String> known) {
    // The command's own flags come first, so that they win a tie.
    List<String> candidates = Stream.concat(getters.keySet().stream(), known.stream()).toList();
    return "Unknown option %s. %s"
        .formatted(
            flag,
            closest(flag, candidates).map("Did you mean %s?"::formatted).orElse("See --help."));
  }

  static Optional<String> closest(String typed, List<String> candidates) {
    ToIntFunction<String> distance =
        candidate -> LevenshteinDistance.getDefaultInstance().apply(bare(typed), bare(candidate));
    return candidates.stream()
        .min(Comparator.comparingInt(distance))
        .filter(
            best ->
                distance.applyAsInt(best) <= Math.min(MAX_TYPO_DISTANCE, bare(typed).length() / 2));
  }

  private static String bare(String name) {
    return name.replaceAll("[-_]", "").toLowerCase(Locale.ROOT);
  }
}
