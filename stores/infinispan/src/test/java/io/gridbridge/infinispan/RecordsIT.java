package io.gridbridge.infinispan;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.infinispan.internal.codec.Message.Field;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.contract.Engines;
import io.gridbridge.testkit.contract.Frames;
import io.gridbridge.testkit.contract.RecordsContract;
import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.apache.spark.sql.SparkSession;
import org.infinispan.client.hotrod.RemoteCache;
import org.junit.jupiter.api.Test;

/** The servers turn the JSON of each record into its message. */
class RecordsIT extends RecordsContract {
  private static final Map<Class<?>, String> TYPES =
      Map.of(
          Integer.class,
          "sint32",
          Long.class,
          "int64",
          Double.class,
          "double",
          Boolean.class,
          "bool",
          String.class,
          "string");

  private final Frames frames = new Frames(sandbox());
  private final String name = Engines.uniqueName();

  @Override
  protected Sandbox sandbox() {
    return Fixtures.sandbox();
  }

  @Override
  protected void store(String table, Field type, List<Map<String, Object>> records) {
    Fixtures.schemaFiles().put(type.name() + ".proto", "syntax = \"proto2\";" + message(type));
    Fixtures.newCache(table, "distributed");
    for (int key = 0; key < records.size(); key++) {
      Fixtures.asJson(table)
          .put(
              key(key),
              "{\"_type\":\"M" + type.name() + "\"," + json(records.get(key)).substring(1));
    }
  }

  @Override
  protected Object fetch(String table, int key) {
    return Fixtures.asJson(table).get(key(key));
  }

  @Test
  void aMessageKeyMayHoldAScalar() {
    Fixtures.schemaFiles().put(new DepotImpl().getProtoFileName(), new DepotImpl().getProtoFile());
    RemoteCache<Depot.Label, BigDecimal> cache = Fixtures.newCache(name, "distributed");
    cache.put(new Depot.Label("a", 1), new BigDecimal("1.50"));
    frames.catalog().sql("UPDATE grid." + name + " SET value = value * 2 WHERE key_text = 'a'");
    assertThat(cache.get(new Depot.Label("a", 1))).isEqualTo("3.00");
  }

  @Test
  void anEmptyCacheTakesRowsOfItsNamedTypes() {
    Fixtures.schemaFiles().put(new DepotImpl().getProtoFileName(), new DepotImpl().getProtoFile());
    RemoteCache<UUID, Depot.Label> cache = Fixtures.newCache(name, "distributed");
    SparkSession sql = frames.catalog();
    sql.conf().set("spark.sql.catalog.grid.infinispan.entity", "depot.Label");
    sql.conf().set("spark.sql.catalog.grid.infinispan.key.type", "uuid");
    assertThat(sql.table("grid." + name).collectAsList()).isEmpty();
    sql.sql("INSERT INTO grid." + name + " VALUES ('a', 2, '" + new UUID(1, 2) + "')");
    assertThat(cache.get(new UUID(1, 2))).isEqualTo(new Depot.Label("a", 2));
  }

  /** An int, as ProtoStream wraps it. */
  private static byte[] key(int number) {
    return new byte[] {0x28, (byte) number};
  }

  private static String message(Field type) {
    StringBuilder inner = new StringBuilder();
    StringBuilder fields = new StringBuilder();
    for (Field field : type.parts()) {
      inner.append(field.scalar() == null ? message(field) : "");
      fields.append(
          "%s %s %s = %d;"
              .formatted(
                  field.repeated() ? "repeated" : "optional",
                  field.scalar() == null ? "M" + field.name() : TYPES.get(field.scalar()),
                  field.name(),
                  1 + type.parts().indexOf(field)));
    }
    return inner + "message M" + type.name() + " {" + fields + "}";
  }
}
