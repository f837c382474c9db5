package io.gridbridge.spi.rows;

import java.io.Serializable;
import java.util.List;

/**
 * What ALTER TABLE has made of a table's columns. No row is rewritten, so the fields of stored rows
 * only ever gain one at their end: for a new column, or for the wider type of an old one.
 *
 * @param fields all that the table has had, oldest first. A field's id is its position from 1.
 * @param original how many of them the table was created with, the key's among them
 */
public record History(List<Field> fields, int original) implements Serializable {
  /** The table has the columns that it was created with. */
  public static final History NONE = new History(List.of(), 0);

  /**
   * A place in the stored rows.
   *
   * @param stored its name and type, which never change. A name that is added later differs from
   *     all earlier ones in more than case, and is not {@code c} with a number and underscores.
   * @param column the position of the column whose values it holds, or -1 if that was dropped
   */
  public record Field(Column stored, int column) implements Serializable {}

  public History {
    fields = List.copyOf(fields);
  }
}
