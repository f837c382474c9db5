package io.gridbridge.eventuate.internal.codec;

import com.google.protobuf.CodedInputStream;
import io.gridbridge.eventuate.Event;
import io.gridbridge.eventuate.Payload;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Decodes Eventuate's {@code DurableEventFormat}. It keeps to calls that Protobuf 2.5 has too,
 * because Spark 3.5 puts that version first on the class path.
 */
public final class EventReader {
  // A tag is a field's number times eight, plus one of these.
  private static final int NUMBER = 0;
  private static final int BYTES = 2;

  private static final Payload NO_PAYLOAD = Payload.of(new byte[0]);

  /**
   * What an event says of its place.
   *
   * @param times the whole log's if it {@code hasClock}, or else the event's own
   */
  public record Stamps(Map<String, Long> times, boolean hasClock, @Nullable Mark mark) {}

  private EventReader() {}

  public static Event read(byte[] blob, Decoders decoders) throws IOException {
    CodedInputStream in = CodedInputStream.newInstance(blob);
    Event.Builder event = Event.of(NO_PAYLOAD);
    Payload payload = null;
    List<String> destinations = new ArrayList<>();
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      switch (tag) {
        case 1 * 8 + BYTES -> payload = payload(in, blob);
        case 2 * 8 + BYTES -> event.emitterId(Names.read(in, blob));
        case 3 * 8 + BYTES -> event.emitterAggregateId(in.readString());
        case 4 * 8 + BYTES -> destinations.add(in.readString());
        case 5 * 8 + NUMBER -> event.systemTimestamp(in.readInt64());
        case 6 * 8 + BYTES -> event.vectorTimestamp(vector(in, blob));
        case 7 * 8 + BYTES -> event.processId(Names.read(in, blob));
        case 8 * 8 + BYTES -> event.localLogId(Names.read(in, blob));
        case 9 * 8 + NUMBER -> event.localSequenceNr(in.readInt64());
        case 10 * 8 + NUMBER -> event.persistOnEventSequenceNr(in.readInt64());
        case 11 * 8 + BYTES -> event.deliveryId(in.readString());
        case 12 * 8 + BYTES -> {
          Map.Entry<String, Long> id = pair(in, blob);
          event.persistOnEventId(id.getKey(), id.getValue());
        }
        default -> skip(in, tag);
      }
    }
    if (payload == null) {
      throw new IOException("it has no payload");
    }
    return event
        .payload(payload)
        .decoded(decoders.decode(payload))
        .destinationAggregateIds(destinations)
        .build();
  }

  /** Reads no more of an event than a task needs to append after it. */
  public static Stamps stamps(byte[] blob) throws IOException {
    CodedInputStream in = CodedInputStream.newInstance(blob);
    Map<String, Long> times = Map.of();
    Map<String, Long> clock = null;
    Mark mark = null;
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      switch (tag) {
        case 6 * 8 + BYTES -> times = vector(in, blob);
        case Mark.FIELD * 8 + BYTES -> mark = Mark.parse(in.readBytes().toByteArray()).orElse(null);
        case Clock.FIELD * 8 + BYTES -> clock = vector(in, blob);
        default -> skip(in, tag);
      }
    }
    return new Stamps(clock == null ? times : clock, clock != null, mark);
  }

  /** Gives the number and the times of an {@code EventLogClockFormat}. */
  public static void snapshot(byte[] blob, BiConsumer<Long, Map<String, Long>> out)
      throws IOException {
    CodedInputStream in = CodedInputStream.newInstance(blob);
    long number = 0;
    Map<String, Long> times = Map.of();
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      switch (tag) {
        case 1 * 8 + NUMBER -> number = in.readInt64();
        case 2 * 8 + BYTES -> times = vector(in, blob);
        default -> skip(in, tag);
      }
    }
    out.accept(number, times);
  }

  private static Payload payload(CodedInputStream in, byte[] blob) throws IOException {
    int outer = in.pushLimit(in.readRawVarint32());
    int serializerId = 0;
    byte[] bytes = {};
    String manifest = null;
    boolean stringManifest = false;
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      switch (tag) {
        case 1 * 8 + NUMBER -> serializerId = in.readInt32();
        case 2 * 8 + BYTES -> bytes = in.readRawBytes(in.readRawVarint32());
        case 3 * 8 + BYTES -> manifest = Names.read(in, blob);
        case 4 * 8 + NUMBER -> stringManifest = in.readBool();
        default -> skip(in, tag);
      }
    }
    in.popLimit(outer);
    return new Payload(serializerId, bytes, manifest, stringManifest);
  }

  private static Map<String, Long> vector(CodedInputStream in, byte[] blob) throws IOException {
    int outer = in.pushLimit(in.readRawVarint32());
    Map<String, Long> times = Map.of();
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      if (tag != 1 * 8 + BYTES) {
        skip(in, tag);
        continue;
      }
      Map.Entry<String, Long> time = pair(in, blob);
      if (times.isEmpty()) {
        // A log without replicas has no second time.
        times = Collections.singletonMap(time.getKey(), time.getValue());
      } else {
        times = times.size() == 1 ? new TreeMap<>(times) : times;
        times.put(time.getKey(), time.getValue());
      }
    }
    in.popLimit(outer);
    return times;
  }

  /** A message of a process id and a number. */
  private static Map.Entry<String, Long> pair(CodedInputStream in, byte[] blob) throws IOException {
    int outer = in.pushLimit(in.readRawVarint32());
    String process = "";
    long number = 0;
    for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
      switch (tag) {
        case 1 * 8 + BYTES -> process = Names.read(in, blob);
        case 2 * 8 + NUMBER -> number = in.readInt64();
        default -> skip(in, tag);
      }
    }
    in.popLimit(outer);
    return Map.entry(process, number);
  }

  private static void skip(CodedInputStream in, int tag) throws IOException {
    if (!in.skipField(tag)) {
      throw new IOException("it ends a group that never began");
    }
  }
}
