package org.loanscore.internal.conditions;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.loanscore.internal.yaml.Key;

/**
 * One rule of a rules file.
 *
 * @param when the rows that it is about; null for all
 * @param maxPercent the share of rows that may break it before a run fails; null for any
 */
public record StatedRule(
    String name,
    @Nullable Condition when,
    Condition check,
    boolean rejects,
    @Nullable BigDecimal maxPercent)
    implements Serializable {
  private static final int MAX_NAME_LENGTH = 100;

  /** Reads a rule, or names the key of its first fault. */
  public static StatedRule parse(Key key) {
    key.allowOnly(List.of("name", "when", "check", "action", "max_percent"));
    String name = key.get("name").text().strip();
    if (name.length() > MAX_NAME_LENGTH || name.chars().anyMatch(Character::isISOControl)) {
      throw key.get("name").refusal("must be one line of at most 100 characters");
    }
    String action = key.get("action").node().asText().toLowerCase(Locale.ROOT);
    if (!List.of("warn", "reject").contains(action)) {
      throw key.get("action").refusal("must be warn or reject");
    }
    return new StatedRule(
        name,
        key.get("when").isStated() ? Condition.parse(key.get("when")) : null,
        Condition.parse(key.get("check")),
        action.equals("reject"),
        key.get("max_percent").isStated() ? percent(key.get("max_percent")) : null);
  }

  private static BigDecimal percent(Key key) {
    double percent = key.node().isNumber() ? key.node().doubleValue() : -1;
    if (!(percent >= 0 && percent <= 100)) {
      throw key.refusal("must be a number from 0 to 100");
    }
    return BigDecimal.valueOf(percent).stripTrailingZeros();
  }

  public Stream<Condition.Comparison> comparisons() {
    return Stream.concat(Stream.ofNullable(when), Stream.of(check))
        .flatMap(condition -> condition.comparisons().stream());
  }

  /** What it demands, in words. */
  public String demand() {
    return when == null ? check.toString() : "where " + when + ", " + check;
  }
}
