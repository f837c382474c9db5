package io.gridbridge.spark.internal.sql.read;

import io.gridbridge.spark.internal.sql.codec.SparkTypes;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import java.util.List;
import org.apache.spark.sql.connector.catalog.MetadataColumn;
import org.apache.spark.sql.types.StructType;

/**
 * The metadata column that holds a whole row as it was read, with its own metadata. Spark passes it
 * through a DELETE, UPDATE or MERGE as the row's id, which no column of a table could be, as it may
 * not be null.
 */
public record StoredRow(List<Column> fields) implements MetadataColumn {
  public static final String NAME = "_grid_row";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public StructType dataType() {
    return SparkTypes.toSpark(fields);
  }

  @Override
  public boolean isNullable() {
    return false;
  }

  @Override
  public String comment() {
    return "The whole row, for DELETE, UPDATE and MERGE";
  }

  public Column column() {
    return new Column(NAME, ColumnType.struct(fields));
  }
}
