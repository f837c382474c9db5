package io.gridbridge.spark.marshalling;

import java.io.Serializable;
import org.apache.spark.serializer.Serializer;
import org.apache.spark.serializer.SerializerInstance;

/**
 * Lets Spark collect, cache and shuffle objects that are not {@link Serializable}. Name this class
 * in {@code spark.serializer}. Functions and what they capture must still be serializable.
 */
public final class JBossMarshallingSerializer extends Serializer implements Serializable {
  private static final long serialVersionUID = 1;

  @Override
  public SerializerInstance newInstance() {
    return new RiverInstance(
        defaultClassLoader().isDefined()
            ? defaultClassLoader().get()
            : Thread.currentThread().getContextClassLoader());
  }
}
