package io.gridbridge.faults;

import io.gridbridge.testkit.clients.PlainClient;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.BatchWriter;
import org.apache.accumulo.core.client.Scanner;
import org.apache.accumulo.core.client.admin.NewTableConfiguration;
import org.apache.accumulo.core.data.Mutation;
import org.apache.hadoop.io.Text;

/** Accumulo's own client, with a cell in family {@code f} for each entry. */
record AccumuloCells(AccumuloClient client) implements PlainClient {
  @Override
  public void reset(String table) throws Exception {
    client
        .tableOperations()
        .create(
            table,
            new NewTableConfiguration()
                .withSplits(
                    new TreeSet<>(List.of(new Text("key2"), new Text("key4"), new Text("key7")))));
  }

  @Override
  public void putAll(String table, Map<String, byte[]> batch) throws Exception {
    try (BatchWriter writer = client.createBatchWriter(table)) {
      for (Map.Entry<String, byte[]> entry : batch.entrySet()) {
        writer.addMutation(
            new Mutation(entry.getKey()).at().family("f").qualifier("").put(entry.getValue()));
      }
    }
  }

  @Override
  public void removeAll(String table, Set<String> keys) throws Exception {
    try (BatchWriter writer = client.createBatchWriter(table)) {
      for (String key : keys) {
        writer.addMutation(new Mutation(key).at().family("f").qualifier("").delete());
      }
    }
  }

  /** The first share is the whole table. */
  @Override
  public void read(
      String table, int share, int shares, int batchSize, BiConsumer<String, byte[]> out)
      throws Exception {
    if (share == 0) {
      try (Scanner scanner = client.createScanner(table)) {
        scanner.forEach((key, value) -> out.accept(key.getRow().toString(), value.get()));
      }
    }
  }

  @Override
  public AutoCloseable follow(String table, Consumer<byte[]> out) {
    throw new UnsupportedOperationException("Accumulo has no change feed.");
  }

  @Override
  public void close() {
    client.close();
  }
}
