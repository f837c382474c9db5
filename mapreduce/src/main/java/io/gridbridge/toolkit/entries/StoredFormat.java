package io.gridbridge.toolkit.entries;

/**
 * Turns the keys and values of {@link RawEntries} into bytes that mean the same in any cluster. One
 * serves one thread.
 */
public interface StoredFormat {
  byte[] toBytes(Object stored);

  Object keyOf(byte[] bytes);

  default Object valueOf(byte[] bytes) {
    return keyOf(bytes);
  }

  /** The same for all versions of a class, and for all of GridBridge's own rows. */
  String typeOf(Object stored);

  /** What a cluster must know to read this entry. Most entries share theirs. */
  default byte[] describe(Object key, Object value) {
    return new byte[0];
  }

  /** Tells this cluster what another's {@link #describe} gave. */
  default void learn(byte[] description) {}
}
