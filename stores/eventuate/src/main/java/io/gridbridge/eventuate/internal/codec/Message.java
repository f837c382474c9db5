package io.gridbridge.eventuate.internal.codec;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.UnknownFieldSet;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;

/** A small Protobuf message, by the numbers of its fields. One that is missing reads as empty. */
public final class Message {
  private static final int BUFFER = 256;

  private final UnknownFieldSet fields;

  /** Writes the fields of a message. */
  public interface Fields {
    void write(CodedOutputStream out) throws IOException;
  }

  private Message(UnknownFieldSet fields) {
    this.fields = fields;
  }

  public static Message parse(byte[] bytes) throws IOException {
    return new Message(UnknownFieldSet.parseFrom(bytes));
  }

  public static byte[] of(Fields fields) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    CodedOutputStream out = CodedOutputStream.newInstance(bytes, BUFFER);
    fields.write(out);
    out.flush();
    return bytes.toByteArray();
  }

  public static void nested(CodedOutputStream out, int field, Fields fields) throws IOException {
    out.writeBytes(field, ByteString.copyFrom(of(fields)));
  }

  public boolean has(int field) {
    return fields.hasField(field);
  }

  public long number(int field) {
    List<Long> numbers = fields.getField(field).getVarintList();
    return numbers.isEmpty() ? 0 : numbers.get(numbers.size() - 1);
  }

  public String text(int field) {
    return bytes(field).toStringUtf8();
  }

  public Message message(int field) throws IOException {
    return new Message(UnknownFieldSet.parseFrom(bytes(field)));
  }

  /** Each value of a repeated field. */
  public List<byte[]> all(int field) {
    return fields.getField(field).getLengthDelimitedList().stream()
        .map(ByteString::toByteArray)
        .toList();
  }

  private ByteString bytes(int field) {
    List<ByteString> values = fields.getField(field).getLengthDelimitedList();
    return values.isEmpty() ? ByteString.EMPTY : values.get(values.size() - 1);
  }
}
