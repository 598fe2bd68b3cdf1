package org.loanscore.it;

import static java.util.stream.Collectors.joining;
import static org.hamcrest.MatcherAssert.assertThat;
import static org.hamcrest.Matchers.is;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.loanscore.internal.tables.Column;
import org.loanscore.internal.tables.FileFormat;
import org.loanscore.internal.tables.Owner;
import org.loanscore.internal.tables.Table;

/**
 * The manual's generated parts equal the code. To rewrite them: {@code mvn verify -Dtest=ManualTest
 * -Dsurefire.failIfNoSpecifiedTests=false -Dloanscore.rewriteManual}.
 */
class ManualTest {
  private static final String MARK =
      "<!-- Generated from the code; ManualTest says how to rewrite it. -->\n";

  private static final Pattern FLAG =
      Pattern.compile("(?ms)^ {2,6}(--(?!help)\\S+)(.*?)(?=^ {2,6}--|\\z)");

  @Test
  void tablesAndColumnsAreThoseOfTheCode() throws IOException {
    StringBuilder text = new StringBuilder();
    Set<String> described = new HashSet<>();
    Set<String> layouts = new HashSet<>();
    for (Table<?> table : Owner.SCORE.tables()) {
      String formats =
          table.formats().stream().map(FileFormat::extension).collect(joining(" and "));
      text.append("\n### %s (%s)\n\n".formatted(table.id(), formats));
      if (table.zone().equals("raw")) {
        text.append(names(table.columns()) + "\n");
      } else if (!layouts.add(names(table.columns()))) {
        // A copy's description names its original.
        text.append(table.description() + "\n");
      } else {
        text.append(table.description() + columnsOf(table, described));
      }
    }
    assertGenerated("docs/tables.md", text.toString());
  }

  @Test
  void commandsAndOptionsAreThoseOfTheCode() throws IOException {
    Map<String, String> commandsByFlag = new TreeMap<>();
    StringBuilder text = new StringBuilder("\n| command | what it does |\n|---|---|\n");
    Matcher command =
        Pattern.compile("(?m)^  ([\\w-]+) +(.*)").matcher(Product.run("--help").out());
    while (command.find()) {
      String name = command.group(1);
      text.append("| `%s` | %s |\n".formatted(name, command.group(2)));
      String help = unwrappedHelp(name);
      Matcher flag = FLAG.matcher(help.substring(0, help.indexOf("Beam's own")));
      while (flag.find()) {
        String meaning = flag.group(2).strip().replaceAll("\\s+", " ");
        commandsByFlag.merge(
            "`%s` | %s".formatted(flag.group(1), meaning),
            name,
            (some, more) -> some + ", " + more);
      }
    }
    assertGenerated("docs/commands.md", text + flagTable(commandsByFlag));
  }

  @Test
  void everyLinkInTheManualLeadsToAFile() throws IOException {
    assertThat(Manual.brokenLinks(Product.HOME), is(List.of()));
  }

  /** Describes the columns that no earlier table has, and only names the others. */
  private static String columnsOf(Table<?> table, Set<String> described) {
    List<Column> known = new ArrayList<>();
    StringBuilder rows = new StringBuilder();
    for (Column column : table.columns()) {
      // The bad tables' reason is the one name with two meanings.
      if (described.add(column.name()) || column.name().equals("reason")) {
        rows.append(
            "| %s | %s | %s |\n"
                .formatted(column.name(), column.type().sql(), column.description()));
      } else {
        known.add(column);
      }
    }
    if (rows.isEmpty()) {
      return "\n\n" + names(known) + "\n";
    }
    return (known.isEmpty() ? "" : " It has %s, and these:".formatted(names(known)))
        + "\n\n| column | type | meaning |\n|---|---|---|\n"
        + rows;
  }

  private static String names(List<Column> columns) {
    return columns.stream().map(Column::name).collect(joining(", "));
  }

  /** Flags that the same commands take stand together, the most widely taken first. */
  private static String flagTable(Map<String, String> commandsByFlag) {
    Comparator<String> byCount = Comparator.comparingInt(names -> names.split(", ", -1).length);
    Map<String, List<String>> flagsByCommands =
        new TreeMap<>(byCount.reversed().thenComparing(Comparator.naturalOrder()));
    commandsByFlag.forEach(
        (flag, commands) ->
            flagsByCommands.computeIfAbsent(commands, any -> new ArrayList<>()).add(flag));
    StringBuilder text = new StringBuilder("\n| commands | flag | meaning |\n|---|---|---|\n");
    flagsByCommands.forEach(
        (commands, flags) ->
            text.append("| %s | %s |\n".formatted(commands, String.join(" |\n|| ", flags))));
    return text.toString();
  }

  private static String unwrappedHelp(String command) {
    System.setProperty("picocli.usage.width", "500");
    try {
      return Product.run(command, "--help").out();
    } finally {
      System.clearProperty("picocli.usage.width");
    }
  }

  private static void assertGenerated(String page, String generated) throws IOException {
    Path file = Product.HOME.resolve(page);
    String text = Files.readString(file);
    String expected = text.substring(0, text.indexOf(MARK) + MARK.length()) + generated;
    if (Boolean.getBoolean("loanscore.rewriteManual")) {
      Files.writeString(file, expected);
    }
    assertThat(Files.readString(file), is(expected));
  }
}
