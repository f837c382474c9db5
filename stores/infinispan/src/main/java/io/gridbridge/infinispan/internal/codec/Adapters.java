package io.gridbridge.infinispan.internal.codec;

import static java.util.Objects.requireNonNull;

import io.gridbridge.infinispan.internal.client.InfinispanOptions;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.toolkit.records.Misfit;
import io.gridbridge.toolkit.records.Scalars;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZonedDateTime;
import java.util.Map;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.infinispan.protostream.ProtobufUtil;
import org.infinispan.protostream.SerializationContext;
import org.infinispan.protostream.types.java.CommonTypesSchema;
import org.jspecify.annotations.Nullable;

/** The JDK's classes for which ProtoStream has messages of its own, as single values. */
public final class Adapters {
  private static final String PACKAGE = "org.infinispan.protostream.commons.";

  /** It reads and writes these and all scalars. */
  static final SerializationContext CONTEXT = context();

  private static final Map<String, Class<?>> CLASSES =
      Stream.<Class<?>>of(
              UUID.class,
              BigDecimal.class,
              BigInteger.class,
              LocalDate.class,
              LocalTime.class,
              LocalDateTime.class,
              ZonedDateTime.class)
          .collect(Collectors.toMap(type -> PACKAGE + type.getSimpleName(), type -> type));

  private Adapters() {}

  /** Whether a client turns this message into an object without being told how. */
  public static boolean isBuiltIn(Message type) {
    return type.name().startsWith(PACKAGE);
  }

  /** The type of a column of such messages. */
  static ColumnType typeOf(Message type, int scale) {
    Class<?> held = CLASSES.get(type.name());
    return held == null
        ? ColumnType.struct(type.columns())
        : held == BigDecimal.class ? ColumnType.decimal(38, scale) : Scalars.typeOf(held);
  }

  /** Whether a field's messages are single values to a row. */
  static boolean adapts(Message.Field field) {
    return field.parts() != null && !field.type().isNested();
  }

  static Object read(Message.Field field, byte[] body) throws IOException {
    Object value = Scalars.toRow(decode(field, body));
    if (value instanceof BigDecimal number) {
      try {
        return new Column(field.name(), field.type()).fitted(number);
      } catch (GridException e) {
        throw new IOException(
            "field "
                + field.name()
                + " holds "
                + number
                + ", which is beyond "
                + field.type()
                + "; set "
                + InfinispanOptions.DECIMAL_SCALE.name());
      }
    }
    return value;
  }

  /** A decimal keeps the scale of the old message if it fits, and a time the zone. */
  static byte[] write(Message.Field field, Object value, byte @Nullable [] old) throws IOException {
    Object had = old == null ? null : decode(field, old);
    try {
      Object stored = Scalars.toStore(value, classOf(field), had);
      if (stored instanceof BigDecimal number) {
        stored = Scalars.withScale(number, had instanceof BigDecimal before ? before.scale() : 0);
      }
      return ProtobufUtil.toByteArray(CONTEXT, stored);
    } catch (Misfit e) {
      throw new GridException("Field " + field.name() + " " + e.getMessage() + ".", e);
    }
  }

  private static Object decode(Message.Field field, byte[] body) throws IOException {
    try {
      return ProtobufUtil.fromByteArray(CONTEXT, body, classOf(field));
    } catch (RuntimeException e) {
      throw new IOException("field " + field.name() + " is no " + classOf(field).getSimpleName());
    }
  }

  private static Class<?> classOf(Message.Field field) {
    return requireNonNull(CLASSES.get(requireNonNull(field.parts()).name()));
  }

  private static SerializationContext context() {
    SerializationContext context = ProtobufUtil.newSerializationContext();
    CommonTypesSchema common = new CommonTypesSchema();
    common.registerSchema(context);
    common.registerMarshallers(context);
    return context;
  }
}
