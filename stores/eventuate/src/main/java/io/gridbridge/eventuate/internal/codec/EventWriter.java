package io.gridbridge.eventuate.internal.codec;

import com.google.protobuf.ByteString;
import com.google.protobuf.CodedOutputStream;
import io.gridbridge.eventuate.Event;
import io.gridbridge.eventuate.Payload;
import java.io.IOException;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Encodes an event in two parts: what the job gave, and what depends on its place in the log. */
public final class EventWriter {
  private EventWriter() {}

  /** The same bytes for every attempt of a task. */
  public static byte[] given(Event event) throws IOException {
    return Message.of(
        out -> {
          Payload payload = event.payload();
          Message.nested(
              out,
              1,
              inner -> {
                inner.writeInt32(1, payload.serializerId());
                inner.writeBytes(2, ByteString.copyFrom(payload.bytes()));
                text(inner, 3, payload.manifest());
                inner.writeBool(4, payload.hasStringManifest());
              });
          out.writeString(2, event.emitterId());
          text(out, 3, event.emitterAggregateId());
          for (String destination : event.destinationAggregateIds()) {
            out.writeString(4, destination);
          }
          if (event.systemTimestamp() != 0) {
            out.writeInt64(5, event.systemTimestamp());
          }
          if (!event.processId().isEmpty()) {
            vector(out, 6, event.vectorTimestamp());
            out.writeString(7, event.processId());
          }
          if (event.persistOnEventSequenceNr() != null) {
            out.writeInt64(10, event.persistOnEventSequenceNr());
          }
          text(out, 11, event.deliveryId());
          if (event.persistOnEventIdProcessId() != null) {
            pair(out, 12, event.persistOnEventIdProcessId(), event.persistOnEventIdSequenceNr());
          }
        });
  }

  /** An event without a process is new, so this log is its process and counts its time. */
  public static byte[] placed(Event event, byte[] given, Mark mark, String log, long sequenceNr)
      throws IOException {
    return Message.of(
        out -> {
          out.writeRawBytes(given);
          if (event.systemTimestamp() == 0) {
            out.writeInt64(5, System.currentTimeMillis());
          }
          if (event.processId().isEmpty()) {
            vector(out, 6, time(event, log, sequenceNr));
            out.writeString(7, log);
          }
          out.writeString(8, log);
          out.writeInt64(9, sequenceNr);
          out.writeBytes(Mark.FIELD, ByteString.copyFrom(mark.toBytes()));
        });
  }

  /** The vector time with which an event is stored. */
  static Map<String, Long> time(Event event, String log, long sequenceNr) {
    if (!event.processId().isEmpty()) {
      return event.vectorTimestamp();
    }
    Map<String, Long> times = new TreeMap<>(event.vectorTimestamp());
    times.put(log, sequenceNr);
    return times;
  }

  /** Adds the log's times to a placed event, which spares the next task a read of the log. */
  public static byte[] withClock(byte[] placed, Map<String, Long> times) throws IOException {
    return Message.of(
        out -> {
          out.writeRawBytes(placed);
          vector(out, Clock.FIELD, times);
        });
  }

  private static void vector(CodedOutputStream out, int field, Map<String, Long> times)
      throws IOException {
    Message.nested(
        out,
        field,
        inner -> {
          for (Map.Entry<String, Long> time : times.entrySet()) {
            pair(inner, 1, time.getKey(), time.getValue());
          }
        });
  }

  private static void pair(CodedOutputStream out, int field, String process, long number)
      throws IOException {
    Message.nested(
        out,
        field,
        inner -> {
          inner.writeString(1, process);
          inner.writeInt64(2, number);
        });
  }

  private static void text(CodedOutputStream out, int field, @Nullable String value)
      throws IOException {
    if (value != null) {
      out.writeString(field, value);
    }
  }
}
