package io.gridbridge.accumulo;

import io.gridbridge.accumulo.internal.read.plan.Snapshot;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.parallel.ResourceAccessMode;
import org.junit.jupiter.api.parallel.ResourceLock;
import org.junit.jupiter.api.parallel.ResourceLockTarget;

/**
 * Marks a class that uses the cluster of {@link Fixture}. Its cases run side by side, so each takes
 * tables of its own, and the tables are dropped when the class ends.
 */
@Target(ElementType.TYPE)
@Retention(RetentionPolicy.RUNTIME)
@ExtendWith(OnCluster.DropTables.class)
@ResourceLock(value = "all", mode = ResourceAccessMode.READ, target = ResourceLockTarget.CHILDREN)
@interface OnCluster {
  /** Marks a case that watches or changes what all share, such as a log or Spark's settings. */
  @Target(ElementType.METHOD)
  @Retention(RetentionPolicy.RUNTIME)
  @ResourceLock("all")
  @interface Alone {}

  /** For a class whose cases run in turn, and make many tables. */
  final class DropTablesAfterEach implements AfterEachCallback {
    @Override
    public void afterEach(ExtensionContext context) throws Exception {
      new DropTables().afterAll(context);
    }
  }

  /** After a table operation, clients and servers ask ZooKeeper about every table that is left. */
  final class DropTables implements AfterAllCallback {
    @Override
    public void afterAll(ExtensionContext context) throws Exception {
      List<Callable<String>> drops = new ArrayList<>();
      for (String table : Fixture.tables().list()) {
        if (!table.startsWith("accumulo.") && !Snapshot.isClone(table)) {
          drops.add(
              () -> {
                Fixture.tables().delete(table);
                return table;
              });
        }
      }
      ExecutorService threads = Executors.newFixedThreadPool(16);
      try {
        for (Future<String> drop : threads.invokeAll(drops)) {
          drop.get();
        }
      } finally {
        threads.shutdown();
      }
    }
  }
}
