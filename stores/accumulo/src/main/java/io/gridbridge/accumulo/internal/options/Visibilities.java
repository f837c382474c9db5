package io.gridbridge.accumulo.internal.options;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridbridge.mapreduce.GridException;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SortedSet;
import java.util.StringJoiner;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.apache.accumulo.core.data.ArrayByteSequence;
import org.apache.accumulo.core.data.ByteSequence;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.security.ColumnVisibility;
import org.apache.accumulo.core.security.ColumnVisibility.Node;
import org.apache.accumulo.core.security.ColumnVisibility.NodeType;
import org.apache.accumulo.core.security.VisibilityEvaluator;
import org.apache.accumulo.core.security.VisibilityParseException;
import org.apache.hadoop.io.Text;

/** Checks and combines column visibilities, which the docs call labels. */
public final class Visibilities {
  private static final int REMEMBERED = 10_000;
  private static final String EXPECTED = "expected a column visibility, such as staff&(eu|uk)";

  private final Set<ByteSequence> valid = new HashSet<>();
  private final Map<List<Text>, Boolean> compared = new HashMap<>();

  /** For an option, which may not be empty: that would pass for a label, and protect nothing. */
  static String parse(String text) {
    String label = text.strip();
    try {
      if (new ColumnVisibility(label).getExpression().length > 0) {
        return label;
      }
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(EXPECTED, e);
    }
    throw new IllegalArgumentException(EXPECTED);
  }

  /** Whether the cell's own label lets this user in. */
  public static boolean shows(Key cell, VisibilityEvaluator user) {
    try {
      return user.evaluate(new ColumnVisibility(cell.getColumnVisibility()));
    } catch (VisibilityParseException e) {
      return false;
    }
  }

  /** The label that lets in those whom all of these let in. */
  public static Text all(Collection<Text> labels) {
    return join(labels, '&');
  }

  /** The label that lets in those whom any of these lets in. */
  public static Text any(Collection<Text> labels) {
    return labels.stream().anyMatch(label -> label.getLength() == 0)
        ? new Text()
        : join(labels, '|');
  }

  /**
   * Whether the first label lets in no one whom the second keeps out. That may go unnoticed where
   * they are spelt very differently.
   */
  public boolean isAsStrict(Text label, Text other) {
    if (other.getLength() == 0 || label.equals(other)) {
      return true;
    }
    if (label.getLength() == 0) {
      return false;
    }
    if (compared.size() == REMEMBERED) {
      compared.clear();
    }
    return compared.computeIfAbsent(
        List.of(label, other), unused -> Part.of(label).implies(Part.of(other)));
  }

  private record Part(ColumnVisibility whole, Node node) {
    static Part of(Text label) {
      ColumnVisibility whole = new ColumnVisibility(label.copyBytes());
      return new Part(whole, whole.getParseTree());
    }

    boolean implies(Part other) {
      if (other.is(NodeType.AND)) {
        return other.parts().allMatch(this::implies);
      } else if (is(NodeType.OR)) {
        return parts().allMatch(part -> part.implies(other));
      } else if (is(NodeType.TERM) && other.is(NodeType.TERM)) {
        return term().equals(other.term());
      }
      return other.parts().anyMatch(this::implies) || parts().anyMatch(part -> part.implies(other));
    }

    private boolean is(NodeType type) {
      return node.getType() == type;
    }

    private ByteSequence term() {
      return node.getTerm(whole.getExpression());
    }

    private Stream<Part> parts() {
      return node.getChildren().stream().map(child -> new Part(whole, child));
    }
  }

  private static Text join(Collection<Text> labels, char operator) {
    SortedSet<Text> terms = new TreeSet<>(labels);
    terms.remove(new Text());
    if (terms.size() == 1) {
      return terms.first();
    }
    // Latin-1 keeps every byte, and a quoted term may hold any.
    StringJoiner joined = new StringJoiner(String.valueOf(operator));
    for (Text term : terms) {
      String text = new String(term.copyBytes(), ISO_8859_1);
      joined.add(text.contains("&") || text.contains("|") ? "(" + text + ")" : text);
    }
    return new Text(joined.toString().getBytes(ISO_8859_1));
  }

  /** Throws for a malformed label, which Accumulo would store and then never show to anyone. */
  public void check(byte[] expression) {
    if (expression.length == 0 || valid.contains(new ArrayByteSequence(expression))) {
      return;
    }
    try {
      ColumnVisibility unused = new ColumnVisibility(expression);
    } catch (IllegalArgumentException e) {
      throw new GridException(
          "'" + new String(expression, UTF_8) + "' is not a valid column visibility.", e);
    }
    if (valid.size() == REMEMBERED) {
      valid.clear();
    }
    valid.add(new ArrayByteSequence(expression.clone()));
  }
}
