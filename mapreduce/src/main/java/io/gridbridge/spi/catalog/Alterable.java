package io.gridbridge.spi.catalog;

import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.Catalog;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import java.io.IOException;

/**
 * A {@link Catalog} whose tables can be altered without rewriting their rows. The engine calls it
 * on the driver, under the table's lock, and only for a table that has a schema record.
 */
public interface Alterable {
  /**
   * Whether the table can gain a field of this name and type. If not, the engine tries other names.
   */
  default boolean takesField(Request request, Shape shape, Column field) throws IOException {
    return true;
  }

  /**
   * Records the schema, and makes the store's own agree with it. If this fails halfway, the table
   * reads as it did or as it should, and the statement can be repeated.
   *
   * @param altered its {@linkplain RowSchema#fields fields} begin with those that the table has.
   *     Its key has the same fields. It may differ in its attributes alone.
   */
  void alter(Request request, Shape shape, RowSchema altered) throws IOException;
}
