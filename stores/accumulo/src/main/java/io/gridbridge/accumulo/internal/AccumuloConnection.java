package io.gridbridge.accumulo.internal;

import io.gridbridge.accumulo.internal.client.Tables;
import io.gridbridge.accumulo.internal.options.WriteSettings;
import io.gridbridge.accumulo.internal.read.Cursors;
import io.gridbridge.accumulo.internal.read.Finder;
import io.gridbridge.accumulo.internal.read.plan.ReadCheck;
import io.gridbridge.accumulo.internal.read.plan.ReadPlanner;
import io.gridbridge.accumulo.internal.rows.AccumuloRows;
import io.gridbridge.accumulo.internal.rows.catalog.StoredSchema;
import io.gridbridge.accumulo.internal.write.BulkTarget;
import io.gridbridge.accumulo.internal.write.MutationSink;
import io.gridbridge.bulk.spi.SortedFile;
import io.gridbridge.bulk.spi.SortedImport;
import io.gridbridge.spi.Connection;
import io.gridbridge.spi.Cursor;
import io.gridbridge.spi.Lookups;
import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Plan;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.TableIdentity;
import io.gridbridge.spi.WriteTask;
import io.gridbridge.spi.rows.Rows;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.apache.accumulo.core.Constants;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.io.Text;
import org.jspecify.annotations.Nullable;

/** One logged-in client, and the three paths that use it. */
record AccumuloConnection(AccumuloClient client)
    implements Connection, SortedImport, Lookups, Rows.Source {

  @Override
  public void checkRead(Request request) throws IOException {
    ReadCheck.run(client, request);
  }

  @Override
  public Plan plan(Request request) throws IOException {
    return new ReadPlanner(client, request).plan();
  }

  @Override
  public Cursor read(Request request, Partition partition) throws IOException {
    return Cursors.open(client, request, partition);
  }

  @Override
  public void prepareWrite(Request request) throws IOException {
    refuseLabelOptions(request);
    if (request.findTable().isPresent()) {
      MutationSink.prepare(client, request.table(), request);
    }
  }

  @Override
  public Sink write(Request request, WriteTask task) {
    return new MutationSink(client, request, task);
  }

  @Override
  public Table describe(Request request) throws IOException {
    if (!request.isOfRows()) {
      refuseLabelOptions(request);
    }
    Table table = BulkTarget.describe(client, request);
    // A load samples its rows for a table that has no split points.
    List<byte[]> dividing =
        table.splitPoints().stream()
            .filter(point -> !StoredSchema.isRecord(new Text(point)))
            .toList();
    return new Table(table.exists(), dividing, table.format());
  }

  @Override
  public void checkStaging(Request request, Path directory) throws IOException {
    BulkTarget.checkStaging(client, request.table(), directory);
  }

  @Override
  public void create(Request request, List<byte[]> splitPoints) throws IOException {
    Tables.create(client, request.table(), splitPoints);
  }

  @Override
  public void importFiles(Request request, String batch, Path directory, List<SortedFile> files)
      throws IOException {
    BulkTarget.importFiles(client, request.table(), batch, directory, files);
  }

  @Override
  public void awaitImports(Request request) throws IOException {
    BulkTarget.awaitImports(client, request.table());
  }

  @Override
  public List<@Nullable Object> lookUp(Request request, List<Object> keys) throws IOException {
    return new Finder(client, request).records(keys);
  }

  @Override
  public Optional<TableIdentity> identify(Request request) {
    String instance = client.instanceOperations().getInstanceId().canonical();
    return request.findTable().map(table -> new TableIdentity(instance, table));
  }

  @Override
  public String versions() {
    return "The client is "
        + Constants.VERSION
        + ". Tablet servers: "
        + client.instanceOperations().getTabletServers().size()
        + ".";
  }

  @Override
  public Rows rows() {
    return new AccumuloRows(client);
  }

  private static void refuseLabelOptions(Request request) {
    request.refuse(
        "keys and mutations, which carry their own visibility",
        WriteSettings.VISIBILITY,
        WriteSettings.VISIBILITY_COLUMN);
  }

  @Override
  public void close() {
    client.close();
  }
}
