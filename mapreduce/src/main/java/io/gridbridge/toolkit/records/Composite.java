package io.gridbridge.toolkit.records;

import java.util.AbstractList;
import java.util.List;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A stored value that has parts, each a {@linkplain Scalars scalar}, a composite, an {@link Opaque}
 * or null.
 *
 * @param parts may be decoded only when they are asked for. A map's keys and values take turns.
 * @param origin what the format made it of, if it has a use for that
 * @param edited whether the parts differ from those of the origin
 */
public record Composite(
    NativeType type, List<@Nullable Object> parts, @Nullable Object origin, boolean edited) {
  /** As it is stored. Each part is decoded anew whenever it is asked for. */
  public static Composite lazy(
      NativeType type, int size, IntFunction<@Nullable Object> part, @Nullable Object origin) {
    List<@Nullable Object> parts =
        new AbstractList<>() {
          @Override
          public @Nullable Object get(int index) {
            return part.apply(index);
          }

          @Override
          public int size() {
            return size;
          }
        };
    return new Composite(type, parts, origin, false);
  }

  public static Composite wrapping(NativeType type, Object part, @Nullable Object origin) {
    return new Composite(type, List.of(part), origin, false);
  }

  /** What is inside any wrappers. */
  static @Nullable Object bare(@Nullable Object value) {
    return value instanceof Composite outer && outer.type.form() == NativeType.Form.WRAPPER
        ? bare(outer.parts.get(0))
        : value;
  }

  static Composite of(NativeType type, List<@Nullable Object> parts, @Nullable Composite old) {
    return new Composite(type, parts, old == null ? null : old.origin, true);
  }
}
