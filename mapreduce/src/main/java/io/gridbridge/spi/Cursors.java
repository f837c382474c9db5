package io.gridbridge.spi;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.Iterator;
import java.util.List;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** The cursors that {@link Cursor} makes of others. */
final class Cursors {
  private Cursors() {}

  static final class Chain<S> implements Cursor {
    private final List<S> sources;
    private final Opener<S> opener;
    private int opened;
    private long bytesOfClosed;
    private @Nullable Cursor current;

    Chain(List<S> sources, Opener<S> opener) {
      this.sources = sources;
      this.opener = opener;
    }

    @Override
    public boolean next() throws IOException {
      while (current == null || !current.next()) {
        close();
        if (opened == sources.size()) {
          return false;
        }
        current = opener.open(sources.get(opened++));
      }
      return true;
    }

    @Override
    public @Nullable Object key() {
      return requireNonNull(current).key();
    }

    @Override
    public @Nullable Object value() {
      return requireNonNull(current).value();
    }

    @Override
    public float progress() {
      Cursor open = current;
      return (open == null ? opened : opened - 1 + open.progress()) / Math.max(1, sources.size());
    }

    @Override
    public long bytesRead() {
      return bytesOfClosed + (current == null ? 0 : current.bytesRead());
    }

    @Override
    public void close() throws IOException {
      Cursor closing = current;
      current = null;
      if (closing != null) {
        bytesOfClosed += closing.bytesRead();
        closing.close();
      }
    }
  }

  /** Leaves out the records that are mapped to null. */
  static final class Mapped implements Cursor {
    private final Cursor records;
    private final BiFunction<@Nullable Object, @Nullable Object, ? extends @Nullable Object>
        mapping;
    private @Nullable Object value;

    Mapped(
        Cursor records,
        BiFunction<@Nullable Object, @Nullable Object, ? extends @Nullable Object> mapping) {
      this.records = records;
      this.mapping = mapping;
    }

    @Override
    public boolean next() throws IOException {
      value = null;
      while (value == null && records.next()) {
        value = mapping.apply(records.key(), records.value());
      }
      return value != null;
    }

    @Override
    public @Nullable Object key() {
      return records.key();
    }

    @Override
    public @Nullable Object value() {
      return value;
    }

    @Override
    public float progress() {
      return records.progress();
    }

    @Override
    public void close() throws IOException {
      records.close();
    }
  }

  static final class Listed implements Cursor {
    private final Batches more;
    private Iterator<?> values;
    private @Nullable Object value;

    Listed(List<?> values, Batches more) {
      this.values = values.iterator();
      this.more = more;
    }

    @Override
    public boolean next() throws IOException {
      value = null;
      while (value == null) {
        if (values.hasNext()) {
          value = values.next();
        } else {
          List<?> batch = more.next();
          if (batch == null) {
            return false;
          }
          values = batch.iterator();
        }
      }
      return true;
    }

    @Override
    public @Nullable Object key() {
      return null;
    }

    @Override
    public @Nullable Object value() {
      return value;
    }

    @Override
    public void close() {}
  }
}
