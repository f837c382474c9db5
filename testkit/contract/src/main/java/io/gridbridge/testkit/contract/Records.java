package io.gridbridge.testkit.contract;

import java.io.Serializable;

/** Turns text into a store's keys and values and back. It travels to Spark's tasks. */
public interface Records<K, V> extends Serializable {
  Class<K> keyClass();

  Class<V> valueClass();

  K key(String text);

  V value(String text);

  String keyText(K key);

  String valueText(V value);

  /** For stores that hold the user's objects. */
  final class Strings implements Records<String, String> {
    private static final long serialVersionUID = 1;

    @Override
    public Class<String> keyClass() {
      return String.class;
    }

    @Override
    public Class<String> valueClass() {
      return String.class;
    }

    @Override
    public String key(String text) {
      return text;
    }

    @Override
    public String value(String text) {
      return text;
    }

    @Override
    public String keyText(String key) {
      return key;
    }

    @Override
    public String valueText(String value) {
      return value;
    }
  }
}
