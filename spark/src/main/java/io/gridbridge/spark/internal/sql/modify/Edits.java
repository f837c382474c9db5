package io.gridbridge.spark.internal.sql.modify;

import io.gridbridge.mapreduce.GridException;
import io.gridbridge.spark.internal.sql.codec.Keys;
import io.gridbridge.spark.internal.sql.codec.SparkTypes;
import io.gridbridge.spark.internal.sql.codec.Values;
import io.gridbridge.spark.internal.sql.plan.RowConverter;
import io.gridbridge.spark.internal.sql.plan.WritePlan;
import io.gridbridge.spark.internal.sql.read.StoredRow;
import io.gridbridge.spi.rows.RowSchema;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.expressions.GenericInternalRow;
import org.apache.spark.sql.catalyst.expressions.UnsafeProjection;
import org.apache.spark.sql.catalyst.expressions.UnsafeRow;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * Turns Spark's rows into {@link Edit}s, and packs them for the {@link Shelf}. One serves one
 * thread.
 */
final class Edits {
  private final String table;
  private final RowSchema schema;
  private final Values stored;
  private final RowConverter converter;
  private final StructType pair;
  private final ByteArrayOutputStream pack = new ByteArrayOutputStream();
  private @Nullable UnsafeProjection packer;

  Edits(WritePlan plan) {
    table = plan.name();
    schema = plan.table().schema();
    stored = new Values(new StoredRow(plan.table().columns()).column());
    converter = new RowConverter(plan);
    pair =
        new StructType()
            .add("before", stored.sparkType())
            .add("after", SparkTypes.toSpark(schema.columns()));
  }

  /** A row with the fields {@code before}, a {@link StoredRow}, and {@code after}. */
  InternalRow pair(@Nullable InternalRow id, @Nullable InternalRow after) {
    return new GenericInternalRow(
        new @Nullable Object[] {id == null ? null : id.get(0, stored.sparkType()), after});
  }

  /** Throws for a row that the table's schema refuses. */
  Edit read(InternalRow given) {
    @Nullable Object[] before = (@Nullable Object[]) stored.read(given, 0);
    if (before != null) {
      for (int at : schema.key()) {
        Object part = before[at];
        if (part == null) {
          throw new GridException(
              String.format(
                  "An entry of table %s has no value for the key column %s, so a statement cannot name it. Leave it out with"
                      + " WHERE, and change it as an RDD.",
                  table, schema.column(at).name()));
        }
        before[at] = Keys.normal(part);
      }
    }
    return new Edit(
        before, given.isNullAt(1) ? null : converter.convert(given.getStruct(1, schema.size())));
  }

  /** Returns the size of the pack so far. */
  int pack(InternalRow given) {
    if (packer == null) {
      packer = UnsafeProjection.create(pair);
    }
    byte[] bytes = packer.apply(given).getBytes();
    pack.writeBytes(ByteBuffer.allocate(Integer.BYTES).putInt(bytes.length).array());
    pack.writeBytes(bytes);
    return pack.size();
  }

  /** All that was packed since the last call. */
  byte[] takePack() {
    byte[] bytes = pack.toByteArray();
    pack.reset();
    return bytes;
  }

  List<Edit> unpack(byte[] packed) {
    List<Edit> edits = new ArrayList<>();
    UnsafeRow row = new UnsafeRow(pair.length());
    for (ByteBuffer in = ByteBuffer.wrap(packed); in.hasRemaining(); ) {
      byte[] bytes = new byte[in.getInt()];
      in.get(bytes);
      row.pointTo(bytes, bytes.length);
      edits.add(read(row));
    }
    return edits;
  }
}
