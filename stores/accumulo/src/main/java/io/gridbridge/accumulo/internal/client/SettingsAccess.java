package io.gridbridge.accumulo.internal.client;

import com.google.common.cache.CacheBuilder;
import com.google.common.cache.CacheLoader;
import com.google.common.cache.LoadingCache;
import java.util.Collections;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.AccumuloException;
import org.apache.accumulo.core.client.AccumuloSecurityException;
import org.apache.accumulo.core.client.TableNotFoundException;
import org.apache.accumulo.core.client.admin.SecurityOperations;
import org.apache.accumulo.core.security.SystemPermission;
import org.apache.accumulo.core.security.TablePermission;

/**
 * Fetches a table's settings for a user who may see them. Asking first spares the servers' audit
 * log a denial, but takes longer than the fetch, so it is left out where the last fetch succeeded.
 */
final class SettingsAccess {
  private static final int REMEMBERED = 1_000;
  private static final LoadingCache<AccumuloClient, Set<String>> SHOWN =
      CacheBuilder.newBuilder()
          .weakKeys()
          .build(
              CacheLoader.from(
                  () ->
                      Collections.newSetFromMap(
                          CacheBuilder.newBuilder()
                              .maximumSize(REMEMBERED)
                              .<String, Boolean>build()
                              .asMap())));

  private SettingsAccess() {}

  static Optional<Map<String, String>> fetch(AccumuloClient client, String table)
      throws AccumuloException, AccumuloSecurityException, TableNotFoundException {
    Set<String> shown = SHOWN.getUnchecked(client);
    if (shown.contains(table)) {
      try {
        return Optional.of(client.tableOperations().getConfiguration(table));
      } catch (AccumuloException perhapsRevoked) {
        shown.remove(table);
      }
    }
    String user = client.whoami();
    SecurityOperations security = client.securityOperations();
    // Accumulo does not count ALTER_TABLE here if it was granted for a namespace or the system.
    if (!security.hasTablePermission(user, table, TablePermission.ALTER_TABLE)
        && !security.hasSystemPermission(user, SystemPermission.SYSTEM)) {
      return Optional.empty();
    }
    Map<String, String> settings = client.tableOperations().getConfiguration(table);
    shown.add(table);
    return Optional.of(settings);
  }
}
