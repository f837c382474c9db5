package io.gridbridge.infinispan.internal;

import static java.util.Objects.requireNonNull;

import io.gridbridge.internal.rows.PlainEntries;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.TableHandle;
import java.io.IOException;
import java.util.Map;
import java.util.Optional;
import org.infinispan.commons.dataconversion.MediaType;
import org.jspecify.annotations.Nullable;

/** What the servers' schemas and one entry tell about a cache that exists. */
final class CacheHandle implements TableHandle {
  private final ServerSchemas schemas;
  private final Optional<Message> named;
  private final Optional<Entity> own;
  private final Table table;
  private final Map.@Nullable Entry<byte[], Object> sample;

  CacheHandle(HotRodClient client, Request request) {
    schemas = new ServerSchemas(client);
    named = request.find(InfinispanOptions.ENTITY).map(schemas::required);
    own = schemas.schemaOf(request.table()).map(schema -> Entity.own(request.table(), schema));
    table =
        Table.open(
            client, own.isPresent() || named.isPresent() ? Table.asProtobuf(request) : request);
    ServerFilter filter =
        named
            .map(type -> ServerFilter.query(table, "FROM " + type.name(), Map.of()))
            .orElse(ServerFilter.NONE);
    sample = FilterCheck.firstEntry(table, null, filter).orElse(null);
  }

  @Override
  public Optional<Shape> recorded() {
    return own.map(Entity::shape);
  }

  @Override
  public boolean agreesWith(Shape recorded) {
    return sample == null
        ? named.isEmpty()
        : valueType().equals(own.map(entity -> entity.value().name()));
  }

  /** Without an entry, only the given columns tell the type of the key. */
  @Override
  public Optional<Shape> declared() {
    if (sample == null) {
      return Optional.empty();
    }
    byte[] bytes = sample.getKey();
    return named
        .or(() -> valueType().flatMap(schemas::message))
        .map(
            value -> {
              Message key = typeOf(table.keys(), bytes).flatMap(schemas::message).orElse(null);
              return Entity.foreign(value, key, key == null ? scalarKey(bytes) : ColumnType.STRING)
                  .shape();
            });
  }

  /** A cache whose type is named has a schema, so it is not there to be adopted. */
  @Override
  public boolean isEmpty() {
    return sample == null && named.isEmpty();
  }

  @Override
  public boolean fitsBareEntries(RowSchema given) {
    return PlainEntries.fits(given);
  }

  @Override
  public Shape inferred(@Nullable RowSchema given) {
    if (named.isPresent()) {
      return Entity.withoutEntries(named.get(), given).shape();
    }
    return PlainEntries.describe(
            table.name(),
            sample == null
                ? null
                : Map.entry(
                    requireNonNull(table.keys().toObject(sample.getKey())),
                    requireNonNull(table.values().toObject((byte[]) sample.getValue()))),
            given)
        .orElseThrow();
  }

  private Optional<Object> valueType() {
    return sample == null ? Optional.empty() : typeOf(table.values(), sample.getValue());
  }

  private static ColumnType scalarKey(byte[] bytes) {
    Object key = requireNonNull(EntityCodec.scalar(bytes));
    return ColumnType.of(
        PlainEntries.kindOf(key)
            .orElseThrow(
                () ->
                    new GridException(
                        "A key of " + key.getClass() + " has no column type; read it as an RDD.")));
  }

  private static Optional<Object> typeOf(Encoding encoding, @Nullable Object bytes) {
    try {
      return bytes != null && encoding.type().match(MediaType.APPLICATION_PROTOSTREAM)
          ? MessageReader.unwrap((byte[]) bytes).map(MessageReader.Wrapped::type)
          : Optional.empty();
    } catch (IOException e) {
      throw Failures.cannot("decode a Protobuf " + encoding.role(), e);
    }
  }
}
