package io.gridbridge.eventuate.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.gridbridge.eventuate.Payload;
import io.gridbridge.eventuate.PayloadDecoder;
import io.gridbridge.eventuate.internal.client.LogOptions;
import io.gridbridge.spi.Request;
import io.gridbridge.toolkit.UserClasses;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectStreamClass;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The decoders that a read's options name. */
public final class Decoders {
  /** The id of Akka's Java serializer. */
  private static final String JAVA = "1";

  /** The id of the serializer for strings, from Akka 2.5 on. */
  private static final int STRING = 20;

  private static final int MOST_DEPTH = 100;

  private final Map<String, PayloadDecoder> byPayloads = new HashMap<>();

  public Decoders(Request request) {
    request
        .find(LogOptions.JAVA_CLASSES)
        .map(list -> Stream.of(list.split(",")).map(String::strip).collect(Collectors.toSet()))
        .ifPresent(
            allowed -> byPayloads.put(JAVA, payload -> deserialize(payload.bytes(), allowed)));
    String setting = "option " + LogOptions.DECODERS.name();
    request
        .find(LogOptions.DECODERS)
        .orElse(Map.of())
        .forEach(
            (id, name) ->
                byPayloads.put(id, UserClasses.create(name, PayloadDecoder.class, setting)));
  }

  /** Null if there is no decoder for such a payload. */
  @Nullable Object decode(Payload payload) throws IOException {
    if (!byPayloads.isEmpty()) {
      String id = String.valueOf(payload.serializerId());
      PayloadDecoder decoder =
          byPayloads.getOrDefault(
              id + ":" + requireNonNullElse(payload.manifest(), ""), byPayloads.get(id));
      if (decoder != null) {
        return decoder.decode(payload);
      }
    }
    return payload.serializerId() == STRING ? new String(payload.bytes(), UTF_8) : null;
  }

  private static Object deserialize(byte[] bytes, Set<String> allowed) throws IOException {
    try (ObjectInputStream in = new Listed(bytes, allowed)) {
      // An array cannot have more elements than the payload has bytes, though a table may have room
      // to spare.
      in.setObjectInputFilter(
          ObjectInputFilter.Config.createFilter(
              "maxdepth=" + MOST_DEPTH + ";maxarray=" + 8L * bytes.length));
      return in.readObject();
    } catch (ClassNotFoundException e) {
      throw new IOException("class " + e.getMessage() + " is not on the class path", e);
    }
  }

  /** Refuses a class by its name, before it is even loaded. */
  private static final class Listed extends ObjectInputStream {
    private final Set<String> allowed;

    Listed(byte[] bytes, Set<String> allowed) throws IOException {
      super(new ByteArrayInputStream(bytes));
      this.allowed = allowed;
    }

    @Override
    protected Class<?> resolveClass(ObjectStreamClass described)
        throws IOException, ClassNotFoundException {
      String name = described.getName().replaceFirst("^\\[+L(.*);$", "$1");
      if (!name.startsWith("[")
          && !allowed.contains(name)
          && !allowed.contains(name.substring(0, name.lastIndexOf('.') + 1) + "*")) {
        throw new IOException("class " + name + " is not in " + LogOptions.JAVA_CLASSES.name());
      }
      return UserClasses.load(described.getName());
    }

    @Override
    protected Class<?> resolveProxyClass(String[] interfaces) throws IOException {
      throw new IOException("it holds a dynamic proxy");
    }
  }
}
