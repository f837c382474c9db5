package io.gridbridge.eventuate.internal.rows;

import io.gridbridge.eventuate.internal.client.Logs;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.Catalog;
import io.gridbridge.spi.rows.Layout;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.RowTable;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.spi.rows.TableHandle;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Finds, creates and drops logs, which all have the same columns. */
public record LogRows(Logs connection) implements Catalog {
  private static final Shape SHAPE = new Shape(EventColumns.SCHEMA, Layout.LOG);

  private record Handle(Logs connection, Request request) implements TableHandle {
    @Override
    public Optional<Shape> declared() {
      return Optional.of(SHAPE);
    }

    @Override
    public boolean isEmpty() {
      return connection.size(request) == 0;
    }

    @Override
    public Shape inferred(@Nullable RowSchema given) {
      return SHAPE;
    }
  }

  @Override
  public List<String> tables(Request request) {
    return connection.names();
  }

  @Override
  public Optional<TableHandle> find(Request request) {
    return connection.has(request)
        ? Optional.of(new Handle(connection, request))
        : Optional.empty();
  }

  /** A name that no log can have is simply missing. */
  @Override
  public boolean exists(Request request) {
    return tables(request).stream().anyMatch(request.table()::equalsIgnoreCase);
  }

  @Override
  public Shape propose(Request request, RowSchema schema, Layout wanted) {
    connection.checkNew(request);
    for (String name : schema.names()) {
      if (EventColumns.SCHEMA.names().stream().noneMatch(name::equalsIgnoreCase)) {
        throw new GridException(
            String.format(
                "A log has no column %s; its columns are %s.", name, EventColumns.SCHEMA.names()));
      }
    }
    return SHAPE;
  }

  @Override
  public Shape create(Request request, RowSchema schema, Layout wanted) throws IOException {
    Shape shape = propose(request, schema, wanted);
    connection.prepareWrite(request);
    return shape;
  }

  @Override
  public boolean drop(Request request) {
    boolean existed = connection.has(request);
    if (existed) {
      connection.drop(request);
    }
    return existed;
  }

  @Override
  public RowTable open(Request request, Shape shape) {
    return new LogTable(connection, request);
  }
}
