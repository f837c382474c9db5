package io.gridbridge.ignite.internal.binary;

import io.gridbridge.toolkit.records.NativeType;
import io.gridbridge.toolkit.rows.NestedMapping.Form;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One layout of a binary type.
 *
 * @param named whether its objects hold its name in place of its id
 * @param flags those that say whose type it is, what its footer holds and whether it has raw data
 * @param ids of the fields
 * @param tags of the fields, as the cluster's metadata has them
 */
record ObjectType(
    String name,
    int id,
    boolean named,
    int flags,
    List<String> fields,
    List<Integer> ids,
    List<Byte> tags)
    implements NativeType {
  static final int USER_TYPE = 0x01;
  static final int HAS_SCHEMA = 0x02;
  static final int HAS_RAW = 0x04;
  static final int OFFSET_ONE_BYTE = 0x08;
  static final int OFFSET_TWO_BYTES = 0x10;
  static final int COMPACT_FOOTER = 0x20;
  static final int OF_THE_OBJECT = HAS_SCHEMA | OFFSET_ONE_BYTE | OFFSET_TWO_BYTES;

  private static final int FNV_BASIS = 0x811C9DC5;
  private static final int FNV_PRIME = 0x01000193;

  static int schemaId(List<Integer> ids) {
    int hash = FNV_BASIS;
    for (int id : ids) {
      for (int shift = 0; shift < Integer.SIZE; shift += Byte.SIZE) {
        hash = (hash ^ ((id >> shift) & 0xff)) * FNV_PRIME;
      }
    }
    return hash;
  }

  @Override
  public Form form() {
    return Form.RECORD;
  }

  @Override
  public boolean hasRawData() {
    return (flags & HAS_RAW) != 0;
  }

  @Override
  public @Nullable Object declared(int field) {
    return Tagged.example(tags.get(field));
  }

  @Override
  public NativeType with(String field, NativeType donor) {
    ObjectType other = (ObjectType) donor;
    int at = other.fields.indexOf(field);
    return new ObjectType(
        name,
        id,
        named,
        flags,
        plus(fields, field),
        plus(ids, other.ids.get(at)),
        plus(tags, other.tags.get(at)));
  }

  private static <T> List<T> plus(List<T> list, T item) {
    return Stream.concat(list.stream(), Stream.of(item)).toList();
  }
}
