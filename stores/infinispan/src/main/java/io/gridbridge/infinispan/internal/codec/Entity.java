package io.gridbridge.infinispan.internal.codec;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridbridge.infinispan.internal.client.Failures;
import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import io.gridbridge.spi.rows.EntryTable;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.toolkit.records.Mold;
import io.gridbridge.toolkit.records.Survey;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * A cache's Protobuf entities as rows. In a cache that others wrote, the first columns are the
 * value's fields, and those of the key follow. In a table of GridBridge's own, the value has the
 * schema's {@linkplain RowSchema#fields fields}.
 *
 * @param key null if the key is a scalar
 * @param spelling null unless the key is a message that others wrote
 * @param oddKeys whether some stored key is not among those that its row gives
 * @param bareKey null unless the key is a scalar that a row does not hold as it is, such as a UUID
 * @param bareValue null unless the value is a scalar, which {@code value} then has as its one field
 */
public record Entity(
    RowSchema schema,
    Message value,
    @Nullable Message key,
    @Nullable KeySpelling spelling,
    boolean oddKeys,
    @Nullable Mold bareKey,
    @Nullable Mold bareValue)
    implements Serializable {

  /** What Ickle or Protobuf does not take as a name. Stored rows depend on this list. */
  static final Set<String> RESERVED =
      Set.of(
          ("all and any as asc avg between by class collect contains count delete desc distinct elements empty escape exists false fetch filtering from full "
                  + "group having in index indices inner is join left like max member min not null of on or order outer properties right score select size some sum to true "
                  + "version where with within")
              .split(" "));

  /** GridBridge's own: the value has every column, so that a query can use the key's too. */
  public static Entity own(String cache, RowSchema schema) {
    String prefix = protoPackage(cache);
    Message row = OwnMessages.row(prefix + ".Row", schema);
    List<Message.Field> parts = schema.original().key().stream().map(row.fields()::get).toList();
    Message key = EntryTable.isSimpleKey(schema) ? null : new Message(prefix + ".Key", null, parts);
    return new Entity(schema, row, key, null, false, null, null);
  }

  /** The key is the column {@code key}, or {@code key_} and the name of each of its fields. */
  public static Entity foreign(Message value, @Nullable Message key, ColumnType scalarKey) {
    List<Column> columns = new ArrayList<>(value.columns());
    List<Integer> positions = new ArrayList<>();
    for (Column part : key == null ? List.of(new Column("", scalarKey)) : key.columns()) {
      String name = part.name().isEmpty() ? "key" : "key_" + part.name();
      while (columns.stream().map(Column::name).anyMatch(name::equalsIgnoreCase)) {
        name = "_" + name;
      }
      positions.add(columns.size());
      columns.add(new Column(name, part.type()));
    }
    return new Entity(new RowSchema(columns, positions), value, key, null, false, null, null);
  }

  /** The value is the column {@code value}. */
  public static Entity ofScalars(Mold value, Message key) {
    Entity entity =
        foreign(
            new Message("scalar", null, List.of(Message.Field.own(1, "value", value.type()))),
            key,
            ColumnType.STRING);
    return new Entity(entity.schema, entity.value, key, null, false, null, value);
  }

  /** With a key that is a scalar of this class. */
  public static Entity under(Message value, Class<?> key) {
    Survey survey = new Survey(Set.of());
    survey.see(key);
    Mold mold = survey.mold(null);
    boolean plain =
        mold.isPlain()
            && !EnumSet.of(ColumnType.Kind.DECIMAL, ColumnType.Kind.LOCAL_TIMESTAMP)
                .contains(mold.type().kind());
    return new Entity(
        foreign(value, null, mold.type()).schema,
        value,
        null,
        null,
        !plain && !mold.isExact(),
        plain ? null : mold,
        null);
  }

  /** With what these stored keys show of how they are written. */
  public Entity learn(String cache, List<byte[]> keys) {
    KeySpelling learnt = null;
    try {
      if (key != null) {
        List<MessageReader.Wrapped> messages = new ArrayList<>();
        for (byte[] bytes : keys) {
          MessageReader.unwrap(bytes).filter(found -> found.isA(key)).ifPresent(messages::add);
        }
        learnt = KeySpelling.of(key, messages);
      }
    } catch (IOException e) {
      throw Failures.cannot("decode a key of cache " + cache, e);
    }
    EntityCodec codec =
        new EntityCodec(cache, new Entity(schema, value, key, learnt, false, bareKey, bareValue));
    return new Entity(
        schema,
        value,
        key,
        learnt,
        oddKeys || !keys.stream().allMatch(codec::reproduces),
        bareKey,
        bareValue);
  }

  /** The key has the type of the given column {@code key}, or else is a string. */
  public static Entity withoutEntries(Message value, @Nullable RowSchema given) {
    int at = given == null ? -1 : given.names().indexOf("key");
    return foreign(
        value, null, given == null || at < 0 ? ColumnType.STRING : given.column(at).type());
  }

  public static Entity of(Shape shape) {
    return shape.carried(Entity.class);
  }

  /** No two caches share one. */
  public static String protoPackage(String cache) {
    return cache.matches("\\w+")
        ? "gridbridge_" + cache
        : "gridbridgex_" + HexFormat.of().formatHex(cache.getBytes(UTF_8));
  }

  public Shape shape() {
    return Shape.carrying(schema, this);
  }

  public boolean isOwn() {
    return value.fields().size() >= schema.size();
  }

  /** For each column, the field in which a query sees just what a row does, if there is one. */
  public List<Optional<Message.Field>> queryable() {
    boolean misread = value.mayBePacked();
    return schema.fieldsByColumn().stream()
        .map(
            places ->
                // The values of a widened column are spread over several fields.
                Optional.of(places.get(0))
                    .filter(at -> places.size() == 1 && at < value.fields().size() && !misread)
                    .map(value.fields()::get)
                    .filter(Message.Field::isPlain)
                    .filter(field -> !RESERVED.contains(field.name().toLowerCase(Locale.ROOT))))
        .toList();
  }
}
