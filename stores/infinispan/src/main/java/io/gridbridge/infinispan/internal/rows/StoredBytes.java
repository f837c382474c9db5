package io.gridbridge.infinispan.internal.rows;

import io.gridbridge.infinispan.internal.client.Failures;
import io.gridbridge.infinispan.internal.client.HotRodClient;
import io.gridbridge.infinispan.internal.client.InfinispanOptions;
import io.gridbridge.infinispan.internal.client.StoredTypes;
import io.gridbridge.infinispan.internal.client.Table;
import io.gridbridge.infinispan.internal.codec.Entity;
import io.gridbridge.infinispan.internal.codec.Message;
import io.gridbridge.infinispan.internal.codec.MessageReader;
import io.gridbridge.infinispan.internal.codec.MessageWriter;
import io.gridbridge.infinispan.internal.read.Sample;
import io.gridbridge.spi.Option;
import io.gridbridge.spi.OptionType;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.EntryTable;
import io.gridbridge.toolkit.entries.StoredFormat;
import io.gridbridge.toolkit.entries.StoredTable;
import java.io.IOException;
import java.io.Serializable;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.infinispan.commons.dataconversion.MediaType;
import org.jspecify.annotations.Nullable;

/**
 * Entries as the cache holds them. The servers need no more to store them, so schemas go over once,
 * with the cache's definition.
 *
 * @param own the package of GridBridge's rows in this cache, which is named after it; null in any
 *     other
 */
record StoredBytes(boolean protobuf, @Nullable String own) implements StoredFormat {
  private static final OptionType<Definition> TEXT = OptionType.serialized(Definition.class);
  private static final String ANY_TABLE = "gridbridge";
  private static final List<Option<?>> CONVERTING =
      List.of(
          InfinispanOptions.QUERY,
          InfinispanOptions.ENTITY,
          InfinispanOptions.KEY_MEDIA_TYPE,
          InfinispanOptions.VALUE_MEDIA_TYPE,
          InfinispanOptions.KEY_MARSHALLER,
          InfinispanOptions.VALUE_MARSHALLER);

  private record Definition(String keys, String values, Map<String, String> files)
      implements Serializable {}

  static EntryTable table(InfinispanRows rows, Request request) {
    Request unconverted = unconverted(rows.client(), request);
    ByteEntries entries = new ByteEntries(rows, unconverted);
    String own =
        new ServerSchemas(rows.client())
            .schemaOf(request.table())
            .map(schema -> Entity.protoPackage(request.table()))
            .orElse(null);
    return new StoredTable(
        unconverted,
        entries,
        new StoredBytes(
            entries.table().values().type().match(MediaType.APPLICATION_PROTOSTREAM), own));
  }

  static Optional<String> definition(HotRodClient client, Request request) {
    if (converts(request)) {
      return Optional.empty();
    }
    StoredTypes stored = client.storedTypes(request.table());
    Set<Object> types = new HashSet<>();
    for (Sample entry : Sample.of(Table.open(client, unconverted(client, request)))) {
      Stream.of(entry.key(), entry.value())
          .forEach(bytes -> message(bytes).ifPresent(found -> types.add(found.type())));
    }
    Map<String, String> files =
        types.isEmpty() ? Map.of() : new ServerSchemas(client).filesOf(types);
    return Optional.of(
        TEXT.print(new Definition(stored.keys().toString(), stored.values().toString(), files)));
  }

  static boolean prepare(InfinispanRows rows, Request request, String text) {
    Definition source = TEXT.parse(text);
    HotRodClient client = rows.client();
    StoredTypes wanted =
        new StoredTypes(MediaType.fromString(source.keys()), MediaType.fromString(source.values()));
    if (converts(request)
        || (client.exists(request.table())
            && !client.storedTypes(request.table()).equals(wanted))) {
      return false;
    }
    // An indexed cache cannot start before the servers know its types.
    new ServerSchemas(client).addMissing(source.files(), request.table());
    rows.connection()
        .prepareWrite(
            request.with(
                InfinispanOptions.KEY_MEDIA_TYPE
                    .is(source.keys())
                    .and(InfinispanOptions.VALUE_MEDIA_TYPE.is(source.values()))));
    return client.storedTypes(request.table()).equals(wanted);
  }

  @Override
  public byte[] toBytes(Object stored) {
    return own == null ? (byte[]) stored : renamed((byte[]) stored, own, ANY_TABLE);
  }

  @Override
  public Object keyOf(byte[] bytes) {
    return own == null ? bytes : renamed(bytes, ANY_TABLE, own);
  }

  @Override
  public String typeOf(Object stored) {
    byte[] bytes = toBytes(stored);
    if (!protobuf || bytes.length == 0) {
      return "bytes";
    }
    return message(bytes)
        .map(found -> String.valueOf(found.type()))
        .orElse("scalar " + Byte.toUnsignedInt(bytes[0]));
  }

  private static byte[] renamed(byte[] bytes, String from, String to) {
    MessageReader.Wrapped found = message(bytes).orElse(null);
    try {
      return found != null && found.type() instanceof String name && name.startsWith(from + ".")
          ? MessageWriter.wrap(
              new Message(to + name.substring(from.length()), null, List.of()), found.body())
          : bytes;
    } catch (IOException e) {
      throw Failures.cannot("encode a row", e);
    }
  }

  private static Optional<MessageReader.Wrapped> message(byte[] bytes) {
    try {
      return MessageReader.unwrap(bytes);
    } catch (IOException noProtobuf) {
      return Optional.empty();
    }
  }

  private static boolean converts(Request request) {
    return CONVERTING.stream().anyMatch(option -> request.find(option).isPresent());
  }

  private static Request unconverted(HotRodClient client, Request request) {
    return client.storedTypes(request.table()).unconverted(request);
  }
}
