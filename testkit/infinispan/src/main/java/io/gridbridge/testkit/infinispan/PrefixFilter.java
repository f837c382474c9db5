package io.gridbridge.testkit.infinispan;

import java.io.Serializable;
import org.infinispan.filter.AbstractKeyValueFilterConverter;
import org.infinispan.filter.KeyValueFilterConverter;
import org.infinispan.filter.ParamKeyValueFilterConverterFactory;
import org.infinispan.metadata.Metadata;
import org.jspecify.annotations.Nullable;

/** A deployed filter and converter: keeps the keys with a prefix, and cuts values to a length. */
final class PrefixFilter extends AbstractKeyValueFilterConverter<String, String, String>
    implements Serializable {
  private static final long serialVersionUID = 1;

  private final String prefix;
  private final int length;

  private PrefixFilter(String prefix, int length) {
    this.prefix = prefix;
    this.length = length;
  }

  @Override
  public @Nullable String filterAndConvert(String key, String value, Metadata metadata) {
    return key.startsWith(prefix) ? value.substring(0, Math.min(length, value.length())) : null;
  }

  /** Takes the prefix and the length. */
  static final class Factory
      implements ParamKeyValueFilterConverterFactory<String, String, String> {
    @Override
    public KeyValueFilterConverter<String, String, String> getFilterConverter(Object[] parameters) {
      return new PrefixFilter((String) parameters[0], (Integer) parameters[1]);
    }
  }
}
