package io.gridbridge.ignite.internal.client;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.toolkit.ConfigFiles;
import java.io.StringReader;
import java.util.stream.Stream;
import org.apache.ignite.configuration.ClientConfiguration;
import org.springframework.beans.BeansException;
import org.springframework.beans.factory.xml.XmlBeanDefinitionReader;
import org.springframework.context.support.GenericApplicationContext;
import org.xml.sax.InputSource;
import org.xml.sax.SAXParseException;

/** Takes the {@link ClientConfiguration} bean from a Spring XML file. */
final class SpringXml {
  private SpringXml() {}

  static ClientConfiguration load(String path, byte[] content) {
    String file = "The " + ClientKeys.XML + " file " + path;
    try (GenericApplicationContext context = new GenericApplicationContext()) {
      XmlBeanDefinitionReader reader = new XmlBeanDefinitionReader(context);
      reader.setValidationMode(XmlBeanDefinitionReader.VALIDATION_XSD);
      reader.setEntityResolver((name, address) -> BundledSpring.schema(address));
      reader.setNamespaceHandlerResolver(BundledSpring::handler);
      reader.loadBeanDefinitions(
          new InputSource(new StringReader(ConfigFiles.text(content, path).strip())), path);
      // The file may describe a server too, and that must not start here.
      for (String name : context.getBeanDefinitionNames()) {
        context.getBeanDefinition(name).setLazyInit(true);
        BundledSpring.relocateClasses(context.getBeanDefinition(name));
      }
      context.refresh();
      String[] beans = context.getBeanNamesForType(ClientConfiguration.class, true, false);
      if (beans.length == 0) {
        // Spring has passed over any bean whose class is missing, and this makes it say so.
        Stream.of(context.getBeanDefinitionNames()).forEach(context::getType);
      }
      if (beans.length != 1) {
        throw new GridException(
            String.format(
                "%s must define one %s bean for the thin client, and has %s.",
                file, ClientConfiguration.class.getName(), beans.length));
      }
      return context.getBean(beans[0], ClientConfiguration.class);
    } catch (BeansException e) {
      Throwable cause = e.getMostSpecificCause();
      String reason =
          cause instanceof ClassNotFoundException
              ? "class " + cause.getMessage() + " is not on the class path"
              : Failures.reason(cause);
      String line = cause instanceof SAXParseException at ? " at line " + at.getLineNumber() : "";
      throw new GridException(file + " is not valid" + line + ": " + reason + ".", e);
    }
  }
}
