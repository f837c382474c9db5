package io.gridbridge.hazelcast.internal.codec;

import static java.util.Objects.requireNonNull;

import com.hazelcast.internal.serialization.Data;
import com.hazelcast.internal.serialization.impl.HeapData;
import com.hazelcast.internal.serialization.impl.InternalGenericRecord;
import com.hazelcast.internal.serialization.impl.SerializationConstants;
import com.hazelcast.internal.serialization.impl.compact.CompactGenericRecord;
import com.hazelcast.internal.serialization.impl.compact.FieldDescriptor;
import com.hazelcast.internal.serialization.impl.compact.Schema;
import com.hazelcast.nio.serialization.FieldKind;
import io.gridbridge.hazelcast.internal.client.Client;
import io.gridbridge.hazelcast.internal.client.Failures;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.toolkit.entries.StoredFormat;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Entries as bytes. Only Compact records need more than that: the schemas whose ids they hold. */
public final class StoredData implements StoredFormat {
  private static final int MOST_REMEMBERED = 10_000;
  private static final Set<Integer> WITHOUT_OBJECTS =
      Set.of(
          SerializationConstants.CONSTANT_TYPE_STRING,
          SerializationConstants.CONSTANT_TYPE_BYTE_ARRAY,
          SerializationConstants.JAVASCRIPT_JSON_SERIALIZATION_TYPE);

  private final Client client;
  private final Map<Set<Schema>, byte[]> descriptions = new HashMap<>();
  private final Set<Long> unknown = new HashSet<>();

  public StoredData(Client client) {
    this.client = client;
  }

  @Override
  public byte[] toBytes(Object stored) {
    return ((Data) stored).toByteArray();
  }

  @Override
  public Object keyOf(byte[] bytes) {
    if (bytes.length < HeapData.HEAP_DATA_OVERHEAD) {
      throw new GridException(
          "A stored entry of Hazelcast has at least "
              + HeapData.HEAP_DATA_OVERHEAD
              + " bytes in its key and its value.");
    }
    return new HeapData(bytes);
  }

  @Override
  public String typeOf(Object stored) {
    Data data = (Data) stored;
    try {
      return data.isCompact()
          ? client.serialization().extractSchemaFromData(data).getTypeName()
          : "serializer " + data.getType();
    } catch (IOException | RuntimeException e) {
      throw Failures.of("Cannot find the schema of a Compact record", e);
    }
  }

  @Override
  public byte[] describe(Object key, Object value) {
    Set<Schema> found = new HashSet<>();
    try {
      find((Data) key, found);
      find((Data) value, found);
      if (!descriptions.containsKey(found)) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        Schema.writeSchemas(new DataOutputStream(bytes), found);
        descriptions.keySet().removeIf(old -> descriptions.size() > MOST_REMEMBERED);
        descriptions.put(found, bytes.toByteArray());
      }
      return requireNonNull(descriptions.get(found));
    } catch (IOException | RuntimeException e) {
      throw Failures.of("Cannot find the schemas of a Compact record", e);
    }
  }

  @Override
  public void learn(byte[] description) {
    try {
      Schema.readSchemas(new DataInputStream(new ByteArrayInputStream(description)))
          .forEach(client.schemas()::put);
    } catch (IOException | RuntimeException e) {
      throw Failures.of("Cannot give the schema of a Compact record to Hazelcast", e);
    }
  }

  /** Any other format may hold such records too, each after the id of their serializer. */
  private void find(Data data, Set<Schema> found) throws IOException {
    if (data.isCompact()) {
      find(client.serialization().readAsInternalGenericRecord(data), found);
    } else if (!WITHOUT_OBJECTS.contains(data.getType())) {
      ByteBuffer bytes =
          ByteBuffer.wrap(data.toByteArray()).order(client.serialization().getByteOrder());
      for (int at = HeapData.DATA_OFFSET; at <= bytes.limit() - Integer.BYTES - Long.BYTES; at++) {
        if (bytes.getInt(at) == SerializationConstants.TYPE_COMPACT
            && isSchema(bytes.getLong(at + Integer.BYTES))) {
          ByteBuffer inner =
              ByteBuffer.allocate(bytes.limit() - at + Integer.BYTES)
                  .putInt(0)
                  .putInt(SerializationConstants.TYPE_COMPACT);
          find(
              new HeapData(
                  inner.put(data.toByteArray(), at + Integer.BYTES, inner.remaining()).array()),
              found);
        }
      }
    }
  }

  private boolean isSchema(long id) {
    if (unknown.size() > MOST_REMEMBERED) {
      unknown.clear();
    }
    return !unknown.contains(id) && (client.schemas().get(id) != null || !unknown.add(id));
  }

  private static void find(@Nullable InternalGenericRecord record, Set<Schema> found) {
    if (record == null) {
      return;
    }
    Schema schema = ((CompactGenericRecord) record).getSchema();
    found.add(schema);
    for (FieldDescriptor field : schema.getFields()) {
      if (field.getKind() == FieldKind.COMPACT) {
        find(record.getInternalGenericRecord(field.getFieldName()), found);
      } else if (field.getKind() == FieldKind.ARRAY_OF_COMPACT) {
        Stream.ofNullable(record.getArrayOfInternalGenericRecord(field.getFieldName()))
            .flatMap(Stream::of)
            .forEach(item -> find(item, found));
      }
    }
  }
}
