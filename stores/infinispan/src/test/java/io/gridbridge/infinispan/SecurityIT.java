package io.gridbridge.infinispan;

import static io.gridbridge.infinispan.Fixtures.HOTROD;
import static io.gridbridge.infinispan.Fixtures.collect;
import static io.gridbridge.infinispan.Fixtures.connect;
import static io.gridbridge.infinispan.Fixtures.contents;
import static io.gridbridge.infinispan.Fixtures.entries;
import static io.gridbridge.infinispan.Fixtures.grid;
import static io.gridbridge.infinispan.Fixtures.rdd;
import static java.nio.charset.StandardCharsets.UTF_16;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.InstanceOfAssertFactories.STRING;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.GridContext;
import io.gridbridge.testkit.Sandbox;
import io.gridbridge.testkit.contract.Engines;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.Base64;
import java.util.Properties;
import java.util.function.Supplier;
import org.assertj.core.util.Throwables;
import org.infinispan.client.hotrod.RemoteCacheManager;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A server outside any cluster that demands both a password and a client certificate. */
class SecurityIT {
  private final Sandbox secure = Fixtures.secure();
  private final String password = secure.properties().getProperty(HOTROD + "auth_password");
  private final Path keys =
      Path.of(secure.properties().getProperty(HOTROD + "key_store_file_name"));
  private final Path trusted =
      Path.of(secure.properties().getProperty(HOTROD + "trust_store_file_name"));

  @Test
  void worksWithKeyStoresAsFiles() {
    assertWorks(GridContext.of(Engines.spark(), secure.propertiesPath()));
  }

  @Test
  void worksWithKeyStoresAsResources() throws IOException {
    assertWorks(
        withResources(
            () ->
                grid(
                    secure,
                    HOTROD + "key_store_file_name",
                    "classpath:client.p12",
                    HOTROD + "trust_store_file_name",
                    "classpath:/trusted.p12")));
  }

  @Test
  void tasksNeedNoCopyOfAKeyStoreThatLayBesideTheProperties(@TempDir Path folder)
      throws IOException {
    Path copy = Files.copy(keys, folder.resolve("client.p12"));
    Path file =
        Files.writeString(
            folder.resolve("client.properties"),
            HOTROD
                + "server_list="
                + server()
                + "\n"
                + Files.readString(Path.of("src/test/resources/secure.properties")));
    System.setProperty("hotrod.password", password);
    try {
      GridContext grid = withResources(() -> GridContext.of(Engines.spark(), file.toString()));
      Files.delete(copy);

      assertWorks(grid);
    } finally {
      System.clearProperty("hotrod.password");
    }
  }

  @Test
  void worksWithAUriAndAPemCertificate(@TempDir Path folder) throws Exception {
    Certificate certificate =
        KeyStore.getInstance(trusted.toFile(), password.toCharArray()).getCertificate("server");
    Path pem =
        Files.writeString(
            folder.resolve("server.pem"),
            "-----BEGIN CERTIFICATE-----\r\n"
                + Base64.getMimeEncoder().encodeToString(certificate.getEncoded())
                + "\r\n-----END CERTIFICATE-----\r\n",
            UTF_16);
    Properties properties = new Properties();
    properties.setProperty(
        HOTROD + "uri",
        "hotrods://gridbridge:%s@%s?sni_host_name=localhost&trust_store_path=%s"
            .formatted(password, server(), pem));
    properties.setProperty(HOTROD + "key_store_file_name", keys.toString());
    properties.setProperty(HOTROD + "key_store_password", password);
    properties.setProperty(HOTROD + "key_alias", "client");
    properties.setProperty(HOTROD + "ssl_protocol", "TLSv1.3");

    assertWorks(GridContext.of(Engines.spark(), properties));
  }

  @ParameterizedTest
  @CsvSource({
    "auth_password, not-the-secret, Authentication rejected",
    "use_auth, false, demands a login",
    "key_store_password, not-the-secret, key_store_password is wrong",
    "key_store_file_name, '', certificate",
    "key_store_file_name, absent.p12, absent.p12 does not exist",
    "key_alias, absent, no key named absent",
    "trust_store_file_name, '', certification path",
    "sni_host_name, elsewhere.invalid, elsewhere.invalid",
    "ssl_ciphers, TLS_RSA_WITH_AES_128_CBC_SHA, Cannot connect",
    "use_ssl, false, Cannot connect",
    "uri, http://user:not-the-secret@127.0.0.1, is not of the form"
  })
  void aWrongSettingIsNamedWithoutAnySecret(String setting, String value, String words) {
    assertThatThrownBy(
            () -> grid(secure, HOTROD + setting, value).write(rdd(entries(1)), "refused"))
        .isInstanceOf(GridException.class)
        .hasMessageContaining(words)
        .extracting(Throwables::getStackTrace, STRING)
        .doesNotContain(password, "not-the-secret");
  }

  private String server() {
    return secure.properties().getProperty(HOTROD + "server_list");
  }

  /** As if the key stores were in the job's jar. */
  private GridContext withResources(Supplier<GridContext> open) throws IOException {
    ClassLoader own = Thread.currentThread().getContextClassLoader();
    try (URLClassLoader jar =
        new URLClassLoader(new URL[] {keys.getParent().toUri().toURL()}, own)) {
      Thread.currentThread().setContextClassLoader(jar);
      return open.get();
    } finally {
      Thread.currentThread().setContextClassLoader(own);
    }
  }

  private void assertWorks(GridContext grid) {
    String name = Engines.uniqueName();
    grid.write(rdd(entries(200)), name);

    assertThat(collect(grid.read(name, String.class, String.class))).isEqualTo(entries(200));
    try (RemoteCacheManager plain = connect(secure.properties())) {
      assertThat(contents(plain.getCache(name))).isEqualTo(entries(200));
    }
  }
}
