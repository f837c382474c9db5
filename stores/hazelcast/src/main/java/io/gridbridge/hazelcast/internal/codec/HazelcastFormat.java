package io.gridbridge.hazelcast.internal.codec;

import static java.util.Objects.requireNonNull;

import com.hazelcast.core.HazelcastJsonValue;
import com.hazelcast.internal.serialization.Data;
import com.hazelcast.internal.serialization.impl.AbstractGenericRecord;
import com.hazelcast.internal.serialization.impl.HeapData;
import com.hazelcast.nio.serialization.HazelcastSerializationException;
import com.hazelcast.nio.serialization.genericrecord.GenericRecord;
import io.gridbridge.hazelcast.internal.client.Client;
import io.gridbridge.hazelcast.internal.client.Failures;
import io.gridbridge.spi.Request;
import io.gridbridge.toolkit.entries.RecordOptions;
import io.gridbridge.toolkit.records.Composite;
import io.gridbridge.toolkit.records.JavaObjects;
import io.gridbridge.toolkit.records.Json;
import io.gridbridge.toolkit.records.Misfit;
import io.gridbridge.toolkit.records.NativeType;
import io.gridbridge.toolkit.records.Opaque;
import io.gridbridge.toolkit.records.RecordFormat;
import io.gridbridge.toolkit.rows.NestedMapping.Form;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Serialized keys or values as records. Compact, Portable and JSON need no class. */
@SuppressWarnings("removal") // Applications still store Portables.
public final class HazelcastFormat implements RecordFormat {
  /** In place of a key's field: what follows the {@code @} in a string. */
  private static final String AFTER_AT = "@";

  private static final NativeType JSON_VALUE = new JsonValue();

  private final Client client;
  private final boolean jsonAsText;
  private final @Nullable String partitionKey;
  private final GenericRecords generic;
  private final Json json = new Json();
  private final JavaObjects objects =
      new JavaObjects() {
        @Override
        protected @Nullable Object openOther(Object stored) {
          if (stored instanceof HazelcastJsonValue document) {
            Object content = jsonAsText ? document.getValue() : json.open(document.getValue());
            return new Composite(JSON_VALUE, Collections.singletonList(content), document, false);
          }
          return stored instanceof GenericRecord record ? generic.open(record) : null;
        }

        @Override
        protected Object storeOther(Composite opened) {
          if (!opened.type().equals(JSON_VALUE)) {
            return generic.store(opened);
          } else if (!opened.edited()) {
            return requireNonNull(opened.origin());
          }
          Object content = requireNonNull(opened.parts().get(0));
          if (jsonAsText) {
            // The members would fail on it in every query.
            Object unused = json.open(content);
          }
          return new HazelcastJsonValue(jsonAsText ? (String) content : json.store(content));
        }
      };

  private record JsonValue() implements NativeType {
    @Override
    public Form form() {
      return Form.WRAPPER;
    }

    @Override
    public String name() {
      return "JSON";
    }
  }

  /**
   * @param partitionKey the field by which the application places its keys, if it does
   */
  public HazelcastFormat(Client client, Request request, @Nullable String partitionKey) {
    this.client = client;
    this.jsonAsText = request.get(RecordOptions.JSON_TEXT);
    this.partitionKey = partitionKey;
    this.generic = new GenericRecords(client.serialization());
  }

  /** Whether members can read its fields without a class. */
  public static boolean isGeneric(Data data) {
    return data.isCompact() || data.isPortable();
  }

  /**
   * The part that gives each of these keys its partition, as a {@code PartitionAware} class would.
   */
  public @Nullable String findPartitionKey(List<Object> keys) {
    if (keys.isEmpty() || !((Data) keys.get(0)).hasPartitionHash()) {
      return null;
    }
    List<String> candidates =
        open(keys.get(0)) instanceof Composite record ? record.type().fields() : List.of(AFTER_AT);
    return candidates.stream()
        .filter(
            field ->
                keys.stream()
                    .allMatch(
                        key -> partitionHash(open(key), field) == ((Data) key).getPartitionHash()))
        .findFirst()
        .orElse(null);
  }

  @Override
  public @Nullable Object open(Object stored) {
    Data data = (Data) stored;
    Object value;
    try {
      value =
          isGeneric(data)
              ? client.serialization().readAsInternalGenericRecord(data)
              : client.serialization().toObject(data);
    } catch (IOException | RuntimeException | LinkageError e) {
      Throwable cause = Failures.root(e);
      return new Opaque(
          Failures.isMissingClass(e)
              ? "of the class " + cause.getMessage() + ", which is not on the class path"
              : "in a form that this job cannot deserialize (" + cause.getMessage() + ")",
          null);
    }
    if (value instanceof AbstractGenericRecord record) {
      return generic.open(record);
    }
    return value == null ? null : objects.open(value);
  }

  @Override
  public Data store(Object opened) {
    Data data = serialize(opened);
    if (partitionKey == null) {
      return data;
    }
    byte[] bytes = data.toByteArray();
    ByteBuffer.wrap(bytes)
        .putInt(HeapData.PARTITION_HASH_OFFSET, partitionHash(opened, partitionKey));
    return new HeapData(bytes);
  }

  @Override
  public void checkRewritable(Object stored) {
    if (((Data) stored).isPortable()
        && open(stored) instanceof Composite record
        && serialize(record).totalSize() != ((Data) stored).totalSize()) {
      throw new Misfit("is a Portable with raw data outside its fields, which a change would lose");
    }
  }

  @Override
  public boolean isSameKey(Object one, Object other) {
    return one.equals(other)
        && ((Data) one).getPartitionHash() == ((Data) other).getPartitionHash();
  }

  private Data serialize(Object opened) {
    try {
      return client.serialization().toData(objects.store(opened));
    } catch (HazelcastSerializationException e) {
      throw new Misfit("cannot be serialized (" + Failures.root(e).getMessage() + ")", e);
    }
  }

  /** 0 leaves the partition to the whole key. */
  private int partitionHash(@Nullable Object key, String field) {
    Object part = null;
    if (key instanceof Composite record && record.type().fields().contains(field)) {
      part = record.parts().get(record.type().fields().indexOf(field));
    } else if (key instanceof String text && text.contains(AFTER_AT)) {
      part = text.substring(text.indexOf(AFTER_AT) + 1);
    }
    return part == null ? 0 : serialize(part).getPartitionHash();
  }
}
