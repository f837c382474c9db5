package io.gridbridge.infinispan.internal.rows;

import static java.util.Objects.requireNonNull;

import io.gridbridge.infinispan.internal.client.Encoding;
import io.gridbridge.infinispan.internal.client.InfinispanOptions;
import io.gridbridge.infinispan.internal.client.Table;
import io.gridbridge.mapreduce.GridException;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spi.Request;
import io.gridbridge.spi.rows.EntryTable;
import io.gridbridge.spi.rows.RowSchema;
import io.gridbridge.spi.rows.Shape;
import io.gridbridge.toolkit.entries.RecordLayout;
import io.gridbridge.toolkit.entries.RecordOptions;
import io.gridbridge.toolkit.entries.RecordTable;
import io.gridbridge.toolkit.records.JavaObjects;
import io.gridbridge.toolkit.records.Json;
import io.gridbridge.toolkit.records.Misfit;
import io.gridbridge.toolkit.records.Opaque;
import io.gridbridge.toolkit.records.RecordFormat;
import java.io.IOException;
import java.io.Serializable;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The bytes of keys or values as records: JSON documents, or the objects that the client's
 * marshaller makes.
 */
record Marshalled(Encoding encoding, RecordFormat content) implements RecordFormat {
  /**
   * @param options those that give JSON as text
   */
  private record Documents(Map<String, String> options, boolean keys, boolean values)
      implements Serializable {
    RecordFormat ofKeys(Table table) {
      return new Marshalled(table.keys(), keys ? new Json() : new JavaObjects());
    }

    RecordFormat ofValues(Table table) {
      return new Marshalled(table.values(), values ? new Json() : new JavaObjects());
    }
  }

  /**
   * @param json the options that give the cache's JSON as text, or none
   */
  static Shape describe(
      InfinispanRows rows,
      Request request,
      Map<String, String> json,
      Object firstKey,
      @Nullable RowSchema given)
      throws IOException {
    boolean parsed = !json.isEmpty() && !request.get(RecordOptions.JSON_TEXT);
    Documents documents =
        new Documents(
            Map.copyOf(json),
            parsed && json.containsKey(InfinispanOptions.KEY_MARSHALLER.name()) && isJson(firstKey),
            parsed);
    ByteEntries entries = new ByteEntries(rows, request.with(Options.of(json)));
    RecordFormat keys = documents.ofKeys(entries.table());
    RecordLayout.Learner learner =
        new RecordLayout.Learner(request, keys, documents.ofValues(entries.table()));
    entries.sample(learner);
    return learner.layout(given, keys, name -> name, documents).shape();
  }

  static EntryTable table(InfinispanRows rows, Request request, RecordLayout layout) {
    Documents documents = (Documents) requireNonNull(layout.detail());
    Request text = request.with(Options.of(documents.options()));
    ByteEntries entries = new ByteEntries(rows, text);
    return new RecordTable(
        text,
        layout,
        entries,
        documents.ofKeys(entries.table()),
        documents.ofValues(entries.table()));
  }

  @Override
  public @Nullable Object open(Object stored) {
    Object value;
    try {
      value = encoding.toObject((byte[]) stored);
    } catch (GridException e) {
      return new Opaque("in a form that this job cannot read (" + e.getMessage() + ")", null);
    }
    return value == null ? null : content.open(value);
  }

  @Override
  public Object store(Object opened) {
    return encoding.toBytes(content.store(opened));
  }

  /** The REST endpoint stores a key as the bare text of its path. */
  private static boolean isJson(Object key) {
    try {
      return new Json().open(key) != null;
    } catch (Misfit e) {
      return false;
    }
  }
}
