package io.gridbridge.testkit.applications;

import com.hazelcast.nio.serialization.Portable;
import com.hazelcast.nio.serialization.PortableReader;
import com.hazelcast.nio.serialization.PortableWriter;
import java.io.IOException;
import java.util.stream.Stream;

/** An order as Hazelcast's older format holds it. */
@SuppressWarnings({"deprecation", "removal"}) // Applications still store Portables.
record PortableOrder(Order order) implements Portable {
  static final int FACTORY = 7;
  private static final int ORDER = 1;
  private static final int LINE = 2;

  private record Part(Order.Line line) implements Portable {
    @Override
    public int getFactoryId() {
      return FACTORY;
    }

    @Override
    public int getClassId() {
      return LINE;
    }

    @Override
    public void writePortable(PortableWriter out) throws IOException {
      out.writeString("sku", line.sku);
      out.writeInt("amount", line.amount);
    }

    @Override
    public void readPortable(PortableReader in) throws IOException {
      line.sku = in.readString("sku");
      line.amount = in.readInt("amount");
    }
  }

  static Portable blank(int type) {
    return type == ORDER ? new PortableOrder(new Order()) : new Part(new Order.Line());
  }

  @Override
  public int getFactoryId() {
    return FACTORY;
  }

  @Override
  public int getClassId() {
    return ORDER;
  }

  @Override
  public void writePortable(PortableWriter out) throws IOException {
    out.writeLong("total", order.total);
    out.writeString("customer", order.customer);
    out.writeString("status", order.status.name());
    out.writePortable("gift", new Part(order.gift));
    out.writePortableArray("lines", order.lines.stream().map(Part::new).toArray(Portable[]::new));
    out.writeDecimal("price", order.price);
    out.writeDate("placed", order.placed);
  }

  @Override
  public void readPortable(PortableReader in) throws IOException {
    order.total = in.readLong("total");
    order.customer = in.readString("customer");
    order.status = Order.Status.valueOf(in.readString("status"));
    order.gift = in.<Part>readPortable("gift").line();
    order.lines =
        Stream.of(in.readPortableArray("lines")).map(part -> ((Part) part).line()).toList();
    order.price = in.readDecimal("price");
    order.placed = in.readDate("placed");
  }

  @Override
  public String toString() {
    return order.toString();
  }
}
