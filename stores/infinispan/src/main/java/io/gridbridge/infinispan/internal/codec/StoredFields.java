package io.gridbridge.infinispan.internal.codec;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiPredicate;
import org.infinispan.protostream.TagReader;
import org.infinispan.protostream.TagWriter;
import org.infinispan.protostream.UnknownFieldSet;
import org.infinispan.protostream.descriptors.WireType;
import org.infinispan.protostream.impl.TagReaderImpl;
import org.infinispan.protostream.impl.TagWriterImpl;
import org.infinispan.protostream.impl.UnknownFieldSetImpl;

/** Works on the fields of a message as the bytes that they are stored in. */
public final class StoredFields {
  private StoredFields() {}

  /** By its number each field with its tags, in the order in which they first come. */
  static Map<Integer, byte[]> of(byte[] body) throws IOException {
    Map<Integer, ByteArrayOutputStream> found = new LinkedHashMap<>();
    TagReader in = TagReaderImpl.newInstance(null, body);
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      UnknownFieldSet one = new UnknownFieldSetImpl();
      one.readSingleField(tag, in);
      one.writeTo(
          TagWriterImpl.newInstanceNoBuffer(
              null,
              found.computeIfAbsent(
                  WireType.getTagFieldNumber(tag), number -> new ByteArrayOutputStream())));
    }
    Map<Integer, byte[]> fields = new LinkedHashMap<>();
    found.forEach((number, bytes) -> fields.put(number, bytes.toByteArray()));
    return fields;
  }

  /** The bodies in a stored field whose type is a message. */
  static List<byte[]> messages(byte[] field) throws IOException {
    List<byte[]> bodies = new ArrayList<>();
    TagReader in = TagReaderImpl.newInstance(null, field);
    while (in.readTag() != 0) {
      bodies.add(in.readByteArray());
    }
    return bodies;
  }

  /** Whether it has a field that the type does not declare, at any depth. */
  public static boolean hasUnknown(Message type, byte[] body) throws IOException {
    return anywhere(
        type,
        body,
        (part, numbers) ->
            !part.fields().stream().map(Message.Field::number).toList().containsAll(numbers));
  }

  /** Whether it leaves out a field for which a row has a default, at any depth. */
  public static boolean lacksDefault(Message type, byte[] body) throws IOException {
    return anywhere(
        type,
        body,
        (part, numbers) ->
            part.fields().stream()
                .anyMatch(field -> field.fallback() != null && !numbers.contains(field.number())));
  }

  private static boolean anywhere(
      Message type, byte[] body, BiPredicate<Message, Set<Integer>> test) throws IOException {
    Map<Integer, byte[]> stored = of(body);
    for (Message.Field field : type.fields()) {
      byte[] bytes = stored.get(field.number());
      if (bytes != null && field.parts() != null && !Adapters.adapts(field)) {
        for (byte[] nested : messages(bytes)) {
          if (anywhere(field.parts(), nested, test)) {
            return true;
          }
        }
      }
    }
    return test.test(type, stored.keySet());
  }

  /**
   * The stored message, with those fields of the new one that differ from it as a row. The others
   * keep what a row cannot tell: an absent default, and fields that the type does not declare.
   */
  static byte[] update(Message type, byte[] stored, byte[] fresh) throws IOException {
    byte[] unchanged = MessageWriter.body(type, MessageReader.read(type, stored));
    if (Arrays.equals(unchanged, fresh)) {
      return stored;
    }
    Map<Integer, byte[]> before = of(unchanged);
    Map<Integer, byte[]> after = of(fresh);
    Map<Integer, byte[]> kept = of(stored);
    ByteArrayOutputStream merged = new ByteArrayOutputStream();
    for (Message.Field field : type.fields()) {
      byte[] old = kept.remove(field.number());
      byte[] bytes = after.get(field.number());
      if (Arrays.equals(before.get(field.number()), bytes)) {
        bytes = old;
      } else if (old != null && bytes != null && field.parts() != null && !field.repeated()) {
        byte[] had = messages(old).get(0);
        byte[] given = messages(bytes).get(0);
        bytes =
            nested(
                field,
                Adapters.adapts(field)
                    ? Adapters.write(field, Adapters.read(field, given), had)
                    : update(field.parts(), had, given));
      }
      if (bytes != null) {
        merged.writeBytes(bytes);
      }
    }
    kept.values().forEach(merged::writeBytes);
    return merged.toByteArray();
  }

  private static byte[] nested(Message.Field field, byte[] body) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    TagWriter out = TagWriterImpl.newInstanceNoBuffer(null, bytes);
    out.writeBytes(field.number(), body);
    out.flush();
    return bytes.toByteArray();
  }
}
