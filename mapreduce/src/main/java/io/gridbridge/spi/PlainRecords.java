package io.gridbridge.spi;

/**
 * A {@link Store} whose own record classes have a plain form, for a language that cannot use Java's
 * classes. Plain values are null, booleans, numbers, strings and byte arrays, and lists, sets and
 * maps of plain values. An {@code Object[]} is a tuple.
 */
public interface PlainRecords {
  /**
   * Takes apart an object of one of the store's classes, and returns any other as it is. The parts
   * need not be plain yet, as the caller goes on with them.
   */
  Object toPlain(Object keyOrValue);

  /** The key to write for a plain value. Throws a {@code GridException} if there is none. */
  default Object keyFromPlain(Object plain) {
    return plain;
  }

  /** As {@link #keyFromPlain}, for a record's value. */
  default Object valueFromPlain(Object plain) {
    return plain;
  }
}
