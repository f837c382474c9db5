package io.gridbridge.infinispan.internal.codec;

import io.gridbridge.infinispan.internal.codec.Message.Field;
import io.gridbridge.infinispan.internal.codec.Message.Trait;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.rows.ColumnType;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.infinispan.protostream.descriptors.Descriptor;
import org.infinispan.protostream.descriptors.FieldDescriptor;
import org.infinispan.protostream.descriptors.FileDescriptor;
import org.infinispan.protostream.descriptors.Label;
import org.infinispan.protostream.descriptors.MapDescriptor;
import org.infinispan.protostream.descriptors.OneOfDescriptor;
import org.infinispan.protostream.descriptors.Type;
import org.infinispan.protostream.descriptors.WireType;
import org.jspecify.annotations.Nullable;

/** Turns ProtoStream's descriptors into {@link Message}s. */
public final class MessageTypes {
  private static final String EXPLICIT = "gridbridge_optional";
  private static final Pattern OPTIONAL_FIELD =
      Pattern.compile("(\\boptional\\s+[\\w.]+\\s+\\w+\\s*=\\s*\\d+\\s*)([\\[;])");

  /** Those that may have the servers analyze a field, after which they refuse to compare it. */
  private static final Pattern ANALYZED =
      Pattern.compile("@[\\w.]*(?:Text|\\bFields?|Analyzer)\\b");

  private static final Pattern ESCAPE =
      Pattern.compile("\\\\(?:([0-7]{1,3})|[xX](\\p{XDigit}{1,2})|(.))");

  private final Deque<String> within = new ArrayDeque<>();
  private final int scale;

  private MessageTypes(int scale) {
    this.scale = scale;
  }

  /**
   * Gives each {@code optional} field of a file an option that says so. A descriptor does not tell
   * it from a proto3 field without a label.
   */
  public static String markOptional(String file) {
    return OPTIONAL_FIELD
        .matcher(file)
        .replaceAll(
            field -> "$1[" + EXPLICIT + " = true" + (field.group(2).equals(";") ? "];" : ", "));
  }

  /**
   * The type's file has passed {@link #markOptional}.
   *
   * @param scale that of the columns for its {@code BigDecimal}s
   */
  public static Message of(Descriptor type, int scale) {
    return new MessageTypes(scale).message(type);
  }

  private Message message(Descriptor type) {
    if (within.contains(type.getFullName())) {
      throw new GridException(
          "Protobuf type "
              + type.getFullName()
              + " contains itself, which no column can; read it as an RDD.");
    }
    within.push(type.getFullName());
    boolean proto3 = type.getFileDescriptor().getSyntax() == FileDescriptor.Syntax.PROTO3;
    List<Field> fields = new ArrayList<>();
    for (FieldDescriptor field : type.getFields()) {
      fields.add(
          field instanceof MapDescriptor map
              ? map(map, type.getFullName())
              : field(field.getNumber(), field.getName(), field, traits(field, proto3), null));
    }
    for (OneOfDescriptor choice : type.getOneOfs()) {
      for (FieldDescriptor field : choice.getFields()) {
        fields.add(field(field.getNumber(), field.getName(), field, Set.of(), choice.getName()));
      }
    }
    within.pop();
    return new Message(type.getFullName(), type.getTypeId(), fields);
  }

  private static Set<Trait> traits(FieldDescriptor field, boolean proto3) {
    Set<Trait> traits = EnumSet.noneOf(Trait.class);
    if (field.getLabel() == Label.REQUIRED) {
      traits.add(Trait.REQUIRED);
    }
    if (proto3 && !field.isRepeated() && field.getOptionByName(EXPLICIT) == null) {
      traits.add(Trait.IMPLICIT);
    }
    if (field.isRepeated()
        && field.getType().getWireType() != WireType.LENGTH_DELIMITED
        && option(field, "packed").map(Boolean::parseBoolean).orElse(proto3)) {
      traits.add(Trait.PACKED);
    }
    if (field.getDocumentation() != null && ANALYZED.matcher(field.getDocumentation()).find()) {
      traits.add(Trait.ANALYZED);
    }
    return traits;
  }

  private Field map(MapDescriptor map, String owner) {
    Set<Trait> traits = Set.of(Trait.IMPLICIT);
    ColumnType keys = scalar(map.getKeyType());
    Field key =
        new Field(
            1, "key", map.getKeyType(), false, keys, null, Map.of(), zero(keys), traits, null);
    Message entry =
        new Message(
            owner + "." + map.getName(), null, List.of(key, field(2, "value", map, traits, null)));
    return new Field(
        map.getNumber(),
        map.getName(),
        Type.MAP,
        true,
        ColumnType.struct(entry.columns()),
        entry,
        Map.of(),
        null,
        Set.of(),
        null);
  }

  private Field field(
      int number, String name, FieldDescriptor field, Set<Trait> traits, @Nullable String choice) {
    boolean repeated = field.isRepeated() && !field.isMap();
    if (field.getMessageType() != null) {
      Message parts = message(field.getMessageType());
      ColumnType type = Adapters.typeOf(parts, scale);
      return new Field(
          number, name, Type.MESSAGE, repeated, type, parts, Map.of(), null, traits, choice);
    }
    Map<Integer, String> constants = new HashMap<>();
    if (field.getEnumType() != null) {
      field
          .getEnumType()
          .getValues()
          .forEach(value -> constants.putIfAbsent(value.getNumber(), value.getName()));
    }
    ColumnType type = scalar(field.getType());
    String fallback = null;
    if (traits.contains(Trait.IMPLICIT)) {
      fallback = field.getEnumType() == null ? zero(type) : constants.getOrDefault(0, "0");
    } else if (!repeated && choice == null) {
      fallback = option(field, "default").map(text -> declared(field, text)).orElse(null);
    }
    return new Field(
        number, name, field.getType(), repeated, type, null, constants, fallback, traits, choice);
  }

  private static Optional<String> option(FieldDescriptor field, String name) {
    return Optional.ofNullable(field.getOptionByName(name))
        .map(option -> String.valueOf(option.getValue()));
  }

  private static String zero(ColumnType type) {
    return switch (type.kind()) {
      case BOOLEAN -> "false";
      case STRING, BINARY -> "";
      default -> "0";
    };
  }

  /** ProtoStream escapes the default of bytes, but not that of a string. */
  private static String declared(FieldDescriptor field, String text) {
    return switch (field.getType()) {
      case BYTES ->
          ESCAPE.matcher(text).replaceAll(found -> Matcher.quoteReplacement(unescape(found)));
      case FLOAT, DOUBLE -> text.equals("inf") ? "Infinity" : text.replace("nan", "NaN");
      default -> text;
    };
  }

  private static String unescape(MatchResult escape) {
    if (escape.group(1) != null) {
      return Character.toString(Integer.parseInt(escape.group(1), 8));
    } else if (escape.group(2) != null) {
      return Character.toString(Integer.parseInt(escape.group(2), 16));
    }
    int control = "abtnvfr".indexOf(escape.group(3));
    return control < 0 ? escape.group(3) : Character.toString(7 + control);
  }

  /** An unsigned number takes the next wider type. */
  private static ColumnType scalar(Type wire) {
    return switch (wire) {
      case BOOL -> ColumnType.BOOLEAN;
      case INT32, SINT32, SFIXED32 -> ColumnType.INT;
      case INT64, SINT64, SFIXED64, UINT32, FIXED32 -> ColumnType.LONG;
      case UINT64, FIXED64 -> ColumnType.decimal(20, 0);
      case FLOAT -> ColumnType.of(ColumnType.Kind.FLOAT);
      case DOUBLE -> ColumnType.of(ColumnType.Kind.DOUBLE);
      case BYTES -> ColumnType.BINARY;
      default -> ColumnType.STRING;
    };
  }
}
