package io.gridbridge.toolkit.records;

import io.gridbridge.spi.rows.ColumnType;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.sql.Timestamp;
import java.time.temporal.Temporal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;

/**
 * Learns a {@link Mold} from stored values and from what their types declare. Its memory does not
 * grow with them.
 */
public final class Survey {
  /** Fields at all depths. Documents whose names are data would have no end of them. */
  private static final int MOST_FIELDS = 5000;

  /** Any further one is kept only for a field that no other has. */
  private static final int MOST_VERSIONS = 16;

  private static final int DIGITS = 38;

  /** From here on, a double lacks some whole numbers. */
  private static final long LAST_EXACT = 1L << 53;

  private static final List<Class<?>> NUMBERS =
      List.of(
          Byte.class,
          Short.class,
          Integer.class,
          Long.class,
          Float.class,
          Double.class,
          BigInteger.class,
          BigDecimal.class);

  private final @Nullable Survey parent;
  private final String path;
  private final int depth;
  private final Set<String> skipped;
  private final AtomicInteger fieldsLeft;

  private final Set<Class<?>> classes = new LinkedHashSet<>();
  private final Set<NativeType> types = new LinkedHashSet<>();
  private final Map<String, Survey> parts = new HashMap<>();
  private @Nullable NativeType wrapper;
  private @Nullable Object sort;
  private String first = "";
  private @Nullable String trouble;
  private int leastScale = Integer.MAX_VALUE;
  private int mostScale;
  private long mostWhole;
  private boolean beyondDouble;
  private boolean finerTimes;

  /** The fields at these paths, such as {@code a.b}, get no column. */
  public Survey(Set<String> skipped) {
    this(null, "", skipped, new AtomicInteger(MOST_FIELDS));
  }

  private Survey(
      @Nullable Survey parent, String path, Set<String> skipped, AtomicInteger fieldsLeft) {
    this.parent = parent;
    this.path = path;
    this.depth = parent == null ? 0 : parent.depth + 1;
    this.skipped = skipped;
    this.fieldsLeft = fieldsLeft;
  }

  /** Takes what a {@link RecordFormat} gave, or what a {@link NativeType} declares. */
  public void see(@Nullable Object value) {
    if (value == null || trouble != null) {
      return;
    } else if (value instanceof Opaque opaque) {
      trouble = "is " + opaque.reason();
    } else if (!(value instanceof Composite composite)) {
      seeScalar(value);
    } else if (composite.type().form() == NativeType.Form.WRAPPER) {
      wrapper = wrapper == null ? composite.type() : wrapper;
      see(composite.parts().get(0));
    } else if (depth >= ColumnType.MOST_DEPTH) {
      trouble = "nests more than " + ColumnType.MOST_DEPTH + " levels deep";
    } else if (isOfSort(composite.type().form(), value)) {
      seeParts(composite);
    }
  }

  /** Why no column can show these values. It follows "The value". */
  public Optional<String> trouble() {
    return Optional.ofNullable(trouble);
  }

  /** Whether some value has data that belongs to none of its parts. */
  public boolean hasRawData() {
    return types.stream().anyMatch(NativeType::hasRawData)
        || parts.values().stream().anyMatch(Survey::hasRawData);
  }

  /** Whether some value has a zone, nanoseconds or a scale that its row would not bring back. */
  public boolean isFinerThanRows() {
    return finerTimes
        || leastScale < mostScale
        || parts.values().stream().anyMatch(Survey::isFinerThanRows);
  }

  /** A decimal gets the digits of the given type, where that has one in its place. */
  public Mold mold(@Nullable ColumnType given) {
    if (trouble != null || sort == null) {
      return new Mold.Unusable(trouble == null ? "was null in every entry of the sample" : trouble);
    } else if (sort == NativeType.Form.RECORD) {
      return record(given);
    } else if (sort instanceof NativeType.Form form) {
      List<Mold> molds = new ArrayList<>();
      for (int at = 0; at < width(form); at++) {
        molds.add(
            part(at)
                .mold(
                    given != null && given.parts().size() == width(form)
                        ? given.parts().get(at).type()
                        : null));
      }
      return new ContainerMold(wrapper, types.iterator().next(), molds);
    }
    Class<?> usual = sort == Number.class ? widest() : classes.iterator().next();
    ColumnType type = Scalars.typeOf(usual);
    if (type.kind() == ColumnType.Kind.DECIMAL && given != null && given.kind() == type.kind()) {
      type = given;
    } else if (usual == BigDecimal.class) {
      int scale =
          (int) Math.max(0, Math.min(Math.max(type.scale(), mostScale), DIGITS - mostWhole));
      type = ColumnType.decimal(DIGITS, scale);
    }
    return new ScalarMold(
        type, wrapper, usual, classes.size() == 1, leastScale == mostScale ? mostScale : 0);
  }

  private void seeScalar(Object value) {
    Class<?> type = value instanceof Class<?> declared ? declared : value.getClass();
    if (isOfSort(NUMBERS.contains(type) ? Number.class : Scalars.typeOf(type).kind(), value)) {
      classes.add(type);
    }
    if (value instanceof Long number) {
      beyondDouble |= number >= LAST_EXACT || number <= -LAST_EXACT;
    } else if (value instanceof Temporal || value instanceof Timestamp) {
      finerTimes |= !Scalars.toStore(Scalars.toRow(value), type, null).equals(value);
    } else if (value instanceof BigDecimal number) {
      leastScale = Math.min(leastScale, number.scale());
      mostScale = Math.max(mostScale, number.scale());
      mostWhole = Math.max(mostWhole, (long) number.precision() - number.scale());
    }
  }

  private boolean isOfSort(Object found, Object value) {
    if (sort == null) {
      sort = found;
      first = Mold.describe(value);
    } else if (!sort.equals(found)) {
      trouble = "holds both " + first + " and " + Mold.describe(value);
    }
    return trouble == null;
  }

  private void seeParts(Composite composite) {
    NativeType type = composite.type();
    boolean record = type.form() == NativeType.Form.RECORD;
    boolean fresh =
        !types.contains(type)
            && (types.size() < MOST_VERSIONS
                || !parts.keySet().containsAll(type.fields())
                || types.stream().noneMatch(known -> known.name().equals(type.name())));
    if (fresh) {
      types.add(type);
    }
    int width = record ? type.fields().size() : width(type.form());
    for (int at = 0;
        at < Math.max(composite.parts().size(), fresh ? width : 0) && trouble == null;
        at++) {
      Survey part = record ? field(type.fields().get(at)) : part(at % width);
      if (record && skipped.contains(part.path)) {
        continue;
      }
      if (at < composite.parts().size()) {
        try {
          part.see(composite.parts().get(at));
        } catch (Misfit e) {
          throw record ? e.in(type.fields().get(at)) : e;
        }
      }
      if (fresh && at < width) {
        part.seeDeclared(type.declared(at));
      }
    }
  }

  /** A type that contains itself is followed only as deep as stored values go. */
  private void seeDeclared(@Nullable Object declared) {
    if (declared instanceof Composite composite
        && composite.type().form() == NativeType.Form.RECORD) {
      for (Survey outer = parent; outer != null; outer = outer.parent) {
        if (outer.types.contains(composite.type())) {
          return;
        }
      }
    }
    see(declared);
  }

  private Survey field(String name) {
    if (!parts.containsKey(name) && fieldsLeft.decrementAndGet() < 0) {
      trouble = "has fields beyond the " + MOST_FIELDS + " that a table may have";
    }
    return parts.computeIfAbsent(
        name,
        absent -> new Survey(this, path.isEmpty() ? name : path + "." + name, skipped, fieldsLeft));
  }

  private Survey part(int at) {
    return parts.computeIfAbsent(
        String.valueOf(at), absent -> new Survey(this, path, skipped, fieldsLeft));
  }

  private static int width(NativeType.Form container) {
    return container == NativeType.Form.MAP ? 2 : 1;
  }

  /** The order of the fields does not depend on that of the entries. */
  private Mold record(@Nullable ColumnType given) {
    List<NativeType> versions =
        types.stream()
            .sorted(
                Comparator.comparing(NativeType::name)
                    .thenComparingInt(type -> -type.fields().size())
                    .thenComparing(type -> type.fields().toString()))
            .toList();
    Map<String, ColumnType> wanted = new HashMap<>();
    if (given != null) {
      given.parts().forEach(part -> wanted.put(part.name(), part.type()));
    }
    Map<String, Mold> fields = new LinkedHashMap<>();
    Set<String> left = new HashSet<>();
    for (NativeType version : versions) {
      for (String name : version.fields()) {
        if (skipped.contains(field(name).path)) {
          left.add(name);
        } else {
          fields.computeIfAbsent(name, absent -> field(name).mold(wanted.get(name)));
        }
      }
    }
    return new RecordMold(wrapper, versions, fields, left);
  }

  private Class<?> widest() {
    Class<?> widest = Collections.max(classes, Comparator.comparingInt(NUMBERS::indexOf));
    if (classes.size() == 1 || classes.stream().noneMatch(Scalars::isFloating)) {
      return widest;
    }
    return Scalars.isFloating(widest) && !beyondDouble ? Double.class : BigDecimal.class;
  }
}
