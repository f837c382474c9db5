package io.gridbridge.accumulo.internal.client;

import io.gridbridge.mapreduce.GridException;
import java.io.IOException;
import java.time.Instant;
import java.util.Arrays;
import org.apache.accumulo.core.client.security.tokens.AuthenticationToken.AuthenticationTokenSerializer;
import org.apache.accumulo.core.clientImpl.AuthenticationTokenIdentifier;
import org.apache.accumulo.core.clientImpl.Credentials;
import org.apache.accumulo.core.clientImpl.DelegationTokenImpl;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.security.UserGroupInformation;
import org.jspecify.annotations.Nullable;

/**
 * A client's delegation token, or the latest successor that has reached this process. The client
 * asks for it whenever it opens a socket, so a scanner or a writer outlives the token that it began
 * with.
 */
final class RenewedToken extends Credentials {
  private final UserGroupInformation process;
  private final Text alias;
  private DelegationTokenImpl latest;
  private byte @Nullable [] seen;

  RenewedToken(String user, DelegationTokenImpl first) throws IOException {
    super(user, first);
    process = UserGroupInformation.getCurrentUser();
    alias = alias(first);
    latest = first;
  }

  /** As a secret key, because Spark and Hadoop log what they know of a token. */
  static void publish(DelegationTokenImpl token, org.apache.hadoop.security.Credentials to) {
    to.addSecretKey(alias(token), AuthenticationTokenSerializer.serialize(token));
  }

  static long expiry(DelegationTokenImpl token) {
    return token.getIdentifier().getExpirationDate();
  }

  @Override
  public synchronized DelegationTokenImpl getToken() {
    byte[] sent = process.getCredentials().getSecretKey(alias);
    if (sent != null && !Arrays.equals(sent, seen)) {
      seen = sent;
      DelegationTokenImpl token =
          AuthenticationTokenSerializer.deserialize(DelegationTokenImpl.class, sent);
      if (expiry(token) > expiry(latest)) {
        latest = token;
      }
    }
    // Accumulo's client would keep trying an expired token for ever.
    if (expiry(latest) < System.currentTimeMillis()) {
      throw new GridException(
          String.format(
              "Accumulo's delegation token for %s expired at %s. Spark renews it if spark-submit is given --principal and --keytab.",
              getPrincipal(), Instant.ofEpochMilli(expiry(latest))));
    }
    return latest;
  }

  private static Text alias(DelegationTokenImpl token) {
    AuthenticationTokenIdentifier id = token.getIdentifier();
    return new Text(
        "gridbridge.accumulo."
            + id.getInstanceId()
            + "."
            + id.getThriftIdentifier().getPrincipal());
  }
}
