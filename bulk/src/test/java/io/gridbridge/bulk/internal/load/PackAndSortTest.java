package io.gridbridge.bulk.internal.load;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridbridge.bulk.BulkOptions;
import io.gridbridge.bulk.internal.sort.Bytes;
import io.gridbridge.bulk.internal.sort.Layout;
import io.gridbridge.bulk.internal.sort.Packer;
import io.gridbridge.bulk.internal.sort.RangePartitioner;
import io.gridbridge.bulk.internal.sort.Sample;
import io.gridbridge.bulk.internal.sort.Sorter;
import io.gridbridge.bulk.spi.SortedFormat;
import io.gridbridge.spi.Request;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class PackAndSortTest {
  @TempDir Path spills;

  /** Sorts byte arrays by themselves, and partitions on their first two bytes. */
  private static final class PlainBytes implements SortedFormat {
    private static final long serialVersionUID = 1;

    @Override
    public String tableOf(Object key) {
      return null;
    }

    @Override
    public Encoder encoder(long now) {
      return (key, value, out) ->
          out.add(row((byte[]) key), (byte[]) key, ((byte[]) key).length, (byte[]) value);
    }

    @Override
    public Writer writer(FileSystem files, org.apache.hadoop.fs.Path directory, String prefix) {
      throw new UnsupportedOperationException();
    }
  }

  private static byte[] row(byte[] key) {
    return Arrays.copyOf(key, Math.min(2, key.length));
  }

  private static Layout layout(RangePartitioner partitioner, long memory) {
    return new Layout(
        List.of(new Layout.Table("t", new PlainBytes(), partitioner, 0)),
        "unused",
        0,
        memory,
        null);
  }

  static IntStream seeds() {
    return IntStream.range(0, 30);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void binsInTurnHoldEveryCellInOrderAndOfEqualKeysTheLastFirst(int seed) throws IOException {
    Random random = new Random(seed);
    long memory = List.of(2_000L, 100_000L, 1L << 30).get(seed % 3);
    Layout layout =
        layout(
            new RangePartitioner(List.of(new byte[] {0}, new byte[] {0, 0}, new byte[] {1, -1}), 1),
            memory);
    Map<Integer, Sorter> sorters = new TreeMap<>();
    Packer packer =
        new Packer(
            layout,
            0,
            (bin, block) ->
                sorters.computeIfAbsent(bin, first -> new Sorter(memory, spills)).add(block));
    List<String> given = new ArrayList<>();
    byte[] last = {};
    for (int i = 0; i < 5000; i++) {
      // Mostly zeros, so that keys tie for long and differ only in their length.
      byte[] key = new byte[random.nextInt(seed % 2 == 0 ? 12 : 60)];
      for (int changes = key.length == 0 ? 0 : random.nextInt(3); changes > 0; changes--) {
        key[random.nextInt(key.length)] = (byte) (random.nextInt(3) - 1);
      }
      if (seed % 5 < 2 && last.length > 0 && random.nextInt(4) > 0) {
        // As the cells of a row: neighbours that mostly ascend, and may repeat or descend.
        key = last.clone();
        key[key.length - 1] += (byte) (random.nextInt(6) - 1);
      }
      last = key;
      byte[] value = new byte[i % 2000 == 0 ? 400_000 : random.nextInt(5)];
      random.nextBytes(value);
      packer.add(key, value);
      given.add(HexFormat.of().formatHex(key) + " " + HexFormat.of().formatHex(value));
    }
    packer.flush();

    List<String> sorted = new ArrayList<>();
    for (Sorter sorter : sorters.values()) {
      try (sorter) {
        sorter.drainTo(
            (bytes, at, key, value) ->
                sorted.add(
                    HexFormat.of().formatHex(bytes, at, at + key)
                        + " "
                        + HexFormat.of().formatHex(bytes, at + key, at + key + value)));
      }
    }
    Collections.reverse(given);
    given.sort(Comparator.comparing(cell -> cell.substring(0, cell.indexOf(' '))));
    assertThat(sorted).isEqualTo(given);
    assertThat(spills).isEmptyDirectory();
  }

  /** Sorts 60 cells of 2 MB, each in a run of its own, and fails unless they come out whole. */
  static final class LargeCells {
    private static final int COUNT = 60;
    private static final int SIZE = 2_000_000;

    private LargeCells() {}

    public static void main(String[] arguments) throws IOException {
      int keyLength = Integer.parseInt(arguments[1]);
      AtomicLong next = new AtomicLong();
      try (Sorter sorter = new Sorter(1 << 20, Path.of(arguments[0]))) {
        for (int i = 0; i < COUNT; i++) {
          byte[] block = new byte[Bytes.CELL_HEADER + SIZE];
          Arrays.fill(block, (byte) (i * 7 % COUNT));
          Bytes.putHeader(block, 0, keyLength, SIZE - keyLength);
          sorter.add(block);
        }
        sorter.drainTo(
            (bytes, at, key, value) -> {
              byte[] expected = new byte[SIZE];
              Arrays.fill(expected, (byte) next.getAndIncrement());
              if (!Arrays.equals(bytes, at, at + key + value, expected, 0, SIZE)) {
                throw new IOException("Cell " + next + " is wrong.");
              }
            });
      }
      System.out.print(next);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"10", "1900000"})
  void largeValuesAndLargeKeysMergeInAHeapSmallerThanOneOfEachRun(String keyLength)
      throws IOException {
    Process sort =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx48m",
                "-cp",
                System.getProperty("java.class.path"),
                LargeCells.class.getName(),
                spills.toString(),
                keyLength)
            .redirectErrorStream(true)
            .start();

    assertThat(sort.getInputStream()).asString(UTF_8).endsWith("60");
  }

  @Test
  void ofTwoRunsOfANamedLoadThatMarkAtOnceTheLaterStandsBack() throws IOException {
    Configuration hadoop = new Configuration();
    ImportMark mark = new ImportMark(List.of("t"), 1, "{}", "monday");
    Staging first = Staging.within(spills.toString(), hadoop);
    Staging second = Staging.within(spills.toString(), hadoop);
    first.markImporting(mark, List.of(), hadoop);
    EarlierRuns.requireOnlyRun(first, mark, hadoop);
    second.markImporting(mark, List.of(), hadoop);

    assertThatThrownBy(() -> EarlierRuns.requireOnlyRun(second, mark, hadoop))
        .hasMessageContaining("may be running");
    assertThat(first.isImporting(hadoop)).isTrue();
    assertThat(second.isImporting(hadoop)).isFalse();
  }

  @Test
  void aPackerOfManyBinsHoldsLessThanItsBudget() throws IOException {
    AtomicLong held = new AtomicLong();
    Packer packer =
        new Packer(
            layout(new RangePartitioner(List.of(), 5000), 1 << 20),
            0,
            (bin, block) -> held.addAndGet(-block.length));
    Random random = new Random(1);
    for (int i = 0; i < 50_000; i++) {
      byte[] key = new byte[92];
      random.nextBytes(key);
      packer.add(key, new byte[0]);

      assertThat(held.addAndGet(100)).isLessThan(1 << 20);
    }
  }

  @Test
  void aSampleStaysSmallAndCutsSortedDataEvenly() throws IOException {
    Sample sample = new Sample(layout(new RangePartitioner(List.of(), 1), 1), 0, 500, 1);
    for (int i = 0; i < 1 << 16; i++) {
      sample.add(new byte[] {(byte) (i >> 8), (byte) i}, new byte[98]);
    }

    List<byte[]> cuts = Sample.cuts(sample.points(), List.of(), 1_800_000);

    assertThat(sample.points()).hasSizeLessThan(1000);
    assertThat(cuts)
        .extracting(cut -> Math.round((cut[0] & 0xff) / 8.0))
        .containsExactly(8L, 16L, 24L);
  }

  @Test
  void aSplitsFileThatIsNotBase64NamesTheLine() throws IOException {
    Path file = Files.writeString(spills.resolve("splits"), "YQ==\n\nnot base64!\n");

    assertThatThrownBy(
            () ->
                SplitPoints.given(
                    new Request("t", BulkOptions.splitsFile(file.toString()), new Configuration())))
        .hasMessageContainingAll(file.toString(), "entry 3");
  }

  @Test
  void aStagingMarkFromANewerReleaseIsRefused() throws IOException {
    Path load = Files.createDirectory(spills.resolve("gridbridge-load-" + UUID.randomUUID()));
    Configuration hadoop = new Configuration();
    assertThat(Staging.within(spills.toString(), hadoop).folder()).doesNotContain(load.toString());

    Files.writeString(load.resolve("importing.properties"), "format=2\ntables=other\n");

    assertThatThrownBy(
            () ->
                EarlierRuns.now(
                    Staging.within(spills.toString(), hadoop), List.of("t"), "", hadoop))
        .hasMessageContaining("newer GridBridge");
  }
}
