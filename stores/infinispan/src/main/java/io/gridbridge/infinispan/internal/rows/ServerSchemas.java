package io.gridbridge.infinispan.internal.rows;

import static java.util.Objects.requireNonNull;

import io.gridbridge.infinispan.internal.client.Failures;
import io.gridbridge.infinispan.internal.client.HotRodClient;
import io.gridbridge.infinispan.internal.client.ProtoSchemas;
import io.gridbridge.infinispan.internal.client.Table;
import io.gridbridge.infinispan.internal.codec.Entity;
import io.gridbridge.infinispan.internal.codec.Message;
import io.gridbridge.infinispan.internal.codec.MessageTypes;
import io.gridbridge.infinispan.internal.codec.OwnMessages;
import io.gridbridge.infinispan.internal.read.SegmentCursor;
import io.gridbridge.infinispan.internal.read.ServerFilter;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.toolkit.rows.SchemaRecord;
import java.util.Optional;
import org.apache.hadoop.conf.Configuration;
import org.infinispan.client.hotrod.RemoteCache;
import org.infinispan.protostream.FileDescriptorSource;
import org.infinispan.protostream.ProtobufUtil;
import org.infinispan.protostream.SerializationContext;
import org.infinispan.protostream.descriptors.Descriptor;
import org.infinispan.protostream.types.java.CommonTypesSchema;

/**
 * The servers' {@code .proto} files. That of a table of rows has its schema record as a comment.
 */
record ServerSchemas(HotRodClient client) {
  private static final String COMMENT = "// ";
  private static final int FILES_AT_A_TIME = 100;

  Optional<RowSchema> schemaOf(String cache) {
    return text(cache)
        .map(text -> text.lines().findFirst().orElse("").replaceFirst("^" + COMMENT, ""))
        .map(line -> SchemaRecord.decode(line, cache));
  }

  void record(String cache, Entity entity) {
    RemoteCache<String, String> files = requireSupport();
    // The servers would refuse to change the fields of an earlier table with this name.
    files.remove(fileOf(cache));
    put(cache, entity, () -> files.remove(fileOf(cache)));
  }

  /** The record and the messages are in one file, and so change together. */
  void alter(String cache, Entity old, Entity altered) {
    RemoteCache<String, String> files = requireSupport();
    String before = head(cache, old) + OwnMessages.declarations(old);
    if (!before.equals(files.get(fileOf(cache)))) {
      throw new GridException(
          String.format(
              "Altering table %s would undo a change that someone has made to the schema %s. Copy its rows to a new table with CREATE TABLE ... AS SELECT.",
              cache, fileOf(cache)));
    }
    put(
        cache,
        altered,
        () -> {
          // The servers let a message go, but not a field. A removal would lose the record.
          files.put(fileOf(cache), head(cache, old));
          files.put(fileOf(cache), before);
        });
  }

  /** The servers keep a file that they cannot resolve, and tell of its errors under another key. */
  private void put(String cache, Entity entity, Runnable undo) {
    RemoteCache<String, String> files = requireSupport();
    files.put(fileOf(cache), head(cache, entity) + OwnMessages.declarations(entity));
    String errors = files.get(fileOf(cache) + ProtoSchemas.ERRORS);
    if (errors != null) {
      undo.run();
      throw new GridException(
          "The servers refuse the schema of " + cache + ": " + Failures.sentence(errors));
    }
  }

  void forget(String cache) {
    // Removing takes a permission that a user of plain caches need not have.
    if (hasRecord(cache)) {
      ProtoSchemas.onServers(client).orElseThrow().remove(fileOf(cache));
    }
  }

  boolean hasRecord(String cache) {
    return text(cache).isPresent();
  }

  private Optional<String> text(String cache) {
    return ProtoSchemas.onServers(client).map(files -> files.get(fileOf(cache)));
  }

  RemoteCache<String, String> requireSupport() {
    return ProtoSchemas.required(client, "rows need");
  }

  Message required(String name) {
    return message(name)
        .orElseThrow(() -> new GridException("The servers know no Protobuf type " + name + "."));
  }

  /** Finds a type by its name or its number. */
  Optional<Message> message(Object type) {
    FileDescriptorSource source = new FileDescriptorSource();
    if (ProtoSchemas.onServers(client).isPresent()) {
      Request request =
          new Request(ProtoSchemas.SERVER_CACHE, Options.none(), new Configuration(false));
      Table table = Table.open(client, Table.asProtobuf(request));
      try (SegmentCursor files =
          new SegmentCursor(table, null, ServerFilter.NONE, FILES_AT_A_TIME)) {
        while (files.next()) {
          if (files.key() instanceof String name && name.endsWith(".proto")) {
            source.addProtoFile(
                name, MessageTypes.markOptional((String) requireNonNull(files.value())));
          }
        }
      }
    }
    SerializationContext context = ProtobufUtil.newSerializationContext();
    // Servers have UUID, BigDecimal and their like built in, for any file to import.
    new CommonTypesSchema().registerSchema(context);
    // With a callback, another application's broken file does not keep the rest from loading.
    context.registerProtoFiles(
        source.withProgressCallback(new FileDescriptorSource.ProgressCallback() {}));
    return context.getGenericDescriptors().values().stream()
        .filter(
            found ->
                found instanceof Descriptor
                    && (type.equals(found.getFullName()) || type.equals(found.getTypeId())))
        .findFirst()
        .map(found -> MessageTypes.of((Descriptor) found));
  }

  private static String head(String cache, Entity entity) {
    return COMMENT
        + SchemaRecord.encode(entity.schema())
        + "\nsyntax = \"proto2\";\npackage "
        + Entity.protoPackage(cache)
        + ";\n";
  }

  private static String fileOf(String cache) {
    return Entity.protoPackage(cache) + ".proto";
  }
}
