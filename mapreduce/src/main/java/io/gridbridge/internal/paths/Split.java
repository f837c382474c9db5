package io.gridbridge.internal.paths;

import io.gridbridge.spi.Partition;
import io.gridbridge.spi.Plan;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.io.Text;
import org.apache.hadoop.io.WritableUtils;
import org.jspecify.annotations.Nullable;

/** The partitions that one task reads. */
public final class Split implements Serializable {
  private static final long serialVersionUID = 1;

  private final List<Partition> partitions;

  /** Never read: while any split of a plan is reachable, so is this, and the plan's hold stays. */
  @SuppressWarnings("unused")
  private final transient @Nullable Plan plan;

  public Split(List<Partition> partitions, @Nullable Plan plan) {
    this.partitions = List.copyOf(partitions);
    this.plan = plan;
  }

  /**
   * On the driver: divides a plan among tasks, and keeps what the store holds for them.
   *
   * @param owner may {@linkplain Holds#release release} that early
   * @param most about how many splits to make of partitions whose sizes are unknown
   */
  public static List<Split> of(
      Plan plan, Target target, Configuration hadoop, String owner, int most) {
    Holds.keep(plan, target.properties(), hadoop, owner);
    return Grouping.group(target.request(hadoop), plan.partitions(), most).stream()
        .map(group -> new Split(group, plan))
        .toList();
  }

  /** Reads what {@link #write} wrote. */
  public static Split read(DataInput in) throws IOException {
    List<Partition> read = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      String label = Text.readString(in);
      List<String> servers = List.of(WritableUtils.readStringArray(in));
      long size = in.readLong();
      byte[] data = new byte[in.readInt()];
      in.readFully(data);
      read.add(new Partition(label, servers, size, data));
    }
    return new Split(read, null);
  }

  public void write(DataOutput out) throws IOException {
    out.writeInt(partitions.size());
    for (Partition partition : partitions) {
      Text.writeString(out, partition.label());
      WritableUtils.writeStringArray(out, partition.servers().toArray(String[]::new));
      out.writeLong(partition.size());
      byte[] data = partition.data();
      out.writeInt(data.length);
      out.write(data);
    }
  }

  public List<Partition> partitions() {
    return partitions;
  }

  /** At least 1: Spark drops splits of length 0, and a store's estimate may miss recent writes. */
  public long length() {
    return Math.max(1, partitions.stream().mapToLong(Partition::size).sum());
  }

  public String[] hosts() {
    return Grouping.hosts(partitions);
  }

  @Override
  public String toString() {
    String more = partitions.size() > 1 ? " and " + (partitions.size() - 1) + " more" : "";
    return (partitions.isEmpty() ? "" : partitions.get(0)) + more;
  }
}
