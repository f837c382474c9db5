package io.gridbridge.spark.internal.sql;

import io.gridbridge.bulk.internal.LoadPlanner;
import io.gridbridge.bulk.spi.BulkSettings;
import io.gridbridge.bulk.spi.SortedImport;
import io.gridbridge.internal.Connections;
import io.gridbridge.internal.Target;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.Access;
import io.gridbridge.spark.internal.BulkLoads;
import io.gridbridge.spark.internal.Pulling;
import io.gridbridge.spark.internal.SparkOptions;
import io.gridbridge.spark.internal.SparkSettings;
import io.gridbridge.spi.Use;
import io.gridbridge.spi.WriteOperation;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.rows.RowTable;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import java.util.function.Function;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaPairRDD;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;

/** Writes a DataFrame through the store's sink or the bulk path. */
record BatchWrite(Access access, Dataset<Row> frame, boolean replacing) {
  void run() {
    JavaSparkContext spark = SparkSettings.running();
    Target target;
    LoadPlanner bulk = null;
    if (access.get(SparkOptions.WRITE_MODE) == SparkOptions.WriteMode.BULK) {
      access.allowOnly(
          "a bulk load",
          SparkOptions.KEY,
          SparkOptions.WRITE_MODE,
          SparkOptions.PLAIN,
          SparkOptions.STAGING);
      target = access.target(Use.BULK);
      bulk = planLoad(target, spark);
    } else {
      access.allowOnly(
          "a batch write", SparkOptions.KEY, SparkOptions.WRITE_MODE, SparkOptions.PLAIN);
      target = access.target(Use.WRITE);
    }
    WritePlan plan = WritePlan.prepare(access, target, Incoming.rows(frame.schema(), access));
    JavaRDD<InternalRow> rows = frame.queryExecution().toRdd().toJavaRDD();
    // Several tasks would interleave their events.
    rows = plan.isLog() ? rows.coalesce(1) : rows;
    boolean clearing = replacing && !plan.created();
    if (clearing) {
      rows = rows.map(InternalRow::copy).persist(StorageLevel.DISK_ONLY());
    }
    try {
      if (clearing) {
        if (bulk != null) {
          bulk.requireFirstRun();
        }
        clearOnceComputed(rows, plan);
      }
      if (bulk == null) {
        send(rows, plan);
      } else {
        BulkLoads.run(spark, bulk, List.of(records(rows, plan)));
      }
    } finally {
      if (clearing) {
        rows.unpersist(false);
      }
    }
  }

  private LoadPlanner planLoad(Target target, JavaSparkContext spark) {
    if (!Connections.call(target.properties(), connection -> connection instanceof SortedImport)) {
      throw new GridException(
          "The " + target.store().name() + " store has no bulk load; use write.mode=batch.");
    }
    if (replacing && !target.request(new Configuration()).get(BulkSettings.IMPORT)) {
      throw new GridException("An overwrite with bulk.import=false would only empty the table.");
    }
    if (replacing && target.request(new Configuration()).find(BulkSettings.ID).isPresent()) {
      throw new GridException(
          "An overwrite can be repeated as it is; with bulk.id, a second run would only empty the table.");
    }
    return new LoadPlanner(
        List.of(target), access.get(SparkOptions.STAGING), spark.hadoopConfiguration());
  }

  /**
   * The query may fail, hold a null key, or read this very table. So its result is first kept on
   * the executors' disks, and cut off from its lineage so that it is never computed from the
   * emptied table.
   */
  private static void clearOnceComputed(JavaRDD<InternalRow> rows, WritePlan plan) {
    if (plan.operation() == WriteOperation.REMOVE) {
      throw new GridException("An overwrite cannot be combined with write.operation=remove.");
    }
    rows.rdd().localCheckpoint();
    rows.foreachPartition(
        partition -> {
          Function<InternalRow, @Nullable Object[]> converter = plan.converter(WriteOperation.PUT);
          while (partition.hasNext()) {
            Object unused = converter.apply(partition.next());
          }
        });
    plan.table().run(RowTable::clear);
  }

  private static void send(JavaRDD<InternalRow> rows, WritePlan plan) {
    String write = UUID.randomUUID().toString();
    rows.foreachPartition(
        partition -> {
          try (RowWriter writer =
              new RowWriter(plan, new WriteTask(write, TaskContext.getPartitionId()))) {
            while (partition.hasNext()) {
              writer.write(partition.next());
            }
            writer.commit();
          }
        });
  }

  private static JavaPairRDD<Object, Object> records(JavaRDD<InternalRow> rows, WritePlan plan) {
    return rows.mapPartitionsToPair(
        partition -> {
          RowTable table = plan.table().open(new Configuration());
          Function<InternalRow, @Nullable Object[]> converter = plan.converter(WriteOperation.PUT);
          Deque<Tuple2<Object, Object>> ready = new ArrayDeque<>();
          return new Pulling<Tuple2<Object, Object>>() {
            @Override
            protected @Nullable Tuple2<Object, Object> pull() {
              while (ready.isEmpty() && partition.hasNext()) {
                table.encode(
                    converter.apply(partition.next()),
                    (key, value) -> ready.add(new Tuple2<>(key, value)));
              }
              return ready.poll();
            }
          };
        });
  }
}
