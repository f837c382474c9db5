package io.gridbridge.testkit.infinispan;

import io.gridbridge.testkit.KeyStores;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import javax.security.auth.Subject;
import org.infinispan.commons.dataconversion.MediaType;
import org.infinispan.commons.marshall.JavaSerializationMarshaller;
import org.infinispan.configuration.cache.CacheMode;
import org.infinispan.configuration.cache.ConfigurationBuilder;
import org.infinispan.configuration.global.GlobalAuthorizationConfiguration;
import org.infinispan.configuration.global.GlobalAuthorizationConfigurationBuilder;
import org.infinispan.configuration.global.GlobalConfiguration;
import org.infinispan.configuration.global.GlobalConfigurationBuilder;
import org.infinispan.configuration.internal.PrivateGlobalConfigurationBuilder;
import org.infinispan.globalstate.ConfigurationStorage;
import org.infinispan.manager.DefaultCacheManager;
import org.infinispan.security.AuthorizationPermission;
import org.infinispan.security.GroupPrincipal;
import org.infinispan.security.Security;
import org.infinispan.security.mappers.IdentityRoleMapper;
import org.infinispan.server.core.admin.embeddedserver.EmbeddedServerAdminOperationHandler;
import org.infinispan.server.hotrod.HotRodServer;
import org.infinispan.server.hotrod.configuration.HotRodServerConfigurationBuilder;

/** One server's process. It has the template {@code replicated} and a {@link PrefixFilter}. */
public final class HotRodNode {
  static final String PASSWORD_FILE = "password";
  static final String JOINED_FILE = "joined";
  static final String READY_FILE = "ready";

  private HotRodNode() {}

  /** Takes the cluster's directory, its own, the Hot Rod port, and then the cluster's flags. */
  public static void main(String[] arguments) {
    try {
      Subject admin = new Subject();
      admin.getPrincipals().add(new GroupPrincipal(PasswordLogin.USER));
      Security.doAs(
          admin,
          () -> {
            try {
              serve(
                  Path.of(arguments[0]),
                  Path.of(arguments[1]),
                  Integer.parseInt(arguments[2]),
                  List.of(arguments).subList(3, arguments.length));
            } catch (IOException | InterruptedException e) {
              throw new IllegalStateException(e);
            }
          });
    } catch (RuntimeException | LinkageError e) {
      // The threads of a half-started server would keep the process alive.
      System.getLogger("sandbox").log(System.Logger.Level.ERROR, "The server did not start.", e);
      System.exit(1);
    }
  }

  private static void serve(Path directory, Path home, int port, List<String> flags)
      throws IOException, InterruptedException {
    boolean clustered = !flags.contains("standalone");
    DefaultCacheManager caches = new DefaultCacheManager(container(home, clustered, flags));
    if (clustered) {
      ConfigurationBuilder replicated = new ConfigurationBuilder().template(true);
      replicated.clustering().cacheMode(CacheMode.REPL_SYNC);
      replicated.encoding().mediaType(MediaType.APPLICATION_PROTOSTREAM_TYPE);
      caches.defineConfiguration("replicated", replicated.build());
    }
    Files.writeString(home.resolve(JOINED_FILE), "");

    HotRodServer server = new HotRodServer();
    server.start(endpoint(directory, port, flags).build(), caches);
    server.postStart();
    server.addKeyValueFilterConverterFactory("prefix", new PrefixFilter.Factory());
    while (clustered && server.getAddressCache().size() < 2) {
      TimeUnit.MILLISECONDS.sleep(50);
    }
    Files.writeString(home.resolve(READY_FILE), "");
    new CountDownLatch(1).await();
  }

  private static GlobalConfiguration container(Path home, boolean clustered, List<String> flags) {
    GlobalConfigurationBuilder global = new GlobalConfigurationBuilder();
    global.addModule(PrivateGlobalConfigurationBuilder.class).serverMode(true);
    if (clustered) {
      global.transport().defaultTransport().addProperty("configurationFile", "sandbox-jgroups.xml");
    }
    global
        .globalState()
        .enable()
        .persistentLocation(home.toString())
        .configurationStorage(ConfigurationStorage.OVERLAY);
    if (flags.contains("roles")) {
      GlobalAuthorizationConfigurationBuilder authorization = global.security().authorization();
      authorization.enable().groupOnlyMapping(false).principalRoleMapper(new IdentityRoleMapper());
      authorization.role(PasswordLogin.USER).permission(AuthorizationPermission.ALL);
      GlobalAuthorizationConfiguration.DEFAULT_ROLES.forEach(
          (name, role) -> role.getPermissions().forEach(authorization.role(name)::permission));
    }
    // Carries a deployed filter to the other server.
    global
        .serialization()
        .marshaller(new JavaSerializationMarshaller())
        .allowList()
        .addClasses(PrefixFilter.class);
    return global.build();
  }

  private static HotRodServerConfigurationBuilder endpoint(
      Path directory, int port, List<String> flags) throws IOException {
    String password = Files.readString(directory.resolve(PASSWORD_FILE));
    HotRodServerConfigurationBuilder endpoint = new HotRodServerConfigurationBuilder();
    endpoint
        .host("127.0.0.1")
        .port(port)
        .adminOperationsHandler(new EmbeddedServerAdminOperationHandler());
    if (flags.contains("auth")) {
      endpoint
          .authentication()
          .enable()
          .sasl()
          .serverName("infinispan")
          .addAllowedMech("SCRAM-SHA-256")
          .authenticator(new PasswordLogin(password));
    }
    if (flags.contains("tls")) {
      endpoint
          .ssl()
          .enable()
          .requireClientAuth(true)
          .keyStoreFileName(KeyStores.keys(directory, "server"))
          .keyStorePassword(password.toCharArray())
          .trustStoreFileName(KeyStores.trusted(directory))
          .trustStorePassword(password.toCharArray());
    }
    return endpoint;
  }
}
