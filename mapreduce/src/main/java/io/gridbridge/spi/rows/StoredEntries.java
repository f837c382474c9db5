package io.gridbridge.spi.rows;

import io.gridbridge.spi.Option;
import io.gridbridge.spi.OptionType;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Use;
import java.io.IOException;
import java.util.List;
import java.util.Optional;

/**
 * {@link Rows} that can show a table as the bytes of its entries, whatever they mean. Such rows go
 * unchanged into another table of the same store, in any cluster.
 */
public interface StoredEntries {
  Option<Boolean> OPTION =
      Option.of(
              "stored.entries",
              OptionType.BOOLEAN,
              "DataFrames only: the rows are the entries' own bytes and expiry, as `copy` and `mirror` use them within one store.",
              Use.READ,
              Use.WRITE)
          .withDefault(false);

  /**
   * {@code type} names the classes of the key and the value, {@code types} is what another cluster
   * must learn to read them, and {@code max_idle} counts milliseconds.
   */
  Shape SHAPE =
      new Shape(
          new RowSchema(
              List.of(
                  new Column("key", ColumnType.BINARY),
                  new Column("value", ColumnType.BINARY),
                  new Column("type", ColumnType.STRING),
                  new Column("types", ColumnType.BINARY),
                  new Column("expires", Expiring.COLUMN.type()),
                  new Column("max_idle", ColumnType.LONG)),
              List.of(0)),
          Layout.PLAIN);

  /**
   * On the driver: the settings that a table needs to hold this one's entries as they are. Empty if
   * the request's options pick or convert entries, or if no other table could be given those
   * settings.
   */
  Optional<String> definition(Request request) throws IOException;

  /**
   * On the driver: creates the table from another's {@link #definition}. False if it exists with
   * other settings.
   */
  boolean prepareFor(Request request, String definition) throws IOException;
}
