package io.gridbridge.spark.marshalling;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.Serializable;
import java.nio.ByteBuffer;
import org.apache.spark.serializer.DeserializationStream;
import org.apache.spark.serializer.SerializationStream;
import org.apache.spark.serializer.SerializerInstance;
import org.apache.spark.util.ByteBufferInputStream;
import org.jboss.marshalling.MarshallerFactory;
import org.jboss.marshalling.MarshallingConfiguration;
import org.jboss.marshalling.SimpleClassResolver;
import org.jboss.marshalling.river.RiverMarshallerFactory;
import scala.reflect.ClassTag;

/** Opens streams in JBoss Marshalling's River format. */
final class RiverInstance extends SerializerInstance {
  private static final MarshallerFactory RIVER = new RiverMarshallerFactory();

  private final ClassLoader loader;

  RiverInstance(ClassLoader loader) {
    this.loader = loader;
  }

  @Override
  public <T> ByteBuffer serialize(T value, ClassTag<T> tag) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (SerializationStream out = serializeStream(bytes)) {
      out.writeObject(value, tag);
    }
    return ByteBuffer.wrap(bytes.toByteArray());
  }

  @Override
  public <T> T deserialize(ByteBuffer bytes, ClassTag<T> tag) {
    try (DeserializationStream in = deserializeStream(new ByteBufferInputStream(bytes))) {
      return in.readObject(tag);
    }
  }

  @Override
  public <T> T deserialize(ByteBuffer bytes, ClassLoader other, ClassTag<T> tag) {
    return new RiverInstance(other).deserialize(bytes, tag);
  }

  @Override
  public SerializationStream serializeStream(OutputStream out) {
    try {
      return new RiverOutput(RIVER.createMarshaller(configuration()), out);
    } catch (IOException e) {
      throw Unchecked.rethrow(e);
    }
  }

  @Override
  public DeserializationStream deserializeStream(InputStream in) {
    try {
      return new RiverInput(RIVER.createUnmarshaller(configuration()), in);
    } catch (IOException e) {
      throw Unchecked.rethrow(e);
    }
  }

  private MarshallingConfiguration configuration() {
    MarshallingConfiguration configuration = new MarshallingConfiguration();
    configuration.setClassResolver(new SimpleClassResolver(loader));
    configuration.setSerializabilityChecker(RiverInstance::canCopy);
    configuration.setObjectResolver(new RecordResolver());
    // The table of instances is cleared for every record, at a cost that grows with its size.
    configuration.setInstanceCount(16);
    return configuration;
  }

  /** The JDK's own classes keep their say: a copy of a thread or a socket would be nonsense. */
  private static boolean canCopy(Class<?> type) {
    ClassLoader origin = type.getClassLoader();
    boolean ofJdk = origin == null || origin.equals(ClassLoader.getPlatformClassLoader());
    return Serializable.class.isAssignableFrom(type) || !(ofJdk || type.isHidden());
  }
}
