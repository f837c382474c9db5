package io.gridbridge.spark.internal.sql.modify;

import io.gridbridge.mapreduce.GridException;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.rdd.RDD;
import org.apache.spark.storage.StorageLevel;
import org.jspecify.annotations.Nullable;
import scala.Tuple2;
import scala.reflect.ClassTag$;

/**
 * Bytes that the tasks of one job leave on the executors' disks for those of the next. Spark keeps
 * them as the blocks of an RDD, and so encrypts and replicates them, and spares their executors
 * when it scales down. They are never computed again.
 */
final class Shelf extends RDD<Object> {
  private static final long serialVersionUID = 1;

  /** A block, with what is to be put there. */
  private static final class Place implements Partition {
    private static final long serialVersionUID = 1;

    private final long ticket;
    private final byte @Nullable [] bytes;

    Place(long ticket, byte @Nullable [] bytes) {
      this.ticket = ticket;
      this.bytes = bytes;
    }

    @Override
    public int index() {
      return (int) ticket & Integer.MAX_VALUE;
    }
  }

  private Shelf(JavaSparkContext spark) {
    super(spark.emptyRDD().rdd(), ClassTag$.MODULE$.apply(Object.class));
  }

  /** On the driver, which must unpersist it. */
  static Shelf open(JavaSparkContext spark) {
    Shelf shelf = new Shelf(spark);
    // The driver is listed too.
    boolean several = spark.sc().statusTracker().getExecutorInfos().length > 2;
    shelf.persist(several ? StorageLevel.DISK_ONLY_2() : StorageLevel.DISK_ONLY());
    return shelf;
  }

  /**
   * In a task: returns a ticket. It is random, as another attempt at the task may have left other
   * bytes.
   */
  long put(byte[] bytes) {
    while (true) {
      long ticket = ThreadLocalRandom.current().nextLong();
      if (block(new Place(ticket, bytes)) != null) {
        return ticket;
      }
    }
  }

  /** In a task. */
  byte[] get(long ticket) {
    byte[] bytes = block(new Place(ticket, null));
    if (bytes == null) {
      throw lost();
    }
    return bytes;
  }

  @Override
  public Partition[] getPartitions() {
    return new Partition[0];
  }

  @Override
  public scala.collection.Iterator<Object> compute(Partition partition, TaskContext task) {
    Place place = (Place) partition;
    if (place.bytes == null) {
      throw lost();
    }
    return scala.Option.<Object>apply(new Tuple2<>(place.ticket, place.bytes)).iterator();
  }

  /** Null if another ticket has the block. */
  private byte @Nullable [] block(Place place) {
    byte[] bytes = null;
    // Only its end releases the block.
    for (scala.collection.Iterator<Object> held = iterator(place, TaskContext.get());
        held.hasNext(); ) {
      Tuple2<?, ?> item = (Tuple2<?, ?>) held.next();
      bytes = item._1().equals(place.ticket) ? (byte[]) item._2() : null;
    }
    return bytes;
  }

  private static GridException lost() {
    return new GridException("The executors that held some of this statement's changes were lost.");
  }
}
