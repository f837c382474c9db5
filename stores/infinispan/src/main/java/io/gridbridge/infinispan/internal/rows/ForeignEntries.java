package io.gridbridge.infinispan.internal.rows;

import io.gridbridge.infinispan.internal.client.Failures;
import io.gridbridge.infinispan.internal.client.Table;
import io.gridbridge.infinispan.internal.codec.EntityCodec;
import io.gridbridge.infinispan.internal.codec.Message;
import io.gridbridge.infinispan.internal.codec.MessageReader;
import io.gridbridge.infinispan.internal.codec.MessageWriter;
import io.gridbridge.infinispan.internal.codec.StoredFields;
import io.gridbridge.infinispan.internal.read.Sample;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.Sink;
import io.gridbridge.spi.Sizes;
import io.gridbridge.spi.WriteOperation;
import io.gridbridge.spi.rows.Expiring;
import io.gridbridge.spi.rows.GatheringSink;
import io.gridbridge.spi.rows.KeyForms;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Finds and writes the entries of an application's cache. A row does not tell all the bytes of its
 * entry, so a write first fetches the entry that is there.
 */
record ForeignEntries(Table table, EntityCodec codec) {
  private static final int BATCH_SIZE = 250;
  private static final int BATCH_BYTES = 1 << 20;

  /** For each key in turn its value, or null. */
  List<@Nullable Object> fetch(List<Object> keys) throws IOException {
    requireKnownSpelling();
    List<@Nullable Object> values = new ArrayList<>();
    for (List<Map.Entry<Object, Object>> found :
        KeyForms.find(keys, this::spellingsIfAny, table::getAll)) {
      values.add(found.isEmpty() ? null : only(found).getValue());
    }
    return values;
  }

  void requireKnownSpelling() {
    if (codec.entity().oddKeys()) {
      throw new GridException(
          "Cache "
              + table.name()
              + " has keys whose bytes do not follow from their columns, so a row would miss its"
              + " entry. Scan it, or write and join it as an RDD of the application's classes.");
    }
  }

  List<String> omissions(List<Sample> sample) {
    Message type = codec.entity().value();
    Message keyType = codec.entity().key();
    boolean unknown = false;
    boolean absent = false;
    try {
      for (Sample entry : ofType(sample)) {
        byte[] value = Objects.requireNonNullElse(type.bodyOf(entry.value()), new byte[0]);
        byte[] key = keyType == null ? null : keyType.bodyOf(entry.key());
        unknown |= StoredFields.hasUnknown(type, value);
        absent |=
            StoredFields.lacksDefault(type, value)
                || (keyType != null && key != null && StoredFields.lacksDefault(keyType, key));
      }
    } catch (IOException e) {
      throw Failures.cannot("decode an entry of cache " + table.name(), e);
    }
    List<String> omissions = new ArrayList<>();
    if (unknown) {
      omissions.add("fields that " + type.name() + " does not declare");
    }
    if (absent) {
      omissions.add("the difference between an absent field and its default");
    }
    return omissions;
  }

  boolean hasUniqueKeys() {
    Message type = codec.entity().key();
    if (type == null) {
      return true;
    }
    Set<ByteBuffer> rows = new HashSet<>();
    try {
      for (Sample entry : ofType(Sample.of(table))) {
        byte[] key = type.bodyOf(entry.key());
        if (key != null
            && (StoredFields.hasUnknown(type, key)
                || !rows.add(
                    ByteBuffer.wrap(MessageWriter.body(type, MessageReader.read(type, key)))))) {
          return false;
        }
      }
    } catch (IOException e) {
      throw Failures.cannot("decode a key of cache " + table.name(), e);
    }
    return true;
  }

  /** Passes each write on under the key that is stored, with what else the value there holds. */
  Sink before(Sink entries, Request request) {
    requireKnownSpelling();
    return new Updates(entries, request);
  }

  private List<Sample> ofType(List<Sample> sample) {
    return sample.stream().filter(entry -> codec.isOfType(entry.value())).toList();
  }

  /** A key that the type cannot hold, such as a negative one for a uint32, has no entry. */
  List<byte[]> spellingsIfAny(Object key) {
    try {
      return codec.spellings(key);
    } catch (GridException unfit) {
      return List.of();
    }
  }

  private Map.Entry<Object, Object> only(List<Map.Entry<Object, Object>> found) {
    if (found.size() > 1) {
      throw new GridException(
          "Cache "
              + table.name()
              + " has several entries for one key, which differ in whether they leave out a"
              + " default. Remove the row with write.operation=remove, and append it again.");
    }
    return found.get(0);
  }

  private final class Updates extends GatheringSink<Map.Entry<List<byte[]>, Object>>
      implements Sink {
    private final boolean removing;

    Updates(Sink entries, Request request) {
      super(entries, BATCH_BYTES);
      removing = request.get(CommonOptions.OPERATION) == WriteOperation.REMOVE;
    }

    @Override
    public void write(Object key, Object value) throws IOException {
      if (removing) {
        for (byte[] spelling : spellingsIfAny(key)) {
          sink.write(spelling, value);
        }
        return;
      }
      List<byte[]> spellings = codec.spellings(key);
      long size =
          (long) spellings.size() * spellings.get(0).length + Sizes.of(Expiring.bare(value));
      gather(Map.entry(spellings, value), size, BATCH_SIZE);
    }

    @Override
    protected void send(List<Map.Entry<List<byte[]>, Object>> batch) throws IOException {
      List<List<Map.Entry<Object, Object>>> found =
          KeyForms.find(batch, Map.Entry::getKey, table::getAll);
      for (int i = 0; i < found.size(); i++) {
        Object fresh = batch.get(i).getValue();
        if (found.get(i).isEmpty()) {
          sink.write(batch.get(i).getKey().get(0), fresh);
        } else {
          Map.Entry<Object, Object> old = only(found.get(i));
          sink.write(
              old.getKey(),
              Expiring.like(
                  fresh, codec.update((byte[]) old.getValue(), (byte[]) Expiring.bare(fresh))));
        }
      }
    }
  }
}
