package io.gridbridge.spi;

import java.io.IOException;
import java.util.List;

/** A {@link Connection} on which some reads yield, as each record's value, a list of fields. */
public interface Fields {
  /** On the driver: describes those lists, or throws if this read does not yield them. */
  List<Field> fields(Request request) throws IOException;

  /** A named field, with the Java class of its values. Any value may be null. */
  record Field(String name, Class<?> type) {}
}
