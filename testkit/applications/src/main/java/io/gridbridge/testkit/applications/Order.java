package io.gridbridge.testkit.applications;

import java.math.BigDecimal;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.UUID;
import org.infinispan.protostream.annotations.Proto;
import org.infinispan.protostream.annotations.ProtoField;

/** The shop's value. Its text is JSON. Its fields are public for the generated marshaller. */
public final class Order {
  @ProtoField(1)
  public long total;

  @ProtoField(2)
  public String customer = "";

  @ProtoField(3)
  public Status status = Status.OPEN;

  @ProtoField(4)
  public Line gift = new Line();

  @ProtoField(5)
  public List<Line> lines = new ArrayList<>();

  @ProtoField(6)
  public BigDecimal price = BigDecimal.ZERO;

  @ProtoField(7)
  public LocalDate placed = LocalDate.EPOCH;

  @Proto
  public enum Status {
    OPEN,
    PAID
  }

  public static final class Line {
    @ProtoField(1)
    public String sku = "";

    @ProtoField(2)
    public int amount;

    static Line of(String sku, int amount) {
      Line line = new Line();
      line.sku = sku;
      line.amount = amount;
      return line;
    }

    @Override
    public String toString() {
      return "{\"sku\":\"" + sku + "\",\"amount\":" + amount + "}";
    }
  }

  /** A key of two parts. */
  public static class Id {
    @ProtoField(1)
    public String region = "";

    @ProtoField(2)
    public int number;

    static <T extends Id> T of(T id, int number) {
      id.region = "r" + number % 3;
      id.number = number;
      return id;
    }
  }

  public static Order of(int number) {
    Order order = new Order();
    order.total = 10L * number;
    order.customer = "c" + number;
    order.status = number % 2 == 0 ? Status.PAID : Status.OPEN;
    order.gift = Line.of("g", number);
    order.lines.addAll(List.of(Line.of("a", 1), Line.of("b", number)));
    order.price = BigDecimal.valueOf(100L * number + 25, 2);
    order.placed = LocalDate.of(2024, 1, 1 + number % 28);
    return order;
  }

  static UUID uuid(int number) {
    return new UUID(-1, number);
  }

  @Override
  public String toString() {
    return String.format(
        Locale.ROOT,
        "{\"total\":%d,\"customer\":\"%s\",\"status\":\"%s\",\"gift\":%s,\"lines\":%s,\"price\":%s,\"placed\":\"%s\"}",
        total,
        customer,
        status,
        gift,
        lines.toString().replace(" ", ""),
        price,
        placed);
  }
}
