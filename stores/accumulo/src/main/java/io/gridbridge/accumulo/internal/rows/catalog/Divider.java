package io.gridbridge.accumulo.internal.rows.catalog;

import io.gridbridge.accumulo.internal.client.Tables;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.Shape;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.hadoop.io.Text;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * One task's part in splitting a table that began as one empty tablet. A task that proves to have
 * many rows adds one split point, taken from its first ones while they wait in its buffer. So no
 * query runs twice, a small write does nothing, and tasks need not know of each other.
 */
public final class Divider {
  private static final Logger LOG = LoggerFactory.getLogger(Divider.class);
  private static final String TASKS = "tasks";
  private static final String TABLETS = "tablets";
  private static final int TABLETS_PER_SERVER = 4;

  /** What the write must bring for each tablet, by the rows of one task. */
  private static final long TABLET_BYTES = 4L << 20;

  private static final long LEAST_SAMPLE_BYTES = 64L << 10;
  private static final int LONGEST_POINT = 256;

  /** However many of its multiples are taken, their fractions lie evenly between 0 and 1. */
  private static final double GOLDEN_RATIO = 0.6180339887498949;

  private final AccumuloClient client;
  private final Request request;
  private final long task;
  private final long tasks;
  private final long tablets;
  private final List<byte[]> ids = new ArrayList<>();
  private long missingBytes;
  private boolean ascending = true;

  private Divider(AccumuloClient client, Request request, int task, int tasks, int tablets) {
    this.client = client;
    this.request = request;
    this.task = task;
    this.tasks = tasks;
    this.tablets = tablets;
    this.missingBytes = Math.max(LEAST_SAMPLE_BYTES, TABLET_BYTES * tablets / tasks);
  }

  /** On the driver, for an empty table: the shape that tells tasks to split it, if it is whole. */
  public static Shape plan(AccumuloClient client, Request request, Shape shape, int tasks) {
    try {
      if (tasks == 0 || new StoredSchema(client, request.table()).isDivided()) {
        return shape;
      }
      int servers = Math.max(1, client.instanceOperations().getTabletServers().size());
      Map<String, String> details = new HashMap<>(shape.details());
      details.put(TASKS, String.valueOf(tasks));
      details.put(TABLETS, String.valueOf(Math.min(tasks, TABLETS_PER_SERVER * servers)));
      return new Shape(shape.schema(), shape.layout(), details);
    } catch (IOException | RuntimeException e) {
      warn(request, e);
      return shape;
    }
  }

  /** Null unless the shape comes from {@link #plan}. */
  public static @Nullable Divider of(
      AccumuloClient client, Request request, Shape shape, int task) {
    String tasks = shape.details().get(TASKS);
    String tablets = shape.details().get(TABLETS);
    return tasks == null || tablets == null
        ? null
        : new Divider(client, request, task, Integer.parseInt(tasks), Integer.parseInt(tablets));
  }

  /**
   * Takes the ID and size of a row without labels, and returns whether it wants more. A failure to
   * split is logged, as the rows can be written without that.
   */
  public boolean add(byte[] id, long bytes) {
    ascending =
        ascending && (ids.isEmpty() || Arrays.compareUnsigned(ids.get(ids.size() - 1), id) <= 0);
    ids.add(id);
    missingBytes -= bytes;
    if (missingBytes > 0) {
      return true;
    }
    try {
      split();
    } catch (IOException | RuntimeException e) {
      warn(request, e);
    }
    return false;
  }

  private void split() throws IOException {
    byte[] point = point();
    String table = request.table();
    // Every user can list split points, and so none may come from a key under a default label.
    if (point != null
        && StagedTable.mayAlter(client, table)
        && DefaultLabel.inSettings(client, table).filter(String::isEmpty).isPresent()) {
      Tables.run(
          "split table " + table,
          () -> client.tableOperations().addSplits(table, new TreeSet<>(List.of(new Text(point)))));
    }
  }

  /**
   * Sorted input is cut where evenly spaced tasks begin. Otherwise each of the first tasks sees the
   * whole range of keys, and cuts it at a place of its own.
   */
  private byte @Nullable [] point() {
    boolean takesPart =
        ascending
            ? task > 0 && task * tablets / tasks > (task - 1) * tablets / tasks
            : task < Math.max(1, tablets - 1);
    if (!takesPart || ids.size() < 2) {
      return null;
    }
    ids.sort(Arrays::compareUnsigned);
    int at = ascending ? 0 : (int) (((task + 1) * GOLDEN_RATIO) % 1 * (ids.size() - 1));
    byte[] above = ids.get(at + 1);
    int differs = Arrays.mismatch(ids.get(at), above);
    int length = differs < 0 ? above.length : differs + 1;
    return length == 0 || length > LONGEST_POINT ? null : Arrays.copyOf(above, length);
  }

  private static void warn(Request request, Exception cause) {
    LOG.warn("Table {} is written without new split points", request.table(), cause);
  }
}
