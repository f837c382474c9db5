package io.gridbridge.eventuate.internal.codec;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.gridbridge.eventuate.Event;
import io.gridbridge.eventuate.Format;
import io.gridbridge.eventuate.Payload;
import io.gridbridge.eventuate.internal.rows.EventColumns;
import io.gridbridge.mapreduce.Options;
import io.gridbridge.spi.Request;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.UUID;
import org.apache.hadoop.conf.Configuration;
import org.junit.jupiter.api.Test;

class CodecTest {
  private static final String FULL =
      "payload { serializer: -17 bytes: \"\\000\\377\" manifest: \"Paid\" isString: true } emitter: \"e\" aggregate: \"a\" destination: \"d1\" destination: \"d2\" time: 5"
          + " vector { entry { process: \"p\" number: 9223372036854775807 } entry { process: \"q\" number: 2 } } process: \"p\" log: \"L\" number: 7"
          + " causeNumber: 3 delivery: \"x\" cause { process: \"q\" number: 2 }";
  private static final Mark MARK = new Mark(new UUID(1, 2), new UUID(3, 4));
  private static final Decoders NONE =
      new Decoders(new Request("log", Options.none(), new Configuration(false)));

  @Test
  void readsEveryFieldThatProtobufWrites() throws IOException {
    assertThat(
            Arrays.deepToString(EventColumns.row(7L, EventReader.read(Format.encode(FULL), NONE))))
        .isEqualTo(
            "[7, [0, -1], -17, Paid, true, e, a, [d1, d2], 5, {p=9223372036854775807, q=2}, p, L, 7, 3, x, [q, 2], null]");
  }

  @Test
  void protobufReadsEveryFieldThatIsWritten() throws IOException {
    Event event =
        EventColumns.event(EventColumns.row(7L, EventReader.read(Format.encode(FULL), NONE)));
    byte[] stored = EventWriter.placed(event, EventWriter.given(event), MARK, "L", 7);
    assertThat(Format.decode(stored)).isEqualTo(FULL);
    assertThat(EventReader.stamps(stored))
        .isEqualTo(new EventReader.Stamps(event.vectorTimestamp(), false, MARK));
    byte[] last = EventWriter.withClock(stored, Map.of("r", 9L));
    assertThat(Format.decode(last)).isEqualTo(FULL);
    assertThat(HexFormat.of().formatHex(last)).endsWith("ca3e070a050a01721009");
    assertThat(EventReader.stamps(last))
        .isEqualTo(new EventReader.Stamps(Map.of("r", 9L), true, MARK));
  }

  @Test
  void idsThatAreAlikeStayApart() throws IOException {
    List<String> ids =
        List.of("a-log", "b-log", "a-log", "\u00e9log", "\u00e8log", "", "x".repeat(300));
    for (String id : ids) {
      Event event = Event.of(Payload.of(new byte[0])).emitterId(id).build();
      byte[] stored = EventWriter.placed(event, EventWriter.given(event), MARK, "L", 7);
      assertThat(EventReader.read(stored, NONE).emitterId()).isEqualTo(id);
    }
  }

  @Test
  void aNewEventGetsTheLogAsItsProcess() throws IOException {
    Event event = Event.of(Payload.of(new byte[] {'x'})).systemTimestamp(1).build();
    assertThat(Format.decode(EventWriter.placed(event, EventWriter.given(event), MARK, "L", 7)))
        .isEqualTo(
            "payload { serializer: 4 bytes: \"x\" isString: false } emitter: \"\" time: 1 vector { entry { process: \"L\" number: 7 } } process: \"L\" log: \"L\" number: 7");
  }

  @Test
  void damagedBytesAreRefusedWheneverProtobufRefusesThem() throws IOException {
    Random random = new Random(1);
    byte[] whole = Format.encode(FULL);
    int refused = 0;
    for (int round = 0; round < 5000; round++) {
      byte[] bytes =
          Arrays.copyOf(whole, round % 2 == 0 ? whole.length : 1 + random.nextInt(whole.length));
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
      if (catchThrowable(() -> Format.decode(bytes)) != null) {
        refused++;
        assertThatThrownBy(() -> EventReader.read(bytes, NONE)).isInstanceOf(IOException.class);
      }
    }
    assertThat(refused).isGreaterThan(1000);
  }

  /** A replayed task finds its events by a hash of what it was given, so that must not change. */
  @Test
  void version1OfTheMarkAndOfWhatItHashesIsReadAndWritten() throws IOException {
    byte[] mark =
        HexFormat.of()
            .parseHex(
                "01"
                    + "0000000000000001"
                    + "0000000000000002"
                    + "0000000000000003"
                    + "0000000000000004");
    assertThat(MARK.toBytes()).isEqualTo(mark);
    assertThat(Mark.parse(mark)).contains(MARK);
    assertThat(
            UUID.nameUUIDFromBytes(EventWriter.given(EventReader.read(Format.encode(FULL), NONE))))
        .hasToString("c68381b2-e0b7-3ccf-a508-424a8692be9b");
  }
}
