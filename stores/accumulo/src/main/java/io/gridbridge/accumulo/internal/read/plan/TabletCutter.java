package io.gridbridge.accumulo.internal.read.plan;

import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import io.gridbridge.accumulo.internal.client.Tables;
import io.gridbridge.accumulo.internal.read.cells.Work;
import io.gridbridge.mapreduce.ReadMode;
import io.gridbridge.spi.CommonOptions;
import io.gridbridge.spi.Request;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.apache.accumulo.core.client.AccumuloClient;
import org.apache.accumulo.core.client.Scanner;
import org.apache.accumulo.core.client.admin.TableOperations;
import org.apache.accumulo.core.data.Key;
import org.apache.accumulo.core.data.Range;
import org.apache.accumulo.core.data.Value;
import org.apache.accumulo.core.file.FileSKVIterator;
import org.apache.hadoop.io.Text;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Cuts a large tablet between rows, into parts of about equal size. */
record TabletCutter(AccumuloClient client, Request request, Work work, TabletFiles files) {
  private static final Logger LOG = LoggerFactory.getLogger(TabletCutter.class);

  private static final int MOST_PARTS = 10_000;
  private static final long INDEX_MEMORY = 16L << 20;

  /** How many bytes of a row count when cuts are guessed. */
  private static final int GUESS_DIGITS = 8;

  private static final int REMEMBERED_TABLETS = 1_000;

  /** Any cuts give the right rows, and those of the same files stay even. */
  private static final Cache<List<Object>, Set<Text>> KNOWN =
      CacheBuilder.newBuilder().maximumSize(REMEMBERED_TABLETS).build();

  /**
   * As {@link #cut}, for a read that set no size. A live one then opens no file, as it may not
   * reach any.
   */
  List<Range> cutUnasked(Tablet tablet, long target) throws IOException {
    int parts = (int) Math.min(MOST_PARTS, Math.round((double) tablet.size() / target));
    if (parts < 2) {
      return List.of(tablet.bounds());
    }
    ReadMode mode = request.get(CommonOptions.READ_MODE);
    List<Object> key = List.of(mode, tablet.bounds(), tablet.files(), parts);
    Set<Text> cuts = KNOWN.getIfPresent(key);
    if (cuts == null) {
      try {
        cuts = mode == ReadMode.LIVE ? guessed(tablet, parts) : fromIndexes(tablet, parts);
      } catch (IOException | RuntimeException e) {
        LOG.debug("Leaving tablet {} whole", tablet.label(), e);
        cuts = Set.of();
      }
      KNOWN.put(key, cuts);
    }
    return between(tablet, cuts);
  }

  /** Returns ranges that cover the tablet exactly. */
  List<Range> cut(Tablet tablet, long target) throws IOException {
    int parts = (int) Math.min(MOST_PARTS, (tablet.size() - 1) / target + 1);
    if (parts < 2) {
      return List.of(tablet.bounds());
    }
    Set<Text> cuts;
    try {
      cuts = fromIndexes(tablet, parts);
    } catch (IOException | UncheckedIOException e) {
      // A live read has no need to be allowed at the files.
      LOG.info(
          "Cutting tablet {} by guesswork, as its files cannot be read: {}",
          tablet.label(),
          e.toString());
      cuts = guessed(tablet, parts);
    }
    return between(tablet, cuts);
  }

  private static List<Range> between(Tablet tablet, Set<Text> cuts) {
    List<Range> ranges = new ArrayList<>();
    Text previous = tablet.previousEnd();
    for (Text cut : cuts) {
      if (tablet.bounds().contains(new Key(cut)) && !cut.equals(tablet.end())) {
        ranges.add(new Range(previous, false, cut, true));
        previous = cut;
      }
    }
    ranges.add(new Range(previous, false, tablet.end(), true));
    return ranges;
  }

  /** An index has one key per block, and blocks are of about equal size. */
  private Set<Text> fromIndexes(Tablet tablet, int parts) throws IOException {
    EvenRows sample = new EvenRows(INDEX_MEMORY);
    for (Work.DataFile file : tablet.files()) {
      try (FileSKVIterator index = files.openIndex(file)) {
        for (; index.hasTop(); index.next()) {
          if (tablet.bounds().contains(index.getTopKey())) {
            sample.add(index.getTopKey().getRow());
          }
        }
      }
    }
    List<Text> rows = sample.sorted();
    Set<Text> cuts = new TreeSet<>();
    for (long part = 1; part < parts; part++) {
      int blocks = (int) (part * rows.size() / parts);
      if (blocks > 0) {
        cuts.add(rows.get(blocks - 1));
      }
    }
    return cuts;
  }

  /** Spaces the cuts evenly between the tablet's first and last rows. */
  private Set<Text> guessed(Tablet tablet, int parts) throws IOException {
    Set<Text> cuts = new TreeSet<>();
    TableOperations tables = client.tableOperations();
    String table = request.table();
    Text last =
        Tables.call(
            "find the last row of a tablet",
            () ->
                tables.getMaxRow(
                    table, work.authorizations(), tablet.previousEnd(), false, tablet.end(), true));
    try (Scanner scanner = Tables.scanner(client, request, table, work.authorizations())) {
      scanner.setRange(tablet.bounds());
      scanner.setBatchSize(1);
      Iterator<Map.Entry<Key, Value>> cells = scanner.iterator();
      if (last == null || !cells.hasNext()) {
        return cuts;
      }
      byte[] first = cells.next().getKey().getRowData().toArray();
      int width = Math.max(0, Arrays.mismatch(first, last.copyBytes())) + GUESS_DIGITS;
      BigInteger low = number(first, width);
      BigInteger span = number(last.copyBytes(), width).subtract(low);
      for (int part = 1; part < parts; part++) {
        byte[] cut =
            low.add(span.multiply(BigInteger.valueOf(part)).divide(BigInteger.valueOf(parts)))
                .toByteArray();
        cuts.add(new Text(Arrays.copyOfRange(cut, 1, cut.length)));
      }
    }
    return cuts;
  }

  /** A leading 1 keeps the number positive and its bytes of one length. */
  private static BigInteger number(byte[] row, int width) {
    byte[] digits = new byte[1 + width];
    digits[0] = 1;
    System.arraycopy(row, 0, digits, 1, Math.min(width, row.length));
    return new BigInteger(digits);
  }
}
