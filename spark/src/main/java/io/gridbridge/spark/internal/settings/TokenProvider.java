package io.gridbridge.spark.internal.settings;

import io.gridbridge.internal.clients.Stores;
import io.gridbridge.spi.ExpiringTokens;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.security.Credentials;
import org.apache.hadoop.security.UserGroupInformation;
import org.apache.spark.SparkConf;
import org.apache.spark.security.HadoopDelegationTokenProvider;

/** Has Spark renew the stores' tokens together with its own, and send them to the executors. */
public final class TokenProvider implements HadoopDelegationTokenProvider {
  private static final long LEAST_WAIT_MILLIS = 30_000;
  private static final long MOST_WAIT_MILLIS = Duration.ofDays(1).toMillis();

  private final long started = System.currentTimeMillis();

  @Override
  public String serviceName() {
    return "gridbridge";
  }

  @Override
  public boolean delegationTokensRequired(SparkConf spark, Configuration hadoop) {
    return UserGroupInformation.isSecurityEnabled() && !stores().isEmpty();
  }

  /**
   * Spark first asks before the application has named any client properties, and cannot be told of
   * a token later. So it is to ask again before the application is twice as old, and within a day.
   */
  @Override
  public scala.Option<Object> obtainDelegationTokens(
      Configuration hadoop, SparkConf spark, Credentials credentials) {
    long now = System.currentTimeMillis();
    long next = now + Math.min(MOST_WAIT_MILLIS, Math.max(LEAST_WAIT_MILLIS, now - started));
    for (ExpiringTokens store : stores()) {
      next = Math.min(next, store.renewTokens(credentials).map(Instant::toEpochMilli).orElse(next));
    }
    return scala.Option.apply(next);
  }

  private static List<ExpiringTokens> stores() {
    return Stores.all().stream()
        .filter(ExpiringTokens.class::isInstance)
        .map(ExpiringTokens.class::cast)
        .toList();
  }
}
