package io.gridbridge.spark.internal.sql;

import io.gridbridge.spark.internal.Access;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import org.apache.spark.sql.connector.write.SupportsTruncate;
import org.apache.spark.sql.connector.write.Write;
import org.apache.spark.sql.connector.write.WriteBuilder;
import org.apache.spark.sql.connector.write.streaming.StreamingWrite;
import org.apache.spark.sql.internal.connector.SupportsStreamingUpdateAsAppend;
import org.apache.spark.sql.sources.InsertableRelation;
import org.apache.spark.sql.types.StructType;

/**
 * A write to a table. In a batch it asks Spark for the whole DataFrame, which a bulk load must
 * shuffle and an overwrite must compute before it clears the table.
 */
public final class GridWrite implements SupportsTruncate, SupportsStreamingUpdateAsAppend {
  private final Access access;
  private final StructType schema;
  private final String query;
  private boolean replacing;

  GridWrite(Access access, StructType schema, String query) {
    this.access = access;
    this.schema = schema;
    this.query = query;
  }

  /** Creates an empty table. */
  public static Shape create(Access access, StructType schema) {
    RowSchema columns = Incoming.rows(schema, access).schema();
    return WritePlan.create(access, access.target(Use.WRITE), columns).shape();
  }

  @Override
  public WriteBuilder truncate() {
    replacing = true;
    return this;
  }

  @Override
  public Write build() {
    return new SequencedWrite() {
      @Override
      public String description() {
        return "GridWrite " + access;
      }

      @Override
      public InsertableRelation toInsertableRelation() {
        return (rows, overwrite) -> new BatchWrite(access, rows, replacing).run();
      }

      @Override
      public StreamingWrite toStreaming() {
        streamsTo(access, schema);
        return new StreamWrite(access, schema, query, replacing);
      }
    };
  }
}
