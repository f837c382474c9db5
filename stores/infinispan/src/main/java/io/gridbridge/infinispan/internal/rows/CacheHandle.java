package io.gridbridge.infinispan.internal.rows;

import static java.util.Objects.requireNonNull;

import io.gridbridge.infinispan.internal.client.Encoding;
import io.gridbridge.infinispan.internal.client.Failures;
import io.gridbridge.infinispan.internal.client.HotRodClient;
import io.gridbridge.infinispan.internal.client.InfinispanOptions;
import io.gridbridge.infinispan.internal.client.Table;
import io.gridbridge.infinispan.internal.codec.Adapters;
import io.gridbridge.infinispan.internal.codec.Entity;
import io.gridbridge.infinispan.internal.codec.EntityCodec;
import io.gridbridge.infinispan.internal.codec.Message;
import io.gridbridge.infinispan.internal.codec.MessageReader;
import io.gridbridge.infinispan.internal.read.FilterCheck;
import io.gridbridge.infinispan.internal.read.JsonText;
import io.gridbridge.infinispan.internal.read.Sample;
import io.gridbridge.infinispan.internal.read.ServerFilter;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.PlainEntries;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.StoredEntries;
import io.gridbridge.spi.rows.TableHandle;
import io.gridbridge.toolkit.entries.RecordOptions;
import io.gridbridge.toolkit.records.Mold;
import io.gridbridge.toolkit.records.Scalars;
import io.gridbridge.toolkit.records.Survey;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.infinispan.commons.dataconversion.MediaType;
import org.jspecify.annotations.Nullable;

/** What the servers' schemas and one entry tell about a cache that exists. */
final class CacheHandle implements TableHandle {
  private final InfinispanRows rows;
  private final Request request;
  private final ServerSchemas schemas;
  private final Optional<Message> named;
  private final Optional<Entity> own;
  private final Map<String, String> json;
  private final Table table;
  private final Map.@Nullable Entry<byte[], Object> sample;

  CacheHandle(InfinispanRows rows, Request request) {
    this.rows = rows;
    this.request = request;
    HotRodClient client = rows.client();
    schemas = new ServerSchemas(client);
    named = request.find(InfinispanOptions.ENTITY).map(name -> schemas.required(name, request));
    own = schemas.schemaOf(request.table()).map(schema -> Entity.own(request.table(), schema));
    json = named.isPresent() ? Map.of() : JsonText.options(client, request);
    boolean protobuf = json.isEmpty() && (own.isPresent() || named.isPresent());
    Request seen = protobuf ? Table.asProtobuf(request) : request.with(Options.of(json));
    table =
        Table.open(
            client,
            request.get(StoredEntries.OPTION)
                ? client.storedTypes(request.table()).unconverted(request)
                : seen);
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
    Message value = named.or(() -> valueType().flatMap(this::applications)).orElse(null);
    Message key = typeOf(table.keys(), sample.getKey()).flatMap(this::applications).orElse(null);
    if (value == null && key == null) {
      return Optional.empty();
    }
    List<Sample> entries = Sample.of(table);
    Entity entity =
        value == null
            ? Entity.ofScalars(scalars(entries), requireNonNull(key))
            : key == null
                ? Entity.under(value, scalar(sample.getKey(), "key").getClass())
                : Entity.foreign(value, key, ColumnType.STRING);
    List<byte[]> keys = new ArrayList<>(List.of(sample.getKey()));
    if (key != null || entity.bareKey() != null) {
      EntityCodec codec = new EntityCodec(table.name(), entity);
      entries.stream()
          .filter(entry -> codec.isOfType(entry.value()))
          .forEach(entry -> keys.add(entry.key()));
    }
    return Optional.of(entity.learn(table.name(), keys).shape());
  }

  /** A cache whose type is named has a schema, so it is not there to be adopted. */
  @Override
  public boolean isEmpty() {
    return sample == null && named.isEmpty();
  }

  @Override
  public Shape inferred(@Nullable RowSchema given) throws IOException {
    if (named.isPresent()) {
      return schemas.withoutEntries(request, given).shape();
    }
    Map.Entry<Object, Object> first =
        sample == null
            ? null
            : Map.entry(
                requireNonNull(table.keys().toObject(sample.getKey())),
                requireNonNull(table.values().toObject((byte[]) sample.getValue())));
    boolean documents = !json.isEmpty() && !request.get(RecordOptions.JSON_TEXT);
    if (first != null && (documents || !PlainEntries.holds(first.getKey(), first.getValue()))) {
      return Marshalled.describe(rows, request, json, first.getKey(), given);
    }
    return PlainEntries.describe(table.name(), first, given)
        .map(shape -> json.isEmpty() ? shape : new Shape(shape.schema(), shape.layout(), json))
        .orElseThrow();
  }

  /** The client itself turns a BigDecimal and its like into an object. */
  private Optional<Message> applications(Object type) {
    return schemas.message(type, request).filter(found -> !Adapters.isBuiltIn(found));
  }

  private Mold scalars(List<Sample> entries) {
    Survey values = new Survey(Set.of());
    entries.forEach(entry -> values.see(scalar(entry.value(), "value")));
    if (values.trouble().isPresent()) {
      throw new GridException(
          "Cache "
              + table.name()
              + " "
              + values.trouble().get()
              + "; read entries of mixed types as an RDD.");
    }
    return values.mold(null);
  }

  private Optional<Object> valueType() {
    return sample == null ? Optional.empty() : typeOf(table.values(), sample.getValue());
  }

  private static Object scalar(byte[] bytes, String role) {
    Object value = requireNonNull(EntityCodec.scalar(bytes));
    if (!Scalars.has(value.getClass())) {
      throw new GridException(
          "A " + role + " of " + value.getClass() + " has no column type; read it as an RDD.");
    }
    return value;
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
