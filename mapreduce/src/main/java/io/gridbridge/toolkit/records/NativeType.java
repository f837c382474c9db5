package io.gridbridge.toolkit.records;

import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What a format needs to write a {@link Composite} as the application would. It travels to tasks.
 */
public interface NativeType extends Serializable {
  /**
   * A wrapper has one part, which is all that a row shows of it, such as the name of an enum's
   * constant.
   */
  enum Form {
    RECORD,
    LIST,
    MAP,
    WRAPPER
  }

  Form form();

  /** The same for all versions of a type. */
  String name();

  /** The names of a record's parts. */
  default List<String> fields() {
    return List.of();
  }

  /**
   * What the store's metadata says of a record's field, or of a list's elements, or of a map's keys
   * and values: the class of a scalar, a composite that stands for such values, or null for
   * nothing.
   */
  default @Nullable Object declared(int part) {
    return null;
  }

  /** Whether its values have data beside their parts, so that no row can make one. */
  default boolean hasRawData() {
    return false;
  }

  default boolean takesNull(int field) {
    return true;
  }

  /**
   * A version of this type that also has a field of another version. Throws a {@link Misfit} if
   * there is none.
   */
  default NativeType with(String field, NativeType donor) {
    throw new Misfit("belongs to another version of " + name());
  }
}
