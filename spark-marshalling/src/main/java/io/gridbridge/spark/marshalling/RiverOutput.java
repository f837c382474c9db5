package io.gridbridge.spark.marshalling;

import java.io.IOException;
import java.io.OutputStream;
import org.apache.spark.serializer.SerializationStream;
import org.jboss.marshalling.Marshaller;
import org.jboss.marshalling.Marshalling;
import scala.reflect.ClassTag;

/** Writes records, each after a marker by which a reader tells the end from a cut. */
final class RiverOutput extends SerializationStream {
  private static final int MARKER = 1;

  private final Marshaller marshaller;
  private final OutputStream out;
  private boolean closed;

  RiverOutput(Marshaller marshaller, OutputStream out) throws IOException {
    this.marshaller = marshaller;
    this.out = out;
    marshaller.start(Marshalling.createByteOutput(out));
  }

  @Override
  public <T> SerializationStream writeObject(T value, ClassTag<T> tag) {
    try {
      marshaller.write(MARKER);
      // Otherwise every record stays in memory, and a reused one is written as its first state.
      marshaller.clearInstanceCache();
      marshaller.writeObject(value);
      return this;
    } catch (IOException e) {
      throw Unchecked.rethrow(e);
    }
  }

  @Override
  public void flush() {
    try {
      marshaller.flush();
    } catch (IOException e) {
      throw Unchecked.rethrow(e);
    }
  }

  @Override
  public void close() {
    if (closed) {
      return;
    }
    closed = true;
    try (out) {
      marshaller.finish();
    } catch (IOException e) {
      throw Unchecked.rethrow(e);
    }
  }
}
