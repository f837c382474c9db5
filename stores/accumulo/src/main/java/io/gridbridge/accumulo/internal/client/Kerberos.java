package io.gridbridge.accumulo.internal.client;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.ClientProperties;
import io.gridbridge.spi.ExpiringTokens;
import io.gridbridge.toolkit.ConfigFiles;
import java.io.File;
import java.io.IOException;
import java.io.InterruptedIOException;
import java.security.PrivilegedExceptionAction;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.AccumuloException;
import org.apache.accumulo.core.client.AccumuloSecurityException;
import org.apache.accumulo.core.client.admin.DelegationTokenConfig;
import org.apache.accumulo.core.client.security.tokens.AuthenticationToken;
import org.apache.accumulo.core.client.security.tokens.KerberosToken;
import org.apache.accumulo.core.clientImpl.DelegationTokenImpl;
import org.apache.accumulo.core.conf.ClientProperty;
import org.apache.accumulo.core.security.SystemPermission;
import org.apache.hadoop.security.Credentials;
import org.apache.hadoop.security.UserGroupInformation;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Trades the driver's Kerberos login for a delegation token, which works on any machine. */
public final class Kerberos {
  private static final Logger LOG = LoggerFactory.getLogger(Kerberos.class);
  private static final String TYPE = "auth.type";
  private static final String TOKEN = "auth.token";
  private static final String PRINCIPAL = "auth.principal";
  private static final String KEYTAB_TYPE = "kerberos";

  /**
   * Jobs that start close together share a token, and so a client. It is replaced after this part
   * of its life.
   */
  private static final int SHARED_FRACTION = 100;

  private static final Duration RETRY = Duration.ofMinutes(1);

  /** The latest token of each login. */
  private static final Map<ClientProperties, Issued> ISSUED = new HashMap<>();

  private record Issued(String user, DelegationTokenImpl token, long sharedUntil) {
    boolean isWorn() {
      return sharedUntil < System.currentTimeMillis();
    }
  }

  private Kerberos() {}

  public static boolean isAskedFor(ClientProperties properties) {
    return Set.of(KEYTAB_TYPE, "KerberosToken", KerberosToken.class.getName())
        .contains(properties.find(TYPE).orElse(""));
  }

  public static synchronized ClientProperties delegate(ClientProperties given) throws IOException {
    if (!UserGroupInformation.isSecurityEnabled()) {
      throw new GridException(
          TYPE
              + " in "
              + given
              + " is Kerberos, which needs hadoop.security.authentication=kerberos in core-site.xml.");
    }
    ClientProperties properties = given.with("sasl.enabled", "true");
    Issued issued = ISSUED.get(properties);
    if (issued == null || issued.isWorn()) {
      UserGroupInformation user = logIn(properties);
      issued = obtain(user, properties);
      if (issued == null) {
        return withoutToken(user, properties);
      }
      ISSUED.put(properties, issued);
    }
    return with(properties, issued.user(), issued.token());
  }

  /** See {@link ExpiringTokens#renewTokens}. */
  public static synchronized Optional<Instant> renew(Credentials successors) {
    List<Instant> due = new ArrayList<>();
    for (Map.Entry<ClientProperties, Issued> login : ISSUED.entrySet()) {
      boolean fresh = !login.getValue().isWorn() || replace(login);
      DelegationTokenImpl token = login.getValue().token();
      // Also the old one, as an executor that starts later gets only what Spark was given last.
      RenewedToken.publish(token, successors);
      due.add(fresh ? Instant.ofEpochMilli(RenewedToken.expiry(token)) : Instant.now().plus(RETRY));
    }
    return due.stream().min(Instant::compareTo);
  }

  private static boolean replace(Map.Entry<ClientProperties, Issued> login) {
    try {
      UserGroupInformation user = logIn(login.getKey());
      Issued successor = obtain(user, login.getKey());
      if (successor == null) {
        throw new GridException(lack(user) + ".");
      }
      login.setValue(successor);
      return true;
    } catch (IOException | RuntimeException e) {
      LOG.warn(
          "Could not renew the delegation token of {}, which expires at {}",
          login.getKey(),
          Instant.ofEpochMilli(RenewedToken.expiry(login.getValue().token())),
          e);
      return false;
    }
  }

  /** Prefers the login that this JVM already has, from kinit or from spark-submit's keytab. */
  private static UserGroupInformation logIn(ClientProperties properties) throws IOException {
    String principal = properties.require(PRINCIPAL);
    UserGroupInformation current = UserGroupInformation.getCurrentUser();
    UserGroupInformation real = current.getRealUser() == null ? current : current.getRealUser();
    if (real.hasKerberosCredentials()
        && List.of(current.getUserName(), current.getShortUserName()).contains(principal)) {
      return current;
    }
    Optional<File> keytab =
        properties
            .find(TOKEN)
            .filter(path -> properties.require(TYPE).equals(KEYTAB_TYPE))
            .flatMap(path -> ConfigFiles.findLocal(properties, path));
    if (keytab.isEmpty()) {
      throw new GridException(
          String.format(
              "This process has no Kerberos login of %s, and %s in %s names no keytab on this"
                  + " machine; in a Spark task, give the format the properties instead of their"
                  + " path.",
              principal, TOKEN, properties));
    }
    try {
      return UserGroupInformation.loginUserFromKeytabAndReturnUGI(
          principal, keytab.get().getPath());
    } catch (IOException e) {
      throw new GridException(
          "Kerberos refuses " + principal + " with keytab " + keytab.get() + ": " + e.getMessage(),
          e);
    }
  }

  /** Null if the user may not have a token. */
  private static @Nullable Issued obtain(UserGroupInformation user, ClientProperties properties)
      throws IOException {
    String name = user.getUserName();
    PrivilegedExceptionAction<@Nullable Issued> asking =
        () -> {
          try (AccumuloClient client =
              Login.open(with(properties, name, new KerberosToken(name)))) {
            return Tables.call("get a delegation token", () -> ask(client, name)).orElse(null);
          }
        };
    try {
      return user.doAs(asking);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted while asking Accumulo for a delegation token.");
    }
  }

  private static Optional<Issued> ask(AccumuloClient client, String user)
      throws AccumuloException, AccumuloSecurityException {
    if (!client
        .securityOperations()
        .hasSystemPermission(user, SystemPermission.OBTAIN_DELEGATION_TOKEN)) {
      return Optional.empty();
    }
    DelegationTokenImpl token =
        (DelegationTokenImpl)
            client.securityOperations().getDelegationToken(new DelegationTokenConfig());
    long life = token.getIdentifier().getExpirationDate() - token.getIdentifier().getIssueDate();
    return Optional.of(
        new Issued(user, token, System.currentTimeMillis() + life / SHARED_FRACTION));
  }

  /** A job whose tasks run in this JVM can do with its login. */
  private static ClientProperties withoutToken(
      UserGroupInformation user, ClientProperties properties) throws IOException {
    if (!user.equals(UserGroupInformation.getCurrentUser())) {
      throw new GridException(lack(user) + ".");
    }
    LOG.warn("{}, so tasks in other processes will not be able to log in", lack(user));
    return with(properties, user.getUserName(), new KerberosToken(user.getUserName()));
  }

  private static String lack(UserGroupInformation user) {
    return "User " + user.getUserName() + " lacks Accumulo's OBTAIN_DELEGATION_TOKEN permission";
  }

  private static ClientProperties with(
      ClientProperties properties, String user, AuthenticationToken token) {
    return properties
        .with(PRINCIPAL, user)
        .with(TYPE, token.getClass().getName())
        .with(TOKEN, ClientProperty.encodeToken(token));
  }
}
