package io.gridbridge.infinispan.internal;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Request;
import org.infinispan.client.hotrod.DataFormat;
import org.infinispan.client.hotrod.RemoteCache;
import org.infinispan.client.hotrod.impl.ConfigurationProperties;

/** One cache as a job sees it: a view that moves bytes, and the encodings of those bytes. */
record Table(
    HotRodClient client, RemoteCache<byte[], Object> bytes, Encoding keys, Encoding values) {

  /** Never creates the cache. */
  static Table open(HotRodClient client, Request request) {
    String name = request.table();
    RemoteCache<Object, Object> cache = client.exists(name) ? client.getCache(name) : null;
    if (cache == null) {
      throw new GridException("Cache " + name + " does not exist.");
    }
    if (client.isLocal(name) && client.listedServers().size() > 1) {
      // The client would scatter writes over the servers, and read from any one of them.
      throw new GridException(
          "Cache "
              + name
              + " is local, so each of "
              + client.listedServers()
              + " has its own; list only one in "
              + ConfigurationProperties.SERVER_LIST
              + ".");
    }
    Encoding keys = Encoding.ofKeys(client, request);
    Encoding values = Encoding.ofValues(client, request);
    DataFormat format =
        DataFormat.builder()
            .keyType(keys.type())
            .keyMarshaller(RawBytes.INSTANCE)
            .valueType(values.type())
            .valueMarshaller(RawBytes.INSTANCE)
            .build();
    return new Table(client, cache.withDataFormat(format), keys, values);
  }

  String name() {
    return bytes.getName();
  }
}
