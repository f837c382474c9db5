package io.gridbridge.accumulo.internal.client;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.toolkit.Daemons;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import org.apache.accumulo.core.client.Accumulo;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.AccumuloSecurityException;
import org.apache.accumulo.core.client.security.tokens.AuthenticationToken;
import org.apache.accumulo.core.clientImpl.ClientContext;
import org.apache.accumulo.core.clientImpl.DelegationTokenImpl;
import org.apache.accumulo.core.conf.ClientProperty;
import org.apache.zookeeper.client.ConnectStringParser;

/**
 * Opens a client and proves that it works. Left to itself, Accumulo's client waits a minute for
 * ZooKeeper and for ever for a tablet server.
 */
public final class Login {
  private static final Duration PROBE_TIMEOUT = Duration.ofSeconds(3);
  private static final Duration LOGIN_TIMEOUT = Duration.ofSeconds(20);

  private Login() {}

  public static AccumuloClient open(ClientProperties properties) throws IOException {
    String instance = properties.require("instance.name");
    String zookeepers = properties.require("instance.zookeepers").replaceAll("\\s", "");
    String user = properties.require("auth.principal");
    ClientProperties complete =
        properties
            .with("instance.zookeepers", zookeepers)
            .with("auth.type", properties.find("auth.type").orElse("password"));
    AuthenticationToken token = token(complete);
    RenewedToken renewed =
        token instanceof DelegationTokenImpl first ? new RenewedToken(user, first) : null;
    requireZooKeeper(zookeepers, properties);
    AccumuloClient client;
    try {
      client = Accumulo.newClient().from(complete.toProperties()).build();
    } catch (IllegalArgumentException e) {
      throw new GridException(
          "Accumulo rejects a setting in " + properties + ": " + e.getMessage(), e);
    }
    if (renewed != null) {
      ((ClientContext) client).setCredentials(renewed);
    }
    FutureTask<Boolean> login =
        new FutureTask<>(() -> client.securityOperations().authenticateUser(user, token));
    Daemons.named("accumulo-login").newThread(login).start();
    boolean accepted = false;
    try {
      accepted = login.get(LOGIN_TIMEOUT.toSeconds(), TimeUnit.SECONDS);
    } catch (TimeoutException e) {
      throw new GridException(
          String.format(
              "Accumulo instance %s at %s did not answer within %s seconds; check that ZooKeeper"
                  + " and the tablet servers are up.",
              instance, zookeepers, LOGIN_TIMEOUT.toSeconds()),
          e);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted while logging in to Accumulo.");
    } catch (ExecutionException e) {
      if (e.getCause() instanceof LinkageError missing) {
        throw ClientLibrary.clash(missing);
      }
      if (e.getCause() instanceof GridException expired) {
        throw expired;
      }
      if (!(e.getCause() instanceof AccumuloSecurityException)) {
        boolean unknown = String.valueOf(e.getMessage()).contains("does not exist in zookeeper");
        throw new GridException(
            unknown
                ? String.format(
                    "ZooKeeper at %s knows no Accumulo instance named %s.", zookeepers, instance)
                : "Cannot log in to Accumulo instance " + instance + ": " + e.getMessage(),
            e);
      }
    } finally {
      if (!accepted) {
        login.cancel(true);
        client.close();
      }
    }
    if (!accepted) {
      throw new GridException(
          "Accumulo rejected the password or token of user " + user + " in " + properties + ".");
    }
    return client;
  }

  @SuppressWarnings("UnusedException") // The cause may quote the token.
  private static AuthenticationToken token(ClientProperties properties) {
    String type = properties.require("auth.type");
    if (!type.equals("kerberos")) {
      String unused = properties.require("auth.token");
    }
    try {
      return ClientProperty.getAuthenticationToken(properties.toProperties());
    } catch (RuntimeException e) {
      throw new GridException(
          "auth.token in " + properties + " is not valid for auth.type=" + type + ".");
    }
  }

  private static void requireZooKeeper(String zookeepers, ClientProperties properties) {
    List<InetSocketAddress> servers;
    try {
      servers = new ConnectStringParser(zookeepers).getServerAddresses();
    } catch (IllegalArgumentException e) {
      throw new GridException(
          "instance.zookeepers in " + properties + " is not a list of host:port.", e);
    }
    IOException failure = new IOException("no server is named");
    for (InetSocketAddress server : servers) {
      try (Socket socket = new Socket()) {
        socket.connect(
            new InetSocketAddress(server.getHostString(), server.getPort()),
            (int) PROBE_TIMEOUT.toMillis());
        return;
      } catch (IOException e) {
        failure = e;
      }
    }
    throw new GridException(
        "Cannot reach ZooKeeper at " + zookeepers + " (" + failure.getMessage() + ").", failure);
  }
}
