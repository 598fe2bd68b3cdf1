package org.loanscore.runtime;

import java.io.PrintStream;
import java.util.Locale;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;

/** Results go to {@code out}; progress and warnings go to {@code err}. */
public final class Console {
  private static final Pattern CONTROL = Pattern.compile("[\\p{Cc}&&[^\n]]");

  private final PrintStream out;
  private final PrintStream err;
  private final Set<String> said = ConcurrentHashMap.newKeySet();

  public Console(PrintStream out, PrintStream err) {
    this.out = out;
    this.err = err;
  }

  public PrintStream out() {
    return out;
  }

  public PrintStream err() {
    return err;
  }

  public void print(String format, Object... values) {
    out.println(plain(String.format(Locale.ROOT, format, values)));
  }

  public void progress(String format, Object... values) {
    err.println(plain(String.format(Locale.ROOT, format, values)));
  }

  public void warn(String warning) {
    note("Warning: " + warning);
  }

  /** Says it once, however many products of a run come upon it. */
  public void note(String line) {
    if (said.add(line)) {
      progress("%s", line);
    }
  }

  /** A file's name or contents must not be able to steer the terminal. */
  private static String plain(String text) {
    return CONTROL.matcher(text).replaceAll("?");
  }
}
