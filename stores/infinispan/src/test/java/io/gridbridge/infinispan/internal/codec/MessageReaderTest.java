package io.gridbridge.infinispan.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridbridge.spi.rows.ColumnType;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.UUID;
import org.infinispan.protostream.descriptors.Type;
import org.junit.jupiter.api.Test;

class MessageReaderTest {
  private static final Message TYPE =
      new Message(
          "t.Row",
          null,
          List.of(
              Message.Field.own(1, "name", ColumnType.STRING),
              Message.Field.own(2, "price", ColumnType.decimal(5, 2)),
              Message.Field.own(3, "raw", ColumnType.BINARY),
              Message.Field.own(4, "count", ColumnType.LONG)));

  /** As caches hold it. It must stay readable. */
  private static final byte[] ROW =
      HexFormat.of().parseHex("0a026162" + "1204312e3530" + "1a0107" + "2009");

  @Test
  void aStoredRowIsRead() throws IOException {
    assertThat(MessageReader.read(TYPE, ROW))
        .containsExactly("ab", new BigDecimal("1.50"), new byte[] {7}, 9L);
  }

  @Test
  void damageInsideAnAdapterIsRefusedWithinBoundedMemory() throws IOException {
    Map<String, Object> values =
        new TreeMap<>(
            Map.of(
                "UUID",
                new UUID(1, 2).toString(),
                "BigDecimal",
                new BigDecimal("-12.5"),
                "BigInteger",
                BigDecimal.TEN,
                "LocalDate",
                LocalDate.EPOCH,
                "LocalTime",
                "01:02",
                "LocalDateTime",
                LocalDate.EPOCH.atStartOfDay(),
                "ZonedDateTime",
                Instant.EPOCH));
    List<Message.Field> fields = new ArrayList<>();
    for (String name : values.keySet()) {
      Message adapter = new Message("org.infinispan.protostream.commons." + name, null, List.of());
      fields.add(
          new Message.Field(
              fields.size() + 1,
              name,
              Type.MESSAGE,
              false,
              Adapters.typeOf(adapter, 1),
              adapter,
              Map.of(),
              null,
              Set.of(),
              null));
    }
    Message type = new Message("t.Adapted", null, fields);
    byte[] whole = MessageWriter.body(type, values.values().toArray());
    assertThat(MessageReader.read(type, whole)).containsExactly(values.values().toArray());
    com.sun.management.ThreadMXBean threads =
        (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
    Random random = new Random(1);
    int refused = 0;
    for (int round = 0; round < 20_000; round++) {
      byte[] bytes = damaged(whole, random);
      long before = threads.getCurrentThreadAllocatedBytes();
      try {
        assertThat(MessageReader.read(type, bytes)).hasSize(values.size());
      } catch (IOException e) {
        refused++;
      }
      assertThat(threads.getCurrentThreadAllocatedBytes() - before).isLessThan(32 << 20);
    }
    assertThat(refused).isGreaterThan(1000);
  }

  /** Several bytes in a row, so that a length can become huge. */
  private static byte[] damaged(byte[] whole, Random random) {
    byte[] bytes = whole.clone();
    for (int at = random.nextInt(bytes.length), left = 1 + random.nextInt(5);
        at < bytes.length && left > 0;
        at++, left--) {
      bytes[at] = (byte) random.nextInt();
    }
    return bytes;
  }

  @Test
  void damageIsRefusedOrGivesARow() throws IOException {
    Random random = new Random(1);
    byte[] whole =
        MessageWriter.wrap(TYPE, MessageReader.read(TYPE, ROW), MessageWriter.Style.DECLARED);
    int refused = 0;
    for (int round = 0; round < 20_000; round++) {
      byte[] bytes = damaged(whole, random);
      try {
        Optional<MessageReader.Wrapped> message = MessageReader.unwrap(bytes);
        if (message.isPresent()) {
          assertThat(MessageReader.read(TYPE, message.get().body())).hasSize(4);
        }
      } catch (IOException e) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(1000);
  }
}
