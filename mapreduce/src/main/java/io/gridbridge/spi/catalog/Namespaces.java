package io.gridbridge.spi.catalog;

import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.Catalog;
import java.io.IOException;
import java.util.List;

/**
 * A {@link Catalog} whose store groups its tables. A table in a namespace is named {@code
 * NAMESPACE.TABLE}. All is called on the driver, and the request's table means nothing.
 */
public interface Namespaces {
  /** Without the store's own, and without the one whose tables need no prefix. */
  List<String> namespaces(Request request) throws IOException;

  /** Whether it is there, under this or another spelling of its name. */
  default boolean hasNamespace(Request request, String name) throws IOException {
    return namespaces(request).contains(name);
  }

  /** Creates one that is missing, or throws with the reason why the store cannot. */
  void createNamespace(Request request, String name) throws IOException;

  /** Removes one that exists, but never a table in it. Throws if the store cannot. */
  void dropNamespace(Request request, String name) throws IOException;
}
