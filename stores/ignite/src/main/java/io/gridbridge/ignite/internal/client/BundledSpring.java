package io.gridbridge.ignite.internal.client;

import java.io.InputStream;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.BeanUtils;
import org.springframework.beans.factory.config.BeanDefinition;
import org.springframework.beans.factory.config.BeanDefinitionVisitor;
import org.springframework.beans.factory.xml.NamespaceHandler;
import org.springframework.beans.factory.xml.SimpleConstructorNamespaceHandler;
import org.springframework.beans.factory.xml.SimplePropertyNamespaceHandler;
import org.springframework.beans.factory.xml.UtilNamespaceHandler;
import org.springframework.cache.config.CacheNamespaceHandler;
import org.springframework.context.config.ContextNamespaceHandler;
import org.springframework.core.SpringVersion;
import org.springframework.ejb.config.JeeNamespaceHandler;
import org.springframework.scheduling.config.TaskNamespaceHandler;
import org.springframework.scripting.config.LangNamespaceHandler;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;

/**
 * Leads the names in an XML file to the Spring that GridBridge brings. The shaded jars relocate it,
 * so its own lists of schemas and handlers would lead to the application's Spring, or to none.
 */
final class BundledSpring {
  /** Joined here, because shading would relocate a constant. */
  private static final String PUBLIC_PREFIX = String.join(".", "org", "springframework", "");

  private static final String OWN_PREFIX =
      SpringVersion.class.getPackageName().replaceAll("core$", "");

  private static final String NAMESPACES = "http://www.springframework.org/schema/";
  private static final Pattern SCHEMA =
      Pattern.compile(
          "https?://www\\.springframework\\.org/schema/(\\w+)/spring-\\1(-[\\d.]+)?\\.xsd");

  /** Each schema lies beside its handler, and those without one beside that of {@code util}. */
  private static final Map<String, Class<? extends NamespaceHandler>> HANDLERS =
      Map.of(
          "c", SimpleConstructorNamespaceHandler.class,
          "p", SimplePropertyNamespaceHandler.class,
          "util", UtilNamespaceHandler.class,
          "cache", CacheNamespaceHandler.class,
          "context", ContextNamespaceHandler.class,
          "jee", JeeNamespaceHandler.class,
          "lang", LangNamespaceHandler.class,
          "task", TaskNamespaceHandler.class);

  private BundledSpring() {}

  static @Nullable NamespaceHandler handler(String namespace) {
    Class<? extends NamespaceHandler> type = HANDLERS.get(namespace.replace(NAMESPACES, ""));
    if (type == null) {
      return null;
    }
    NamespaceHandler handler = BeanUtils.instantiateClass(type);
    handler.init();
    return handler;
  }

  /** Never null, as the parser would then download the schema. */
  static InputSource schema(String address) throws SAXException {
    Matcher known = SCHEMA.matcher(address);
    InputStream text =
        known.matches()
            ? HANDLERS
                .getOrDefault(known.group(1), UtilNamespaceHandler.class)
                .getResourceAsStream("spring-" + known.group(1) + ".xsd")
            : null;
    if (text == null) {
      throw new SAXException(address + " is not among Spring's own schemas");
    }
    InputSource schema = new InputSource(text);
    schema.setSystemId(address);
    return schema;
  }

  /** Also those of its inner beans. Other text stays as it is. */
  static void relocateClasses(BeanDefinition bean) {
    new BeanDefinitionVisitor(text -> text) {
      @Override
      protected void visitBeanClassName(BeanDefinition visited) {
        String name = visited.getBeanClassName();
        if (name != null && name.startsWith(PUBLIC_PREFIX)) {
          visited.setBeanClassName(OWN_PREFIX + name.substring(PUBLIC_PREFIX.length()));
        }
      }
    }.visitBeanDefinition(bean);
  }
}
