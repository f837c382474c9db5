package io.gridbridge.accumulo.internal.rows.catalog;

import io.gridbridge.accumulo.internal.client.Tables;
import io.gridbridge.mapreduce.GridException;
import java.io.IOException;
import java.util.List;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.NamespaceExistsException;
import org.apache.accumulo.core.client.NamespaceNotEmptyException;
import org.apache.accumulo.core.client.NamespaceNotFoundException;

/** Renames tables, and lists, creates and drops the namespaces that their names begin with. */
public record TableNames(AccumuloClient client) {
  /** The caller holds the table's lock. */
  public void rename(String table, String name) throws IOException {
    if (!Tables.namespace(table).equals(Tables.namespace(name))) {
      throw new GridException(
          String.format(
              "Accumulo cannot move table %s to another namespace. In its shell, `clonetable %s %s`"
                  + " makes a copy without rewriting the rows; then grant the rights anew, and drop"
                  + " the old table.",
              table, table, name));
    }
    SideTables sides = new SideTables(client, table);
    // What an overwrite has left is found by the table's name, and so only until now.
    sides.sweep();
    sides.rename(table, name);
  }

  public List<String> namespaces() throws IOException {
    return Tables.call("list the namespaces", () -> client.namespaceOperations().list()).stream()
        .filter(name -> !name.isEmpty() && !name.equals("accumulo"))
        .toList();
  }

  public void createNamespace(String name) throws IOException {
    Tables.run(
        "create namespace " + name,
        () -> {
          try {
            client.namespaceOperations().create(name);
          } catch (NamespaceExistsException | IllegalArgumentException e) {
            throw new GridException("Cannot create namespace " + name + ": " + e.getMessage(), e);
          }
        });
  }

  public void dropNamespace(String name) throws IOException {
    String prefix = name + ".";
    // No table has this name, so none is taken to be under the caller's lock.
    new SideTables(client, prefix).sweep();
    Tables.run(
        "drop namespace " + name,
        () -> {
          try {
            client.namespaceOperations().delete(name);
          } catch (NamespaceNotFoundException e) {
            throw new GridException("There is no namespace " + name + ".", e);
          } catch (NamespaceNotEmptyException e) {
            List<String> left =
                Tables.ids(client).keySet().stream()
                    .filter(table -> table.startsWith(prefix))
                    .limit(3)
                    .toList();
            throw new GridException(
                String.format(
                    "Namespace %s holds tables, such as %s; drop them first.", name, left),
                e);
          }
        });
  }
}
