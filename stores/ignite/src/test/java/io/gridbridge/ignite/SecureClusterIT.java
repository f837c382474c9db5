package io.gridbridge.ignite;

import static io.gridbridge.ignite.Fixture.assertRefused;
import static io.gridbridge.ignite.Fixture.collect;
import static io.gridbridge.ignite.Fixture.numbers;
import static io.gridbridge.ignite.Fixture.rdd;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.base.Throwables;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.contract.Engines;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Properties;
import java.util.function.Consumer;
import org.apache.spark.sql.RowFactory;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Servers that ask for mutual TLS and a password. */
class SecureClusterIT {
  private static Sandbox sandbox;

  @BeforeAll
  static void start(@TempDir Path directory) throws IOException {
    sandbox = Sandbox.start("ignite", directory, "secure");
  }

  @AfterAll
  static void stop() {
    sandbox.close();
  }

  private static void readWith(Consumer<Properties> change) {
    Properties properties = sandbox.properties();
    change.accept(properties);
    GridContext.of(Engines.spark(), properties).read("small", Object.class, Object.class);
  }

  @Test
  void readsWritesAndQueriesWithoutTheKeyStoreFiles(@TempDir Path directory) throws IOException {
    Properties properties = sandbox.properties();
    Path keys =
        Files.copy(
            Path.of(properties.getProperty("ignite.ssl.keystore")), directory.resolve("keys.p12"));
    properties.setProperty("ignite.ssl.keystore", keys.toString());
    properties.setProperty("ignite.ssl.truststore", keys.toString());
    GridContext grid = GridContext.of(Engines.spark(), properties);
    Files.delete(keys);

    grid.write(rdd(numbers(30)), "small");

    assertThat(collect(grid.read("small", Integer.class, String.class))).isEqualTo(numbers(30));
    assertThat(grid.readFields("small", IgniteScan.sql("SELECT 1 + 1")).collectAsList())
        .containsExactly(RowFactory.create(2));
  }

  @Test
  void aWrongPasswordIsNamedButNotShown() {
    for (String key : List.of("ignite.password", "ignite.ssl.keystore.password")) {
      assertThatThrownBy(() -> readWith(properties -> properties.setProperty(key, "not-this-one")))
          .isInstanceOf(GridException.class)
          .hasMessageContaining(key)
          .satisfies(
              e -> assertThat(Throwables.getStackTraceAsString(e)).doesNotContain("not-this-one"));
    }
  }

  @Test
  void aClientWithoutTlsOrItsCertificateIsRefused() {
    assertRefused(
        () -> readWith(properties -> properties.setProperty("ignite.ssl", "false")),
        "Cannot connect");
    assertRefused(
        () -> readWith(properties -> properties.remove("ignite.ssl.keystore")), "Cannot connect");
  }
}
