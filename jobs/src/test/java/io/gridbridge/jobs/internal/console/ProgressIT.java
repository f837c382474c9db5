package io.gridbridge.jobs.internal.console;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Collections;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Future;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ProgressIT {
  private static final CountDownLatch SEEN = new CountDownLatch(1);

  @Test
  void aTaskCountsWhileItRunsAndOnceWhenItHasEnded(@TempDir Path folder) throws Exception {
    Path lines = Files.write(folder.resolve("lines"), Collections.nCopies(300, "line"));
    SparkConf conf =
        new SparkConf()
            .set("spark.ui.enabled", "false")
            .set("spark.executor.heartbeatInterval", "200ms");
    try (JavaSparkContext spark = new JavaSparkContext("local", "progress", conf);
        Progress progress = new Progress(new PrintWriter(Writer.nullWriter()))) {
      spark.sc().addSparkListener(progress);
      Future<Void> job =
          spark
              .textFile(lines.toString(), 1)
              .foreachPartitionAsync(
                  records -> {
                    records.forEachRemaining(record -> {});
                    SEEN.await();
                  });
      try {
        awaitLine(progress, ".*read 300 .*0 of 1 tasks.");
      } finally {
        SEEN.countDown();
      }
      job.get();
      awaitLine(progress, ".*read 300 .*1 of 1 tasks.");
    }
  }

  private static void awaitLine(Progress progress, String line) {
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(() -> assertThat(progress.toString()).matches(line));
  }
}
