package io.gridbridge.testkit.accumulo;

import static java.util.Objects.requireNonNull;

import io.gridbridge.testkit.KeyStores;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import org.apache.accumulo.miniclusterImpl.MiniAccumuloConfigImpl;
import org.apache.hadoop.security.UserGroupInformation;

/**
 * The flags of a secured Accumulo. {@code tls} encrypts its calls. {@code hdfs} puts its files on
 * the Hadoop sandbox that {@code $HADOOP_CONF_DIR} names, and with that, {@code kerberos} replaces
 * passwords. Under {@code brief-tokens}, a delegation token lasts a minute.
 */
final class Security {
  private Security() {}

  static void apply(MiniAccumuloConfigImpl config, Path directory, Set<String> flags)
      throws IOException, InterruptedException {
    if (flags.contains("hdfs")) {
      useHdfs(config, Path.of(requireNonNull(System.getenv("HADOOP_CONF_DIR"))), directory);
    }
    if (flags.contains("kerberos")) {
      config.setRootUserName("admin@EXAMPLE.COM");
      config.setProperty("instance.rpc.sasl.enabled", "true");
      String handlers = "org.apache.accumulo.server.security.handler.Kerberos";
      config.setProperty("instance.security.authenticator", handlers + "Authenticator");
      config.setProperty("instance.security.authorizor", handlers + "Authorizor");
      config.setProperty("instance.security.permissionHandler", handlers + "PermissionHandler");
      config.setClientProps(
          Map.of(
              "sasl.enabled",
              "true",
              "auth.type",
              "kerberos",
              "auth.principal",
              config.getRootUserName(),
              "auth.token",
              Path.of(System.getenv("HADOOP_CONF_DIR")).resolveSibling("admin.keytab").toString()));
    }
    if (flags.contains("brief-tokens")) {
      config.setProperty("general.delegation.token.lifetime", "60s");
      // A token ends with the key that signed it, which lasts no longer.
      config.setProperty("general.delegation.token.update.interval", "5s");
    }
    if (flags.contains("tls")) {
      useTls(
          config,
          Files.createDirectory(directory.resolveSibling(directory.getFileName() + "-keys")));
    }
  }

  private static void useHdfs(MiniAccumuloConfigImpl config, Path siteFiles, Path directory)
      throws IOException {
    String principal = "accumulo/localhost@EXAMPLE.COM";
    String keytab = siteFiles.resolveSibling("accumulo.keytab").toString();
    config.setProperty(
        "instance.volumes", "hdfs://localhost:8020/accumulo/" + directory.getFileName());
    config.setProperty("general.kerberos.principal", principal);
    config.setProperty("general.kerberos.keytab", keytab);
    config.setClasspathItems(siteFiles.toString(), System.getProperty("java.class.path"));
    // The mini cluster's own JVM looks at the volume too.
    Thread.currentThread()
        .setContextClassLoader(new URLClassLoader(new URL[] {siteFiles.toUri().toURL()}));
    UserGroupInformation.loginUserFromKeytab(principal, keytab);
  }

  private static void useTls(MiniAccumuloConfigImpl config, Path keys)
      throws IOException, InterruptedException {
    String password = config.getRootPassword();
    KeyStores.generate(keys, password);
    config.setProperty("instance.rpc.ssl.enabled", "true");
    Map.of("keyStore", KeyStores.keys(keys, "server"), "trustStore", KeyStores.trusted(keys))
        .forEach(
            (store, file) -> {
              config.setProperty("rpc.javax.net.ssl." + store, file);
              config.setProperty("rpc.javax.net.ssl." + store + "Password", password);
              config.setProperty("rpc.javax.net.ssl." + store + "Type", "PKCS12");
            });
    config.setClientProps(
        Map.of(
            "ssl.enabled",
            "true",
            "ssl.truststore.path",
            KeyStores.trusted(keys),
            "ssl.truststore.password",
            password,
            "ssl.truststore.type",
            "PKCS12"));
  }
}
