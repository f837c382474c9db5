package io.gridbridge.toolkit.records;

import io.gridbridge.spi.rows.Column;
import io.gridbridge.spi.rows.ColumnType;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Records of several types and versions, as a struct of all their fields. */
public final class RecordMold extends Mold {
  private static final long serialVersionUID = 1;
  private static final int SKIPPED = -1;
  private static final int UNKNOWN = -2;

  /** The widest first. Each field is in one of them. */
  private final List<NativeType> versions;

  private final List<String> names;
  private final List<Mold> parts;
  private final Map<String, Integer> positions = new HashMap<>();

  // Records tend to have the fields of the one before.
  private transient @Nullable List<String> lastFields;
  private transient int @Nullable [] lastPositions;

  RecordMold(
      @Nullable NativeType wrapper,
      List<NativeType> versions,
      Map<String, Mold> fields,
      Set<String> skipped) {
    super(
        ColumnType.struct(
            fields.entrySet().stream()
                .map(field -> new Column(field.getKey(), field.getValue().type()))
                .toList()),
        wrapper);
    this.versions = List.copyOf(versions);
    this.names = List.copyOf(fields.keySet());
    this.parts = List.copyOf(fields.values());
    names.forEach(name -> positions.put(name, positions.size()));
    skipped.forEach(name -> positions.put(name, SKIPPED));
  }

  public List<Mold> parts() {
    return parts;
  }

  public List<NativeType> versions() {
    return versions;
  }

  public List<String> typeNames() {
    return versions.stream().map(NativeType::name).distinct().sorted().toList();
  }

  @Override
  public boolean isExact() {
    return versions.size() == 1
        && positions.size() == parts.size()
        && parts.stream().allMatch(Mold::isExact);
  }

  /**
   * Sets the wanted fields in a row, and decodes no others. A field that the sample lacked matters
   * only if all are wanted.
   */
  public void read(Object stored, boolean @Nullable [] wanted, @Nullable Object[] row) {
    Object bare = Composite.bare(stored);
    if (!(bare instanceof Composite record) || record.type().form() != NativeType.Form.RECORD) {
      throw bare instanceof Opaque opaque ? new Misfit("is " + opaque.reason()) : unlike(stored);
    }
    List<String> fields = record.type().fields();
    int[] places = positions(fields);
    for (int i = 0; i < places.length; i++) {
      int at = places[i];
      try {
        if (at >= 0 && (wanted == null || wanted[at])) {
          row[at] = parts.get(at).toRow(record.parts().get(i));
        } else if (at == UNKNOWN && wanted == null && record.parts().get(i) != null) {
          throw new Misfit("was in no entry of the sample");
        }
      } catch (Misfit e) {
        throw e.in(fields.get(i));
      }
    }
  }

  @Override
  Object show(Object stored) {
    @Nullable Object[] fields = new Object[parts.size()];
    read(stored, null, fields);
    return fields;
  }

  @Override
  Object build(Object value, @Nullable Object old) {
    @Nullable Object[] values = (Object[]) value;
    Composite had = old instanceof Composite record ? record : null;
    NativeType type = had == null ? versionFor(values, isTrial(old)) : had.type();
    Map<String, @Nullable Object> before = new HashMap<>();
    for (int i = 0; had != null && i < had.parts().size(); i++) {
      before.put(type.fields().get(i), had.parts().get(i));
    }
    Set<String> present = new HashSet<>(type.fields());
    for (int at = 0; at < parts.size(); at++) {
      if (values[at] != null && !present.contains(names.get(at))) {
        type = extended(type, names.get(at));
        present.addAll(type.fields());
      }
    }
    List<@Nullable Object> stored = new ArrayList<>();
    for (String name : type.fields()) {
      int at = positions.getOrDefault(name, SKIPPED);
      try {
        Object part =
            at < 0
                ? before.get(name)
                : parts.get(at).toStore(values[at], before.getOrDefault(name, absentIn(old)));
        stored.add(at < 0 && isTrial(old) ? null : asDeclared(part, type, stored.size()));
      } catch (Misfit e) {
        throw e.in(name);
      }
    }
    return Composite.of(type, stored, had);
  }

  /** Versions may differ in the width of a number. */
  private static @Nullable Object asDeclared(@Nullable Object part, NativeType type, int field) {
    if (part == null && !type.takesNull(field)) {
      throw new Misfit("takes no null in type " + type.name());
    }
    if (!(part instanceof Number number
        && type.declared(field) instanceof Class<?> declared
        && Number.class.isAssignableFrom(declared))) {
      return part;
    }
    Object fitted = Scalars.exactly(number, declared);
    if (fitted == null) {
      throw new Misfit("takes a " + declared.getSimpleName() + ", which " + part + " is not");
    }
    return fitted;
  }

  private NativeType extended(NativeType type, String field) {
    try {
      return type.with(
          field,
          versions.stream()
              .filter(other -> other.name().equals(type.name()) && other.fields().contains(field))
              .findFirst()
              .orElseThrow(() -> new Misfit("does not belong to type " + type.name())));
    } catch (Misfit e) {
      throw e.in(field);
    }
  }

  /**
   * For a new record: of the one type that has the fields with values, the widest version that
   * takes the nulls.
   */
  private NativeType versionFor(@Nullable Object[] values, boolean trial) {
    List<String> types = typeNames();
    if (types.size() > 1) {
      types = types.stream().filter(type -> hasFields(type, values)).toList();
    }
    if (types.isEmpty()) {
      throw new Misfit(
          "has values in fields that none of the types " + typeNames() + " has together");
    } else if (types.size() > 1 && !trial) {
      throw new Misfit(
          "is new, and its fields do not tell which of the types " + typeNames() + " it has");
    }
    List<String> fitting = types;
    List<NativeType> own =
        versions.stream().filter(version -> fitting.contains(version.name())).toList();
    if (!trial && own.stream().anyMatch(NativeType::hasRawData)) {
      throw new Misfit(
          "is new, and a row lacks the raw data that a "
              + fitting.get(0)
              + " has beside its fields");
    }
    return own.stream()
        .filter(version -> takesNulls(version, values))
        .findFirst()
        .orElse(own.get(0));
  }

  private boolean hasFields(String type, @Nullable Object[] values) {
    return IntStream.range(0, names.size())
        .allMatch(
            at ->
                values[at] == null
                    || versions.stream()
                        .anyMatch(
                            version ->
                                version.name().equals(type)
                                    && version.fields().contains(names.get(at))));
  }

  private boolean takesNulls(NativeType version, @Nullable Object[] values) {
    int[] places = positions(version.fields());
    return IntStream.range(0, places.length)
        .allMatch(i -> version.takesNull(i) || (places[i] >= 0 && values[places[i]] != null));
  }

  private int[] positions(List<String> fields) {
    int[] known = lastPositions;
    if (known == null || !fields.equals(lastFields)) {
      known = new int[fields.size()];
      for (int i = 0; i < known.length; i++) {
        known[i] = positions.getOrDefault(fields.get(i), UNKNOWN);
      }
      lastPositions = known;
      lastFields = fields;
    }
    return known;
  }
}
