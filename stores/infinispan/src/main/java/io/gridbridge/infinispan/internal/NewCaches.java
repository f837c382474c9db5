package io.gridbridge.infinispan.internal;

import io.gridbridge.spi.Request;
import java.util.Optional;
import org.infinispan.client.hotrod.exceptions.HotRodClientException;
import org.infinispan.commons.configuration.StringConfiguration;

/** Creates the cache that a write finds missing. */
final class NewCaches {
  private static final String DEFAULT =
      """
      {"%s": {"encoding": {"key": {"media-type": "%s"}, "value": {"media-type": "%s"}}}}
      """;

  private NewCaches() {}

  /** Follows the options, else the client's settings for this cache, else the job's encodings. */
  static void create(HotRodClient client, Request request) {
    String name = request.table();
    Optional<String> template = request.find(InfinispanOptions.TEMPLATE);
    Optional<String> configuration = request.find(InfinispanOptions.CONFIGURATION);
    if (template.isPresent()) {
      client.administration().getOrCreateCache(name, template.get());
    } else if (configuration.isPresent()) {
      // Servers tell the format from the first character, so a byte-order mark must go.
      create(client, name, configuration.get().replaceFirst("^\\x{FEFF}", "").strip());
    } else if (client.getCache(name) == null) {
      createDefault(client, request);
    }
  }

  private static void createDefault(HotRodClient client, Request request) {
    String keys = Encoding.ofKeys(client, request).type().getTypeSubtype();
    String values = Encoding.ofValues(client, request).type().getTypeSubtype();
    String distributed = DEFAULT.formatted("distributed-cache", keys, values);
    try {
      // A server outside any cluster tells so only by refusing this; get-or-create has no such
      // check.
      client.administration().createCache(request.table(), new StringConfiguration(distributed));
    } catch (HotRodClientException e) {
      if (Failures.cause(e).contains("non-clustered")) {
        create(client, request.table(), DEFAULT.formatted("local-cache", keys, values));
      } else if (!client.exists(request.table())) {
        throw e;
      }
    }
  }

  private static void create(HotRodClient client, String name, String configuration) {
    client.administration().getOrCreateCache(name, new StringConfiguration(configuration));
  }
}
