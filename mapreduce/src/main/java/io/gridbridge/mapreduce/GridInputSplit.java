package io.gridbridge.mapreduce;

import io.gridbridge.internal.paths.Split;
import io.gridbridge.spi.Partition;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.List;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.mapreduce.InputSplit;

/** The partitions of one table that one task reads. It serves both of Hadoop's APIs. */
public final class GridInputSplit extends InputSplit
    implements org.apache.hadoop.mapred.InputSplit {
  private static final int VERSION = 1;

  private int tableIndex;
  private String table = "";
  private Split split = new Split(List.of(), null);

  /** For Hadoop, which then calls {@link #readFields}. */
  public GridInputSplit() {}

  GridInputSplit(int tableIndex, String table, Split split) {
    this.tableIndex = tableIndex;
    this.table = table;
    this.split = split;
  }

  /** The table that the records come from, for jobs that read several. */
  public String table() {
    return table;
  }

  public List<Partition> partitions() {
    return split.partitions();
  }

  /** The table's position among the job's inputs, from 0. One table may be read twice. */
  public int tableIndex() {
    return tableIndex;
  }

  @Override
  public long getLength() {
    return split.length();
  }

  @Override
  public String[] getLocations() {
    return split.hosts();
  }

  @Override
  public void write(DataOutput out) throws IOException {
    out.writeByte(VERSION);
    out.writeInt(tableIndex);
    Text.writeString(out, table);
    split.write(out);
  }

  @Override
  public void readFields(DataInput in) throws IOException {
    int version = in.readByte();
    if (version != VERSION) {
      throw new IOException(
          String.format(
              "This split has format %s and not %s; the driver and the tasks must use the same"
                  + " GridBridge.",
              version, VERSION));
    }
    tableIndex = in.readInt();
    table = Text.readString(in);
    split = Split.read(in);
  }

  @Override
  public String toString() {
    return partitions().isEmpty() ? table : table + " " + split;
  }
}
