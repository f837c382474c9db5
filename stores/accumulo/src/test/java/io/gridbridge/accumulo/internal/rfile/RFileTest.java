package io.gridbridge.accumulo.internal.rfile;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.primitives.Bytes;
import io.gridbridge.accumulo.internal.raw.MergedCells;
import io.gridbridge.accumulo.internal.raw.RawCell;
import io.gridbridge.accumulo.internal.raw.SortedCells;
import io.gridbridge.accumulo.internal.records.RecordMaker;
import io.gridbridge.accumulo.internal.rfile.blocks.BlockFile;
import io.gridbridge.bulk.spi.SortedFile;
import io.gridbridge.bulk.spi.SortedFormat;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.accumulo.core.data.ArrayByteSequence;
import org.apache.accumulo.core.data.ByteSequence;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.PartialKey;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.core.file.FileOperations;
import org.apache.accumulo.core.file.FileSKVIterator;
import org.apache.accumulo.core.iterators.SortedKeyValueIterator;
import org.apache.accumulo.core.spi.crypto.NoCryptoServiceFactory;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FileSystem;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/**
 * Checks our encoder and decoder against Accumulo's reader, and our sort keys against its order.
 */
class RFileTest {
  private static final byte[] BYTES = {0, 1, 2, 'a', 'b', -128, -1};
  private static final long[] TIMES = {
    Long.MIN_VALUE, -129, -113, -112, -1, 0, 127, 128, 1L << 40, Long.MAX_VALUE
  };

  @TempDir Path directory;
  private Random random;

  static IntStream seeds() {
    return IntStream.range(0, 24);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void accumulosReaderAndOursFindWhatWasWritten(int seed) throws Exception {
    random = new Random(seed);
    Map<String, String> settings = new HashMap<>();
    settings.put("table.file.compress.type", List.of("gz", "snappy", "none").get(seed % 3));
    settings.put("table.file.compress.blocksize", List.of("50", "1K", "100K", "1M").get(seed % 4));
    settings.put("table.file.compress.blocksize.index", "100");
    if (seed % 2 == 0) {
      settings.putAll(
          Map.of(
              "table.groups.enabled",
              "one,two",
              "table.group.one",
              "a,ab",
              "table.group.two",
              "b"));
    }
    TreeMap<Key, Value> cells = new TreeMap<>();
    for (int i = seed == 0 ? 1 : 4000; i > 0; i--) {
      cells.put(randomKey(seed == 5 ? 8 : 3), new Value(randomBytes(i % 500 == 0 ? 300_000 : 20)));
    }
    cells.replaceAll((key, value) -> key.isDeleted() ? new Value() : value);
    assertThat(DirectFile.supports(settings)).isTrue();

    SortedFile written = write(new RFileFormat(settings, false, true), cells);

    assertThat(written.firstRow()).isEqualTo(cells.firstKey().getRowData().toArray());
    assertThat(written.lastRow()).isEqualTo(cells.lastKey().getRowData().toArray());
    String path = directory.resolve(written.name()).toString();
    Configuration hadoop = new Configuration();
    try (BlockFile blocks = new BlockFile(path, hadoop, NoCryptoServiceFactory.NONE);
        FileSKVIterator theirs =
            FileOperations.getInstance()
                .newReaderBuilder()
                .forFile(path, FileSystem.getLocal(hadoop), hadoop, NoCryptoServiceFactory.NONE)
                .withTableConfiguration(RFileFormat.configuration(settings))
                .build()) {
      SortedCells ours = MergedCells.of(blocks.scanners(Set.of(), -1));
      assertThat(scan(ours, new Range())).isEqualTo(List.copyOf(cells.entrySet()));
      for (int i = 0; i < 15; i++) {
        List<Key> ends = Stream.of(randomKey(3), randomKey(3)).sorted().toList();
        // Accumulo's reader seeks by column, and may pass over the first cell of an empty one.
        Range range =
            new Range(
                ends.get(0).followingKey(PartialKey.ROW),
                true,
                ends.get(1).followingKey(PartialKey.ROW).followingKey(PartialKey.ROW),
                false);
        List<Map.Entry<Key, Value>> expected =
            cells.entrySet().stream().filter(cell -> range.contains(cell.getKey())).toList();
        ByteSequence family = new ArrayByteSequence(randomBytes(2));

        assertThat(scan(ours, range)).isEqualTo(expected);
        assertThat(scan(theirs, range, Set.of())).isEqualTo(expected);
        assertThat(scan(theirs, range, Set.of(family)))
            .containsAll(
                expected.stream()
                    .filter(cell -> cell.getKey().getColumnFamilyData().equals(family))
                    .toList());
      }
    }
  }

  /** Without compression nothing detects a changed byte, so some damage can only go unnoticed. */
  @ParameterizedTest
  @ValueSource(strings = {"none", "gz"})
  void aDamagedBlockIsRefusedOrKeepsItsNumberOfCells(String codec) throws Exception {
    random = new Random(1);
    TreeMap<Key, Value> cells = new TreeMap<>();
    while (cells.size() < 300) {
      cells.put(randomKey(3), new Value(randomBytes(8)));
    }
    Path file =
        directory.resolve(
            write(new RFileFormat(Map.of("table.file.compress.type", codec), false, true), cells)
                .name());
    byte[] whole = Files.readAllBytes(file);
    Path copy = directory.resolve("damaged.rf");
    Configuration hadoop = new Configuration();
    int refused = 0;
    for (int round = 0; round < 1000; round++) {
      byte[] bytes = whole.clone();
      // The first half is cells. What follows them is read by Accumulo's classes.
      bytes[random.nextInt(bytes.length / 2)] = (byte) random.nextInt();
      try (BlockFile blocks =
          new BlockFile(Files.write(copy, bytes).toString(), hadoop, NoCryptoServiceFactory.NONE)) {
        assertThat(scan(blocks.scanners(Set.of(), -1).get(0), new Range())).hasSize(300);
      } catch (IOException e) {
        refused++;
      }
    }
    assertThat(refused).isGreaterThan(200);
  }

  private SortedFile write(RFileFormat format, Map<Key, Value> cells) throws IOException {
    TreeMap<byte[], byte[]> sorted = new TreeMap<>(Arrays::compareUnsigned);
    SortedFormat.Encoder encoder = format.encoder(1);
    for (Map.Entry<Key, Value> cell : cells.entrySet()) {
      encoder.encode(
          cell.getKey(),
          cell.getValue(),
          (row, key, length, value) -> sorted.put(Arrays.copyOf(key, length), value));
    }
    FileSystem files = FileSystem.getLocal(new Configuration());
    try (SortedFormat.Writer writer =
        format.writer(files, new org.apache.hadoop.fs.Path(directory.toUri()), "cells")) {
      for (Map.Entry<byte[], byte[]> cell : sorted.entrySet()) {
        writer.append(
            Bytes.concat(cell.getKey(), cell.getValue()),
            0,
            cell.getKey().length,
            cell.getValue().length);
      }
      return writer.finish().get(0);
    }
  }

  private static List<Map.Entry<Key, Value>> scan(
      SortedKeyValueIterator<Key, Value> source, Range range, Set<ByteSequence> families)
      throws IOException {
    List<Map.Entry<Key, Value>> cells = new ArrayList<>();
    for (source.seek(range, families, !families.isEmpty()); source.hasTop(); source.next()) {
      cells.add(Map.entry(source.getTopKey(), new Value(source.getTopValue())));
    }
    return cells;
  }

  private static List<Map.Entry<Key, Value>> scan(SortedCells source, Range range)
      throws IOException {
    List<Map.Entry<Key, Value>> cells = new ArrayList<>();
    for (RawCell cell = source.seek(range); cell != null; cell = source.next()) {
      Key key = cell.key(RecordMaker.PLAIN);
      if (!cells.isEmpty()) {
        Key before = cells.get(cells.size() - 1).getKey();
        assertThat(cell.starts)
            .isEqualTo(
                RawCell.Start.of(
                    !key.equals(before, PartialKey.ROW),
                    !key.equals(before, PartialKey.ROW_COLFAM_COLQUAL_COLVIS)));
      }
      cells.add(Map.entry(key, cell.value(RecordMaker.PLAIN)));
    }
    return cells;
  }

  private Key randomKey(int familyLength) {
    byte[] label = List.of("", "abc", "abc|d").get(random.nextInt(3)).getBytes(UTF_8);
    return new Key(
        randomBytes(4),
        randomBytes(familyLength),
        randomBytes(random.nextInt(50) == 0 ? 300 : 2),
        label,
        TIMES[random.nextInt(TIMES.length)],
        random.nextInt(5) == 0);
  }

  private byte[] randomBytes(int below) {
    byte[] bytes = new byte[random.nextInt(below)];
    for (int i = 0; i < bytes.length; i++) {
      bytes[i] = BYTES[random.nextInt(BYTES.length)];
    }
    return bytes;
  }
}
