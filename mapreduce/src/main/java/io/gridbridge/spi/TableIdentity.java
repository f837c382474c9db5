package io.gridbridge.spi;

import java.io.Serializable;

/**
 * Which table a name stands for, whatever the address, user or spelling that led to it. Two are
 * equal just if they are one table. Neither part holds a secret.
 *
 * @param cluster as the servers know it, and the same for as long as they keep their data
 * @param name as the servers know it
 */
@Experimental
public record TableIdentity(String cluster, String name) implements Serializable {
  @Override
  public String toString() {
    return cluster + "/" + name;
  }
}
