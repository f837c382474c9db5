package io.gridbridge.infinispan.internal.rows;

import static java.util.Objects.requireNonNull;

import io.gridbridge.infinispan.internal.client.Failures;
import io.gridbridge.infinispan.internal.client.HotRodClient;
import io.gridbridge.infinispan.internal.client.InfinispanOptions;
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
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.toolkit.rows.SchemaRecord;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.infinispan.client.hotrod.RemoteCache;
import org.infinispan.protostream.FileDescriptorSource;
import org.infinispan.protostream.ProtobufUtil;
import org.infinispan.protostream.SerializationContext;
import org.infinispan.protostream.descriptors.Descriptor;
import org.infinispan.protostream.types.java.CommonTypesSchema;
import org.jspecify.annotations.Nullable;

/**
 * The servers' {@code .proto} files. That of a table of rows has its schema record as a comment.
 */
record ServerSchemas(HotRodClient client) {
  private static final String COMMENT = "// ";
  private static final int FILES_AT_A_TIME = 100;
  private static final int MOST_DIGITS = 38;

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

  /**
   * The type that the request names as that of its rows, with the key that it names or that is
   * given.
   */
  Entity withoutEntries(Request request, @Nullable RowSchema given) {
    Message value = required(request.get(InfinispanOptions.ENTITY), request);
    String key = request.find(InfinispanOptions.KEY_TYPE).orElse(null);
    if (key == null) {
      return Entity.withoutEntries(value, given);
    }
    try {
      return Entity.under(
          value,
          key.equalsIgnoreCase("uuid") ? UUID.class : ColumnType.parse(key).kind().javaClass());
    } catch (IllegalArgumentException noScalar) {
      return Entity.foreign(value, required(key, request), ColumnType.STRING)
          .learn(request.table(), List.of());
    }
  }

  Message required(String name, Request request) {
    return message(name, request)
        .orElseThrow(() -> new GridException("The servers know no Protobuf type " + name + "."));
  }

  /** Finds a type by its name or its number. */
  Optional<Message> message(Object type, Request request) {
    int scale = request.get(InfinispanOptions.DECIMAL_SCALE);
    if (scale > MOST_DIGITS) {
      throw new GridException(
          "Option "
              + InfinispanOptions.DECIMAL_SCALE.name()
              + " cannot be above "
              + MOST_DIGITS
              + ".");
    }
    return find(parse(files()), type).map(found -> MessageTypes.of(found, scale));
  }

  /** By name, the texts of the files that declare these types, and of those that they import. */
  Map<String, String> filesOf(Set<Object> types) {
    Map<String, String> all = files();
    SerializationContext context = parse(all);
    Deque<String> open = new ArrayDeque<>();
    types.forEach(
        type ->
            find(context, type).ifPresent(found -> open.add(found.getFileDescriptor().getName())));
    Map<String, String> needed = new TreeMap<>();
    while (!open.isEmpty()) {
      String name = open.remove();
      if (all.containsKey(name) && needed.put(name, all.get(name)) == null) {
        open.addAll(requireNonNull(context.getFileDescriptors().get(name)).getDependencies());
      }
    }
    return needed;
  }

  /** A file that the servers have stays as it is, since their applications put it there. */
  void addMissing(Map<String, String> texts, String cache) {
    texts.forEach(
        (name, text) -> {
          if (!requireSupport().containsKey(name)) {
            CacheRights.requireCreate(
                client, "register the schema " + name + " for cache " + cache);
            requireSupport().put(name, text);
          }
        });
  }

  private Map<String, String> files() {
    Map<String, String> texts = new HashMap<>();
    if (ProtoSchemas.onServers(client).isPresent()) {
      Request request =
          new Request(ProtoSchemas.SERVER_CACHE, Options.none(), new Configuration(false));
      Table table = Table.open(client, Table.asProtobuf(request));
      try (SegmentCursor files =
          new SegmentCursor(table, null, ServerFilter.NONE, FILES_AT_A_TIME)) {
        while (files.next()) {
          if (files.key() instanceof String name && name.endsWith(".proto")) {
            texts.put(name, (String) requireNonNull(files.value()));
          }
        }
      }
    }
    return texts;
  }

  private static SerializationContext parse(Map<String, String> files) {
    FileDescriptorSource source = new FileDescriptorSource();
    files.forEach((name, text) -> source.addProtoFile(name, MessageTypes.markOptional(text)));
    SerializationContext context = ProtobufUtil.newSerializationContext();
    // Servers have UUID, BigDecimal and their like built in, for any file to import.
    new CommonTypesSchema().registerSchema(context);
    // With a callback, another application's broken file does not keep the rest from loading.
    context.registerProtoFiles(
        source.withProgressCallback(new FileDescriptorSource.ProgressCallback() {}));
    return context;
  }

  private static Optional<Descriptor> find(SerializationContext context, Object type) {
    return context.getGenericDescriptors().values().stream()
        .filter(
            found ->
                found instanceof Descriptor
                    && (type.equals(found.getFullName()) || type.equals(found.getTypeId())))
        .findFirst()
        .map(Descriptor.class::cast);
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
