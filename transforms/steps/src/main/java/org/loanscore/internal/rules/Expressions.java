package org.loanscore.internal.rules;

import com.google.re2j.Matcher;
import com.google.re2j.Pattern;
import com.google.re2j.PatternSyntaxException;
import java.util.ArrayDeque;
import java.util.Deque;
import org.loanscore.internal.values.UnreadableValue;

/** Users' regular expressions. RE2 matches in linear time, so no value can stall a run. */
final class Expressions {
  /** RE2 writes counted repeats out, and recurses over them; nested ones multiply. */
  private static final int MAX_SIZE = 2000;

  private static final Pattern TOKEN =
      Pattern.compile(
          "(?s)\\\\Q.*?(?:\\\\E|$)|\\\\.|\\[\\^?\\]?(?:\\[:\\^?\\w+:\\]|\\\\.|[^\\]])*\\]|\\{(?:\\d+,)?(\\d{1,9}),?\\}|.");

  private Expressions() {}

  static Pattern compile(String expression) throws UnreadableValue {
    if (size(expression) > MAX_SIZE) {
      throw new UnreadableValue(
          "is past the limit of 2,000 characters with its repeats written out. Use + or *");
    }
    try {
      return Pattern.compile(expression);
    } catch (PatternSyntaxException e) {
      throw new UnreadableValue(
          "is not a regular expression in RE2's syntax, which has no look-around or back-references: "
              + e.getDescription());
    }
  }

  private static double size(String expression) {
    Deque<Double> groupStarts = new ArrayDeque<>();
    double size = 0;
    double last = 0;
    for (Matcher token = TOKEN.matcher(expression); token.find(); ) {
      if (token.group(1) != null) {
        double repeated = last * Math.max(1, Integer.parseInt(token.group(1)));
        size += repeated - last;
        last = repeated;
        continue;
      }
      if (token.group().equals("(")) {
        groupStarts.push(size);
      }
      size += token.group().startsWith("\\Q") ? token.group().length() : 1;
      last = token.group().equals(")") && !groupStarts.isEmpty() ? size - groupStarts.pop() : 1;
    }
    return size;
  }
}
