package io.gridbridge.eventuate.internal.codec;

import static java.util.Objects.requireNonNullElse;

import io.gridbridge.eventuate.Event;
import io.gridbridge.eventuate.Payload;
import io.gridbridge.mapreduce.GridException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Events as maps of plain values, whose names are those of a log's columns. */
public final class PlainEvents {
  private final Map<Object, @Nullable Object> unread;

  private PlainEvents(Map<?, ?> fields) {
    unread = new HashMap<>(fields);
  }

  public static Map<String, @Nullable Object> toPlain(Event event) {
    Payload payload = event.payload();
    String answered = event.persistOnEventIdProcessId();
    Map<String, @Nullable Object> fields = new HashMap<>();
    fields.put("payload", payload.bytes());
    fields.put("serializer_id", payload.serializerId());
    fields.put("manifest", payload.manifest());
    fields.put("string_manifest", payload.hasStringManifest());
    fields.put("emitter_id", event.emitterId());
    fields.put("emitter_aggregate_id", event.emitterAggregateId());
    fields.put("destination_aggregate_ids", event.destinationAggregateIds());
    fields.put("system_timestamp", event.systemTimestamp());
    fields.put("vector_timestamp", event.vectorTimestamp());
    fields.put("process_id", event.processId());
    fields.put("local_log_id", event.localLogId());
    fields.put("local_sequence_nr", event.localSequenceNr());
    fields.put("delivery_id", event.deliveryId());
    fields.put("persist_on_event_sequence_nr", event.persistOnEventSequenceNr());
    fields.put(
        "persist_on_event_id",
        answered == null
            ? null
            : Map.of("process_id", answered, "sequence_nr", event.persistOnEventIdSequenceNr()));
    fields.put("decoded", event.decoded() instanceof byte[] ? null : event.decoded().toString());
    return fields;
  }

  /** Only the payload is required. */
  public static Event fromPlain(Map<?, ?> fields) {
    return new PlainEvents(fields).event();
  }

  private Event event() {
    Payload bare = Payload.of(as(byte[].class, unread.remove("payload"), "payload"));
    Event.Builder event =
        Event.of(
            new Payload(
                number("serializer_id").map(Math::toIntExact).orElse(bare.serializerId()),
                bare.bytes(),
                take("manifest", String.class).orElse(null),
                take("string_manifest", Boolean.class).orElse(false)));
    take("emitter_id", String.class).ifPresent(event::emitterId);
    take("emitter_aggregate_id", String.class).ifPresent(event::emitterAggregateId);
    take("process_id", String.class).ifPresent(event::processId);
    take("local_log_id", String.class).ifPresent(event::localLogId);
    take("delivery_id", String.class).ifPresent(event::deliveryId);
    number("system_timestamp").ifPresent(event::systemTimestamp);
    number("local_sequence_nr").ifPresent(event::localSequenceNr);
    number("persist_on_event_sequence_nr").ifPresent(event::persistOnEventSequenceNr);
    event.destinationAggregateIds(destinations("destination_aggregate_ids"));
    event.vectorTimestamp(times("vector_timestamp"));
    String answered = "persist_on_event_id";
    take(answered, Map.class)
        .ifPresent(
            id ->
                event.persistOnEventId(
                    as(String.class, id.get("process_id"), answered),
                    whole(id.get("sequence_nr"), answered)));
    unread.remove("decoded");
    if (!unread.isEmpty()) {
      throw new GridException("An event has no fields " + unread.keySet() + ".");
    }
    return event.build();
  }

  private List<String> destinations(String name) {
    List<?> ids = as(List.class, requireNonNullElse(unread.remove(name), List.of()), name);
    return ids.stream().map(id -> as(String.class, id, name)).toList();
  }

  private Map<String, Long> times(String name) {
    Map<?, ?> given = as(Map.class, requireNonNullElse(unread.remove(name), Map.of()), name);
    Map<String, Long> times = new HashMap<>();
    given.forEach((process, time) -> times.put(as(String.class, process, name), whole(time, name)));
    return times;
  }

  private Optional<Long> number(String name) {
    return take(name, Object.class).map(value -> whole(value, name));
  }

  private <T> Optional<T> take(String name, Class<T> type) {
    return Optional.ofNullable(unread.remove(name)).map(value -> as(type, value, name));
  }

  private static long whole(@Nullable Object value, String name) {
    return value instanceof Integer small ? small.longValue() : as(Long.class, value, name);
  }

  private static <T> T as(Class<T> type, @Nullable Object value, String name) {
    if (value == null || !type.isInstance(value)) {
      throw new GridException("An event's " + name + " is missing or of another type.");
    }
    return type.cast(value);
  }
}
