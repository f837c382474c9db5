package io.gridbridge.testkit.infinispan;

import java.security.Principal;
import java.security.Security;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import javax.security.auth.Subject;
import javax.security.auth.callback.Callback;
import javax.security.auth.callback.NameCallback;
import javax.security.auth.callback.PasswordCallback;
import javax.security.auth.callback.UnsupportedCallbackException;
import javax.security.sasl.AuthorizeCallback;
import javax.security.sasl.SaslException;
import javax.security.sasl.SaslServer;
import org.infinispan.server.core.security.SubjectUserInfo;
import org.infinispan.server.core.security.sasl.AuthorizingCallbackHandler;
import org.infinispan.server.core.security.sasl.SaslAuthenticator;
import org.infinispan.server.core.security.sasl.SubjectSaslServer;
import org.wildfly.security.password.WildFlyElytronPasswordProvider;
import org.wildfly.security.sasl.scram.ScramSaslServerFactory;

/** Lets users in by SCRAM, the mechanism that Hot Rod clients use by default. */
final class PasswordLogin implements SaslAuthenticator, AuthorizingCallbackHandler {
  static final String USER = "gridbridge";
  private static final Set<String> USERS = Set.of(USER, "deployer", "application", "observer");

  private final String password;

  PasswordLogin(String password) {
    this.password = password;
    Security.addProvider(WildFlyElytronPasswordProvider.getInstance());
  }

  @Override
  public SaslServer createSaslServer(
      String mechanism,
      List<Principal> principals,
      String protocol,
      String serverName,
      Map<String, String> properties)
      throws SaslException {
    SaslServer scram =
        new ScramSaslServerFactory()
            .createSaslServer(mechanism, protocol, serverName, properties, this);
    return new SubjectSaslServer(scram, principals, this);
  }

  @Override
  public void handle(Callback[] callbacks) throws SaslException, UnsupportedCallbackException {
    for (Callback callback : callbacks) {
      if (callback instanceof NameCallback name) {
        if (!USERS.contains(name.getDefaultName())) {
          throw new SaslException("Unknown user.");
        }
      } else if (callback instanceof PasswordCallback secret) {
        secret.setPassword(password.toCharArray());
      } else if (callback instanceof AuthorizeCallback authorize) {
        authorize.setAuthorized(true);
      } else {
        throw new UnsupportedCallbackException(callback);
      }
    }
  }

  @Override
  public SubjectUserInfo getSubjectUserInfo(Collection<Principal> principals) {
    Subject subject = new Subject(true, Set.copyOf(principals), Set.of(), Set.of());
    return new SubjectUserInfo() {
      @Override
      public String getUserName() {
        return USER;
      }

      @Override
      public Collection<Principal> getPrincipals() {
        return principals;
      }

      @Override
      public Subject getSubject() {
        return subject;
      }
    };
  }
}
