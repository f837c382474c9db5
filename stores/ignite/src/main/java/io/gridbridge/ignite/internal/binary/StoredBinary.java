package io.gridbridge.ignite.internal.binary;

import io.gridbridge.ignite.internal.client.Failures;
import io.gridbridge.toolkit.entries.StoredFormat;
import io.gridbridge.toolkit.records.Composite;
import io.gridbridge.toolkit.records.Misfit;
import io.gridbridge.toolkit.records.NativeType;
import io.gridbridge.toolkit.records.Opaque;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.ignite.IgniteBinary;
import org.apache.ignite.internal.MarshallerPlatformIds;
import org.apache.ignite.internal.binary.BinaryContext;
import org.apache.ignite.internal.binary.BinaryMetadata;
import org.apache.ignite.internal.binary.BinaryObjectEx;
import org.apache.ignite.internal.binary.GridBinaryMarshaller;

/**
 * Entries as bytes. They hold only the numbers of their types, so another cluster must learn each
 * one's name and layouts.
 */
public final class StoredBinary implements StoredFormat {
  private static final int MOST_REMEMBERED = 1000;
  private static final byte FIRST_SERIAL_TAG = 100;
  private static final byte LAST_SERIAL_TAG = 102;

  private final BinaryFormat format;
  private final BinaryTypes types;
  private final Map<Set<Use>, byte[]> descriptions = new HashMap<>();

  /**
   * A type with one of its layouts or constants, which the cluster may have gained since it was
   * last asked.
   */
  private record Use(int type, int variant) {}

  public StoredBinary(IgniteBinary binary) {
    format = new BinaryFormat(binary);
    types = format.types();
  }

  @Override
  public byte[] toBytes(Object stored) {
    // For these, Ignite's marshaller takes longer to set itself up than to write.
    return isFlat(stored)
        ? BinaryWriter.write(stored, types, format::toBytes)
        : Failures.explain("Cannot serialize an entry of Ignite", () -> format.toBytes(stored));
  }

  @Override
  public Object keyOf(byte[] bytes) {
    return Failures.explain(
        "Cannot read the bytes of an entry of Ignite", () -> format.fromBytes(bytes));
  }

  @Override
  public String typeOf(Object stored) {
    return stored instanceof BinaryObjectEx object
        ? types.className(object.typeId()).orElse("type " + object.typeId())
        : stored.getClass().getSimpleName();
  }

  @Override
  public byte[] describe(Object key, Object value) {
    if (isFlat(key) && isFlat(value)) {
      return new byte[0];
    }
    Set<Use> used = new HashSet<>();
    for (Object stored : List.of(key, value)) {
      Set<Object> seen = new HashSet<>();
      try {
        BinaryFormat.walk(format.open(stored), part -> find(part, seen, used));
      } catch (Misfit tooDeepOrDamaged) {
        search(ByteBuffer.wrap(toBytes(stored)).order(ByteOrder.LITTLE_ENDIAN), used);
      }
    }
    if (descriptions.size() > MOST_REMEMBERED) {
      descriptions.clear();
    }
    return descriptions.computeIfAbsent(used, this::print);
  }

  @Override
  public void learn(byte[] description) {
    BinaryContext context = types.context();
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(description))) {
      while (in.available() > 0) {
        int id = in.readInt();
        String name = in.readUTF();
        if (!name.isEmpty()) {
          context.registerUserClassName(id, name, false, false, MarshallerPlatformIds.JAVA_ID);
        }
        if (in.readBoolean()) {
          BinaryMetadata type = new BinaryMetadata();
          type.readFrom(in);
          context.updateMetadata(id, type, false);
        }
      }
    } catch (IOException | RuntimeException e) {
      throw Failures.of("Cannot give the type of an entry to Ignite", e);
    }
  }

  private boolean find(Object part, Set<Object> seen, Set<Use> used) {
    if (part instanceof Composite composite
        && composite.origin() instanceof Place place
        && !seen.add(place.identity())) {
      return false;
    }
    Object origin =
        part instanceof Composite composite
            ? composite.origin()
            : part instanceof Opaque opaque ? opaque.origin() : null;
    NativeType type = part instanceof Composite composite ? composite.type() : null;
    if (type instanceof ObjectType object) {
      used.add(new Use(object.id(), object.ids().hashCode()));
    } else if (type instanceof Tagged tagged && namesType(tagged.tag())) {
      used.add(new Use(tagged.id(), origin instanceof Integer ordinal ? ordinal : 0));
    } else if (type instanceof Tagged tagged && tagged.tag() == GridBinaryMarshaller.OPTM_MARSH) {
      used.add(new Use(JavaTimes.SERIAL_CLASS, 0));
    }
    if (origin instanceof Place place) {
      search(place.raw(), used);
    }
    return true;
  }

  /** In bytes whose layout only a class knows, any number after a fitting tag may be a type's. */
  private void search(ByteBuffer raw, Set<Use> used) {
    int serialUntil = 0;
    for (int at = raw.position(); at + Integer.BYTES < raw.limit(); at++) {
      byte tag = raw.get(at);
      int number = raw.getInt(at + 1);
      Use use = null;
      if (tag == GridBinaryMarshaller.OPTM_MARSH && number > 0 && number < raw.limit() - at) {
        serialUntil = Math.max(serialUntil, at + Integer.BYTES + number);
      } else if (tag == GridBinaryMarshaller.OBJ
          && raw.get(at + 1) == GridBinaryMarshaller.PROTO_VER
          && at + GridBinaryMarshaller.DFLT_HDR_LEN <= raw.limit()) {
        use =
            new Use(
                raw.getInt(at + GridBinaryMarshaller.TYPE_ID_POS),
                raw.getInt(at + GridBinaryMarshaller.SCHEMA_ID_POS));
      } else if (namesType(tag)
          || (tag == GridBinaryMarshaller.CLASS && at == raw.position())
          || (at < serialUntil && tag >= FIRST_SERIAL_TAG && tag <= LAST_SERIAL_TAG)) {
        use = new Use(number, 0);
      }
      if (use != null && types.className(use.type()).isPresent()) {
        used.add(use);
      }
    }
  }

  private static boolean isFlat(Object stored) {
    return Tagged.tagOf(stored.getClass()) != 0;
  }

  private static boolean namesType(byte tag) {
    return tag == GridBinaryMarshaller.ENUM
        || tag == GridBinaryMarshaller.BINARY_ENUM
        || tag == GridBinaryMarshaller.ENUM_ARR
        || tag == GridBinaryMarshaller.OBJ_ARR;
  }

  private byte[] print(Set<Use> used) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      for (int id :
          used.stream()
              .mapToInt(Use::type)
              .filter(id -> id != BinaryTypes.AFFINITY_KEY)
              .distinct()
              .sorted()
              .toArray()) {
        BinaryMetadata type = types.latest(id);
        out.writeInt(id);
        out.writeUTF(types.className(id).orElse(""));
        out.writeBoolean(type != null);
        if (type != null) {
          type.writeTo(out);
        }
      }
    } catch (IOException | RuntimeException e) {
      throw Failures.of("Cannot ask Ignite for the type of an entry", e);
    }
    return bytes.toByteArray();
  }
}
