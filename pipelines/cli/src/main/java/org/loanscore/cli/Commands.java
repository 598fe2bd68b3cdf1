package org.loanscore.cli;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.apache.beam.sdk.io.FileSystems;
import org.apache.beam.sdk.options.PipelineOptions;
import org.loanscore.azure.AzureArguments;
import org.loanscore.inspect.WorkingCommands;
import org.loanscore.internal.read.columns.LackingColumns;
import org.loanscore.options.UnusableInputException;
import org.loanscore.runtime.Command;
import org.loanscore.runtime.Console;
import org.loanscore.runtime.Manifests;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;
import picocli.CommandLine.ParseResult;

/** Finds the command that the arguments name, reads its flags and runs it. */
final class Commands {
  private static final List<String> HELP = List.of("--help", "-h", "help");
  private static final List<String> VERSION = List.of("--version", "-V");
  private static final String FOOTER =
      """

      Beam's own options pass through, such as --runner=DirectRunner. The default is
      SparkRunner, embedded, on all cores; --optimize=false runs the steps unfused.
      Exit codes: 0 done, 1 failed, 2 wrong usage or unusable input, 3 quality gate.""";

  private final Map<String, Command<?>> byName = new LinkedHashMap<>();
  private final Console console;

  Commands(Console console) {
    this.console = console;
    for (Command<?> command : ServiceLoader.load(Command.class, Commands.class.getClassLoader())) {
      byName.put(command.name(), command);
    }
  }

  void run(List<String> arguments) throws IOException {
    if (arguments.isEmpty()) {
      throw new UnusableInputException("Name a command.\n\n" + overview());
    }
    String name = arguments.get(0);
    List<String> rest = arguments.subList(1, arguments.size());
    Command<?> command = byName.get(name);
    if (command != null) {
      run(command, rest);
    } else if (HELP.contains(name) && !rest.isEmpty()) {
      run(List.of(rest.get(0), "--help"));
    } else if (HELP.contains(name)) {
      console.print("%s", overview());
    } else if (VERSION.contains(name)) {
      console.print("loanscore %s", Manifests.version());
    } else {
      List<String> known =
          Stream.concat(byName.keySet().stream(), Stream.of("--help", "--version")).toList();
      throw new UnusableInputException(
          "Unknown command '%s'. %s"
              .formatted(
                  name.replaceFirst("(?s)=.*", ""),
                  Flags.closest(name, known)
                      .map("Did you mean %s?"::formatted)
                      .orElse("Start with one of " + String.join(", ", byName.keySet()) + ".")));
    }
  }

  private String overview() {
    StringBuilder text = new StringBuilder("Usage: loanscore COMMAND [OPTIONS]\n\n");
    byName.forEach(
        (name, command) -> text.append("  %-17s %s\n".formatted(name, command.summary())));
    return text
        + "\n`loanscore COMMAND --help` lists its options; --version prints the version.\n"
        + FOOTER;
  }

  private <O extends PipelineOptions> void run(Command<O> command, List<String> arguments)
      throws IOException {
    Flags<O> flags = new Flags<>(command.optionsType());
    CommandLine parser = parser(command, flags);
    if (arguments.contains("--help") || arguments.contains("-h")) {
      parser.usage(console.out(), CommandLine.Help.Ansi.OFF);
      return;
    }
    if (arguments.contains("--version")) {
      run(List.of("--version"));
      return;
    }
    ParseResult parsed = parse(parser, arguments);
    if (parsed.hasMatchedOption(ConfigFile.FLAG)) {
      // The file may itself be in a store that the command line signs in to.
      FileSystems.setDefaultPipelineOptions(flags.options(parsed));
      ConfigFile config = new ConfigFile(parsed.matchedOptionValue(ConfigFile.FLAG, ""));
      parsed = parse(parser(command, flags), withConfig(config, flags, parsed));
    }
    // A mistyped flag comes first: it is the likeliest reason that a required one is missing.
    O options = flags.options(parsed);
    if (!parsed.errors().isEmpty()) {
      Exception first = parsed.errors().get(0);
      throw new UnusableInputException(
          "%s. See `loanscore %s --help`.".formatted(first.getMessage(), command.name()), first);
    }
    FileSystems.setDefaultPipelineOptions(options);
    try {
      command.run(options, parsed.matchedPositionalValue(0, ""), console);
    } catch (LackingColumns e) {
      throw new UnusableInputException(e.getMessage() + " " + WorkingCommands.on(e.found()), e);
    }
  }

  private static ParseResult parse(CommandLine parser, List<String> arguments) {
    return parser.parseArgs(Flags.withInputsRepeated(AzureArguments.adapt(arguments)));
  }

  /** The command line wins, and what is for other commands is passed over. */
  private List<String> withConfig(ConfigFile config, Flags<?> flags, ParseResult given) {
    Set<String> ofCommands = new TreeSet<>();
    byName.values().forEach(each -> ofCommands.addAll(new Flags<>(each.optionsType()).names()));
    Set<String> known = Flags.ofEngine();
    known.addAll(ofCommands);
    List<String> stated = given.originalArgs().stream().map(Flags::flag).toList();
    Predicate<String> isOn = flag -> given.matchedOptionValue(flag, config.turnsOn(flag));
    List<String> arguments =
        config.arguments(
            known,
            flag ->
                (flags.names().contains(flag) || !ofCommands.contains(flag))
                    && !stated.contains(flag)
                    && flags.switchOf(flag).map(isOn::test).orElse(true));
    arguments.addAll(given.originalArgs());
    return arguments;
  }

  private static CommandLine parser(Command<?> command, Flags<?> flags) {
    CommandSpec spec = CommandSpec.create().name("loanscore " + command.name());
    spec.usageMessage()
        .description(command.summary(), "")
        .footer(FOOTER)
        .abbreviateSynopsis(true)
        .width(100)
        .longOptionsMaxWidth(30);
    flags.addTo(spec);
    spec.addOption(
        OptionSpec.builder(ConfigFile.FLAG)
            .type(String.class)
            .paramLabel("FILE")
            .description("A YAML file whose keys are flags. The command line wins.")
            .build());
    spec.addOption(
        OptionSpec.builder("--help").usageHelp(true).description("Show this help.").build());
    if (command.parameter() != null) {
      spec.addPositional(
          PositionalParamSpec.builder()
              .index("0")
              .arity("1")
              .required(true)
              .type(String.class)
              .paramLabel(command.parameter())
              .build());
    }
    spec.parser()
        .collectErrors(true)
        .unmatchedArgumentsAllowed(true)
        .expandAtFiles(false)
        .caseInsensitiveEnumValuesAllowed(true);
    return new CommandLine(spec);
  }
}
