package io.gridbridge.infinispan.internal.codec;

import static java.util.Objects.requireNonNull;

import io.gridbridge.infinispan.internal.client.Failures;
import io.gridbridge.infinispan.internal.client.InfinispanOptions;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.EntryCodec;
import io.gridbridge.spi.rows.History;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.toolkit.records.Misfit;
import io.gridbridge.toolkit.records.Mold;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import org.infinispan.protostream.ProtobufUtil;
import org.infinispan.protostream.TagReader;
import org.infinispan.protostream.impl.TagReaderImpl;
import org.jspecify.annotations.Nullable;

/** Translates between rows and the bytes of a cache's Protobuf keys and values. */
public final class EntityCodec implements EntryCodec {
  private final String cache;
  private final Entity entity;

  /** Null if each of the value's fields is the column at its position. */
  private final @Nullable OwnFields own;

  /** By field of the value. Null for all of them. */
  private boolean @Nullable [] wanted;

  private boolean wantsKey = true;

  /** What precedes the length and the body of a value, as ProtoStream writes it. */
  private byte @Nullable [] header;

  public EntityCodec(String cache, Entity entity) {
    this.cache = cache;
    this.entity = entity;
    RowSchema schema = entity.schema();
    boolean direct =
        schema.history().equals(History.NONE)
            && schema.columns().stream().noneMatch(column -> column.type().isNested());
    own = direct || !entity.isOwn() ? null : new OwnFields(schema);
  }

  /** One that decodes only what these columns need. */
  public EntityCodec reading(List<Integer> columns) {
    EntityCodec reader = new EntityCodec(cache, entity);
    reader.wantsKey = entity.schema().key().stream().anyMatch(columns::contains);
    if (own == null) {
      boolean[] some = new boolean[entity.value().fields().size()];
      columns.stream().filter(at -> at < some.length).forEach(at -> some[at] = true);
      reader.wanted = some;
    }
    return reader;
  }

  public Entity entity() {
    return entity;
  }

  /** Null for a field that a projection found empty. */
  public static @Nullable Object scalar(byte[] wrapped) {
    try {
      return wrapped.length == 0
          ? null
          : ProtobufUtil.fromWrappedByteArray(Adapters.CONTEXT, wrapped);
    } catch (IOException | RuntimeException e) {
      throw Failures.cannot("read a Protobuf scalar", e);
    }
  }

  /** Bytes, or the parts of a key that has several {@link #spellings}. */
  @Override
  public Object key(@Nullable Object[] row) {
    List<Integer> columns = entity.schema().key();
    try {
      if (entity.bareKey() != null) {
        return new Object[] {row[columns.get(0)]};
      } else if (entity.key() == null) {
        return ProtobufUtil.toWrappedByteArray(Adapters.CONTEXT, row[columns.get(0)], 32);
      }
      Object[] parts = columns.stream().map(at -> row[at]).toArray();
      return entity.spelling() == null
          ? MessageWriter.wrap(entity.key(), parts, MessageWriter.Style.DECLARED)
          : parts;
    } catch (IOException e) {
      throw Failures.cannot("encode a key for cache " + cache, e);
    }
  }

  /** The bytes that the entry of a {@link #key} may have. A new entry gets the first. */
  public List<byte[]> spellings(Object key) {
    try {
      if (entity.bareKey() != null && key instanceof Object[] parts) {
        byte[] bytes = bare(entity.bareKey(), parts[0], null);
        if (!Mold.same(parts[0], scalarKey(bytes))) {
          throw new GridException(
              "The key "
                  + parts[0]
                  + " would read back from cache "
                  + cache
                  + " in another spelling; write a UUID in lower case.");
        }
        return List.of(bytes);
      }
      return key instanceof Object[] parts
          ? requireNonNull(entity.spelling()).of(requireNonNull(entity.key()), parts)
          : List.of((byte[]) key);
    } catch (IOException e) {
      throw Failures.cannot("encode a key for cache " + cache, e);
    }
  }

  /** Whether the row of a stored key leads back to it. A row has no nanoseconds. */
  boolean reproduces(byte[] stored) {
    try {
      @Nullable Object[] row = row(stored, null);
      return !(row[row.length - 1] instanceof Instant time
              && !time.equals(time.truncatedTo(ChronoUnit.MICROS)))
          && spellings(key(row)).stream().anyMatch(bytes -> Arrays.equals(bytes, stored));
    } catch (GridException unfit) {
      return false;
    }
  }

  @Override
  public Object value(@Nullable Object[] row) {
    try {
      if (entity.bareValue() != null) {
        return bare(entity.bareValue(), row[0], null);
      }
      return MessageWriter.wrap(
          entity.value(),
          own == null ? Arrays.copyOf(row, entity.value().fields().size()) : own.fields(row),
          MessageWriter.Style.DECLARED);
    } catch (IOException e) {
      throw Failures.cannot("encode a value for cache " + cache, e);
    }
  }

  /** What takes the place of a stored value: see {@link StoredFields#update}. */
  public byte[] update(byte[] stored, byte[] fresh) {
    Message type = entity.value();
    try {
      if (entity.bareValue() != null) {
        return bare(entity.bareValue(), shown(entity.bareValue(), fresh), scalar(stored));
      }
      byte[] old = type.bodyOf(stored);
      if (old == null) {
        return fresh;
      }
      byte[] body =
          StoredFields.update(type, old, MessageReader.unwrap(fresh).orElseThrow().body());
      return Arrays.equals(body, old) ? stored : MessageWriter.wrap(type, body);
    } catch (IOException e) {
      throw Failures.cannot("decode a " + type.name() + " of cache " + cache, e);
    }
  }

  @Override
  public @Nullable Object[] row(Object key, @Nullable Object value) {
    RowSchema schema = entity.schema();
    @Nullable Object[] row =
        value == null ? new Object[schema.size()] : columns(fields(key, (byte[]) value));
    if (value == null || (wantsKey && !entity.isOwn())) {
      @Nullable Object[] parts = keyParts(key);
      for (int i = 0; i < parts.length; i++) {
        row[schema.key().get(i)] = parts[i];
      }
    }
    return row;
  }

  public boolean isOfType(Object value) {
    try {
      return entity.bareValue() != null || entity.value().bodyOf((byte[]) value) != null;
    } catch (IOException e) {
      throw Failures.cannot("decode a value of cache " + cache, e);
    }
  }

  private @Nullable Object[] columns(@Nullable Object[] fields) {
    return own == null ? Arrays.copyOf(fields, entity.schema().size()) : own.row(fields);
  }

  private @Nullable Object[] fields(Object key, byte[] value) {
    try {
      return entity.bareValue() == null
          ? read(entity.value(), value, wanted)
          : new @Nullable Object[] {shown(entity.bareValue(), value)};
    } catch (GridException e) {
      throw new GridException(e.getMessage() + " That entry has the key " + keyText(key) + ".", e);
    }
  }

  private @Nullable Object[] keyParts(Object key) {
    if (key instanceof Object[] given) {
      return given;
    }
    return entity.key() == null
        ? new @Nullable Object[] {scalarKey((byte[]) key)}
        : read(entity.key(), key, null);
  }

  private String keyText(Object key) {
    try {
      return Arrays.deepToString(keyParts(key));
    } catch (GridException ofAnotherType) {
      return HexFormat.of().formatHex((byte[]) key);
    }
  }

  private @Nullable Object shown(Mold mold, byte[] wrapped) {
    try {
      return mold.toRow(scalar(wrapped));
    } catch (Misfit e) {
      throw new GridException(
          "An entry of cache "
              + cache
              + " "
              + e.getMessage()
              + "; read entries of mixed types as an RDD.",
          e);
    }
  }

  private byte[] bare(Mold mold, @Nullable Object value, @Nullable Object old) throws IOException {
    try {
      if (value == null) {
        throw new Misfit("cannot be null");
      }
      return ProtobufUtil.toWrappedByteArray(Adapters.CONTEXT, mold.toStore(value, old), 32);
    } catch (Misfit e) {
      throw new GridException("A key or value of cache " + cache + " " + e.getMessage() + ".", e);
    }
  }

  private Object scalarKey(byte[] bytes) {
    Object key = entity.bareKey() == null ? scalar(bytes) : shown(entity.bareKey(), bytes);
    ColumnType type = entity.schema().column(entity.schema().key().get(0)).type();
    if (key == null || !type.kind().javaClass().isInstance(key)) {
      throw new GridException(
          String.format(
              "Cache %s has a key that is no %s; read entries of mixed types as an RDD.",
              cache, type));
    }
    return key;
  }

  private @Nullable Object[] read(Message type, Object bytes, boolean @Nullable [] fields) {
    try {
      byte[] body = bodyOf(type, (byte[]) bytes);
      if (body == null) {
        throw new GridException(
            String.format(
                "Cache %s holds other types beside %s; set %s to pick one.",
                cache, type.name(), InfinispanOptions.ENTITY.name()));
      }
      return MessageReader.read(type, body, fields);
    } catch (IOException e) {
      throw Failures.cannot("decode a " + type.name() + " of cache " + cache, e);
    }
  }

  /** Spares the usual value the decoding of its type's name. */
  @SuppressWarnings("ReferenceEquality")
  private byte @Nullable [] bodyOf(Message type, byte[] stored) throws IOException {
    if (type != entity.value()) {
      return type.bodyOf(stored);
    } else if (header == null) {
      byte[] empty = MessageWriter.wrap(type, new byte[0]);
      header = Arrays.copyOf(empty, empty.length - 1);
    }
    int start = header.length;
    if (stored.length > start && Arrays.equals(stored, 0, start, header, 0, start)) {
      TagReader in = TagReaderImpl.newInstance(null, stored, start, stored.length - start);
      byte[] body = in.readByteArray();
      if (in.isAtEnd()) {
        return body;
      }
    }
    return type.bodyOf(stored);
  }
}
