package io.gridbridge.accumulo.internal.options;

import io.gridbridge.spi.Option;
import io.gridbridge.spi.OptionType;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.rows.RowSchema;

/** How a table of GridBridge's own holds its rows. */
public enum TableLayout {
  /** A cell for each column, and one that marks the row. */
  CELLS,
  /** One cell for the whole row. */
  PACKED;

  public static final Option<TableLayout> OPTION =
      Option.of(
              "accumulo.layout",
              OptionType.choice(TableLayout.class),
              "DataFrames only: whether a new table has a cell for each column, or one `packed` cell for each row.",
              Use.WRITE,
              Use.BULK)
          .withDefault(CELLS);

  /** As the table's own record says. The options of a job have no say in it. */
  public static TableLayout of(RowSchema schema) {
    String recorded = schema.attributes().properties().get(OPTION.name());
    return recorded == null ? CELLS : OPTION.parse(recorded);
  }
}
