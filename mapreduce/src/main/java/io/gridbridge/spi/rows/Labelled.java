package io.gridbridge.spi.rows;

import java.io.IOException;
import java.util.List;
import java.util.Set;

/**
 * A {@link RowTable} whose values may carry labels that limit who sees them. The engine refuses a
 * write that would store such values with less protection than they had.
 */
public interface Labelled {
  /** On the driver: whether a read could give a value that has a label of its own. */
  boolean mayShowLabels() throws IOException;

  /** In a task: whether a column that this object has read or looked up had a label of its own. */
  boolean hasShownLabels();

  /**
   * On the driver: the label that the table's settings give to values without one, or empty text.
   * One that the user may not see is described in words that name the table. A table that has yet
   * to be created gives the one that it would inherit.
   */
  String defaultLabel() throws IOException;

  /**
   * On the driver: whether the request's options name a label for all that is written without one.
   */
  boolean labelsWholeWrite();

  /**
   * On the driver: whether columns at these positions, metadata included, state each row's labels.
   */
  boolean statesLabels(List<Integer> positions);

  /** On the driver: what the request holds up against labels, to see the values under them. */
  Set<String> authorizations() throws IOException;

  /**
   * On the driver: throws if a write could delete values that its query, which read this same table
   * with these {@link #authorizations}, did not see.
   */
  void checkRewrite(Set<String> readWith, TableWrite.Mode mode) throws IOException;

  /** The end of an error: how to carry this table's labels along, in a sentence or two. */
  String labelAdvice();
}
