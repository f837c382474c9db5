package io.gridbridge.infinispan.internal.codec;

import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.ColumnType.Kind;
import io.gridbridge.spi.rows.History;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.toolkit.rows.FieldNames;
import io.gridbridge.toolkit.rows.NestedMapping;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.infinispan.protostream.descriptors.Type;

/** The Protobuf types of a table that GridBridge creates. Stored rows depend on all of this. */
public final class OwnMessages {
  /**
   * A repeated field is never null and holds no null, so a list and each of its elements get a
   * message. Protobuf's own maps take no null value either, and only some types of key.
   */
  static final NestedMapping NESTING =
      new NestedMapping() {
        @Override
        protected boolean holdsMap(ColumnType map) {
          return false;
        }

        @Override
        protected boolean holdsElements(ColumnType element) {
          return false;
        }

        @Override
        protected Form level(ColumnType stored) {
          return stored.kind() == Kind.LIST
              ? Form.of(list -> new Object[] {list}, message -> ((Object[]) message)[0])
              : Form.of(UnaryOperator.identity(), UnaryOperator.identity());
        }
      };

  private OwnMessages() {}

  /** It has all of the schema's {@linkplain RowSchema#fields fields}, the dropped ones too. */
  static Message row(String name, RowSchema schema) {
    return message(
        name,
        FieldNames.ofFields(schema, Entity.RESERVED::contains),
        schema.fields().stream().map(field -> NESTING.stored(field.stored().type())).toList());
  }

  /** The messages as a {@code .proto} file declares them. */
  public static String declarations(Entity entity) {
    List<Message.Field> live = new ArrayList<>();
    StringBuilder reserved = new StringBuilder();
    List<History.Field> history = entity.schema().fields();
    for (Message.Field field : entity.value().fields()) {
      if (history.get(field.number() - 1).column() >= 0) {
        live.add(field);
      } else {
        reserved.append("  reserved " + field.number() + ";\n");
        reserved.append("  reserved \"" + field.name() + "\";\n");
      }
    }
    StringBuilder text = new StringBuilder();
    declare(new Message(entity.value().name(), null, live), reserved.toString(), text);
    if (entity.key() != null) {
      declare(entity.key(), "", text);
    }
    return text.toString();
  }

  private static Message message(String name, List<String> names, List<ColumnType> types) {
    List<Message.Field> fields = new ArrayList<>();
    for (int i = 0; i < names.size(); i++) {
      fields.add(field(name, i + 1, names.get(i), types.get(i), /* repeated= */ false));
    }
    return new Message(name, null, fields);
  }

  /** A nested type is named after its place, which no change of the table moves. */
  private static Message.Field field(
      String owner, int number, String name, ColumnType stored, boolean repeated) {
    if (!stored.isNested()) {
      return Message.Field.own(number, name, stored);
    }
    String type = owner + "_" + number;
    List<ColumnType> types = stored.parts().stream().map(Column::type).toList();
    Message parts =
        stored.kind() == Kind.LIST
            ? new Message(
                type, null, List.of(field(type, 1, "items", types.get(0), /* repeated= */ true)))
            : message(type, FieldNames.ofParts(stored, Entity.RESERVED::contains), types);
    // The parts' own types are in the message, and a second copy at each level would add up.
    ColumnType struct = ColumnType.struct(List.of());
    return new Message.Field(
        number, name, Type.MESSAGE, repeated, struct, parts, Map.of(), null, Set.of(), null);
  }

  private static void declare(Message type, String reserved, StringBuilder text) {
    text.append("message ").append(shortName(type)).append(" {\n");
    for (Message.Field field : type.fields()) {
      Message parts = field.parts();
      text.append(field.repeated() ? "  repeated " : "  optional ")
          .append(parts == null ? field.wire().name().toLowerCase(Locale.ROOT) : shortName(parts))
          .append(" " + field.name() + " = " + field.number() + ";\n");
    }
    text.append(reserved).append("}\n");
    for (Message.Field field : type.fields()) {
      if (field.parts() != null) {
        declare(field.parts(), "", text);
      }
    }
  }

  private static String shortName(Message type) {
    return type.name().substring(type.name().indexOf('.') + 1);
  }
}
