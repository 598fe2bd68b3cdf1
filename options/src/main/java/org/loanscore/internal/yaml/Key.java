package org.loanscore.internal.yaml;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.loanscore.options.UnusableInputException;

/** A value in a {@link YamlFile}, and the dotted path that leads to it. */
public record Key(YamlFile file, String path, JsonNode node) {
  public Key get(String name) {
    return new Key(file, path.isEmpty() ? name : path + "." + name, node.path(name));
  }

  public boolean isStated() {
    return !node.isMissingNode();
  }

  public List<Key> items() {
    if (!node.isArray() || node.isEmpty()) {
      throw refusal("must be a list that is not empty");
    }
    List<Key> items = new ArrayList<>();
    node.forEach(item -> items.add(new Key(file, path + "[" + items.size() + "]", item)));
    return items;
  }

  public List<String> names() {
    if (!node.isObject()) {
      throw refusal("must hold keys and their values");
    }
    List<String> names = new ArrayList<>();
    node.fieldNames().forEachRemaining(names::add);
    return names;
  }

  public void allowOnly(List<String> known) {
    for (String name : names()) {
      if (!known.contains(name)) {
        throw get(name).refusal("is an unknown key; here it can be " + String.join(", ", known));
      }
    }
  }

  /** A key whose entries are all commented out says nothing. */
  public boolean isBlank() {
    return node.isContainerNode() ? node.isEmpty() : node.isNull() || node.asText().isEmpty();
  }

  public String textOrEmpty() {
    if (node.isContainerNode()) {
      throw refusal("must be one value; put it in quotes if it has brackets");
    }
    return node.isNull() ? "" : node.asText();
  }

  public String text() {
    if (textOrEmpty().isBlank()) {
      throw refusal(isStated() ? "is empty. Fill it in, or remove it" : "is missing. Add it");
    }
    return textOrEmpty();
  }

  /** A single value may stand without brackets. */
  public <T> List<T> list(Function<Key, T> item) {
    return isBlank()
        ? List.of()
        : (node.isArray() ? items() : List.of(this)).stream().map(item).toList();
  }

  /** The constant that it names, in any case. */
  public <T> T oneOf(List<T> constants) {
    return constants.stream()
        .filter(each -> each.toString().equalsIgnoreCase(text()))
        .findFirst()
        .orElseThrow(() -> refusal("must be one of " + constants));
  }

  /** False if it is not stated. */
  public boolean isTrue() {
    if (isStated() && !node.isBoolean()) {
      throw refusal("must be true or false");
    }
    return node.asBoolean();
  }

  public UnusableInputException refusal(String fault) {
    return file.refusal(path, fault);
  }
}
