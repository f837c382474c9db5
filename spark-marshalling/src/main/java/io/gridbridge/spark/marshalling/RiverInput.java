package io.gridbridge.spark.marshalling;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.StreamCorruptedException;
import org.apache.spark.serializer.DeserializationStream;
import org.jboss.marshalling.Marshalling;
import org.jboss.marshalling.Unmarshaller;
import scala.reflect.ClassTag;

/** Reads what a {@link RiverOutput} wrote. */
final class RiverInput extends DeserializationStream {
  private final Unmarshaller unmarshaller;
  private final InputStream in;

  RiverInput(Unmarshaller unmarshaller, InputStream in) throws IOException {
    this.unmarshaller = unmarshaller;
    this.in = in;
    unmarshaller.start(Marshalling.createByteInput(in));
  }

  @Override
  @SuppressWarnings("unchecked") // Spark passes tags that say nothing of the record's class.
  public <T> T readObject(ClassTag<T> tag) {
    try {
      if (unmarshaller.read() < 0) {
        throw new EOFException();
      }
      return (T) readRecord();
    } catch (IOException | ClassNotFoundException e) {
      throw Unchecked.rethrow(e);
    }
  }

  @Override
  public void close() {
    try {
      in.close();
    } catch (IOException e) {
      throw Unchecked.rethrow(e);
    }
  }

  /** Spark takes any {@link EOFException} for the proper end, and would drop the record. */
  private Object readRecord() throws IOException, ClassNotFoundException {
    try {
      return unmarshaller.readObject();
    } catch (EOFException e) {
      throw (IOException)
          new StreamCorruptedException("The stream ends within a record.").initCause(e);
    }
  }
}
