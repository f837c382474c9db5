package io.gridbridge.jobs.internal.console;

import io.gridbridge.mapreduce.GridException;
import java.io.IOException;
import java.io.Reader;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Cuts SQL at the semicolons outside its quotes and comments. */
public final class Statements {
  private static final int LONGEST = 1 << 20;

  private final Reader in;
  private final Consumer<Boolean> prompt;
  private boolean atLineStart = true;

  /**
   * @param prompt is told, before each line is read, whether that goes on with a statement
   */
  public Statements(Reader in, Consumer<Boolean> prompt) {
    this.in = in;
    this.prompt = prompt;
  }

  /**
   * Null at the end. The last statement needs no semicolon, and one of comments alone is left out.
   */
  public @Nullable String next() throws IOException {
    StringBuilder text = new StringBuilder();
    int code = 0;
    for (int c = read(text, false), before = 0; c >= 0; c = read(text, code > 0)) {
      if (c == ';') {
        if (code > 0) {
          return text.substring(0, text.length() - 1).strip();
        }
        text.setLength(0);
      } else if ((before == '-' && c == '-') || (before == '/' && c == '*')) {
        code--;
        skipComment(text, c == '-' ? "\n" : "*/", code > 0);
        c = ' ';
      } else if (!Character.isWhitespace(c)) {
        code++;
        if (c == '\'' || c == '"' || c == '`') {
          skipQuoted(text, c);
        }
      }
      before = c;
    }
    return code > 0 ? text.toString().strip() : null;
  }

  private void skipComment(StringBuilder text, String end, boolean begun) throws IOException {
    int earliest = text.length();
    for (boolean more = true; more; ) {
      more =
          read(text, begun) >= 0
              && text.indexOf(end, Math.max(earliest, text.length() - end.length())) < 0;
    }
  }

  private void skipQuoted(StringBuilder text, int quote) throws IOException {
    boolean escaped = false;
    for (int c = read(text, true); c >= 0 && (escaped || c != quote); c = read(text, true)) {
      escaped = !escaped && c == '\\' && quote != '`';
    }
  }

  private int read(StringBuilder text, boolean begun) throws IOException {
    if (atLineStart) {
      prompt.accept(begun);
    }
    int c = in.read();
    atLineStart = c == '\n';
    if (c == 0 || text.length() > LONGEST) {
      throw new GridException(
          c == 0
              ? "The statements are no UTF-8 text; they may be UTF-16."
              : "A statement has more than " + LONGEST + " characters.");
    }
    c = c == '\uFEFF' && text.isEmpty() ? ' ' : c;
    if (c >= 0) {
      text.append((char) c);
    }
    return c;
  }
}
