package io.gridbridge.infinispan.internal.codec;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How an application writes its keys. A cache compares keys as bytes, and Protobuf has many for one
 * message: its fields come in any order, and one that has its default may be left out.
 *
 * @param orders by the name of a type, the positions of its fields as they are written
 * @param omitted the fields, as {@link #id}, that a new key leaves out if they have their default
 * @param byName whether keys name their type although it has a number
 */
record KeySpelling(Map<String, List<Integer>> orders, Set<String> omitted, boolean byName)
    implements Serializable {
  /** Any further fields with their default are tried only as a new key has them. */
  private static final int MOST_VARIED = 6;

  /** Learns from stored keys, which are all of this type. */
  static KeySpelling of(Message type, List<MessageReader.Wrapped> keys) throws IOException {
    Evidence evidence = new Evidence();
    for (MessageReader.Wrapped key : keys) {
      evidence.add(type, key.body());
    }
    Map<String, List<Integer>> orders = new HashMap<>();
    Set<String> omitted = new HashSet<>();
    evidence.judge(type, orders, omitted);
    return new KeySpelling(
        orders, omitted, !keys.isEmpty() && keys.get(0).type() instanceof String);
  }

  /** The bytes that an entry with this key may have. A new entry gets the first. */
  List<byte[]> of(Message type, @Nullable Object[] parts) throws IOException {
    Message named = byName ? new Message(type.name(), null, type.fields()) : type;
    Variant usual = new Variant(this, 0);
    List<byte[]> all = new ArrayList<>();
    all.add(MessageWriter.wrap(named, parts, usual));
    for (int flips = 1; flips < 1 << Math.min(usual.defaults, MOST_VARIED); flips++) {
      all.add(MessageWriter.wrap(named, parts, new Variant(this, flips)));
    }
    return all;
  }

  private static String id(Message type, Message.Field field) {
    return type.name() + "#" + field.number();
  }

  /** Writes one key, and departs from the usual for each default whose bit is set. */
  private static final class Variant implements MessageWriter.Style {
    private final KeySpelling usual;
    private final int flips;
    private int defaults;

    Variant(KeySpelling usual, int flips) {
      this.usual = usual;
      this.flips = flips;
    }

    @Override
    public int position(Message type, int turn) {
      return requireNonNull(usual.orders().get(type.name())).get(turn);
    }

    @Override
    public boolean omits(Message type, Message.Field field, Object value) {
      if (!field.mayOmit(value)) {
        return false;
      }
      int bit = defaults++;
      boolean flipped = bit < MOST_VARIED && (flips >> bit & 1) == 1;
      return usual.omitted().contains(id(type, field)) != flipped;
    }
  }

  /** What the stored keys show. */
  private static final class Evidence {
    private final Map<String, Set<Integer>> predecessors = new HashMap<>();
    private final Set<String> absent = new HashSet<>();
    private final Set<String> present = new HashSet<>();
    private boolean unsorted;

    void add(Message type, byte[] body) throws IOException {
      Map<Integer, byte[]> stored = StoredFields.of(body);
      @Nullable Object[] values = MessageReader.read(type, body);
      List<Integer> numbers = List.copyOf(stored.keySet());
      unsorted |= !numbers.equals(numbers.stream().sorted().toList());
      for (int i = 0; i < values.length; i++) {
        Message.Field field = type.fields().get(i);
        int turn = numbers.indexOf(field.number());
        if (values[i] != null && field.mayOmit(values[i])) {
          (turn < 0 ? absent : present).add(id(type, field));
        }
        if (turn < 0) {
          continue;
        }
        predecessors
            .computeIfAbsent(id(type, field), id -> new HashSet<>())
            .addAll(numbers.subList(0, turn));
        if (field.parts() != null) {
          for (byte[] nested : StoredFields.messages(requireNonNull(stored.get(field.number())))) {
            add(field.parts(), nested);
          }
        }
      }
    }

    /** A default that no key shows is treated like the others, and by ProtoStream is written. */
    void judge(Message type, Map<String, List<Integer>> orders, Set<String> omitted) {
      orders.put(type.name(), order(type));
      for (Message.Field field : type.fields()) {
        String id = id(type, field);
        if (!present.contains(id)
            && (absent.contains(id) || (present.isEmpty() && !absent.isEmpty()))) {
          omitted.add(id);
        }
        if (field.parts() != null) {
          judge(field.parts(), orders, omitted);
        }
      }
    }

    /** Generated code goes by number, and a marshaller that does not tends to follow the schema. */
    private List<Integer> order(Message type) {
      List<Message.Field> left = new ArrayList<>(type.fields());
      if (!unsorted) {
        left.sort(Comparator.comparingInt(Message.Field::number));
      }
      List<Integer> order = new ArrayList<>();
      while (!left.isEmpty()) {
        Message.Field next =
            left.stream()
                .filter(field -> mayLead(type, field, left))
                .findFirst()
                .orElse(left.get(0));
        left.remove(next);
        order.add(type.fields().indexOf(next));
      }
      return order;
    }

    private boolean mayLead(Message type, Message.Field field, List<Message.Field> others) {
      Set<Integer> earlier = predecessors.getOrDefault(id(type, field), Set.of());
      return others.stream().map(Message.Field::number).noneMatch(earlier::contains);
    }
  }
}
