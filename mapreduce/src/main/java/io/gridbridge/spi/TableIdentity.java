package io.gridbridge.spi;

import java.io.Serializable;

/**
 * Which table a name stands for, whatever the address, user or spelling that led to it. Two are
 * equal just if they are one table. Neither part holds a secret.
 *
 * @param cluster as the servers know it, and the same for as long as they keep their data
 * @param name as the servers know it
 * @param resolved false for an alias whose table the servers will not name
 */
public record TableIdentity(String cluster, String name, boolean resolved) implements Serializable {
  public TableIdentity(String cluster, String name) {
    this(cluster, name, true);
  }

  /** For whatever would do harm if the two were one table. */
  public boolean mayBe(TableIdentity other) {
    return cluster.equals(other.cluster)
        && (name.equals(other.name) || !resolved || !other.resolved);
  }

  @Override
  public String toString() {
    return cluster + "/" + name;
  }
}
