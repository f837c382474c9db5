package io.gridbridge.spark.internal.sql.scan;

import io.gridbridge.spark.internal.sql.codec.SparkTypes;
import io.gridbridge.spark.internal.sql.rows.RowTarget;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.Condition;
import java.io.IOException;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.connector.read.Batch;
import org.apache.spark.sql.connector.read.InputPartition;
import org.apache.spark.sql.connector.read.PartitionReader;
import org.apache.spark.sql.connector.read.PartitionReaderFactory;
import org.apache.spark.sql.connector.read.Scan;
import org.apache.spark.sql.types.StructType;

/** One task that asks the store for a count, and gives it in each of {@code width} columns. */
record CountScan(RowTarget table, List<Condition> conditions, int width, String pushed)
    implements Scan, Batch, InputPartition, PartitionReaderFactory {
  @Override
  public StructType readSchema() {
    return SparkTypes.toSpark(
        IntStream.range(0, width).mapToObj(i -> new Column("count" + i, ColumnType.LONG)).toList());
  }

  @Override
  public String description() {
    return "GridScan PushedAggregates: [COUNT(*)], " + pushed;
  }

  @Override
  public Batch toBatch() {
    return this;
  }

  @Override
  public InputPartition[] planInputPartitions() {
    return new InputPartition[] {this};
  }

  @Override
  public PartitionReaderFactory createReaderFactory() {
    return this;
  }

  @Override
  public PartitionReader<InternalRow> createReader(InputPartition partition) {
    return new PartitionReader<>() {
      private long count = -1;

      @Override
      public boolean next() throws IOException {
        if (count >= 0) {
          return false;
        }
        count = table.open(new Configuration()).count(conditions);
        return true;
      }

      @Override
      public InternalRow get() {
        return new GenericInternalRow(Collections.nCopies(width, count).toArray());
      }

      @Override
      public void close() {}
    };
  }
}
