package org.loanscore.model;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.regex.Pattern;

/** An element to write. Its values may hold any text. */
final class Xml {
  private static final Pattern SPECIAL = Pattern.compile("[&<>\"\t\n\r]");
  private static final Pattern FORBIDDEN =
      Pattern.compile("[\\x00-\\x08\\x0B\\x0C\\x0E-\\x1F\\x{FFFE}\\x{FFFF}]");

  private final String name;
  private final StringBuilder attributes = new StringBuilder();
  private final List<Xml> children = new ArrayList<>();
  private String text = "";

  Xml(String name, Xml... children) {
    this.name = name;
    add(children);
  }

  Xml set(String attribute, Object value) {
    attributes.append(' ').append(attribute).append("=\"").append(escape(value)).append('"');
    return this;
  }

  Xml add(Xml... more) {
    Collections.addAll(children, more);
    return this;
  }

  /** For an element that has no children. */
  Xml text(Object value) {
    text = escape(value);
    return this;
  }

  private static String escape(Object value) {
    String allowed = FORBIDDEN.matcher(value.toString()).replaceAll("\uFFFD");
    return SPECIAL.matcher(allowed).replaceAll(found -> "&#" + (int) found.group().charAt(0) + ";");
  }

  /** A document with this as its root, to be saved as UTF-8. */
  String document() {
    StringBuilder out = new StringBuilder("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n");
    write(out, "");
    return out.toString();
  }

  private void write(StringBuilder out, String indent) {
    out.append(indent).append('<').append(name).append(attributes);
    if (children.isEmpty()) {
      out.append(text.isEmpty() ? "/>\n" : ">" + text + "</" + name + ">\n");
      return;
    }
    out.append(">\n");
    children.forEach(child -> child.write(out, indent + " "));
    out.append(indent).append("</").append(name).append(">\n");
  }
}
