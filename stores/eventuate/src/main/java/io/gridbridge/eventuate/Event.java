package io.gridbridge.eventuate;

import static java.util.Objects.requireNonNullElse;

import java.io.Serializable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * One event of a log, with the fields of Eventuate's {@code DurableEvent}. It is serializable if
 * its decoded payload is.
 */
public final class Event implements Serializable {
  private static final long serialVersionUID = 1;

  // Not a record, which Kryo cannot build.
  private final Builder fields;

  private Event(Builder fields) {
    this.fields = fields;
  }

  /** Starts an event. What is left unset, a write fills in or leaves out. */
  public static Builder of(Payload payload) {
    return new Builder(payload);
  }

  public Payload payload() {
    return fields.payload;
  }

  /** What the read's decoder made of the payload, or its bytes if it has none for it. */
  public Object decoded() {
    return requireNonNullElse(fields.decoded, fields.payload.bytes());
  }

  public String emitterId() {
    return fields.emitterId;
  }

  public @Nullable String emitterAggregateId() {
    return fields.emitterAggregateId;
  }

  public List<String> destinationAggregateIds() {
    return Collections.unmodifiableList(fields.destinationAggregateIds);
  }

  /** In milliseconds since 1970. */
  public long systemTimestamp() {
    return fields.systemTimestamp;
  }

  /** The logical time of each process. */
  public Map<String, Long> vectorTimestamp() {
    return Collections.unmodifiableMap(fields.vectorTimestamp);
  }

  public String processId() {
    return fields.processId;
  }

  public String localLogId() {
    return fields.localLogId;
  }

  public long localSequenceNr() {
    return fields.localSequenceNr;
  }

  public @Nullable Long persistOnEventSequenceNr() {
    return fields.persistOnEventSequenceNr;
  }

  public @Nullable String deliveryId() {
    return fields.deliveryId;
  }

  /** With {@link #persistOnEventIdSequenceNr}, the event in answer to which this was persisted. */
  public @Nullable String persistOnEventIdProcessId() {
    return fields.persistOnEventIdProcessId;
  }

  public long persistOnEventIdSequenceNr() {
    return fields.persistOnEventIdSequenceNr;
  }

  @Override
  public String toString() {
    return "event " + localSequenceNr() + " of log " + localLogId();
  }

  /** Gathers the fields of one event. */
  public static final class Builder implements Serializable, Cloneable {
    private static final long serialVersionUID = 1;

    private Payload payload;
    private @Nullable Object decoded;
    private String emitterId = "";
    private @Nullable String emitterAggregateId;
    private List<String> destinationAggregateIds = Collections.emptyList();
    private long systemTimestamp;
    private Map<String, Long> vectorTimestamp = Collections.emptyMap();
    private String processId = "";
    private String localLogId = "";
    private long localSequenceNr;
    private @Nullable Long persistOnEventSequenceNr;
    private @Nullable String deliveryId;
    private @Nullable String persistOnEventIdProcessId;
    private long persistOnEventIdSequenceNr;

    private Builder(Payload payload) {
      this.payload = payload;
    }

    public Builder payload(Payload value) {
      payload = value;
      return this;
    }

    /** Never written. */
    public Builder decoded(@Nullable Object value) {
      decoded = value;
      return this;
    }

    public Builder emitterId(String value) {
      emitterId = value;
      return this;
    }

    public Builder emitterAggregateId(@Nullable String value) {
      emitterAggregateId = value;
      return this;
    }

    public Builder destinationAggregateIds(List<String> value) {
      destinationAggregateIds = value.isEmpty() ? Collections.emptyList() : new ArrayList<>(value);
      return this;
    }

    public Builder systemTimestamp(long value) {
      systemTimestamp = value;
      return this;
    }

    public Builder vectorTimestamp(Map<String, Long> value) {
      // For so few entries, this is much cheaper than the copying constructor.
      Map<String, Long> sorted = new TreeMap<>();
      value.forEach(sorted::put);
      vectorTimestamp = sorted;
      return this;
    }

    public Builder processId(String value) {
      processId = value;
      return this;
    }

    /** A write replaces this with the log's id. */
    public Builder localLogId(String value) {
      localLogId = value;
      return this;
    }

    /** A write replaces this with the number that it assigns. */
    public Builder localSequenceNr(long value) {
      localSequenceNr = value;
      return this;
    }

    public Builder persistOnEventSequenceNr(@Nullable Long value) {
      persistOnEventSequenceNr = value;
      return this;
    }

    public Builder deliveryId(@Nullable String value) {
      deliveryId = value;
      return this;
    }

    public Builder persistOnEventId(String process, long sequenceNr) {
      persistOnEventIdProcessId = process;
      persistOnEventIdSequenceNr = sequenceNr;
      return this;
    }

    public Event build() {
      try {
        return new Event((Builder) super.clone());
      } catch (CloneNotSupportedException e) {
        throw new AssertionError(e);
      }
    }
  }
}
