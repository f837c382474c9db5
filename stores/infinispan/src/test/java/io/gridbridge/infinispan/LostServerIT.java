package io.gridbridge.infinispan;

import static io.gridbridge.infinispan.Fixtures.connect;
import static io.gridbridge.infinispan.Fixtures.entries;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.infinispan.internal.InfinispanStore;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.GridOptions;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.Connection;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.testkit.Sandbox;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.hadoop.conf.Configuration;
import org.infinispan.client.hotrod.RemoteCacheManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** What open readers and writers do when their server goes away. */
class LostServerIT {
  @Test
  @Timeout(120)
  void aReadAndAWriteFailRatherThanHangOrEndEarly(@TempDir Path folder) throws IOException {
    Request request = new Request("cache", GridOptions.readBatchSize(10), new Configuration());
    try (Sandbox own = Sandbox.start("infinispan", folder, "standalone");
        Connection connection =
            new InfinispanStore().connect(ClientProperties.of(own.properties()))) {
      connection.prepareWrite(request);
      try (RemoteCacheManager plain = connect(own.properties())) {
        plain.getCache("cache").putAll(entries(500));
      }
      Cursor cursor = connection.read(request, connection.plan(request).partitions());
      Sink sink = connection.write(request, new WriteTask("write", 0));
      assertThat(cursor.next()).isTrue();
      sink.write("key", "value");

      own.close();

      assertThatThrownBy(() -> drain(cursor))
          .isInstanceOf(GridException.class)
          .hasMessageContaining("Cannot read cache cache from 127.0.0.1:");
      assertThatThrownBy(sink::close)
          .isInstanceOf(GridException.class)
          .hasMessageContaining("Cannot write to cache cache");
    }
  }

  private static void drain(Cursor cursor) throws IOException {
    try (cursor) {
      while (cursor.next()) {
        assertThat(cursor.value()).isNotNull();
      }
    }
  }
}
